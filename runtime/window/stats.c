// The overlay of frame time, draw calls and triangles.
#include "runtime/window/window.h"

#include <kiln/math.h>

#include <inttypes.h>
#include <stdio.h>

// Draws a bar for each frame, the newest on the right. Full height is two time steps.
static void draw_frame_time_graph(const kiln_window *window, kiln_rect area) {
    float width = area.width / TIMED_FRAMES;
    for (uint32_t i = 0; i < TIMED_FRAMES; i++) {
        float steps =
            window->frame_seconds[(window->frames_begun + i) % TIMED_FRAMES] * STEPS_PER_SECOND;
        float height = kiln_min(steps / 2, 1) * area.height;
        kiln_draw_sprite(window->renderer,
                         &(kiln_sprite){.area = {area.x + (float)i * width,
                                                 area.y + area.height - height, width, height},
                                        .color = steps < 1.2f   ? 0x6fd08cff
                                                 : steps < 2.1f ? 0xf0c050ff
                                                                : 0xf06858ff});
    }
}

void kiln_window_draw_stats(kiln_window *window) {
    if (!window->options.stats) return;
    float sum = 0, worst = 0, frames = 0;
    for (uint32_t i = 0; i < TIMED_FRAMES; i++) {
        sum += window->frame_seconds[i];
        worst = kiln_max(worst, window->frame_seconds[i]);
        frames += (float)(window->frame_seconds[i] > 0);
    }
    kiln_frame_stats counts = kiln_last_frame_stats(window->renderer);
    char values[128];
    snprintf(values, sizeof values, "%.1f ms\n%.1f ms\n%" PRIu32 "\n%" PRIu64,
             1000 * sum / kiln_max(frames, 1), 1000 * worst, counts.draw_calls, counts.triangles);
    if (window->frames_begun == 1) snprintf(values, sizeof values, "-\n-\n-\n-");

    float unit = kiln_max(roundf((float)window->last.height / 90), 7);
    kiln_text_style style = {.size = 1.9f * unit, .color = 0xb8c0ccff};
    const char *names = "Frame\nSlowest\nDraw calls\nTriangles";
    float text_height = kiln_measure_text(window->typeface, names, &style).height;
    kiln_rect inside = {(float)window->last.width - 22 * unit, 2 * unit, 20 * unit, 4 * unit};
    kiln_draw_panel(window->renderer, &(kiln_panel){.area = {inside.x - unit, unit, 22 * unit,
                                                             text_height + 7 * unit},
                                                    .corner_radius = unit * 0.75f});
    draw_frame_time_graph(
        window, (kiln_rect){inside.x, inside.y + text_height + unit, inside.width, inside.height});
    kiln_draw_text(window->typeface, names, inside.x, inside.y, &style);
    style.color = 0xffffffff, style.align_x = KILN_ALIGN_END;
    kiln_draw_text(window->typeface, values, inside.x + inside.width, inside.y, &style);
}
