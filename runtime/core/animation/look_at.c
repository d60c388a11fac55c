// Look-at: turns a joint, with the help of its ancestors, to face a target.
#include "runtime/core/animation/ik_math.h"

#include "formats/fail.h"

bool kiln_look_at_init(const kiln_asset *asset, const char *joint, kiln_vec3 forward,
                       kiln_look_at *look_at, kiln_error *error) {
    const float eighty_degrees = 1.3962634f;
    *look_at = (kiln_look_at){.joint = kiln_find_node(asset, joint, error),
                              .joint_count = 1,
                              .max_angle = eighty_degrees};
    if (look_at->joint == KILN_NONE) return false;
    kiln_affine to_model = kiln_get_relative_matrix(asset, NULL, look_at->joint, KILN_NONE),
                to_joint;
    if (!isnormal(kiln_length(forward)) || !kiln_affine_invert(&to_model, &to_joint))
        return kiln_fail(error, KILN_ERROR_ARGUMENT,
                         "\"%.90s\" cannot look at anything: its forward direction or its scale at "
                         "rest is zero",
                         joint);
    forward = kiln_normalize(forward);
    look_at->forward = kiln_affine_vector(&to_joint, forward);
    look_at->up = kiln_affine_vector(&to_joint, kiln_get_perpendicular(forward, kiln_v3(0, 1, 0)));
    return true;
}

// Lists the ancestors that share the turn, nearest first, and returns their count.
static uint32_t list_ancestors(const kiln_asset *asset, const kiln_look_at *look_at,
                               uint32_t ancestors[KILN_LOOK_AT_JOINTS]) {
    uint32_t count = 0;
    for (uint32_t node = asset->nodes.items[look_at->joint].parent;
         node != KILN_NONE && count + 1 < look_at->joint_count && count + 1 < KILN_LOOK_AT_JOINTS;
         node = asset->nodes.items[node].parent)
        if (!(asset->nodes.items[node].flags & KILN_NODE_HELPER)) ancestors[count++] = node;
    return count;
}

void kiln_look_at_apply(const kiln_asset *asset, kiln_pose *pose, const kiln_look_at *look_at,
                        kiln_vec3 target, float weight) {
    if (!(weight > 0 && look_at->max_angle > 0) || look_at->joint >= asset->nodes.count) return;
    const kiln_aim local = {look_at->forward, look_at->up};
    kiln_affine head = kiln_get_relative_matrix(asset, pose, look_at->joint, KILN_NONE);
    kiln_aim animated = kiln_transform_aim(&head, local);
    kiln_vec3 eye = kiln_affine_column(&head, 3), offset = kiln_subtract(target, eye);
    if (!isnormal(kiln_length(offset)) || !isnormal(kiln_length(animated.direction))) return;

    // Take the shortest-arc rotation to the target, limited by the maximum angle and by the weight,
    // and move the target to where that rotation points.
    kiln_quat turn =
        kiln_get_partial_swing(animated.direction, offset, look_at->max_angle, kiln_min(weight, 1));
    target = kiln_add_scaled(eye, kiln_quat_rotate(turn, kiln_normalize(animated.direction)),
                             kiln_length(offset));

    // From the top down, each ancestor takes an equal share of the turn that remains.
    uint32_t ancestors[KILN_LOOK_AT_JOINTS];
    for (uint32_t i = list_ancestors(asset, look_at, ancestors); i-- > 0;) {
        kiln_affine to_parent;
        if (!kiln_get_model_to_parent(asset, pose, ancestors[i], &to_parent)) continue;
        kiln_vec3 forward = kiln_affine_vector(&head, local.direction);
        kiln_rotate_node(
            pose, ancestors[i],
            kiln_get_partial_swing(kiln_affine_vector(&to_parent, forward),
                                   kiln_affine_vector(&to_parent, kiln_subtract(target, eye)),
                                   INFINITY, 1 / (float)(i + 2)));
        head = kiln_get_relative_matrix(asset, pose, look_at->joint, KILN_NONE);
        eye = kiln_affine_column(&head, 3);
    }
    // The joint itself turns the rest of the way, and keeps the up vector that the clip gave it.
    kiln_aim_node(asset, pose, look_at->joint, local,
                  (kiln_aim){kiln_subtract(target, eye), animated.side});
}
