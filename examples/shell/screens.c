// The flow between screens: title, gameplay, pause menu and end screen.
#include "app.h"

void save_settings(app_state *app) {
    kiln_error error;
    if (!kiln_settings_save(app->settings, &error))
        fprintf(stderr, "kiln-%s: warning: %s\n", app->game->name, error.message);
}

// Saves the best score, and then opens the end screen or, with --rounds, starts another round.
static bool show_end_screen(app_state *app, kiln_error *error) {
    double best = kiln_setting_number(app->settings, "best", 0);
    bool is_best = app->result.score > best && !app->flags.autoplay;
    char text[255];
    if (is_best) kiln_set_setting_number(app->settings, "best", best = app->result.score);
    save_settings(app);
    if (app->flags.loop_rounds) return begin_round(app, false, error);
    snprintf(text, sizeof text, "%s\nScore %u. %s %.0f.", app->result.summary, app->result.score,
             is_best ? "Your best is now" : "Your best is", best);
    const char *jingle = app->result.outcome == WON ? "win-sound" : "lose-sound";
    kiln_play_sound(
        app->context.mixer,
        &(kiln_voice_options){
            .sound = get_asset_property(&app->context, app->context.game_entity, jingle).asset,
            .group = KILN_GROUP_INTERFACE,
            .priority = 100});
    kiln_menu_set_variable(app->menu, "summary", text);
    kiln_menu_set_variable(app->menu, "verdict", app->result.outcome == WON ? "Victory" : "Defeat");
    return kiln_menu_open(app->menu, "end", error);
}

// Runs one step of gameplay. The round keeps running for two seconds after it is won or lost, so
// that the player sees the last explosion.
static bool update_round(app_state *app, kiln_error *error) {
    enum { END_DELAY_STEPS = 120 };
    round_result ignored_result = app->result;
    kiln_stage_step(app->context.stage, KILN_STEP_SECONDS);
    app->game->update(app->state, app->result.outcome == PLAYING ? &app->result : &ignored_result);
    app->context.steps++;
    if (app->result.outcome == PLAYING || ++app->steps_since_outcome != END_DELAY_STEPS)
        return true;
    return show_end_screen(app, error);
}

// Runs one step of the open menu, and carries out the command that the player chose.
static bool update_menu(app_state *app, kiln_error *error) {
    kiln_menu_event event = kiln_menu_step(app->menu);
    if (event.type == KILN_MENU_COMMAND) save_settings(app);
    if (kiln_menu_event_is_command(event, "quit")) kiln_window_stop(app->context.window);
    if (kiln_menu_event_is_command(event, "resume") || kiln_menu_event_is_command(event, "play"))
        kiln_menu_close(app->menu);
    if (kiln_menu_event_is_command(event, "play")) return begin_round(app, false, error);
    if (!kiln_menu_event_is_command(event, "give-up")) return true;
    app->result.outcome = LOST;
    snprintf(app->result.summary, sizeof app->result.summary, "You gave up.");
    return show_end_screen(app, error);
}

// Copies the look speed and the quality setting from the menu into the game context.
void apply_settings(app_state *app) {
    float speed = kiln_menu_value(app->menu, "look-speed");
    // A replay stores no settings, so it is recorded and played at the default sensitivity.
    bool is_scripted =
        app->flags.autoplay || app->flags.shared.window.replay || app->flags.shared.window.record;
    app->context.look_speed =
        is_scripted || speed == 0
            ? (kiln_vec2){1, 1}
            : (kiln_vec2){speed, kiln_menu_value(app->menu, "invert-look") > 0 ? -speed : speed};
    app->context.quality = app->flags.quality
                               ? app->flags.quality - 1
                               : (kiln_quality_level)kiln_menu_value(app->menu, "effects");
}

// Runs one fixed step: reads input, and then updates the menu, pauses, or updates the round.
bool update_app(app_state *app, kiln_error *error) {
    game_context *context = &app->context;
    bool is_in_menu = kiln_menu_current(app->menu);
    apply_settings(app);
    if (app->flags.autoplay && !is_in_menu && app->result.outcome == PLAYING)
        app->game->autoplay(app->state);
    kiln_input_step(context->input);
    bool pauses = kiln_action_pressed(context->input, app->pause_action) ||
                  (app->has_lost_focus && !app->flags.shared.window.record && !app->flags.autoplay);
    app->has_lost_focus = false;
    bool ok = is_in_menu                                 ? update_menu(app, error)
              : pauses && app->result.outcome == PLAYING ? kiln_menu_open(app->menu, "pause", error)
                                                         : update_round(app, error);
    // On the title screen only the stage animates.
    if (ok && app->context.is_title_screen)
        kiln_stage_step(context->stage, KILN_STEP_SECONDS), context->steps++;
    is_in_menu = kiln_menu_current(app->menu);
    kiln_group_pause(context->mixer, KILN_GROUP_EFFECTS,
                     is_in_menu && !app->context.is_title_screen);
    kiln_window_capture_mouse(context->window, !is_in_menu && !app->flags.autoplay);
    return ok;
}
