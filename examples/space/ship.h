// Transforms and collision bodies of the player's ship and the fighters. Ships face +Z with +Y up,
// so their right is -X.
#ifndef SPACE_SHIP_H
#define SPACE_SHIP_H

#include "config.h"

// Anything that can be aimed at. It is alive while it has health.
typedef struct target {
    kiln_vec3 position, velocity;
    float radius, health, full_health;
    float since_hit; // seconds
} target;

typedef struct ship_state {
    const ship_config *config;
    target actor; // its position, velocity and hit points
    kiln_quat rotation;
    float bank;              // cosmetic roll in radians; it does not affect steering
    kiln_transform previous; // the model's transform in the previous step
    kiln_body body;
    float cooldown;       // seconds until its next shot
    uint32_t shots_fired; // odd shots use the mirrored muzzle
} ship_state;

// Collision layers. The scene's own models are on the first.
enum { SCENERY = 1 << 0, PLAYER = 1 << 1, FIGHTERS = 1 << 2 };

static inline kiln_vec3 forward_vector(kiln_quat q) {
    return kiln_quat_rotate(q, kiln_v3(0, 0, 1));
}
static inline kiln_vec3 up_vector(kiln_quat q) { return kiln_quat_rotate(q, UP); }

// Returns the lerp factor for one step of exponential smoothing at `rate` per second.
static inline float damping_factor(float rate) { return 1 - expf(-rate * KILN_STEP_SECONDS); }

// Returns where to aim from `origin` so that a projectile of this speed meets a moving target.
static inline kiln_vec3 lead_target(kiln_vec3 origin, float speed, const target *subject) {
    return intercept_point(origin, speed, subject->position, subject->velocity);
}

// Returns a target at full health.
target make_target(kiln_vec3 position, float radius, float health);

// Creates a ship and adds its body to the collision world, with `owner` as the user pointer.
ship_state spawn_ship(kiln_world *world, const ship_config *config, kiln_vec3 position,
                      kiln_quat rotation, uint32_t layer, void *owner);

// Call begin_ship_step before changing a ship's transform in a step, and sync_ship_body afterwards.
void begin_ship_step(ship_state *ship);
void sync_ship_body(ship_state *ship, kiln_world *world);

// Returns the model's transform, interpolated between the last two steps.
kiln_transform ship_transform(const ship_state *ship, float blend);

// Transforms a local point, such as a muzzle, to world space. An odd `side` mirrors it in X.
kiln_vec3 ship_point_to_world(const ship_state *ship, kiln_vec3 point, uint32_t side, float blend);

#endif
