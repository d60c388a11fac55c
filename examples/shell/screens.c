// From the title to a round, its pauses and its end.
#include "session.h"

void save_settings(session *s) {
    kiln_error error;
    if (!kiln_settings_save(s->settings, &error))
        fprintf(stderr, "kiln-%s: warning: %s\n", s->which->name, error.message);
}

static bool show_end(session *s, kiln_error *error) {
    double best = kiln_setting_number(s->settings, "best", 0);
    bool is_best = s->result.score > best && !s->flags.autoplays;
    char text[255];
    if (is_best) kiln_set_setting_number(s->settings, "best", best = s->result.score);
    save_settings(s);
    if (s->flags.goes_on) return begin_round(s, false, error);
    snprintf(text, sizeof text, "%s\nScore %u. %s %.0f.", s->result.summary, s->result.score,
             is_best ? "Your best is now" : "Your best is", best);
    const char *jingle = s->result.verdict == WON ? "win-sound" : "lose-sound";
    kiln_play_sound(
        s->round.mixer,
        &(kiln_voice_options){.sound = asset_property(&s->round, s->round.rules, jingle).asset,
                              .group = KILN_GROUP_INTERFACE,
                              .priority = 100});
    kiln_menu_set_variable(s->menu, "summary", text);
    kiln_menu_set_variable(s->menu, "verdict", s->result.verdict == WON ? "Victory" : "Defeat");
    return kiln_menu_open(s->menu, "end", error);
}

// A round goes on for a moment after its verdict, for the last explosion to be seen.
static bool step_round(session *s, kiln_error *error) {
    enum { STEPS_OF_AFTERMATH = 120 };
    standing later = s->result;
    kiln_stage_step(s->round.stage, KILN_STEP_SECONDS);
    s->which->step(s->state, s->result.verdict == PLAYING ? &s->result : &later);
    s->round.steps++;
    if (s->result.verdict == PLAYING || ++s->steps_since_verdict != STEPS_OF_AFTERMATH) return true;
    return show_end(s, error);
}

static bool step_menu(session *s, kiln_error *error) {
    kiln_menu_event event = kiln_menu_step(s->menu);
    if (event.type == KILN_MENU_COMMAND) save_settings(s);
    if (kiln_menu_event_is_command(event, "quit")) kiln_window_stop(s->round.window);
    if (kiln_menu_event_is_command(event, "resume") || kiln_menu_event_is_command(event, "play"))
        kiln_menu_close(s->menu);
    if (kiln_menu_event_is_command(event, "play")) return begin_round(s, false, error);
    if (!kiln_menu_event_is_command(event, "give-up")) return true;
    s->result.verdict = LOST;
    snprintf(s->result.summary, sizeof s->result.summary, "You gave up.");
    return show_end(s, error);
}

void read_settings(session *s) {
    float speed = kiln_menu_value(s->menu, "look-speed");
    // A recording holds no settings, so it is made and replayed at the usual speed.
    bool is_scripted =
        s->flags.autoplays || s->flags.shared.window.replay || s->flags.shared.window.record;
    s->round.look_speed =
        is_scripted || speed == 0
            ? (kiln_vec2){1, 1}
            : (kiln_vec2){speed, kiln_menu_value(s->menu, "invert-look") > 0 ? -speed : speed};
    s->round.effects = s->flags.effects ? s->flags.effects - 1
                                        : (kiln_quality_level)kiln_menu_value(s->menu, "effects");
}

bool step_session(session *s, kiln_error *error) {
    game_round *round = &s->round;
    bool is_in_menu = kiln_menu_current(s->menu);
    read_settings(s);
    if (s->flags.autoplays && !is_in_menu && s->result.verdict == PLAYING)
        s->which->autoplay(s->state);
    kiln_input_step(round->input);
    bool pauses = kiln_action_pressed(round->input, s->pause_action) ||
                  (s->has_lost_focus && !s->flags.shared.window.record && !s->flags.autoplays);
    s->has_lost_focus = false;
    bool works = is_in_menu                               ? step_menu(s, error)
                 : pauses && s->result.verdict == PLAYING ? kiln_menu_open(s->menu, "pause", error)
                                                          : step_round(s, error);
    // Behind the title only the stage moves.
    if (works && s->round.is_backdrop)
        kiln_stage_step(round->stage, KILN_STEP_SECONDS), round->steps++;
    is_in_menu = kiln_menu_current(s->menu);
    kiln_group_pause(round->mixer, KILN_GROUP_EFFECTS, is_in_menu && !s->round.is_backdrop);
    kiln_window_capture_mouse(round->window, !is_in_menu && !s->flags.autoplays);
    return works;
}
