// Telling the player what happens. Nothing here bears on the outcome.
#include "carpet.h"

#define LOUD_WITHIN 45.0f // metres

void play_cue(siege *s, const cue *what, kiln_vec3 position) {
    float distance = kiln_distance(position, s->rider.now.position),
          shake = what->shake * LOUD_WITHIN / kiln_max(distance, LOUD_WITHIN);
    // What happens to the rider stays with the rider.
    kiln_vec3 drift = distance < 4 ? s->rider.velocity : kiln_v3(0, 0, 0);
    start_burst(&s->show.bursts, s->round,
                &(burst){what->effect, position, .drift = drift, .scale = what->scale,
                         .tint = what->color});
    kiln_play_sound(s->round->mixer, &(kiln_voice_options){.sound = what->sound.asset,
                                                           .volume = what->volume,
                                                           .pitch = what->pitch,
                                                           .positioned = distance > 4,
                                                           .position = position,
                                                           .full_distance = LOUD_WITHIN});
    s->show.shake = kiln_max(s->show.shake, shake);
    if (shake > 0.1f) kiln_window_rumble(s->round->window, kiln_min(shake, 1), 0.2f);
}

void pop_up(siege *s, kiln_vec3 position, float amount, uint32_t color) {
    s->show.popups[s->show.popup_count++ % MAX_POPUPS] =
        (popup){position, (uint32_t)lroundf(amount), color, s->round->steps};
}

void give_notice(siege *s, const char *text) {
    s->show.notice = text;
    s->show.noticed = s->round->steps;
}

float fading(const siege *s, uint32_t since, float seconds) {
    return since ? kiln_max(1 - (float)(s->round->steps - since) * STEP / seconds, 0) : 0;
}

void step_feedback(siege *s) {
    show *shown = &s->show;
    kiln_mixer *mixer = s->round->mixer;
    float pace = kiln_length(s->rider.velocity) / s->lore.rider.speed;
    shown->shake = eased(shown->shake, 0, 5);
    shown->widening = eased(shown->widening, pace * pace, 4);
    shown->health_trail = kiln_max(shown->health_trail - 15 * STEP, s->rider.health);
    kiln_set_listener(mixer, s->rider.now.position, ahead_of(&s->rider.now), UP);
    if (s->round->steps == 0)
        shown->wind = kiln_play_sound(
            mixer,
            &(kiln_voice_options){
                .sound = s->lore.rider.wind.asset, .loop = true, .priority = 10, .fade_in = 1});
    kiln_voice_set_volume(mixer, shown->wind, 0.15f + 0.3f * pace);
    kiln_voice_set_pitch(mixer, shown->wind, 0.8f + 0.4f * pace);
}
