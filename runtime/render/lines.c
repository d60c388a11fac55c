// Debug lines in world space.
#include "runtime/render/renderer.h"

void kiln_draw_line(kiln_renderer *renderer, kiln_line line) {
    const uint8_t where_hidden = line.is_covered ? 0 : 140;
    if (!QUEUE_RESERVE(renderer, renderer->lines, 2)) return;
    line_vertex end = {line.from,
                       {(uint8_t)(line.color >> 16), (uint8_t)(line.color >> 8),
                        (uint8_t)line.color, where_hidden}};
    renderer->lines.items[renderer->lines.count++] = end;
    end.position = line.to;
    renderer->lines.items[renderer->lines.count++] = end;
}

// Draws the lines twice: where they are visible, and then where they are hidden.
void kiln_draw_lines(kiln_renderer *renderer, const render_pass *pass) {
    if (!renderer->lines.count) return;
    kiln_device_replace_buffer(renderer->device, renderer->line_buffer, renderer->lines.items,
                               renderer->lines.count * sizeof(line_vertex));
    for (int hidden = 0; hidden < 2; hidden++) {
        render_state state = {.blend = get_blend_state(BLEND_ALPHA),
                              .depth_test = hidden ? COMPARE_GREATER : COMPARE_LESS_EQUAL};
        if (!kiln_apply_pipeline(renderer, PROGRAM_LINES, pass->features & FEATURE(GLOW), NULL,
                                 &state))
            return;
        kiln_set_constants(renderer, (int32_t[4]){0}, (kiln_vec4){(float)hidden, 0, 0, 0});
        kiln_draw_call(renderer, &(device_draw){renderer->line_array, PRIMITIVE_LINES,
                                                (uint32_t)renderer->lines.count, .instances = 1});
    }
}
