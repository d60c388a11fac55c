#include "crypt.h"

float yaw_of(kiln_vec3 way) { return atan2f(way.x, way.z); }

float pitch_of(kiln_vec3 way) { return atan2f(way.y, hypotf(way.x, way.z)); }

float turn_between(float from, float to) { return remainderf(to - from, FULL_TURN); }

kiln_vec3 level_way(kiln_vec3 from, kiln_vec3 to) {
    return kiln_normalize(kiln_v3(to.x - from.x, 0, to.z - from.z));
}

float nearest_fraction(const kiln_segment *segment, kiln_vec3 point) {
    kiln_vec3 along = kiln_subtract(segment->to, segment->from);
    return kiln_clamp(kiln_dot(kiln_subtract(point, segment->from), along) / kiln_dot(along, along),
                      0, 1);
}

kiln_affine standing_at(kiln_vec3 position, float yaw, float scale) {
    return placed_at(position, kiln_quat_from_axis(UP, yaw), scale);
}
