// Opening a game, and its main loop.
#include "session.h"

#include <string.h>

enum { SETTINGS_VERSION = 1 };

static bool open_pack(session *s, kiln_error *error) {
    s->library = kiln_library_create(
        &(kiln_library_options){.allocator = s->round.allocator, .verify = true}, error);
    if (!s->library || !kiln_mount(s->library, s->flags.pack, error)) return false;
    const char *level = s->flags.level ? s->flags.level : kiln_library_start(s->library);
    if (level && !(s->round.scene = kiln_acquire(s->library, level, error))) return false;
    s->round.rules = level ? kiln_next_entity(s->round.scene, "game", NULL) : NULL;
    if (strcmp(kiln_property_text(s->round.scene, s->round.rules, "name", ""), s->which->name) == 0)
        return true;
    snprintf(error->message, sizeof error->message, "it is not the pack of kiln-%s",
             s->which->name);
    return false;
}

static bool open_window(session *s, kiln_error *error) {
    game_round *round = &s->round;
    char folder[64];
    snprintf(folder, sizeof folder, "kiln-%s", s->which->name);
    s->flags.shared.window.renderer.allocator = counting_allocator(&s->renderer_bytes);
    s->flags.shared.window.renderer.nearest_mip = true;
    kiln_settings_options where = kiln_flags_settings(&s->flags.shared, folder, SETTINGS_VERSION);
    if (!(s->settings = kiln_settings_open(&where, error))) return false;
    if (kiln_settings_warning(s->settings))
        fprintf(stderr, "%s: warning: %s\n", folder, kiln_settings_warning(s->settings));
    if (!(round->window = kiln_window_open(&s->flags.shared.window, error))) return false;
    round->renderer = kiln_window_renderer(round->window);
    round->input = kiln_window_input(round->window);
    round->mixer = kiln_window_mixer(round->window);
    round->face = kiln_window_typeface(round->window);
    return (s->pause_action = kiln_find_action(round->input, "pause", error)) != KILN_NONE;
}

static const kiln_asset *lobby_asset(const session *s, const char *name) {
    return kiln_stage_asset(s->lobby, kiln_property_link(s->round.scene, s->round.rules, name))
        .asset;
}

static bool open_menus(session *s, kiln_error *error) {
    kiln_asset_source source = kiln_library_source(s->library);
    if (!(s->lobby = kiln_stage_open(s->round.scene,
                                     &(kiln_stage_options){.renderer = s->round.renderer,
                                                           .source = &source,
                                                           .allocator = s->round.allocator},
                                     error)))
        return false;
    bool has_effects = kiln_setting_text(s->settings, "effects", NULL);
    s->menu = kiln_menu_create(&(kiln_menu_options){.definition = lobby_asset(s, "menu"),
                                                    .input = s->round.input,
                                                    .settings = s->settings,
                                                    .mixer = s->round.mixer,
                                                    .move_sound = lobby_asset(s, "move-sound"),
                                                    .accept_sound = lobby_asset(s, "accept-sound"),
                                                    .allocator = s->round.allocator},
                               error);
    if (!s->menu) return false;
    if (!has_effects && kiln_renderer_caps(s->round.renderer)->is_software &&
        !s->flags.shared.window.headless)
        kiln_menu_set_value(s->menu, "effects", KILN_QUALITY_LOW);
    char best[32];
    snprintf(best, sizeof best, "%.0f", kiln_setting_number(s->settings, "best", 0));
    kiln_menu_set_variable(s->menu, "best", best);
    kiln_menu_set_variable(s->menu, "game", s->which->title);
    read_settings(s);
    bool has_title = !s->flags.plays && !s->flags.autoplays;
    return (!has_title || kiln_menu_open(s->menu, "title", error)) &&
           begin_round(s, has_title, error);
}

