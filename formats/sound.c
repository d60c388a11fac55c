#include "formats/validate.h"

bool kiln_validate_sound(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->header->kind != KILN_KIND_SOUND, "it is of a kind that has no layout");
    return true;
}
