// Effects, sounds, popups and camera shake. Nothing here affects gameplay.
#include "game.h"

#define FULL_VOLUME_DISTANCE 45.0f // metres

// Plays a cue's effect and sound, and shakes the camera less with distance.
void play_cue(game_state *game, const cue *desc, kiln_vec3 position) {
    float distance = kiln_distance(position, game->rider.current.position),
          shake = desc->shake * FULL_VOLUME_DISTANCE / kiln_max(distance, FULL_VOLUME_DISTANCE);
    // An effect on the rider inherits the rider's velocity.
    kiln_vec3 drift = distance < 4 ? game->rider.velocity : kiln_v3(0, 0, 0);
    spawn_effect(&game->feedback.effects, game->context,
                 &(one_shot_effect){desc->effect, position, .drift = drift, .scale = desc->scale,
                                    .tint = desc->color});
    kiln_play_sound(game->context->mixer,
                    &(kiln_voice_options){.sound = desc->sound.asset,
                                          .volume = desc->volume,
                                          .pitch = desc->pitch,
                                          .positioned = distance > 4,
                                          .position = position,
                                          .full_distance = FULL_VOLUME_DISTANCE});
    game->feedback.shake = kiln_max(game->feedback.shake, shake);
    if (shake > 0.1f) kiln_window_rumble(game->context->window, kiln_min(shake, 1), 0.2f);
}

void show_popup(game_state *game, kiln_vec3 position, float amount, uint32_t color) {
    game->feedback.popups[game->feedback.popup_count++ % MAX_POPUPS] =
        (popup){position, (uint32_t)lroundf(amount), color, game->context->steps};
}

void show_notice(game_state *game, const char *text) {
    game->feedback.notice = text;
    game->feedback.notice_step = game->context->steps;
}

// Returns a value that falls from 1 to 0 in the `seconds` after `start_step`. Step 0 means never.
float fade_since(const game_state *game, uint32_t start_step, float seconds) {
    return start_step ? kiln_max(1 - (float)(game->context->steps - start_step) * STEP / seconds, 0)
                      : 0;
}

// Decays the shake, and matches the field of view and the wind sound to the rider's speed.
void update_feedback(game_state *game) {
    feedback *state = &game->feedback;
    kiln_mixer *mixer = game->context->mixer;
    float speed_ratio = kiln_length(game->rider.velocity) / game->config.rider.speed;
    state->shake = smooth_toward(state->shake, 0, 5);
    state->fov_boost = smooth_toward(state->fov_boost, speed_ratio * speed_ratio, 4);
    state->health_trail = kiln_max(state->health_trail - 15 * STEP, game->rider.health);
    kiln_set_listener(mixer, game->rider.current.position, forward_vector(&game->rider.current),
                      UP);
    if (game->context->steps == 0)
        state->wind =
            kiln_play_sound(mixer, &(kiln_voice_options){.sound = game->config.rider.wind.asset,
                                                         .loop = true,
                                                         .priority = 10,
                                                         .fade_in = 1});
    kiln_voice_set_volume(mixer, state->wind, 0.15f + 0.3f * speed_ratio);
    kiln_voice_set_pitch(mixer, state->wind, 0.8f + 0.4f * speed_ratio);
}
