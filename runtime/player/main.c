// The player's entry point and main loop.
#include "player.h"

#include <stdio.h>

static int report_error(const char *path, const char *message) {
    print_line(stderr, "%s: error: %s", path, message);
    return EXIT_ASSET_FAILED;
}

// Runs one fixed time step.
static void step(player *p) {
    kiln_input *input = kiln_window_input(p->window);
    kiln_input_step(input);
    p->seconds += KILN_STEP_SECONDS;
    p->shows_help ^= kiln_action_pressed(input, HELP);
    if (kiln_action_pressed(input, WIREFRAME)) p->options.overlays ^= SHOW_WIREFRAME;
    if (kiln_action_pressed(input, QUALITY))
        p->options.quality = p->options.quality % (KILN_QUALITY_HIGH + 1) + 1;
    if (get_asset_mode(p->loaded.asset)->step) get_asset_mode(p->loaded.asset)->step(p, input);
}

// Draws a hint for the first few seconds, or the list of keys after F1.
static void draw_help(const player *p, kiln_renderer *renderer) {
    const kiln_typeface *face = kiln_window_typeface(p->window);
    const char *key_help = get_asset_mode(p->loaded.asset)->key_help;
    float opacity = p->shows_help ? 1 : kiln_clamp((float)(p->options.time + 6 - p->seconds), 0, 1),
          margin = 14;
    if (!key_help || opacity == 0 || (p->options.flags.window.headless && !p->shows_help)) return;
    char text[1024];
    snprintf(
        text, sizeof text,
        "%s\nX  wireframe      F2  quality      F3  timings      F11  full screen      Esc  quit",
        key_help);
    const char *visible_text = p->shows_help ? text : "F1  keys";
    kiln_text_style style = {.size = 17,
                             .color = kiln_fade_color(0xFFFFFFFF, opacity),
                             .line_spacing = 1.2f,
                             .fit_width = (float)p->tick.width - 4 * margin};
    kiln_rect box = kiln_measure_text(face, visible_text, &style);
    float top = (float)p->tick.height - box.height - 2 * margin;
    kiln_draw_panel(renderer, &(kiln_panel){.area = {margin, top - margin, box.width + 2 * margin,
                                                     box.height + 2 * margin},
                                            .color = kiln_fade_color(0x101418B0, opacity),
                                            .corner_radius = 8});
    kiln_draw_text(face, visible_text, 2 * margin, top, &style);
}

static int run_main_loop(player *p) {
    enum { FRAMES_BETWEEN_CHECKS = 10 };
    kiln_renderer *renderer = kiln_window_renderer(p->window);
    kiln_error error;
    for (uint64_t frame_index = 0; kiln_window_tick(p->window, &p->tick); frame_index++) {
        const asset_mode *mode = get_asset_mode(p->loaded.asset);
        if (frame_index == 0 && mode->begin && !mode->begin(p, NULL, &error))
            return report_error(p->options.path, error.message);
        if (p->options.watch && frame_index % FRAMES_BETWEEN_CHECKS == FRAMES_BETWEEN_CHECKS - 1)
            reload_assets(p);
        if (p->options.shaders && frame_index % FRAMES_BETWEEN_CHECKS == 1) reload_shaders(p);
        for (uint32_t i = 0; i < p->tick.steps; i++) step(p);
        if (p->tick.skip_draw) continue;
        get_asset_mode(p->loaded.asset)->draw(p, renderer);
        if (!p->options.flags.no_ui) draw_help(p, renderer);
        kiln_window_draw_stats(p->window);
        if (!kiln_end_frame(renderer, &error)) return report_error("kiln-play", error.message);
    }
    return kiln_window_finish(p->window, p->options.flags.screenshot, &error)
               ? 0
               : report_error("kiln-play", error.message);
}

static int load_and_run(player *p) {
    player_options *options = &p->options;
    kiln_error error;
    if (!load_assets(options, &p->loaded))
        return report_error(p->loaded.error_path, p->loaded.error.message);
    options->flags.window.input = build_input_map(&p->actions, p->loaded.asset);
    options->flags.window.title = options->path;
    if (!(p->window = kiln_window_open(&options->flags.window, &error)))
        return report_error("kiln-play", error.message);
    if (!upload_assets(options, &p->loaded, p->window))
        return report_error(p->loaded.error_path, p->loaded.error.message);
    // A software renderer is too slow to walk through a scene at high quality.
    bool is_slow = p->loaded.stage &&
                   kiln_renderer_caps(kiln_window_renderer(p->window))->is_software &&
                   !options->flags.window.headless;
    if (!options->quality) options->quality = 1 + (is_slow ? KILN_QUALITY_LOW : KILN_QUALITY_HIGH);
    p->seconds = options->time;
    return run_main_loop(p);
}

int main(int count, char **args) {
    player p = {.octree_depth = 2};
    int status = parse_options(count, args, &p.options);
    if (status >= 0) return status;
    status = load_and_run(&p);
    unload_assets(&p.loaded);
    kiln_window_close(p.window);
    return status;
}
