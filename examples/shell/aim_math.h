// Vector helpers for aiming and steering. Objects face +Z with +Y up, and angles are radians.
#ifndef GAME_AIM_MATH_H
#define GAME_AIM_MATH_H

#include <kiln/math.h>

#define UP ((kiln_vec3){0, 1, 0})

// These two return unit vectors.
kiln_vec3 direction_to(kiln_vec3 from, kiln_vec3 to);
kiln_vec3 direction_from_angles(float yaw, float pitch);

float angle_between(kiln_vec3 a, kiln_vec3 b);

// Returns the shortest rotation from one direction toward another, limited to `max_angle`.
kiln_quat rotation_toward(kiln_vec3 from, kiln_vec3 to, float max_angle);
// Returns `from` rotated toward `to` by at most `max_angle`.
kiln_vec3 rotate_toward(kiln_vec3 from, kiln_vec3 to, float max_angle);

// Leads a target: returns where a projectile fired from `origin` meets a target of constant
// velocity. Returns the target's position if the projectile is too slow to catch it.
kiln_vec3 intercept_point(kiln_vec3 origin, float speed, kiln_vec3 position, kiln_vec3 velocity);

kiln_affine make_transform(kiln_vec3 position, kiln_quat rotation, float scale);

#endif
