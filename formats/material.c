// Validates materials, and names their texture slots.
#include "formats/validate.h"

const char *kiln_slot_name(kiln_slot slot) {
    static const char *const names[KILN_SLOT_COUNT] = {
        "color",     "normal",    "specular", "emissive",   "metallic",
        "roughness", "occlusion", "opacity",  "reflection", "displacement"};
    return slot < KILN_SLOT_COUNT ? names[slot] : NULL;
}

// A map is the texture in one slot of a material, with its UV set, channel and UV transform.
static bool is_valid_map(const kiln_asset *asset, const kiln_map *map) {
    if (map->texture == KILN_NONE && !(map->flags & KILN_MAP_INHERITED)) return true;
    return (map->texture == KILN_NONE || (map->texture < asset->textures.count &&
                                          asset->textures.items[map->texture].face_count == 1)) &&
           map->uv_set < KILN_MAX_UV_SETS && map->channel < KILN_CHANNEL_COUNT &&
           FINITE(map->uv_transform);
}

bool kiln_is_valid_material(const kiln_asset *asset, const kiln_material *material) {
    for (size_t slot = 0; slot < KILN_MAX_SLOTS; slot++)
        if (!is_valid_map(asset, &material->maps[slot])) return false;
    return material->shading < KILN_SHADING_COUNT && material->blend < KILN_BLEND_COUNT &&
           FINITE_FLOAT_RANGE(material, color, shader) && is_text(asset, material->shader) &&
           none_or_below(material->next_pass, asset->materials.count);
}

bool kiln_validate_materials(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->materials.count; i++) {
        const kiln_material *material = &asset->materials.items[i];
        REQUIRE(is_text(asset, material->name) && kiln_is_valid_material(asset, material),
                "material %zu has a bad name, value or texture", i);
        REQUIRE(material->next_pass > i, "the next pass of material %zu is not a later material",
                i);
    }
    return true;
}
