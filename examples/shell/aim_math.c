// Vector helpers for aiming and steering.
#include "aim_math.h"

kiln_vec3 direction_to(kiln_vec3 from, kiln_vec3 to) {
    return kiln_normalize(kiln_subtract(to, from));
}

kiln_vec3 direction_from_angles(float yaw, float pitch) {
    return kiln_v3(sinf(yaw) * cosf(pitch), sinf(pitch), cosf(yaw) * cosf(pitch));
}

float angle_between(kiln_vec3 a, kiln_vec3 b) {
    return atan2f(kiln_length(kiln_cross(a, b)), kiln_dot(a, b));
}

kiln_quat rotation_toward(kiln_vec3 from, kiln_vec3 to, float max_angle) {
    kiln_vec3 axis = kiln_cross(from, to);
    // The directions are parallel or opposite, so any perpendicular axis will do.
    if (kiln_dot(axis, axis) < 1e-12f)
        axis = kiln_quat_rotate(kiln_quat_look_rotation(from, UP), UP);
    return kiln_quat_from_axis(kiln_normalize(axis), kiln_min(angle_between(from, to), max_angle));
}

kiln_vec3 rotate_toward(kiln_vec3 from, kiln_vec3 to, float max_angle) {
    return kiln_normalize(kiln_quat_rotate(rotation_toward(from, to, max_angle), from));
}

// Leads a moving target by solving the quadratic |offset + velocity t| = speed t for the time t.
kiln_vec3 intercept_point(kiln_vec3 origin, float speed, kiln_vec3 position, kiln_vec3 velocity) {
    kiln_vec3 offset = kiln_subtract(position, origin);
    float a = speed * speed - kiln_dot(velocity, velocity), half_b = kiln_dot(offset, velocity);
    if (a <= 0) return position;
    float seconds = (half_b + sqrtf(half_b * half_b + a * kiln_dot(offset, offset))) / a;
    return kiln_add_scaled(position, velocity, seconds);
}

kiln_affine make_transform(kiln_vec3 position, kiln_quat rotation, float scale) {
    return kiln_affine_from((kiln_transform){position, rotation, {scale, scale, scale}});
}
