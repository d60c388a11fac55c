// The assets that hang on a node: models, terrains, colliders, effects and sounds.
#include "pipeline/kinds/scene/scene_cooker.h"

#define SOLID_KEYS "file|collides|collision-layers"
#define SHOWN_KEYS "|hidden|layers"

// A node may replace its prefab's `shape` with a `file`, or the other way round, so the last holds.
static uint32_t link_of(scene_cooker *cooker, const yaml_value *keys, kiln_kind kind) {
    const yaml_value *file = yaml_member(keys, "file"), *shape = yaml_member(keys, "shape");
    if (shape && (!file || file < shape)) return link_primitive(cooker, shape);
    return link_asset(cooker, yaml_required(cooker->work, keys, "file"), kind);
}

static kiln_placement begin_placement(scene_cooker *cooker, uint32_t node, const yaml_value *keys,
                                      kiln_kind kind, const char *known) {
    job *work = cooker->work;
    const yaml_value *tint = yaml_member(yaml_map_of(work, keys, known), "tint");
    kiln_placement p = {.node = node, .link = link_of(cooker, keys, kind)};
    p.flags = yaml_bool_or(work, keys, "hidden", false) ? KILN_PLACEMENT_HIDDEN : 0;
    p.flags |= yaml_bool_or(work, keys, "shadow", true) ? 0 : KILN_PLACEMENT_NO_SHADOW;
    p.flags |= yaml_bool_or(work, keys, "once", false) ? KILN_PLACEMENT_ONCE : 0;
    p.flags |= yaml_bool_or(work, keys, "music", false) ? KILN_PLACEMENT_MUSIC : 0;
    p.layers = read_layer_mask(work, keys, "layers", 1);
    if (p.layers == 0)
        job_fail(work, DIAG_UNCLASSIFIED, yaml_member(keys, "layers")->where,
                 "name a layer, or say `hidden: true`");
    p.speed = yaml_float_or(work, keys, "speed", kind == KILN_KIND_MODEL ? -1000 : 0.01, 1000, 1);
    p.start = yaml_float_or(work, keys, "start", 0, 1e6, 0);
    p.volume = yaml_float_or(work, keys, "volume", 0, 100, 1);
    p.range = yaml_float_or(work, keys, "range", 0.001, 1e9, 0);
    p.tint = tint ? yaml_color(work, tint, 1) : (kiln_vec4){1, 1, 1, 1};
    return p;
}

static void make_solid(scene_cooker *cooker, const yaml_value *keys, kiln_placement *p,
                       bool by_default) {
    const kiln_asset *asset = cooker->linked.items[p->link];
    bool can = kiln_can_collide(asset);
    if (!yaml_bool_or(cooker->work, keys, "collides", by_default && can)) return;
    if (!can)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, keys->where,
                 "this model was cooked with no collision mesh");
    p->collision_layers = read_layer_mask(cooker->work, keys, "collision-layers", 1);
}

static kiln_affine include_bounds(scene_cooker *cooker, const kiln_placement *p, kiln_bounds own) {
    kiln_affine world = affine_narrow(&cooker->node_states.items[p->node].world);
    cooker->bounds = kiln_bounds_union(cooker->bounds, kiln_affine_bounds(&world, own));
    return world;
}

static kiln_placement place_model(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement p = begin_placement(
        cooker, node, keys, KILN_KIND_MODEL,
        SOLID_KEYS SHOWN_KEYS "|shape|shadow|range|tint|clip|speed|start|once|material|materials");
    const kiln_asset *model = cooker->node_states.items[node].model = cooker->linked.items[p.link];
    const yaml_value *clip = yaml_member(keys, "clip");
    kiln_error error;
    if (clip && kiln_find_clip(model, yaml_string(cooker->work, clip), &error) == KILN_NONE)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, clip->where, "%s", error.message);
    p.clip = blob_string(&cooker->out, clip ? clip->scalar : "");
    // A collision mesh is the rest pose, which a clip soon leaves.
    make_solid(cooker, keys, &p, !clip);
    add_overrides(cooker, keys, &p);
    include_bounds(cooker, &p, model->model.items->bounds);
    return p;
}

static kiln_placement place_collider(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement p =
        begin_placement(cooker, node, keys, KILN_KIND_MODEL, "file|shape|collision-layers");
    p.flags |= KILN_PLACEMENT_HIDDEN;
    make_solid(cooker, keys, &p, true);
    if (!p.collision_layers)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, keys->where,
                 "this collider has no collision mesh, or is on no layer");
    return p;
}

static kiln_placement place_terrain(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement p =
        begin_placement(cooker, node, keys, KILN_KIND_TERRAIN, SOLID_KEYS SHOWN_KEYS "|shadow");
    make_solid(cooker, keys, &p, true);
    kiln_affine world =
        include_bounds(cooker, &p, cooker->linked.items[p.link]->terrain.items->bounds);
    PUSH(cooker->work->memory, cooker->terrains,
         kiln_collider_make(cooker->linked.items[p.link], &world));
    return p;
}

static kiln_placement place_effect(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    return begin_placement(cooker, node, keys, KILN_KIND_EFFECT,
                           "file" SHOWN_KEYS "|range|tint|speed|start|once");
}

static kiln_placement place_sound(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    return begin_placement(cooker, node, keys, KILN_KIND_SOUND,
                           "file|volume|range|speed|start|once|music");
}

void add_placements(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    static const struct {
        const char *key;
        kiln_placement (*read)(scene_cooker *cooker, uint32_t node, const yaml_value *keys);
    } kinds[] = {{"model", place_model},
                 {"collider", place_collider},
                 {"terrain", place_terrain},
                 {"effect", place_effect},
                 {"sound", place_sound}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const yaml_value *given = yaml_member(keys, kinds[i].key);
        if (!given) continue;
        kiln_placement placement = kinds[i].read(cooker, node, given);
        BLOB_ADD(&cooker->out, placements, &placement, 1);
    }
}
