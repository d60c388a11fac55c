// Validates scenes: their render settings, links, placements, paths, motions and entities.
//
// FINITE_FLOAT_RANGE(record, first, end) checks the floats from the field `first` up to, but not
// including, the field `end`. consume_range(&used, first, count, total) checks that a range is in
// bounds and starts after the previous one, so that no two records share data.
#include "formats/validate.h"

#include <kiln/format/pack.h>

static bool check_render_settings(const kiln_render_settings *settings, kiln_error *error) {
    REQUIRE(settings->fog.kind < KILN_FOG_KIND_COUNT && settings->ambient < KILN_AMBIENT_COUNT &&
                settings->tone_mapping < KILN_TONE_COUNT &&
                FINITE_FLOAT_RANGE(settings, fog.color, ambient) &&
                FINITE_FLOAT_RANGE(settings, ambient_cube, reserved),
            "the scene's render settings have a bad value");
    return true;
}

// Checks the scene's bounds, its sky, its render settings, and the size of its baked ambient
// occlusion volume, which has four bytes for each cell.
static bool check_scene_record(const kiln_asset *asset, kiln_error *error) {
    const kiln_scene *record = asset->scene.items;
    REQUIRE(FINITE(record->bounds) && FINITE(record->occlusion_bounds) &&
                none_or_below(record->sky, asset->links.count),
            "the scene has bad bounds or a bad sky");
    size_t cells = 1;
    for (int axis = 0; axis < 3; axis++) {
        REQUIRE(record->occlusion_size[axis] <= KILN_MAX_OCCLUSION_SIDE,
                "the occlusion volume is too large");
        cells *= record->occlusion_size[axis];
    }
    REQUIRE(asset->occlusion.count == 4 * cells, "the occlusion volume has the wrong size");
    return check_render_settings(&record->render_settings, error);
}

// A link is a reference to another asset. It either embeds that asset's blob, which is validated
// when it is opened, or only names it. `root_depth` is how many folders this blob lies below the
// folder that such names are relative to.
static bool check_links(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->links.count; i++) {
        const kiln_link *link = &asset->links.items[i];
        REQUIRE(is_text(asset, link->name) && link->root_depth <= KILN_MAX_ROOT_DEPTH &&
                    (link->size
                         ? link->offset % KILN_SECTION_ALIGNMENT == 0 &&
                               consume_range(&used, link->offset, link->size, asset->embedded.count)
                         : kiln_is_asset_name(kiln_string(asset, link->name))),
                "link %zu has a bad name or range", i);
    }
    return true;
}

// A placement puts a linked asset on a node, and may override some of its materials. Placements are
// sorted by node.
static bool check_placements(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->placements.count; i++) {
        const kiln_placement *placement = &asset->placements.items[i];
        REQUIRE(placement->node < asset->nodes.count &&
                    (i == 0 || placement[-1].node <= placement->node) &&
                    placement->link < asset->links.count && is_text(asset, placement->clip) &&
                    in_range(placement->first_override, placement->override_count,
                             asset->overrides.count) &&
                    FINITE_FLOAT_RANGE(placement, speed, reserved),
                "placement %zu has a bad index or value", i);
    }
    for (size_t i = 0; i < asset->overrides.count; i++) {
        const kiln_material_override *override = &asset->overrides.items[i];
        REQUIRE(is_text(asset, override->replaced) && override->material < asset->materials.count &&
                    none_or_below(override->camera, asset->cameras.count),
                "override %zu refers to no material or camera", i);
    }
    return true;
}

// A motion moves a node procedurally, for example along a path or after an earlier node. Motions
// are sorted by node, and a node has at most one.
static bool check_motions(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->paths.count; i++) {
        const kiln_scene_path *path = &asset->paths.items[i];
        REQUIRE(is_text(asset, path->name) &&
                    consume_range(&used, path->first_point, path->point_count,
                                  asset->path_points.count),
                "path %zu has a bad name or range", i);
    }
    for (size_t i = 0; i < asset->motions.count; i++) {
        const kiln_motion *motion = &asset->motions.items[i];
        REQUIRE(motion->node < asset->nodes.count && (i == 0 || motion[-1].node < motion->node) &&
                    none_or_below(motion->path, asset->paths.count) &&
                    is_text(asset, motion->joint) && none_or_below(motion->target, motion->node) &&
                    FINITE_FLOAT_RANGE(motion, speed, joint),
                "motion %zu has a bad index or value", i);
    }
    return true;
}

// An entity gives a node a type and properties for the game to read. Entities are sorted by node.
static bool check_entities(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->entities.count; i++) {
        const kiln_entity *entity = &asset->entities.items[i];
        REQUIRE(
            entity->node < asset->nodes.count && (i == 0 || entity[-1].node < entity->node) &&
                is_text(asset, entity->type) &&
                in_range(entity->first_property, entity->property_count, asset->properties.count),
            "entity %zu has a bad node, type or range", i);
    }
    for (size_t i = 0; i < asset->properties.count; i++) {
        const kiln_property *property = &asset->properties.items[i];
        REQUIRE(is_text(asset, property->name) && is_text(asset, property->text) &&
                    property->number_count <= 4 &&
                    none_or_below(property->link, asset->links.count) && FINITE(property->numbers),
                "property %zu has a bad name or value", i);
    }
    return true;
}

bool kiln_validate_scene(const kiln_asset *asset, kiln_error *error) {
    bool is_scene = asset->header->kind == KILN_KIND_SCENE;
    REQUIRE(asset->scene.count == is_scene && (is_scene || asset->occlusion.count == 0),
            "its sections do not match its kind");
    return (!is_scene || check_scene_record(asset, error)) && check_links(asset, error) &&
           check_placements(asset, error) && check_motions(asset, error) &&
           check_entities(asset, error);
}
