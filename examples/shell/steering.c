#include "steering.h"

kiln_vec3 way_to(kiln_vec3 from, kiln_vec3 to) { return kiln_normalize(kiln_subtract(to, from)); }

kiln_vec3 heading(float yaw, float pitch) {
    return kiln_v3(sinf(yaw) * cosf(pitch), sinf(pitch), cosf(yaw) * cosf(pitch));
}

float angle_between(kiln_vec3 a, kiln_vec3 b) {
    return atan2f(kiln_length(kiln_cross(a, b)), kiln_dot(a, b));
}

kiln_quat shortest_turn(kiln_vec3 from, kiln_vec3 to, float most) {
    kiln_vec3 axis = kiln_cross(from, to);
    // Straight behind, any axis across the way will do.
    if (kiln_dot(axis, axis) < 1e-12f)
        axis = kiln_quat_rotate(kiln_quat_look_rotation(from, UP), UP);
    return kiln_quat_from_axis(kiln_normalize(axis), kiln_min(angle_between(from, to), most));
}

kiln_vec3 turn_toward(kiln_vec3 from, kiln_vec3 to, float most) {
    return kiln_normalize(kiln_quat_rotate(shortest_turn(from, to, most), from));
}

// The time t solves |gap + velocity t| = speed t.
kiln_vec3 lead_point(kiln_vec3 origin, float speed, kiln_vec3 position, kiln_vec3 velocity) {
    kiln_vec3 gap = kiln_subtract(position, origin);
    float spare = speed * speed - kiln_dot(velocity, velocity), away = kiln_dot(gap, velocity);
    if (spare <= 0) return position;
    float seconds = (away + sqrtf(away * away + spare * kiln_dot(gap, gap))) / spare;
    return kiln_add_scaled(position, velocity, seconds);
}

kiln_affine placed_at(kiln_vec3 position, kiln_quat turn, float scale) {
    return kiln_affine_from((kiln_transform){position, turn, {scale, scale, scale}});
}
