#include "bursts.h"

// Not from the round's random numbers, which are for the game alone.
static float varied_pitch(const game_round *round) {
    return 0.94f + 0.12f * (float)(round->steps * 2654435761u >> 24) / 255;
}

void play_sound(const game_round *round, kiln_loaded_asset sound, float volume) {
    kiln_play_sound(round->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                        .volume = volume,
                                                        .pitch = varied_pitch(round),
                                                        .priority = 1});
}

void play_sound_at(const game_round *round, kiln_loaded_asset sound, kiln_vec3 position,
                   float loud_within) {
    kiln_play_sound(round->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                        .pitch = varied_pitch(round),
                                                        .positioned = loud_within > 0,
                                                        .position = position,
                                                        .full_distance = loud_within});
}

void start_burst(burst_pool *pool, const game_round *round, const burst *what) {
    if (what->sound.asset) play_sound_at(round, what->sound, what->position, what->loud_within);
    if (!what->effect.gpu) return;
    uint32_t slot = pool->started++ % MAX_BURSTS;
    pool->bursts[slot] = *what;
    pool->first_steps[slot] = round->steps;
}

static kiln_affine place_of(const burst *what, float age) {
    bool is_turned = kiln_dot(what->direction, what->direction) > 0;
    return placed_at(kiln_add_scaled(what->position, what->drift, age),
                     shortest_turn(UP, is_turned ? what->direction : UP, FULL_TURN),
                     what->scale > 0 ? what->scale : 1);
}

void draw_bursts(const burst_pool *pool, const game_round *round, float blend) {
    for (uint32_t i = 0; i < MAX_BURSTS && i < pool->started; i++) {
        const burst *what = &pool->bursts[i];
        float age = seconds_since(round, pool->first_steps[i], blend),
              life = kiln_effect_seconds(what->effect.asset), left = 1 - 2 * age / life;
        if (age >= life) continue;
        kiln_affine world = place_of(what, age);
        kiln_draw_effect(round->renderer,
                         &(kiln_effect_desc){.asset = what->effect.gpu,
                                             .world = &world,
                                             .age = age,
                                             .tint = what->tint,
                                             .seed = pool->first_steps[i] * MAX_BURSTS + i});
        if (left > 0 && kiln_dot(what->flash, what->flash) > 0)
            kiln_draw_light(round->renderer,
                            &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                               .position = kiln_affine_column(&world, 3),
                                               .color = kiln_scale(what->flash, left * left),
                                               .range = what->flash_range});
    }
}
