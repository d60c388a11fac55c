// Validates terrains, and computes the layout of their quadtrees. The quadtree has no links, and
// any heights and errors are safe to use, so validation takes the same time for a terrain of any
// size.
#include "formats/validate.h"

// Returns the number of columns and rows at each level of the quadtree, from the leaves up.
kiln_quadtree kiln_terrain_quadtree(const kiln_terrain *terrain) {
    kiln_quadtree tree = {0};
    for (uint32_t side = KILN_TERRAIN_PATCH; tree.level_count < KILN_TERRAIN_MAX_LEVELS;
         side *= 2) {
        uint32_t columns = (terrain->width - 2) / side + 1, rows = (terrain->depth - 2) / side + 1;
        tree.levels[tree.level_count++] =
            (struct kiln_quadtree_level){tree.node_count, columns, rows};
        tree.node_count += columns * rows;
        if (columns == 1 && rows == 1) break;
    }
    return tree;
}

static bool is_valid_side(uint32_t samples) {
    return samples >= 2 && samples <= KILN_TERRAIN_MAX_SIDE;
}

static bool is_valid_length(float metres) { return metres > 0 && metres <= 1e9f; }

static bool is_valid_position(kiln_vec3 point) {
    return fabsf(point.x) <= 1e9f && fabsf(point.y) <= 1e9f && fabsf(point.z) <= 1e9f;
}

static bool is_valid_bounds(kiln_bounds box) {
    return is_valid_position(box.min) && is_valid_position(box.max) && box.min.x < box.max.x &&
           box.min.y <= box.max.y && box.min.z < box.max.z;
}

static bool is_2d_texture(const kiln_asset *asset, uint32_t texture) {
    return texture < asset->textures.count && asset->textures.items[texture].face_count == 1;
}

static bool none_or_2d_texture(const kiln_asset *asset, uint32_t texture) {
    return texture == KILN_NONE || is_2d_texture(asset, texture);
}

static bool validate_layers_and_water(const kiln_asset *asset, kiln_error *error) {
    const kiln_terrain *terrain = asset->terrain.items;
    REQUIRE(is_2d_texture(asset, terrain->blend_map) && is_2d_texture(asset, terrain->normal_map) &&
                none_or_2d_texture(asset, terrain->tint_map),
            "a map of its terrain is not a 2D texture");
    REQUIRE(FINITE_FLOAT_RANGE(&terrain->water, level, reserved) &&
                (!(terrain->flags & KILN_TERRAIN_WATER) || is_valid_length(terrain->water.clarity)),
            "its water is out of range");
    REQUIRE(asset->terrain_layers.count >= 1 &&
                asset->terrain_layers.count <= KILN_TERRAIN_MAX_LAYERS,
            "its terrain has %zu layers", asset->terrain_layers.count);
    for (size_t i = 0; i < asset->terrain_layers.count; i++) {
        const kiln_terrain_layer *layer = &asset->terrain_layers.items[i];
        REQUIRE(none_or_2d_texture(asset, layer->texture) &&
                    none_or_2d_texture(asset, layer->normal_map),
                "layer %zu refers to no 2D texture", i);
        REQUIRE(FINITE_FLOAT_RANGE(layer, tile, reserved) && is_valid_length(layer->tile),
                "layer %zu is out of range", i);
    }
    return true;
}

bool kiln_validate_terrain(const kiln_asset *asset, kiln_error *error) {
    if (asset->header->kind != KILN_KIND_TERRAIN) {
        REQUIRE(!asset->terrain.count && !asset->terrain_layers.count &&
                    !asset->terrain_nodes.count && !asset->heights.count,
                "it has terrain sections, but is not a terrain");
        return true;
    }
    REQUIRE(asset->terrain.count == 1, "it must hold one terrain");
    const kiln_terrain *terrain = asset->terrain.items;
    REQUIRE(is_valid_side(terrain->width) && is_valid_side(terrain->depth) &&
                asset->heights.count == (size_t)terrain->width * terrain->depth,
            "its heights do not fill its grid");
    REQUIRE(asset->terrain_nodes.count == kiln_terrain_quadtree(terrain).node_count,
            "its quadtree does not fit its grid");
    REQUIRE(is_valid_position(terrain->origin) && is_valid_length(terrain->scale.x) &&
                is_valid_length(terrain->scale.y) && is_valid_length(terrain->scale.z) &&
                is_valid_bounds(terrain->bounds),
            "the size of its terrain is out of range");
    return validate_layers_and_water(asset, error);
}
