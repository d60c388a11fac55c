// Updates the nodes' world transforms: the hierarchy, paths, look-at, spin and joint attachments.
#include "runtime/stage/stage.h"

uint32_t kiln_model_placement(const kiln_stage *stage, uint32_t node) {
    uint32_t first =
        node < stage->scene->nodes.count ? stage->nodes[node].first_placement : KILN_NONE;
    return first != KILN_NONE && get_placement_asset(stage, first)->model.count ? first : KILN_NONE;
}

// Cameras and lights are in order of node, as the cooker writes them.
static bool looks_down_minus_z(const kiln_asset *scene, uint32_t node) {
    for (size_t i = 0; i < scene->cameras.count && scene->cameras.items[i].node <= node; i++)
        if (scene->cameras.items[i].node == node) return true;
    for (size_t i = 0; i < scene->lights.count && scene->lights.items[i].node <= node; i++)
        if (scene->lights.items[i].node == node) return true;
    return false;
}

static kiln_quat compute_facing(const kiln_stage *stage, const kiln_motion *motion,
                                kiln_vec3 direction) {
    return kiln_quat_look_rotation(
        kiln_scale(direction, looks_down_minus_z(stage->scene, motion->node) ? -1.0f : 1.0f),
        kiln_v3(0, 1, 0));
}

static void follow_path(const kiln_stage *stage, const kiln_motion *motion, kiln_transform *local) {
    const kiln_path *path = &stage->paths[motion->path];
    double distance = motion->start + motion->speed * stage->seconds;
    bool is_backwards = motion->speed < 0;
    if (motion->flags & KILN_MOTION_PING_PONG && path->length > 0) {
        distance -= floor(distance / (2.0 * path->length)) * 2 * path->length;
        is_backwards ^= distance > path->length;
        distance = fmin(distance, 2.0 * path->length - distance);
    }
    kiln_path_point at = kiln_path_at(path, distance);
    local->translation = kiln_add(local->translation, at.position);
    if (motion->flags & KILN_MOTION_FACES && motion->target == KILN_NONE)
        local->rotation = kiln_quat_multiply(
            compute_facing(stage, motion, kiln_scale(at.direction, is_backwards ? -1.0f : 1.0f)),
            local->rotation);
}

// The transform of the joint that a node is attached to, in the space of its parent's model.
static kiln_affine joint_matrix(const kiln_stage *stage, uint32_t node) {
    uint32_t parent_model = kiln_model_placement(stage, stage->scene->nodes.items[node].parent),
             joint = stage->nodes[node].joint;
    if (stage->placements[parent_model].animation)
        return stage->placements[parent_model].animation->pose.model[joint];
    const kiln_node *joints = get_placement_asset(stage, parent_model)->nodes.items;
    kiln_affine matrix = kiln_affine_identity();
    for (; joint != KILN_NONE; joint = joints[joint].parent) {
        kiln_affine rest = kiln_affine_from(joints[joint].rest);
        matrix = kiln_affine_multiply(&rest, &matrix);
    }
    return matrix;
}

static void apply_motion(const kiln_stage *stage, const kiln_motion *motion,
                         kiln_affine *parent_space, kiln_transform *local) {
    const double full_turn = 6.283185307179586;
    if (stage->nodes[motion->node].joint != KILN_NONE) {
        kiln_affine joint = joint_matrix(stage, motion->node);
        *parent_space = kiln_affine_multiply(parent_space, &joint);
    }
    if (motion->path != KILN_NONE) follow_path(stage, motion, local);
    kiln_affine inverse;
    if (motion->target != KILN_NONE && kiln_affine_invert(parent_space, &inverse)) {
        kiln_vec3 target =
            kiln_affine_point(&inverse, kiln_affine_column(&stage->nodes[motion->target].world, 3));
        local->rotation = kiln_quat_multiply(
            compute_facing(stage, motion, kiln_subtract(target, local->translation)),
            local->rotation);
    }
    float angle = (float)fmod(kiln_length(motion->spin) * stage->seconds, full_turn);
    if (angle != 0)
        local->rotation = kiln_quat_multiply(
            local->rotation, kiln_quat_from_axis(kiln_normalize(motion->spin), angle));
}

void kiln_update_nodes(kiln_stage *stage) {
    const kiln_asset *scene = stage->scene;
    size_t next_motion = 0;
    for (uint32_t i = 0; i < scene->nodes.count; i++) {
        stage_node *node = &stage->nodes[i];
        uint32_t parent_index = scene->nodes.items[i].parent;
        const stage_node *parent = parent_index == KILN_NONE ? NULL : &stage->nodes[parent_index];
        const kiln_motion *motion =
            next_motion < scene->motions.count && scene->motions.items[next_motion].node == i
                ? &scene->motions.items[next_motion++]
                : NULL;
        bool is_active = !node->is_disabled && (!parent || parent->is_active);
        if (node->has_moved) node->previous_world = node->world;
        node->active_changed = is_active != node->is_active;
        node->has_moved = motion || node->was_moved || (parent && parent->has_moved);
        node->is_active = is_active;
        node->was_moved = false;
        if (!node->has_moved) continue;
        kiln_affine space = parent ? parent->world : kiln_affine_identity();
        kiln_transform local = node->local;
        if (motion) apply_motion(stage, motion, &space, &local);
        kiln_affine matrix = kiln_affine_from(local);
        node->world = kiln_affine_multiply(&space, &matrix);
        // A node that has just become active is not interpolated from its old transform.
        if (node->active_changed || stage->last_step == 0) node->previous_world = node->world;
    }
}

kiln_affine kiln_stage_world_transform(const kiln_stage *stage, uint32_t node) {
    return node < stage->scene->nodes.count ? stage->nodes[node].world : kiln_affine_identity();
}

void kiln_stage_set_transform(kiln_stage *stage, uint32_t node, kiln_transform relative_to_parent) {
    if (node >= stage->scene->nodes.count) return;
    stage->nodes[node].local = relative_to_parent;
    stage->nodes[node].was_moved = true;
}

void kiln_stage_set_enabled(kiln_stage *stage, uint32_t node, bool on) {
    if (node < stage->scene->nodes.count) stage->nodes[node].is_disabled = !on;
}

const kiln_path *kiln_stage_path(const kiln_stage *stage, uint32_t path) {
    return path < stage->scene->paths.count ? &stage->paths[path] : NULL;
}
