// One-shot particle effects and sounds, such as sparks and explosions. They are cosmetic, so
// gameplay never depends on them. A zeroed pool is empty and needs no update.
#ifndef GAME_EFFECTS_H
#define GAME_EFFECTS_H

#include "shell.h"

// Describes an effect to spawn. A field that is left zero takes its default.
typedef struct one_shot_effect {
    kiln_loaded_asset effect;
    kiln_vec3 position;
    kiln_vec3 direction; // of the effect's +Y axis; default up
    kiln_vec3 drift;     // velocity, in metres per second
    float scale;         // default 1
    kiln_vec4 tint;      // default white
    kiln_vec3 flash;     // colour of a point light that fades over the first half of the effect
    float flash_range;
    kiln_loaded_asset sound;
    float full_volume_distance; // metres; 0 plays the sound without a position
} one_shot_effect;

enum { MAX_EFFECTS = 128 };

typedef struct effect_pool {
    one_shot_effect effects[MAX_EFFECTS];
    uint32_t start_steps[MAX_EFFECTS];
    uint32_t spawn_count;
} effect_pool;

// Starts an effect and plays its sound. If the pool is full, it replaces the oldest effect.
void spawn_effect(effect_pool *pool, const game_context *context, const one_shot_effect *desc);
void draw_effects(const effect_pool *pool, const game_context *context, float blend);

// Plays a sound with a slightly varied pitch, so that repeats don't sound identical.
void play_sound(const game_context *context, kiln_loaded_asset sound, float volume);
// Plays a 3D sound, which attenuates beyond `full_volume_distance`.
void play_sound_at(const game_context *context, kiln_loaded_asset sound, kiln_vec3 position,
                   float full_volume_distance);

#endif
