// The hierarchy, and how its nodes move.
#include "pipeline/kinds/scene/level.h"

uint32_t find_node(const level *l, const yaml_value *name) {
    uint32_t slot = hash_table_find_name(&l->node_names, yaml_string(l->work, name));
    if (slot != KILN_NONE) return l->named.items[slot];
    kiln_error error = {.message = "it has no name"};
    if (*name->scalar) kiln_find_node(&l->out.asset, name->scalar, &error);
    job_fail(l->work, DIAG_UNCLASSIFIED, name->where, "among the nodes above, %s", error.message);
}

static void read_follow(level *l, const yaml_value *follow, kiln_motion *motion) {
    job *work = l->work;
    const yaml_value *name =
        follow->kind == VALUE_SCALAR
            ? follow
            : yaml_required(work, yaml_map_of(work, follow, "path|speed|start|face|ping-pong"),
                            "path");
    kiln_error error;
    if ((motion->path = kiln_find_path(&l->out.asset, yaml_string(work, name), &error)) ==
        KILN_NONE)
        job_fail(work, DIAG_UNCLASSIFIED, name->where, "%s", error.message);
    motion->speed = yaml_float_or(work, follow, "speed", -1e6, 1e6, 1);
    motion->start = yaml_float_or(work, follow, "start", -1e9, 1e9, 0);
    motion->flags = (yaml_bool_or(work, follow, "face", true) ? KILN_MOTION_FACES : 0u) |
                    (yaml_bool_or(work, follow, "ping-pong", false) ? KILN_MOTION_PING_PONG : 0u);
}

static kiln_text read_joint(level *l, const yaml_value *joint, uint32_t parent) {
    const kiln_asset *model = parent == KILN_NONE ? NULL : l->facts.items[parent].model;
    kiln_error error = {.message = "a node on a joint must be the child of one with a model"};
    if (!model || kiln_find_node(model, yaml_string(l->work, joint), &error) == KILN_NONE)
        job_fail(l->work, DIAG_UNCLASSIFIED, joint->where, "%s", error.message);
    return blob_string(&l->out, joint->scalar);
}

// Returns whether it has any.
static bool add_motion(level *l, uint32_t node, uint32_t parent, const yaml_value *keys) {
    const yaml_value *follow = yaml_member(keys, "follow"), *spin = yaml_member(keys, "spin"),
                     *joint = yaml_member(keys, "joint"), *watch = yaml_member(keys, "watch");
    if (!follow && !spin && !joint && !watch) return false;
    kiln_motion motion = {
        .node = node, .path = KILN_NONE, .target = watch ? find_node(l, watch) : KILN_NONE};
    if (follow) read_follow(l, follow, &motion);
    if (spin) motion.spin = kiln_scale(yaml_vector(l->work, spin), (float)RADIANS_PER_DEGREE);
    if (joint) motion.joint = read_joint(l, joint, parent);
    BLOB_ADD(&l->out, motions, &motion, 1);
    return true;
}

static uint32_t add_node(level *l, const yaml_value *keys, uint32_t parent, transform own) {
    job *work = l->work;
    const yaml_value *name = yaml_member(keys, "name");
    uint32_t index = l->facts.count;
    if (index == MAX_LEVEL_NODES)
        job_fail(work, DIAG_UNCLASSIFIED, keys->where, "the scene has over %d nodes",
                 MAX_LEVEL_NODES);
    node_facts above =
        parent == KILN_NONE ? (node_facts){.world = AFFINE_IDENTITY} : l->facts.items[parent];
    node_facts facts = {affine_multiply(above.world, affine_from(own)),
                        .moves = add_motion(l, index, parent, keys) || above.moves};
    if (!(affine_stretch(&facts.world) < 1e9 && vec3_length(affine_column(&facts.world, 3)) < 1e12))
        job_fail(work, DIAG_UNCLASSIFIED, keys->where,
                 "with its parents' transforms, this node is absurdly large or far away");
    PUSH(work->memory, l->facts, facts);
    kiln_node record = {.name = blob_string(&l->out, name ? yaml_string(work, name) : ""),
                        .parent = parent,
                        .rest = transform_narrow(own)};
    BLOB_ADD(&l->out, nodes, &record, 1);
    if (!name) return index;
    uint32_t slot = hash_table_add_name(&l->node_names, name->scalar, l->named.count);
    if (slot == l->named.count) PUSH(work->memory, l->named, 0);
    return l->named.items[slot] = index;
}

void add_nodes(level *l, const blueprint *plan, uint32_t parent) {
    affine above = parent == KILN_NONE ? AFFINE_IDENTITY : l->facts.items[parent].world;
    transform_list copies = place_copies(l, &plan->keys, &above);
    EACH(const transform, own, copies) {
        uint32_t node = add_node(l, &plan->keys, parent, *own);
        add_placements(l, node, &plan->keys);
        add_components(l, node, &plan->keys);
        add_entity(l, node, &plan->keys);
        EACH(const blueprint *const, child, plan->children) add_nodes(l, *child, node);
    }
    arena_free(l->work->memory, copies.items);
}
