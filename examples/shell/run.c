// Startup, the main loop and shutdown.
#include "app.h"

#include <string.h>

enum { SETTINGS_VERSION = 1 };

// Mounts the pack, loads the scene, and checks that it belongs to this game.
static bool open_pack(app_state *app, kiln_error *error) {
    app->library = kiln_library_create(
        &(kiln_library_options){.allocator = app->context.allocator, .verify = true}, error);
    if (!app->library || !kiln_mount(app->library, app->flags.pack, error)) return false;
    const char *scene_name = app->flags.level ? app->flags.level : kiln_library_start(app->library);
    if (scene_name && !(app->context.scene = kiln_acquire(app->library, scene_name, error)))
        return false;
    app->context.game_entity =
        scene_name ? kiln_next_entity(app->context.scene, "game", NULL) : NULL;
    if (strcmp(kiln_property_text(app->context.scene, app->context.game_entity, "name", ""),
               app->game->name) == 0)
        return true;
    snprintf(error->message, sizeof error->message, "it is not the pack of kiln-%s",
             app->game->name);
    return false;
}

// Loads the settings and opens the window, with its renderer, input and mixer.
static bool open_window(app_state *app, kiln_error *error) {
    game_context *context = &app->context;
    char folder[64];
    snprintf(folder, sizeof folder, "kiln-%s", app->game->name);
    app->flags.shared.window.renderer.allocator = counting_allocator(&app->renderer_bytes);
    app->flags.shared.window.renderer.nearest_mip = true;
    kiln_settings_options settings_options =
        kiln_flags_settings(&app->flags.shared, folder, SETTINGS_VERSION);
    if (!(app->settings = kiln_settings_open(&settings_options, error))) return false;
    if (kiln_settings_warning(app->settings))
        fprintf(stderr, "%s: warning: %s\n", folder, kiln_settings_warning(app->settings));
    if (!(context->window = kiln_window_open(&app->flags.shared.window, error))) return false;
    context->renderer = kiln_window_renderer(context->window);
    context->input = kiln_window_input(context->window);
    context->mixer = kiln_window_mixer(context->window);
    context->typeface = kiln_window_typeface(context->window);
    return (app->pause_action = kiln_find_action(context->input, "pause", error)) != KILN_NONE;
}

// Returns the asset that a property of the "game" entity refers to.
static const kiln_asset *get_menu_asset(const app_state *app, const char *name) {
    return kiln_stage_asset(app->menu_stage,
                            kiln_property_link(app->context.scene, app->context.game_entity, name))
        .asset;
}

// Creates the menus and starts the first round, as the title's background unless the title is
// skipped.
static bool open_menus(app_state *app, kiln_error *error) {
    kiln_asset_source source = kiln_library_source(app->library);
    if (!(app->menu_stage =
              kiln_stage_open(app->context.scene,
                              &(kiln_stage_options){.renderer = app->context.renderer,
                                                    .source = &source,
                                                    .allocator = app->context.allocator},
                              error)))
        return false;
    bool has_effects = kiln_setting_text(app->settings, "effects", NULL);
    app->menu =
        kiln_menu_create(&(kiln_menu_options){.definition = get_menu_asset(app, "menu"),
                                              .input = app->context.input,
                                              .settings = app->settings,
                                              .mixer = app->context.mixer,
                                              .move_sound = get_menu_asset(app, "move-sound"),
                                              .accept_sound = get_menu_asset(app, "accept-sound"),
                                              .allocator = app->context.allocator},
                         error);
    if (!app->menu) return false;
    if (!has_effects && kiln_renderer_caps(app->context.renderer)->is_software &&
        !app->flags.shared.window.headless)
        kiln_menu_set_value(app->menu, "effects", KILN_QUALITY_LOW);
    char best[32];
    snprintf(best, sizeof best, "%.0f", kiln_setting_number(app->settings, "best", 0));
    kiln_menu_set_variable(app->menu, "best", best);
    kiln_menu_set_variable(app->menu, "game", app->game->title);
    apply_settings(app);
    bool has_title = !app->flags.skip_title && !app->flags.autoplay;
    return (!has_title || kiln_menu_open(app->menu, "title", error)) &&
           begin_round(app, has_title, error);
}

