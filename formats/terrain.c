#include "formats/validate.h"

bool kiln_validate_terrain(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->header->kind != KILN_KIND_TERRAIN, "it is of a kind that has no layout");
    return true;
}
