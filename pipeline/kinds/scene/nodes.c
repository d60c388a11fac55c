// Writes the node hierarchy, and the motions that animate nodes: following a path, spinning,
// looking at another node, and riding on a joint.
#include "pipeline/kinds/scene/scene_cooker.h"

uint32_t find_node(const scene_cooker *cooker, const yaml_value *name) {
    uint32_t slot = hash_table_find_name(&cooker->node_names, yaml_string(cooker->work, name));
    if (slot != KILN_NONE) return cooker->named_nodes.items[slot];
    kiln_error error = {.message = "it has no name"};
    if (*name->scalar) kiln_find_node(&cooker->out.asset, name->scalar, &error);
    job_fail(cooker->work, DIAG_UNKNOWN_NAME, name->where, "among the nodes above, %s",
             error.message);
}

// Reads `follow`, which is a path's name or a map, into `motion`.
static void read_follow(scene_cooker *cooker, const yaml_value *follow, kiln_motion *motion) {
    job *work = cooker->work;
    const yaml_value *name =
        follow->kind == VALUE_SCALAR
            ? follow
            : yaml_required(
                  work, yaml_check_keys(work, follow, "path|speed|start|orient-to-path|ping-pong"),
                  "path");
    kiln_error error;
    if ((motion->path = kiln_find_path(&cooker->out.asset, yaml_string(work, name), &error)) ==
        KILN_NONE)
        job_fail(work, DIAG_UNKNOWN_NAME, name->where, "%s", error.message);
    motion->speed = yaml_float_or(work, follow, "speed", -1e6, 1e6, 1);
    motion->start = yaml_float_or(work, follow, "start", -1e9, 1e9, 0);
    motion->flags = (yaml_bool_or(work, follow, "orient-to-path", true) ? KILN_MOTION_FACES : 0u) |
                    (yaml_bool_or(work, follow, "ping-pong", false) ? KILN_MOTION_PING_PONG : 0u);
}

// Checks that the parent's model has the named joint, and returns the name as a blob string.
static kiln_text read_joint(scene_cooker *cooker, const yaml_value *joint, uint32_t parent) {
    const kiln_asset *model = parent == KILN_NONE ? NULL : cooker->node_states.items[parent].model;
    kiln_error error = {.message = "a node on a joint must be the child of one with a model"};
    if (!model || kiln_find_node(model, yaml_string(cooker->work, joint), &error) == KILN_NONE)
        job_fail(cooker->work, DIAG_UNKNOWN_NAME, joint->where, "%s", error.message);
    return blob_string(&cooker->out, joint->scalar);
}

// Writes the node's motion record if it needs one, and returns whether it did.
static bool add_motion(scene_cooker *cooker, uint32_t node, uint32_t parent,
                       const yaml_value *keys) {
    const yaml_value *follow = yaml_member(keys, "follow"), *spin = yaml_member(keys, "spin"),
                     *joint = yaml_member(keys, "joint"),
                     *target = yaml_member(keys, "look-at-node");
    if (!follow && !spin && !joint && !target) return false;
    kiln_motion motion = {
        .node = node, .path = KILN_NONE, .target = target ? find_node(cooker, target) : KILN_NONE};
    if (follow) read_follow(cooker, follow, &motion);
    if (spin) motion.spin = kiln_scale(yaml_vector(cooker->work, spin), (float)RADIANS_PER_DEGREE);
    if (joint) motion.joint = read_joint(cooker, joint, parent);
    BLOB_ADD(&cooker->out, motions, &motion, 1);
    return true;
}

// Writes one node with its motion, registers its name, and returns its index.
static uint32_t add_node(scene_cooker *cooker, const yaml_value *keys, uint32_t parent,
                         transform local) {
    job *work = cooker->work;
    const yaml_value *name = yaml_member(keys, "name");
    uint32_t index = cooker->node_states.count;
    if (index == MAX_SCENE_NODES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, keys->where, "the scene has over %d nodes",
                 MAX_SCENE_NODES);
    node_state parent_state = parent == KILN_NONE ? (node_state){.world = AFFINE_IDENTITY}
                                                  : cooker->node_states.items[parent];
    node_state state = {affine_multiply(parent_state.world, affine_from(local)),
                        .is_moving =
                            add_motion(cooker, index, parent, keys) || parent_state.is_moving};
    if (!(affine_stretch(&state.world) < 1e9 && vec3_length(affine_column(&state.world, 3)) < 1e12))
        job_fail(work, DIAG_INVALID_VALUE, keys->where,
                 "with its parents' transforms, this node is too large or too far from the origin");
    PUSH(work->memory, cooker->node_states, state);
    kiln_node record = {.name = blob_string(&cooker->out, name ? yaml_string(work, name) : ""),
                        .parent = parent,
                        .rest = transform_narrow(local)};
    BLOB_ADD(&cooker->out, nodes, &record, 1);
    if (!name) return index;
    uint32_t slot =
        hash_table_add_name(&cooker->node_names, name->scalar, cooker->named_nodes.count);
    if (slot == cooker->named_nodes.count) PUSH(work->memory, cooker->named_nodes, 0);
    return cooker->named_nodes.items[slot] = index;
}

void add_nodes(scene_cooker *cooker, const resolved_node *resolved, uint32_t parent) {
    affine parent_world =
        parent == KILN_NONE ? AFFINE_IDENTITY : cooker->node_states.items[parent].world;
    transform_list instances = instance_transforms(cooker, &resolved->keys, &parent_world);
    EACH(const transform, local, instances) {
        uint32_t node = add_node(cooker, &resolved->keys, parent, *local);
        add_placements(cooker, node, &resolved->keys);
        add_components(cooker, node, &resolved->keys);
        add_entity(cooker, node, &resolved->keys);
        EACH(const resolved_node *const, child, resolved->children) add_nodes(cooker, *child, node);
    }
    arena_free(cooker->work->memory, instances.items);
}
