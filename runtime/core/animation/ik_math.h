// Geometry that the IK solvers share. They turn a joint in the space of its parent, where the turn
// is a pure rotation however the joints above it are scaled or mirrored.
#ifndef KILN_IK_MATH_H
#define KILN_IK_MATH_H

#include <kiln/ik.h>
#include <kiln/math.h>

// Returns the matrix from the space of `node` to that of `ancestor`, computed from the pose's local
// transforms. KILN_NONE stands for model space, and a NULL pose for the rest pose.
kiln_affine kiln_get_relative_matrix(const kiln_asset *asset, const kiln_pose *pose, uint32_t node,
                                     uint32_t ancestor);

// Gets the matrix from model space to the space of a node's parent. Returns false if it is
// singular.
bool kiln_get_model_to_parent(const kiln_asset *asset, const kiln_pose *pose, uint32_t node,
                              kiln_affine *matrix);

// Returns whether `node` is valid and is a descendant of `ancestor`.
bool kiln_is_descendant(const kiln_asset *asset, uint32_t node, uint32_t ancestor);

static inline bool kiln_is_valid_limb(const kiln_asset *asset, const kiln_limb *limb) {
    return kiln_is_descendant(asset, limb->end, limb->middle) &&
           kiln_is_descendant(asset, limb->middle, limb->root);
}

// Returns the part of `v` that is perpendicular to a unit vector.
static inline kiln_vec3 kiln_reject(kiln_vec3 v, kiln_vec3 unit) {
    return kiln_add_scaled(v, unit, -kiln_dot(v, unit));
}

// Returns the unit vector perpendicular to `unit` that is nearest to `hint`, or any if all are.
kiln_vec3 kiln_get_perpendicular(kiln_vec3 unit, kiln_vec3 hint);

// Returns the shortest rotation from one direction towards another, by at most `max_angle` and then
// scaled by `fraction`. It is the identity if either direction is zero.
kiln_quat kiln_get_partial_swing(kiln_vec3 from, kiln_vec3 to, float max_angle, float fraction);

// A direction, and a second one that fixes the twist about it. Neither needs unit length.
typedef struct kiln_aim {
    kiln_vec3 direction, side;
} kiln_aim;

static inline kiln_aim kiln_transform_aim(const kiln_affine *matrix, kiln_aim aim) {
    return (kiln_aim){kiln_affine_vector(matrix, aim.direction),
                      kiln_affine_vector(matrix, aim.side)};
}

// Returns the rotation that takes one aim's direction to the other's, with their sides as close as
// possible. If a side is zero or in line with its direction, it is the shortest such rotation.
kiln_quat kiln_get_aim_rotation(kiln_aim from, kiln_aim to);

// Rotates a node so that `local`, which is in its own space, lines up with `target` in model space.
void kiln_aim_node(const kiln_asset *asset, kiln_pose *pose, uint32_t node, kiln_aim local,
                   kiln_aim target);

// Applies a rotation in the space of a node's parent. One that is not finite does nothing.
void kiln_rotate_node(kiln_pose *pose, uint32_t node, kiln_quat rotation);

#endif
