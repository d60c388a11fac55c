// Writes placements. A placement attaches a model, collider, terrain, effect or sound to a node.
#include "pipeline/kinds/scene/scene_cooker.h"

#define COLLISION_KEYS "file|collides|collision-layers"
#define VISIBILITY_KEYS "|hidden|layers"

// Returns the link for `file` or `shape`. If a node has one and its prefab the other, the node's
// wins: it comes later in the merged map.
static uint32_t link_file_or_primitive(scene_cooker *cooker, const yaml_value *keys,
                                       kiln_kind kind) {
    const yaml_value *file = yaml_member(keys, "file"), *shape = yaml_member(keys, "shape");
    if (shape && (!file || file < shape)) return link_primitive(cooker, shape);
    return link_asset(cooker, yaml_required(cooker->work, keys, "file"), kind);
}

// Reads the keys that several kinds of placement share. `known_keys` lists those that this kind
// allows.
static kiln_placement read_common_keys(scene_cooker *cooker, uint32_t node, const yaml_value *keys,
                                       kiln_kind kind, const char *known_keys) {
    job *work = cooker->work;
    const yaml_value *tint = yaml_member(yaml_check_keys(work, keys, known_keys), "tint");
    kiln_placement placement = {.node = node, .link = link_file_or_primitive(cooker, keys, kind)};
    placement.flags = yaml_bool_or(work, keys, "hidden", false) ? KILN_PLACEMENT_HIDDEN : 0;
    placement.flags |= yaml_bool_or(work, keys, "shadow", true) ? 0 : KILN_PLACEMENT_NO_SHADOW;
    placement.flags |= yaml_bool_or(work, keys, "once", false) ? KILN_PLACEMENT_ONCE : 0;
    placement.flags |= yaml_bool_or(work, keys, "music", false) ? KILN_PLACEMENT_MUSIC : 0;
    placement.layers = read_layer_mask(work, keys, "layers", 1);
    if (placement.layers == 0)
        job_fail(work, DIAG_INVALID_VALUE, yaml_member(keys, "layers")->where,
                 "name a layer, or say `hidden: true`");
    placement.speed =
        yaml_float_or(work, keys, "speed", kind == KILN_KIND_MODEL ? -1000 : 0.01, 1000, 1);
    placement.start = yaml_float_or(work, keys, "start", 0, 1e6, 0);
    placement.volume = yaml_float_or(work, keys, "volume", 0, 100, 1);
    placement.range = yaml_float_or(work, keys, "range", 0.001, 1e9, 0);
    placement.tint = tint ? yaml_color(work, tint, 1) : (kiln_vec4){1, 1, 1, 1};
    return placement;
}

// Sets the placement's collision layers, which stay 0 if it does not collide.
static void read_collision(scene_cooker *cooker, const yaml_value *keys, kiln_placement *placement,
                           bool by_default) {
    const kiln_asset *asset = cooker->linked.items[placement->link];
    bool can_collide = kiln_can_collide(asset);
    if (!yaml_bool_or(cooker->work, keys, "collides", by_default && can_collide)) return;
    if (!can_collide)
        job_fail(cooker->work, DIAG_INVALID_VALUE, keys->where,
                 "this model was cooked with no collision mesh");
    placement->collision_layers = read_layer_mask(cooker->work, keys, "collision-layers", 1);
}

// Adds a placed asset's bounds to the scene's, and returns the node's world transform.
static kiln_affine grow_scene_bounds(scene_cooker *cooker, const kiln_placement *placement,
                                     kiln_bounds local_bounds) {
    kiln_affine world = affine_narrow(&cooker->node_states.items[placement->node].world);
    cooker->bounds = kiln_bounds_union(cooker->bounds, kiln_affine_bounds(&world, local_bounds));
    return world;
}

static kiln_placement read_model(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement placement =
        read_common_keys(cooker, node, keys, KILN_KIND_MODEL,
                         COLLISION_KEYS VISIBILITY_KEYS
                         "|shape|shadow|range|tint|clip|speed|start|once|material|materials");
    const kiln_asset *model = cooker->node_states.items[node].model =
        cooker->linked.items[placement.link];
    const yaml_value *clip = yaml_member(keys, "clip");
    kiln_error error;
    if (clip && kiln_find_clip(model, yaml_string(cooker->work, clip), &error) == KILN_NONE)
        job_fail(cooker->work, DIAG_UNKNOWN_NAME, clip->where, "%s", error.message);
    placement.clip = blob_string(&cooker->out, clip ? clip->scalar : "");
    // The collision mesh is in the rest pose, so an animated model does not collide by default.
    read_collision(cooker, keys, &placement, !clip);
    add_overrides(cooker, keys, &placement);
    grow_scene_bounds(cooker, &placement, model->model.items->bounds);
    return placement;
}

static kiln_placement read_collider(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement placement =
        read_common_keys(cooker, node, keys, KILN_KIND_MODEL, "file|shape|collision-layers");
    placement.flags |= KILN_PLACEMENT_HIDDEN;
    read_collision(cooker, keys, &placement, true);
    if (!placement.collision_layers)
        job_fail(cooker->work, DIAG_INVALID_VALUE, keys->where,
                 "this collider has no collision mesh, or is on no layer");
    return placement;
}

static kiln_placement read_terrain(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    kiln_placement placement = read_common_keys(cooker, node, keys, KILN_KIND_TERRAIN,
                                                COLLISION_KEYS VISIBILITY_KEYS "|shadow");
    read_collision(cooker, keys, &placement, true);
    kiln_affine world = grow_scene_bounds(
        cooker, &placement, cooker->linked.items[placement.link]->terrain.items->bounds);
    PUSH(cooker->work->memory, cooker->terrains,
         kiln_collider_make(cooker->linked.items[placement.link], &world));
    return placement;
}

static kiln_placement read_effect(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    return read_common_keys(cooker, node, keys, KILN_KIND_EFFECT,
                            "file" VISIBILITY_KEYS "|range|tint|speed|start|once");
}

static kiln_placement read_sound(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    return read_common_keys(cooker, node, keys, KILN_KIND_SOUND,
                            "file|volume|range|speed|start|once|music");
}

void add_placements(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    static const struct {
        const char *key;
        kiln_placement (*read)(scene_cooker *cooker, uint32_t node, const yaml_value *keys);
    } kinds[] = {{"model", read_model},
                 {"collider", read_collider},
                 {"terrain", read_terrain},
                 {"effect", read_effect},
                 {"sound", read_sound}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const yaml_value *value = yaml_member(keys, kinds[i].key);
        if (!value) continue;
        kiln_placement placement = kinds[i].read(cooker, node, value);
        BLOB_ADD(&cooker->out, placements, &placement, 1);
    }
}
