// Effects that play once, such as sparks and explosions. They are only seen and heard, so a game's
// outcome never depends on them. A zeroed pool is empty, and it needs no stepping.
#ifndef GAME_BURSTS_H
#define GAME_BURSTS_H

#include "shell.h"

// Zero is the default of every field.
typedef struct burst {
    kiln_loaded_asset effect;
    kiln_vec3 position;
    kiln_vec3 direction; // where the effect's +Y points; up
    kiln_vec3 drift;     // metres a second
    float scale;         // 1
    kiln_vec4 tint;      // white
    kiln_vec3 flash;     // the colour of a lamp, which fades over the first half of the effect
    float flash_range;
    kiln_loaded_asset sound;
    float loud_within; // metres, beyond which the sound falls off; it has no position
} burst;

enum { MAX_BURSTS = 128 };

typedef struct burst_pool {
    burst bursts[MAX_BURSTS];
    uint32_t first_steps[MAX_BURSTS];
    uint32_t started;
} burst_pool;

// In a full pool it takes the place of the oldest.
void start_burst(burst_pool *pool, const game_round *round, const burst *what);
void draw_bursts(const burst_pool *pool, const game_round *round, float blend);

// The pitch varies a little, so that a sound which is repeated does not drone.
void play_sound(const game_round *round, kiln_loaded_asset sound, float volume);
void play_sound_at(const game_round *round, kiln_loaded_asset sound, kiln_vec3 position,
                   float loud_within);

#endif
