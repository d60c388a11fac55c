// A kinematic character controller. It is an upright capsule that slides along walls, climbs steps,
// cannot climb steep slopes, jumps, and rides moving platforms. Every move is swept, so it cannot
// tunnel through a wall at any speed.
#ifndef KILN_CHARACTER_H
#define KILN_CHARACTER_H

#include <kiln/world.h>

KILN_BEGIN_DECLS

typedef struct kiln_character {
    // Settings. kiln_character_make fills in values that suit a person.
    float radius, height;
    float step_height; // the highest step that it walks up, or down without falling
    float max_slope;   // radians
    float gravity;     // metres per second squared
    kiln_filter filter;

    kiln_vec3 position; // of its feet; after setting it, clear `on_ground`
    kiln_vec3 velocity; // during the last move, relative to the ground
    bool on_ground;
    kiln_hit ground;   // the ground contact, if `on_ground` is set
    float ground_turn; // radians about +Y by which a platform rotated it in the last move

    kiln_affine ground_to_model; // the ground's inverse transform after the last move
    uint64_t reserved[4];
} kiln_character;

// Returns a character with its feet at `position`, 1.8 m tall and 0.35 m in radius.
kiln_character kiln_character_make(kiln_vec3 position);

// Moves a character through one time step. Call it after moving the world's bodies. `walk` is the
// desired horizontal velocity, and its y is ignored. If the character is on the ground and
// `jump_speed` is positive, it jumps with that upward speed. Nothing happens if an argument is not
// finite or `seconds` is not positive.
void kiln_character_move(const kiln_world *world, kiln_character *character, kiln_vec3 walk,
                         float jump_speed, float seconds);

// Returns the character's capsule in world space.
kiln_capsule kiln_character_capsule(const kiln_character *character);

KILN_END_DECLS

#endif
