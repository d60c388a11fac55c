#include "runtime/render/renderer.h"

void kiln_draw_sprite(kiln_renderer *renderer, const kiln_sprite *sprite) {
    if (QUEUE_RESERVE(renderer, renderer->sprites, 1))
        renderer->sprites.items[renderer->sprites.count++] = *sprite;
}

void kiln_draw_sprites(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    if (!renderer->sprites.count || !kiln_use_program(renderer, PROGRAM_SPRITES, 0)) return;
    gl->Enable(GL_BLEND);
    gl->BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (size_t i = 0; i < renderer->sprites.count; i++) {
        const kiln_sprite *s = &renderer->sprites.items[i];
        kiln_rect part = s->part.width != 0 ? s->part : (kiln_rect){0, 0, 1, 1};
        uint32_t c = s->color ? s->color : UINT32_MAX;
        kiln_vec4 rows[4] = {{s->area.x, s->area.y, s->area.width, s->area.height},
                             {part.x, part.y, part.width, part.height},
                             {(float)(c >> 24) / 255, (float)(c >> 16 & 255) / 255,
                              (float)(c >> 8 & 255) / 255, (float)(c & 255) / 255},
                             {s->angle, s->corner_radius, s->edge, s->image != NULL}};
        gl->BindBuffer(GL_TEXTURE_BUFFER, renderer->palette.buffer);
        gl->BufferData(GL_TEXTURE_BUFFER, sizeof rows, rows, GL_STREAM_DRAW);
        kiln_bind_texture(gl, UNIT_BUFFER_A, GL_TEXTURE_BUFFER, renderer->palette.texture);
        if (s->image) kiln_bind_texture(gl, KILN_SLOT_COLOR, GL_TEXTURE_2D, s->image->textures[0]);
        object_block object = {.extra = {(float)renderer->width, (float)renderer->height, 0, 0}};
        kiln_set_block(renderer, BLOCK_OBJECT, &object, sizeof object);
        gl->DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
}

kiln_frame_counts kiln_last_counts(const kiln_renderer *renderer) {
    return (kiln_frame_counts){.instances = (uint32_t)renderer->items.count};
}
