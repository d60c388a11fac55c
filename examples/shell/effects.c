// Spawns and draws one-shot particle effects from a ring buffer, and plays sounds.
#include "effects.h"

// Returns a pitch near 1. It hashes the step count, because drawing from the gameplay random number
// generator would make audio affect replays.
static float varied_pitch(const game_context *context) {
    return 0.94f + 0.12f * (float)(context->steps * 2654435761u >> 24) / 255;
}

void play_sound(const game_context *context, kiln_loaded_asset sound, float volume) {
    kiln_play_sound(context->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                          .volume = volume,
                                                          .pitch = varied_pitch(context),
                                                          .priority = 1});
}

void play_sound_at(const game_context *context, kiln_loaded_asset sound, kiln_vec3 position,
                   float full_volume_distance) {
    kiln_play_sound(context->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                          .pitch = varied_pitch(context),
                                                          .positioned = full_volume_distance > 0,
                                                          .position = position,
                                                          .full_distance = full_volume_distance});
}

void spawn_effect(effect_pool *pool, const game_context *context, const one_shot_effect *desc) {
    if (desc->sound.asset)
        play_sound_at(context, desc->sound, desc->position, desc->full_volume_distance);
    if (!desc->effect.gpu) return;
    uint32_t slot = pool->spawn_count++ % MAX_EFFECTS;
    pool->effects[slot] = *desc;
    pool->start_steps[slot] = context->steps;
}

static kiln_affine effect_transform(const one_shot_effect *desc, float age) {
    bool has_direction = kiln_dot(desc->direction, desc->direction) > 0;
    return make_transform(kiln_add_scaled(desc->position, desc->drift, age),
                          rotation_toward(UP, has_direction ? desc->direction : UP, TWO_PI),
                          desc->scale > 0 ? desc->scale : 1);
}

// Draws each effect that is still playing, and its flash of light.
void draw_effects(const effect_pool *pool, const game_context *context, float blend) {
    for (uint32_t i = 0; i < MAX_EFFECTS && i < pool->spawn_count; i++) {
        const one_shot_effect *desc = &pool->effects[i];
        float age = seconds_since(context, pool->start_steps[i], blend),
              lifetime = kiln_effect_seconds(desc->effect.asset),
              flash_strength = 1 - 2 * age / lifetime;
        if (age >= lifetime) continue;
        kiln_affine world = effect_transform(desc, age);
        kiln_draw_effect(context->renderer,
                         &(kiln_effect_desc){.asset = desc->effect.gpu,
                                             .world = &world,
                                             .age = age,
                                             .tint = desc->tint,
                                             .seed = pool->start_steps[i] * MAX_EFFECTS + i});
        if (flash_strength > 0 && kiln_dot(desc->flash, desc->flash) > 0)
            kiln_draw_light(context->renderer,
                            &(kiln_light_desc){
                                .type = KILN_LIGHT_POINT,
                                .position = kiln_affine_column(&world, 3),
                                .color = kiln_scale(desc->flash, flash_strength * flash_strength),
                                .range = desc->flash_range});
    }
}