// Draws the world, and then either the open menu or the HUD.
static bool draw_frame(app_state *app, const kiln_tick *tick, kiln_error *error) {
    const game_context *context = &app->context;
    bool is_in_menu = kiln_menu_current(app->menu);
    float blend = is_in_menu && !app->context.is_title_screen ? 1 : tick->blend;
    kiln_frame frame =
        kiln_stage_frame(context->stage, app->context.is_title_screen ? 0 : KILN_NONE, blend);
    frame.width = tick->width, frame.height = tick->height;
    frame.quality = kiln_quality_preset(context->quality);
    // A software rasteriser is fill-rate bound, so lower the resolution and use coarser LODs.
    if (context->quality == KILN_QUALITY_LOW &&
        kiln_renderer_caps(context->renderer)->is_software) {
        frame.quality.render_scale =
            kiln_min((float)app->game->max_software_height / (float)frame.height, 1);
        frame.quality.lod_pixels *= 2;
    }
    app->game->draw(app->state, &frame, blend);
    if (!app->flags.shared.no_ui && is_in_menu)
        kiln_menu_draw(app->menu, context->typeface, tick->width, tick->height);
    if (!app->flags.shared.no_ui && !is_in_menu) app->game->draw_hud(app->state, &frame);
    kiln_window_draw_stats(context->window);
    return kiln_end_frame(context->renderer, error);
}

static void print_report(const app_state *app) {
    static const char *const outcome_names[] = {"playing", "won", "lost"};
    const char *page = kiln_menu_current(app->menu);
    printf("screen %s\nverdict %s\nscore %u\nrounds %u\nsteps %u\n", page ? page : "play",
           outcome_names[app->result.outcome], app->result.score, app->rounds, app->context.steps);
    printf("bytes-before-play %zu\nbytes-between-rounds %zu\nbytes-of-renderer %zu\n",
           app->bytes_before_play, app->bytes_between_rounds, app->renderer_bytes);
    app->game->report(app->state, stdout);
}

// Runs fixed steps and draws frames until the window closes or an error occurs.
static bool run_main_loop(app_state *app, kiln_error *error) {
    frame_timer timer = {0};
    uint32_t draw_interval = app->flags.draw_every ? app->flags.draw_every : app->flags.time_frames;
    bool ok = true;
    kiln_tick tick;
    for (uint64_t frame_index = 0; ok && kiln_window_tick(app->context.window, &tick);
         frame_index++) {
        app->has_lost_focus |= tick.lost_focus;
        for (uint32_t i = 0; ok && i < tick.steps; i++) ok = update_app(app, error);
        if (tick.skip_draw && !(draw_interval && frame_index % draw_interval == 0)) continue;
        ok = ok && draw_frame(app, &tick, error);
        if (ok && app->flags.time_frames) time_frame(&timer, app->context.renderer, &tick);
    }
    print_frame_times(&timer);
    if (ok && app->flags.print_report) print_report(app);
    return ok && kiln_window_finish(app->context.window, app->flags.shared.screenshot, error);
}

int run_game(int argc, char **argv, const game_desc *game) {
    app_state app = {.game = game};
    int status = parse_game_flags(argc, argv, game, &app.flags);
    if (status >= 0) return status;
    const kiln_window_options *window = &app.flags.shared.window;
    if (!app.flags.has_seed)
        app.flags.seed =
            window->headless || window->replay || window->record ? 1 : (uint32_t)time(NULL);
    app.context.allocator = counting_allocator(&app.allocated_bytes);

    kiln_error error = {0};
    const char *failed_name = !open_pack(&app, &error)       ? app.flags.pack
                              : !open_window(&app, &error)   ? argv[0]
                              : !open_menus(&app, &error)    ? app.flags.pack
                              : !run_main_loop(&app, &error) ? argv[0]
                                                             : NULL;
    if (failed_name) fprintf(stderr, "%s: error: %s\n", failed_name, error.message);
    if (failed_name && !app.context.scene)
        fprintf(stderr, "`scripts/demo %s` makes the game's pack.\n", game->name);
    if (app.menu) save_settings(&app);
    end_round(&app);
    if (app.context.mixer) kiln_mixer_stop_sound(app.context.mixer, NULL);
    kiln_menu_destroy(app.menu);
    kiln_stage_close(app.menu_stage);
    kiln_window_close(app.context.window);
    kiln_settings_close(app.settings);
    kiln_library_destroy(app.library);
    return failed_name != NULL;
}
