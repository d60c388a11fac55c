// Validates scenes: their render settings, links, placements, paths, motions and entities.
#include "formats/validate.h"

#include <kiln/format/pack.h>

static bool check_render_settings(const kiln_render_settings *settings, kiln_error *error) {
    REQUIRE(settings->fog.kind < KILN_FOG_KIND_COUNT && settings->ambient < KILN_AMBIENT_COUNT &&
                settings->tone_mapping < KILN_TONE_COUNT &&
                FINITE_FIELDS(settings, fog.color, ambient) &&
                FINITE_FIELDS(settings, ambient_cube, reserved),
            "the scene's render settings have a bad value");
    return true;
}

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

// An embedded blob is checked when it is opened, as any blob is.
static bool check_links(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->links.count; i++) {
        const kiln_link *link = &asset->links.items[i];
        REQUIRE(is_text(asset, link->name) && link->root_depth <= KILN_MAX_ROOT_DEPTH &&
                    (link->size
                         ? link->offset % KILN_SECTION_ALIGNMENT == 0 &&
                               claim_range(&used, link->offset, link->size, asset->embedded.count)
                         : kiln_is_asset_name(kiln_string(asset, link->name))),
                "link %zu has a bad name or range", i);
    }
    return true;
}

static bool check_placements(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->placements.count; i++) {
        const kiln_placement *p = &asset->placements.items[i];
        REQUIRE(p->node < asset->nodes.count && (i == 0 || p[-1].node <= p->node) &&
                    p->link < asset->links.count && is_text(asset, p->clip) &&
                    in_range(p->first_override, p->override_count, asset->overrides.count) &&
                    FINITE_FIELDS(p, speed, reserved),
                "placement %zu has a bad index or value", i);
    }
    for (size_t i = 0; i < asset->overrides.count; i++) {
        const kiln_material_override *o = &asset->overrides.items[i];
        REQUIRE(is_text(asset, o->replaced) && o->material < asset->materials.count &&
                    none_or_below(o->camera, asset->cameras.count),
                "override %zu refers to no material or camera", i);
    }
    return true;
}

static bool check_motions(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->paths.count; i++) {
        const kiln_scene_path *path = &asset->paths.items[i];
        REQUIRE(
            is_text(asset, path->name) &&
                claim_range(&used, path->first_point, path->point_count, asset->path_points.count),
            "path %zu has a bad name or range", i);
    }
    for (size_t i = 0; i < asset->motions.count; i++) {
        const kiln_motion *m = &asset->motions.items[i];
        REQUIRE(m->node < asset->nodes.count && (i == 0 || m[-1].node < m->node) &&
                    none_or_below(m->path, asset->paths.count) && is_text(asset, m->joint) &&
                    none_or_below(m->target, m->node) && FINITE_FIELDS(m, speed, joint),
                "motion %zu has a bad index or value", i);
    }
    return true;
}

static bool check_entities(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->entities.count; i++) {
        const kiln_entity *e = &asset->entities.items[i];
        REQUIRE(e->node < asset->nodes.count && (i == 0 || e[-1].node < e->node) &&
                    is_text(asset, e->type) &&
                    in_range(e->first_property, e->property_count, asset->properties.count),
                "entity %zu has a bad node, type or range", i);
    }
    for (size_t i = 0; i < asset->properties.count; i++) {
        const kiln_property *p = &asset->properties.items[i];
        REQUIRE(is_text(asset, p->name) && is_text(asset, p->text) && p->number_count <= 4 &&
                    none_or_below(p->link, asset->links.count) && FINITE(p->numbers),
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
