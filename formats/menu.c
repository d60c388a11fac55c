#include "formats/validate.h"

bool kiln_validate_menu(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->header->kind != KILN_KIND_MENU, "it is of a kind that has no layout");
    return true;
}
