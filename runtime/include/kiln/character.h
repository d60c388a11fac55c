// An upright capsule that walks through a world: it slides along walls, climbs steps, stays off
// steep slopes, jumps, and rides what it stands on. Every move is swept, so no speed takes it
// through a wall.
#ifndef KILN_CHARACTER_H
#define KILN_CHARACTER_H

#include <kiln/world.h>

KILN_BEGIN_DECLS

typedef struct kiln_character {
    // Settings, which kiln_character_make fills in for a person.
    float radius, height;
    float step_height; // the highest ledge that it walks up, and stays on the ground walking down
    float max_slope;   // radians
    float gravity;     // metres a second, each second
    kiln_filter filter;

    kiln_vec3 position; // of its feet; after setting it, clear `on_ground`
    kiln_vec3 velocity; // of its own last move, apart from the ground's
    bool on_ground;
    kiln_hit ground;   // where it stands, while on the ground
    float ground_turn; // radians about +Y that the ground turned it in the last move

    kiln_affine ground_to_model; // as it was after the last move
    uint64_t reserved[4];
} kiln_character;

kiln_character kiln_character_make(kiln_vec3 position);

// Move the world's bodies first. `walk` is the velocity that it wants over the ground; its y is
// ignored. On the ground, a `jump_speed` above 0 launches it. If any of these is not finite, or
// `seconds` is not above 0, nothing happens.
void kiln_character_move(const kiln_world *world, kiln_character *character, kiln_vec3 walk,
                         float jump_speed, float seconds);

// The capsule as it stands.
kiln_capsule kiln_character_capsule(const kiln_character *character);

KILN_END_DECLS

#endif
