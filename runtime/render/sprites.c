#include "runtime/render/renderer.h"

void kiln_draw_sprite(kiln_renderer *renderer, const kiln_sprite *sprite) {
    const kiln_asset *asset = sprite->image ? sprite->image->asset : NULL;
    if (asset && (asset->textures.count == 0 || asset->textures.items->face_count != 1))
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_ARGUMENT,
                  "a sprite's image must have a flat texture");
    else
        QUEUE_PUSH(renderer, renderer->sprites, *sprite);
}

static void draw_run(kiln_renderer *renderer, const pass *how, const entry *first, GLint first_row,
                     GLsizei count) {
    const kiln_gpu_asset *image = first->thing;
    if (!kiln_use_program(renderer, PROGRAM_SPRITES, image ? MAP_FEATURE(KILN_SLOT_COLOR) : 0,
                          NULL))
        return;
    kiln_set_call(renderer, (GLint[4]){first_row},
                  (kiln_vec4){(float)renderer->frame.width, (float)renderer->frame.height, 0, 0});
    kiln_set_raster(&renderer->state, &how->base);
    if (image)
        kiln_bind_texture(&renderer->state, KILN_SLOT_COLOR, GL_TEXTURE_2D, image->textures[0]);
    kiln_bind_vertex_array(&renderer->state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLE_STRIP, 4, 0, 0, count);
}

static instance_rows rows_of(const kiln_sprite *s) {
    kiln_rect part = s->part.width != 0 ? s->part : (kiln_rect){0, 0, 1, 1};
    uint32_t color = s->color ? s->color : UINT32_MAX;
    const kiln_texture *texture =
        s->image && s->image->asset ? s->image->asset->textures.items : NULL;
    bool is_light =
        !texture || texture->flags & KILN_TEXTURE_SRGB || texture->role == KILN_ROLE_COLOR;
    return (instance_rows){
        .world = {{{s->area.x, s->area.y, s->area.width, s->area.height},
                   {part.x, part.y, part.width, part.height},
                   {s->angle, s->corner_radius, s->image ? s->sdf_threshold : 0, 0}}},
        .tint = {(float)(color >> 24) / 255, (float)(color >> 16 & 255) / 255,
                 (float)(color >> 8 & 255) / 255, (float)(color & 255) / 255},
        .extra = {s->image != NULL, is_light, s->sdf_step, 0}};
}

void kiln_draw_sprites(kiln_renderer *renderer) {
    // A small plain sprite joins the run before it. A large one is quicker with no texture to read.
    const float most_pixels = 5000;
    const kiln_gpu_asset *image = NULL;
    QUEUE_EACH(const kiln_sprite, sprite, renderer->sprites) {
        if (sprite->image || fabsf(sprite->area.width * sprite->area.height) > most_pixels)
            image = sprite->image;
        entry *added = kiln_add_entry(renderer, 0, 0);
        if (added) *added = (entry){draw_run, image, .rows = rows_of(sprite)};
    }
    kiln_draw_entries(renderer, &(pass){.base.blend = BLEND_OVER});
}
