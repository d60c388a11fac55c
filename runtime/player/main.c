#include "player.h"

#include <stdio.h>

static int report(const char *path, const char *message) {
    say(stderr, "%s: error: %s", path, message);
    return EXIT_ASSET_FAILED;
}

static void step(player *p) {
    kiln_input *input = kiln_window_input(p->window);
    kiln_input_step(input);
    p->seconds += KILN_STEP_SECONDS;
    p->shows_help ^= kiln_action_pressed(input, HELP);
    if (kiln_action_pressed(input, WIREFRAME)) p->chosen.overlays ^= SHOW_WIREFRAME;
    if (kiln_action_pressed(input, QUALITY))
        p->chosen.quality = p->chosen.quality % (KILN_QUALITY_HIGH + 1) + 1;
    if (show_for(p->held.asset)->step) show_for(p->held.asset)->step(p, input);
}

// A reminder for the first seconds, and all the keys on request.
static void draw_help(const player *p, kiln_renderer *renderer) {
    const kiln_typeface *face = kiln_window_typeface(p->window);
    const char *keys = show_for(p->held.asset)->keys;
    float opacity = p->shows_help ? 1 : kiln_clamp((float)(p->chosen.time + 6 - p->seconds), 0, 1),
          margin = 14;
    if (!keys || opacity == 0 || (p->chosen.shared.window.headless && !p->shows_help)) return;
    char text[1024];
    snprintf(
        text, sizeof text,
        "%s\nX  wireframe      F2  quality      F3  timings      F11  full screen      Esc  quit",
        keys);
    const char *shown = p->shows_help ? text : "F1  keys";
    kiln_text_style style = {.size = 17,
                             .color = kiln_fade_color(0xFFFFFFFF, opacity),
                             .line_spacing = 1.2f,
                             .fit_width = (float)p->tick.width - 4 * margin};
    kiln_rect box = kiln_measure_text(face, shown, &style);
    float top = (float)p->tick.height - box.height - 2 * margin;
    kiln_draw_panel(renderer, &(kiln_panel){.area = {margin, top - margin, box.width + 2 * margin,
                                                     box.height + 2 * margin},
                                            .color = kiln_fade_color(0x101418B0, opacity),
                                            .corner_radius = 8});
    kiln_draw_text(face, shown, 2 * margin, top, &style);
}

static int run(player *p) {
    enum { FRAMES_BETWEEN_CHECKS = 10 };
    kiln_renderer *renderer = kiln_window_renderer(p->window);
    kiln_error error;
    for (uint64_t number = 0; kiln_window_tick(p->window, &p->tick); number++) {
        const show *how = show_for(p->held.asset);
        if (number == 0 && how->begin && !how->begin(p, NULL, &error))
            return report(p->chosen.path, error.message);
        if (p->chosen.watch && number % FRAMES_BETWEEN_CHECKS == FRAMES_BETWEEN_CHECKS - 1)
            reload_assets(p);
        if (p->chosen.shaders && number % FRAMES_BETWEEN_CHECKS == 1) reload_shaders(p);
        for (uint32_t i = 0; i < p->tick.steps; i++) step(p);
        if (p->tick.skip_draw) continue;
        show_for(p->held.asset)->draw(p, renderer);
        if (!p->chosen.shared.no_ui) draw_help(p, renderer);
        kiln_window_draw_stats(p->window);
        if (!kiln_end_frame(renderer, &error)) return report("kiln-play", error.message);
    }
    return kiln_window_finish(p->window, p->chosen.shared.screenshot, &error)
               ? 0
               : report("kiln-play", error.message);
}

static int play(player *p) {
    settings *chosen = &p->chosen;
    kiln_error error;
    if (!open_holdings(chosen, &p->held)) return report(p->held.culprit, p->held.error.message);
    chosen->shared.window.input = map_input(&p->actions, p->held.asset);
    chosen->shared.window.title = chosen->path;
    if (!(p->window = kiln_window_open(&chosen->shared.window, &error)))
        return report("kiln-play", error.message);
    if (!upload_holdings(chosen, &p->held, p->window))
        return report(p->held.culprit, p->held.error.message);
    // With no GPU, a scene could not be walked through at its best.
    bool is_slow = p->held.stage &&
                   kiln_renderer_caps(kiln_window_renderer(p->window))->is_software &&
                   !chosen->shared.window.headless;
    if (!chosen->quality) chosen->quality = 1 + (is_slow ? KILN_QUALITY_LOW : KILN_QUALITY_HIGH);
    p->seconds = chosen->time;
    return run(p);
}

int main(int count, char **words) {
    player p = {.octree_depth = 2};
    int status = read_settings(count, words, &p.chosen);
    if (status >= 0) return status;
    status = play(&p);
    close_holdings(&p.held);
    kiln_window_close(p.window);
    return status;
}
