// Pointing, turning and placing things. They face +Z with +Y up, and angles are radians.
#ifndef GAME_STEERING_H
#define GAME_STEERING_H

#include <kiln/math.h>

#define UP ((kiln_vec3){0, 1, 0})

// Both are of unit length.
kiln_vec3 way_to(kiln_vec3 from, kiln_vec3 to);
kiln_vec3 heading(float yaw, float pitch);

float angle_between(kiln_vec3 a, kiln_vec3 b);

// The shortest turn from one direction toward another, but by no more than `most`; and where that
// leaves it pointing.
kiln_quat shortest_turn(kiln_vec3 from, kiln_vec3 to, float most);
kiln_vec3 turn_toward(kiln_vec3 from, kiln_vec3 to, float most);

// Where a shot from `origin` meets a target that keeps its velocity; or the target's own place, if
// the shot is too slow to catch it.
kiln_vec3 lead_point(kiln_vec3 origin, float speed, kiln_vec3 position, kiln_vec3 velocity);

kiln_affine placed_at(kiln_vec3 position, kiln_quat turn, float scale);

#endif
