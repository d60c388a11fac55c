#include "formats/validate.h"

bool kiln_validate_font(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->header->kind != KILN_KIND_FONT, "it is of a kind that has no layout");
    return true;
}