static bool draw(session *s, const kiln_tick *tick, kiln_error *error) {
    const game_round *round = &s->round;
    bool is_in_menu = kiln_menu_current(s->menu);
    float blend = is_in_menu && !s->round.is_backdrop ? 1 : tick->blend;
    kiln_frame frame = kiln_stage_frame(round->stage, s->round.is_backdrop ? 0 : KILN_NONE, blend);
    frame.width = tick->width, frame.height = tick->height;
    frame.quality = kiln_quality_preset(round->effects);
    // With no GPU it is the pixels that take the time, and small triangles waste many.
    if (round->effects == KILN_QUALITY_LOW && kiln_renderer_caps(round->renderer)->is_software) {
        frame.quality.render_scale =
            kiln_min((float)s->which->software_rows / (float)frame.height, 1);
        frame.quality.lod_pixels *= 2;
    }
    s->which->draw(s->state, &frame, blend);
    if (!s->flags.shared.no_ui && is_in_menu)
        kiln_menu_draw(s->menu, round->face, tick->width, tick->height);
    if (!s->flags.shared.no_ui && !is_in_menu) s->which->draw_hud(s->state, &frame);
    kiln_window_draw_stats(round->window);
    return kiln_end_frame(round->renderer, error);
}

static void report(const session *s) {
    static const char *const verdicts[] = {"playing", "won", "lost"};
    const char *page = kiln_menu_current(s->menu);
    printf("screen %s\nverdict %s\nscore %u\nrounds %u\nsteps %u\n", page ? page : "play",
           verdicts[s->result.verdict], s->result.score, s->rounds, s->round.steps);
    printf("bytes-before-play %zu\nbytes-between-rounds %zu\nbytes-of-renderer %zu\n",
           s->bytes_before_play, s->bytes_between_rounds, s->renderer_bytes);
    s->which->report(s->state, stdout);
}

static bool run(session *s, kiln_error *error) {
    stopwatch watch = {0};
    uint32_t every = s->flags.draw_every ? s->flags.draw_every : s->flags.times;
    bool works = true;
    kiln_tick tick;
    for (uint64_t number = 0; works && kiln_window_tick(s->round.window, &tick); number++) {
        s->has_lost_focus |= tick.lost_focus;
        for (uint32_t i = 0; works && i < tick.steps; i++) works = step_session(s, error);
        if (tick.skip_draw && !(every && number % every == 0)) continue;
        works = works && draw(s, &tick, error);
        if (works && s->flags.times) time_frame(&watch, s->round.renderer, &tick);
    }
    print_times(&watch);
    if (works && s->flags.reports) report(s);
    return works && kiln_window_finish(s->round.window, s->flags.shared.screenshot, error);
}

int run_game(int count, char **words, const game *which) {
    session s = {.which = which};
    int status = read_game_flags(count, words, which, &s.flags);
    if (status >= 0) return status;
    const kiln_window_options *window = &s.flags.shared.window;
    if (!s.flags.has_seed)
        s.flags.seed =
            window->headless || window->replay || window->record ? 1 : (uint32_t)time(NULL);
    s.round.allocator = counting_allocator(&s.bytes_held);

    kiln_error error = {0};
    const char *culprit = !open_pack(&s, &error)     ? s.flags.pack
                          : !open_window(&s, &error) ? words[0]
                          : !open_menus(&s, &error)  ? s.flags.pack
                          : !run(&s, &error)         ? words[0]
                                                     : NULL;
    if (culprit) fprintf(stderr, "%s: error: %s\n", culprit, error.message);
    if (culprit && !s.round.scene)
        fprintf(stderr, "`scripts/demo %s` makes the game's pack.\n", which->name);
    if (s.menu) save_settings(&s);
    end_round(&s);
    if (s.round.mixer) kiln_mixer_stop_sound(s.round.mixer, NULL);
    kiln_menu_destroy(s.menu);
    kiln_stage_close(s.lobby);
    kiln_window_close(s.round.window);
    kiln_settings_close(s.settings);
    kiln_library_destroy(s.library);
    return culprit != NULL;
}
