// Geometry that the IK solvers share.
#include "runtime/core/animation/ik_math.h"

kiln_affine kiln_get_relative_matrix(const kiln_asset *asset, const kiln_pose *pose, uint32_t node,
                                     uint32_t ancestor) {
    kiln_affine product = kiln_affine_identity();
    for (; node != ancestor && node != KILN_NONE; node = asset->nodes.items[node].parent) {
        kiln_affine local =
            kiln_affine_from(pose ? pose->local[node] : asset->nodes.items[node].rest);
        product = kiln_affine_multiply(&local, &product);
    }
    return product;
}

bool kiln_get_model_to_parent(const kiln_asset *asset, const kiln_pose *pose, uint32_t node,
                              kiln_affine *matrix) {
    kiln_affine to_model =
        kiln_get_relative_matrix(asset, pose, asset->nodes.items[node].parent, KILN_NONE);
    return kiln_affine_invert(&to_model, matrix);
}

bool kiln_is_descendant(const kiln_asset *asset, uint32_t node, uint32_t ancestor) {
    if (node >= asset->nodes.count || ancestor >= node) return false;
    while (node != KILN_NONE && node > ancestor) node = asset->nodes.items[node].parent;
    return node == ancestor;
}

kiln_vec3 kiln_get_perpendicular(kiln_vec3 unit, kiln_vec3 hint) {
    kiln_vec3 side = kiln_reject(kiln_normalize(hint), unit);
    if (!(kiln_length(side) > 1e-6f))
        side = fabsf(unit.y) < 0.7f ? kiln_v3(0, 1, 0) : kiln_v3(1, 0, 0);
    // A second rejection removes the rounding error of a hint that is nearly in line.
    return kiln_normalize(kiln_reject(kiln_normalize(side), unit));
}

kiln_quat kiln_get_partial_swing(kiln_vec3 from, kiln_vec3 to, float max_angle, float fraction) {
    from = kiln_normalize(from);
    to = kiln_normalize(to);
    if (!(kiln_length(from) * kiln_length(to) > 0)) return kiln_quat_identity();
    kiln_vec3 normal = kiln_cross(from, to);
    float angle = atan2f(kiln_length(normal), kiln_dot(from, to));
    return kiln_quat_from_axis(kiln_get_perpendicular(from, normal),
                               kiln_min(angle, max_angle) * fraction);
}

kiln_quat kiln_get_aim_rotation(kiln_aim from, kiln_aim to) {
    const float min_sine = 1e-4f;
    kiln_quat swing = kiln_get_partial_swing(from.direction, to.direction, INFINITY, 1);
    kiln_vec3 axis = kiln_normalize(to.direction),
              side = kiln_reject(kiln_normalize(kiln_quat_rotate(swing, from.side)), axis),
              wanted = kiln_reject(kiln_normalize(to.side), axis);
    if (!(kiln_length(side) > min_sine && kiln_length(wanted) > min_sine && kiln_length(axis) > 0))
        return swing;
    float twist = atan2f(kiln_dot(kiln_cross(side, wanted), axis), kiln_dot(side, wanted));
    return kiln_quat_multiply(kiln_quat_from_axis(axis, twist), swing);
}

void kiln_aim_node(const kiln_asset *asset, kiln_pose *pose, uint32_t node, kiln_aim local,
                   kiln_aim target) {
    kiln_affine to_parent = kiln_affine_from(pose->local[node]), model_to_parent;
    if (kiln_get_model_to_parent(asset, pose, node, &model_to_parent))
        kiln_rotate_node(pose, node,
                         kiln_get_aim_rotation(kiln_transform_aim(&to_parent, local),
                                               kiln_transform_aim(&model_to_parent, target)));
}

void kiln_rotate_node(kiln_pose *pose, uint32_t node, kiln_quat rotation) {
    if (!isfinite(kiln_quat_dot(rotation, rotation))) return;
    kiln_quat *own = &pose->local[node].rotation;
    *own = kiln_quat_normalize(kiln_quat_multiply(rotation, *own));
}
