// The hierarchy, and how its nodes move.
#include "pipeline/kinds/scene/scene_cooker.h"

uint32_t find_node(const scene_cooker *cooker, const yaml_value *name) {
    uint32_t slot = hash_table_find_name(&cooker->node_names, yaml_string(cooker->work, name));
    if (slot != KILN_NONE) return cooker->named.items[slot];
    kiln_error error = {.message = "it has no name"};
    if (*name->scalar) kiln_find_node(&cooker->out.asset, name->scalar, &error);
    job_fail(cooker->work, DIAG_UNCLASSIFIED, name->where, "among the nodes above, %s",
             error.message);
}

static void read_follow(scene_cooker *cooker, const yaml_value *follow, kiln_motion *motion) {
    job *work = cooker->work;
    const yaml_value *name =
        follow->kind == VALUE_SCALAR
            ? follow
            : yaml_required(work, yaml_map_of(work, follow, "path|speed|start|face|ping-pong"),
                            "path");
    kiln_error error;
    if ((motion->path = kiln_find_path(&cooker->out.asset, yaml_string(work, name), &error)) ==
        KILN_NONE)
        job_fail(work, DIAG_UNCLASSIFIED, name->where, "%s", error.message);
    motion->speed = yaml_float_or(work, follow, "speed", -1e6, 1e6, 1);
    motion->start = yaml_float_or(work, follow, "start", -1e9, 1e9, 0);
    motion->flags = (yaml_bool_or(work, follow, "face", true) ? KILN_MOTION_FACES : 0u) |
                    (yaml_bool_or(work, follow, "ping-pong", false) ? KILN_MOTION_PING_PONG : 0u);
}

static kiln_text read_joint(scene_cooker *cooker, const yaml_value *joint, uint32_t parent) {
    const kiln_asset *model = parent == KILN_NONE ? NULL : cooker->node_states.items[parent].model;
    kiln_error error = {.message = "a node on a joint must be the child of one with a model"};
    if (!model || kiln_find_node(model, yaml_string(cooker->work, joint), &error) == KILN_NONE)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, joint->where, "%s", error.message);
    return blob_string(&cooker->out, joint->scalar);
}

// Returns whether it has any.
static bool add_motion(scene_cooker *cooker, uint32_t node, uint32_t parent,
                       const yaml_value *keys) {
    const yaml_value *follow = yaml_member(keys, "follow"), *spin = yaml_member(keys, "spin"),
                     *joint = yaml_member(keys, "joint"), *watch = yaml_member(keys, "watch");
    if (!follow && !spin && !joint && !watch) return false;
    kiln_motion motion = {
        .node = node, .path = KILN_NONE, .target = watch ? find_node(cooker, watch) : KILN_NONE};
    if (follow) read_follow(cooker, follow, &motion);
    if (spin) motion.spin = kiln_scale(yaml_vector(cooker->work, spin), (float)RADIANS_PER_DEGREE);
    if (joint) motion.joint = read_joint(cooker, joint, parent);
    BLOB_ADD(&cooker->out, motions, &motion, 1);
    return true;
}

static uint32_t add_node(scene_cooker *cooker, const yaml_value *keys, uint32_t parent,
                         transform own) {
    job *work = cooker->work;
    const yaml_value *name = yaml_member(keys, "name");
    uint32_t index = cooker->node_states.count;
    if (index == MAX_SCENE_NODES)
        job_fail(work, DIAG_UNCLASSIFIED, keys->where, "the scene has over %d nodes",
                 MAX_SCENE_NODES);
    node_state above = parent == KILN_NONE ? (node_state){.world = AFFINE_IDENTITY}
                                           : cooker->node_states.items[parent];
    node_state node_states = {affine_multiply(above.world, affine_from(own)),
                              .is_moving =
                                  add_motion(cooker, index, parent, keys) || above.is_moving};
    if (!(affine_stretch(&node_states.world) < 1e9 &&
          vec3_length(affine_column(&node_states.world, 3)) < 1e12))
        job_fail(work, DIAG_UNCLASSIFIED, keys->where,
                 "with its parents' transforms, this node is absurdly large or far away");
    PUSH(work->memory, cooker->node_states, node_states);
    kiln_node record = {.name = blob_string(&cooker->out, name ? yaml_string(work, name) : ""),
                        .parent = parent,
                        .rest = transform_narrow(own)};
    BLOB_ADD(&cooker->out, nodes, &record, 1);
    if (!name) return index;
    uint32_t slot = hash_table_add_name(&cooker->node_names, name->scalar, cooker->named.count);
    if (slot == cooker->named.count) PUSH(work->memory, cooker->named, 0);
    return cooker->named.items[slot] = index;
}

void add_nodes(scene_cooker *cooker, const resolved_node *resolved, uint32_t parent) {
    affine above = parent == KILN_NONE ? AFFINE_IDENTITY : cooker->node_states.items[parent].world;
    transform_list copies = instance_transforms(cooker, &resolved->keys, &above);
    EACH(const transform, own, copies) {
        uint32_t node = add_node(cooker, &resolved->keys, parent, *own);
        add_placements(cooker, node, &resolved->keys);
        add_components(cooker, node, &resolved->keys);
        add_entity(cooker, node, &resolved->keys);
        EACH(const resolved_node *const, child, resolved->children) add_nodes(cooker, *child, node);
    }
    arena_free(cooker->work->memory, copies.items);
}
