// Runs every validator on a blob, in dependency order.
#include "formats/validate.h"

static bool has_required_sections(const kiln_asset *asset) {
    if (asset->header->kind == KILN_KIND_MODEL) return asset->model.count == 1;
    if (asset->header->kind > KILN_KIND_CUBEMAP) return asset->model.count == 0;
    uint32_t faces = asset->header->kind == KILN_KIND_CUBEMAP ? 6 : 1;
    return asset->model.count == 0 && asset->textures.count > 0 &&
           asset->textures.items[0].face_count == faces;
}

bool kiln_validate(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->strings.count > 0 && asset->strings.items[0] == '\0' &&
                asset->strings.items[asset->strings.count - 1] == '\0',
            "its strings are missing or unterminated");
    REQUIRE(has_required_sections(asset), "its sections do not match its kind");
    return kiln_validate_textures(asset, error) && kiln_validate_materials(asset, error) &&
           kiln_validate_model(asset, error) && kiln_validate_meshes(asset, error) &&
           kiln_validate_clips(asset, error) && kiln_validate_collision(asset, error) &&
           kiln_validate_scene(asset, error) && kiln_validate_effect(asset, error) &&
           kiln_validate_terrain(asset, error) && kiln_validate_font(asset, error) &&
           kiln_validate_menu(asset, error) && kiln_validate_sound(asset, error) &&
           kiln_validate_custom_data(asset, error);
}
