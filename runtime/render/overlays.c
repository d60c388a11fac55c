// Lines, and a texture shown flat.
#include "runtime/render/renderer.h"

void kiln_draw_line(kiln_renderer *renderer, kiln_line line) {
    if (!QUEUE_RESERVE(renderer, renderer->lines, 2)) return;
    line_end end = {
        line.from,
        {(uint8_t)(line.color >> 16), (uint8_t)(line.color >> 8), (uint8_t)line.color, 255}};
    renderer->lines.items[renderer->lines.count++] = end;
    end.position = line.to;
    renderer->lines.items[renderer->lines.count++] = end;
}

static void draw_lines(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    if (!kiln_use_program(renderer, PROGRAM_LINES, 0)) return;
    gl->BindVertexArray(renderer->line_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, renderer->line_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(renderer->lines.count * sizeof(line_end)),
                   renderer->lines.items, GL_STREAM_DRAW);
    for (int hidden = 0; hidden < 2; hidden++) {
        kiln_set_block(renderer, BLOCK_OBJECT, &(object_block){.extra.x = hidden ? 0.55f : 1},
                       sizeof(object_block));
        gl->DepthFunc(hidden ? GL_GREATER : GL_LEQUAL);
        gl->DrawArrays(GL_LINES, 0, (GLsizei)renderer->lines.count);
    }
}

static void draw_picture(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    const kiln_texture *texture = renderer->picture->asset->textures.items;
    if (!kiln_use_program(renderer, PROGRAM_PICTURE, 0)) return;
    float across = (float)texture->width / (float)renderer->width,
          down = (float)texture->height / (float)renderer->height;
    bool is_normal = texture->role == KILN_ROLE_NORMAL || texture->role == KILN_ROLE_HEIGHT;
    bool is_light = texture->flags & KILN_TEXTURE_SRGB || texture->role == KILN_ROLE_COLOR;
    bool has_opacity = texture->flags & (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND);
    object_block object = {
        .extra = {across / kiln_max(across, down), down / kiln_max(across, down), 0, 0},
        .positions = {is_normal, is_light, has_opacity}};
    kiln_set_block(renderer, BLOCK_OBJECT, &object, sizeof object);
    kiln_bind_texture(gl, KILN_SLOT_COLOR, GL_TEXTURE_2D, renderer->picture->textures[0]);
    gl->DepthFunc(GL_ALWAYS);
    gl->BindVertexArray(renderer->empty_array);
    gl->DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void kiln_draw_overlays(kiln_renderer *renderer) {
    renderer->gl.Disable(GL_CULL_FACE);
    renderer->gl.BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    if (renderer->lines.count) draw_lines(renderer);
    if (renderer->picture) draw_picture(renderer);
}
