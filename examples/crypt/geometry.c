// Angle, direction and transform helpers. Yaw is radians about +Y from +Z, and pitch is radians
// above the horizon.
#include "game.h"

float yaw_from_direction(kiln_vec3 direction) { return atan2f(direction.x, direction.z); }

float pitch_from_direction(kiln_vec3 direction) {
    return atan2f(direction.y, hypotf(direction.x, direction.z));
}

// Returns `to` minus `from`, wrapped to [-pi, pi].
float angle_difference(float from, float to) { return remainderf(to - from, TWO_PI); }

// Returns the unit direction from one point to another in the XZ plane, or zero.
kiln_vec3 horizontal_direction(kiln_vec3 from, kiln_vec3 to) {
    return kiln_normalize(kiln_v3(to.x - from.x, 0, to.z - from.z));
}

// Returns how far along the segment, from 0 to 1, its closest point to `point` is.
float closest_point_fraction(const kiln_segment *segment, kiln_vec3 point) {
    kiln_vec3 along = kiln_subtract(segment->to, segment->from);
    return kiln_clamp(kiln_dot(kiln_subtract(point, segment->from), along) / kiln_dot(along, along),
                      0, 1);
}

kiln_affine upright_transform(kiln_vec3 position, float yaw, float scale) {
    return make_transform(position, kiln_quat_from_axis(UP, yaw), scale);
}
