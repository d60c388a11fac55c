// The geometry of things that fly. They face +Z with +Y up, so their right is -X.
#ifndef SPACE_CRAFT_H
#define SPACE_CRAFT_H

#include "rules.h"

// Anything that can be aimed at. It is alive while it has health.
typedef struct target {
    kiln_vec3 position, velocity;
    float radius, health, full_health;
    float since_hit; // seconds
} target;

typedef struct craft {
    const design *design;
    target hull;
    kiln_quat rotation;
    float bank;            // radians of roll that are shown, but not steered by
    kiln_transform before; // of its model, a step ago
    kiln_body body;
    float reload;   // seconds until its next shot
    uint32_t shots; // so far; odd ones leave the other muzzle
} craft;

// Collision layers. The scene's own models are on the first.
enum { SCENERY = 1 << 0, PLAYER = 1 << 1, FIGHTERS = 1 << 2 };

static inline kiln_vec3 forward_of(kiln_quat q) { return kiln_quat_rotate(q, kiln_v3(0, 0, 1)); }
static inline kiln_vec3 up_of(kiln_quat q) { return kiln_quat_rotate(q, UP); }

// The part of a gap that closes in a step, if it decays at `rate` a second.
static inline float easing(float rate) { return 1 - expf(-rate * KILN_STEP_SECONDS); }

static inline kiln_vec3 lead_on(kiln_vec3 origin, float speed, const target *quarry) {
    return lead_point(origin, speed, quarry->position, quarry->velocity);
}

target whole_target(kiln_vec3 position, float radius, float health);

// Gives it a body in the world, with `owner` as the body's user.
craft launch_craft(kiln_world *world, const design *plan, kiln_vec3 position, kiln_quat rotation,
                   uint32_t layer, void *owner);

// Each step of a craft begins with the first of these, and ends with the second.
void begin_move(craft *c);
void finish_move(craft *c, kiln_world *world);

// Of its model, part of the way through the last step.
kiln_transform craft_transform(const craft *c, float blend);

// A muzzle or an engine in the world. An odd `side` gives its twin.
kiln_vec3 craft_point(const craft *c, kiln_vec3 point, uint32_t side, float blend);

#endif
