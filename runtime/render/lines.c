#include "runtime/render/renderer.h"

void kiln_draw_line(kiln_renderer *renderer, kiln_line line) {
    const uint8_t where_hidden = line.is_covered ? 0 : 140;
    if (!QUEUE_RESERVE(renderer, renderer->lines, 2)) return;
    line_end end = {line.from,
                    {(uint8_t)(line.color >> 16), (uint8_t)(line.color >> 8), (uint8_t)line.color,
                     where_hidden}};
    renderer->lines.items[renderer->lines.count++] = end;
    end.position = line.to;
    renderer->lines.items[renderer->lines.count++] = end;
}

void kiln_draw_lines(kiln_renderer *renderer, const pass *how) {
    if (!renderer->lines.count ||
        !kiln_use_program(renderer, PROGRAM_LINES, how->features & FEATURE(GLOW), NULL))
        return;
    kiln_fill_buffer(&renderer->gl, renderer->line_buffer, renderer->lines.items,
                     renderer->lines.count * sizeof(line_end));
    kiln_bind_vertex_array(&renderer->state, renderer->line_array);
    for (int hidden = 0; hidden < 2; hidden++) {
        kiln_set_call(renderer, (GLint[4]){0}, (kiln_vec4){(float)hidden, 0, 0, 0});
        kiln_set_raster(&renderer->state, &(raster){.blend = BLEND_OVER,
                                                    .depth_test = hidden ? GL_GREATER : GL_LEQUAL});
        kiln_draw_call(renderer, GL_LINES, renderer->lines.count, 0, 0, 1);
    }
}
