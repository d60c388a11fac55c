// The small operations on matrices and rotations that the files of this folder share.
#ifndef PIPELINE_RETARGET_MATRICES_H
#define PIPELINE_RETARGET_MATRICES_H

#include "pipeline/base/geometry.h"

enum { AXIS_ROTATION_COUNT = 24 };

// Fills in the rotations that map axes to axes, from the smallest angle to the largest. The first
// is the identity.
void list_axis_rotations(quat rotations[AXIS_ROTATION_COUNT]);

// Returns the signed coordinate axis that is nearest to a direction.
vec3 nearest_axis(vec3 direction);

// Returns the rotation that takes `from` to `to`, and then turns `from_side` as near to `to_side`
// as it can. The vectors may have any length.
quat align_axes(vec3 from, vec3 from_side, vec3 to, vec3 to_side);

// Returns the shortest rotation between two directions, or the identity if either is zero.
quat align_direction(vec3 from, vec3 to);

// Returns the part of `v` that is at right angles to a unit vector.
static inline vec3 project_on_plane(vec3 v, vec3 normal) {
    return vec3_add_scaled(v, normal, -vec3_dot(v, normal));
}

// Returns the matrix that scales uniformly, rotates, and then translates.
affine make_similarity(double scale, quat rotation, vec3 translation);

void matrix_set_translation(affine *matrix, vec3 translation);
affine matrix_inverse(affine matrix);       // the identity if it is singular
double matrix_scale(const affine *matrix);  // the mean length of the axes
quat matrix_rotation(const affine *matrix); // a mirror is always taken to be on the z axis

// Returns whether the axes agree but for rounding, and the translations within `tolerance`.
bool matrices_agree(const affine *a, const affine *b, double tolerance);

#endif
