// Draws sprites over the finished image, batched by texture.
#include "runtime/render/renderer.h"

void kiln_draw_sprite(kiln_renderer *renderer, const kiln_sprite *sprite) {
    const kiln_asset *asset = sprite->image ? sprite->image->asset : NULL;
    if (asset && (asset->textures.count == 0 || asset->textures.items->face_count != 1))
        kiln_fail(kiln_frame_error(renderer), KILN_ERROR_ARGUMENT,
                  "a sprite's image must have a 2D texture");
    else
        QUEUE_PUSH(renderer, renderer->sprites, *sprite);
}

static void draw_sprite_batch(kiln_renderer *renderer, const render_pass *pass,
                              const draw_packet *first, int32_t first_instance, uint32_t count) {
    const kiln_gpu_asset *image = first->geometry;
    if (!kiln_apply_pipeline(renderer, PROGRAM_SPRITES, image ? MAP_FEATURE(KILN_SLOT_COLOR) : 0,
                             NULL, &pass->state))
        return;
    kiln_set_constants(
        renderer, (int32_t[4]){first_instance},
        (kiln_vec4){(float)renderer->frame.width, (float)renderer->frame.height, 0, 0});
    if (image) kiln_device_bind_texture(renderer->device, KILN_SLOT_COLOR, image->textures[0]);
    kiln_draw_quads(renderer, count);
}

static instance_data get_instance_data(const kiln_sprite *sprite) {
    kiln_rect part = sprite->part.width != 0 ? sprite->part : (kiln_rect){0, 0, 1, 1};
    uint32_t color = sprite->color ? sprite->color : UINT32_MAX;
    const kiln_texture *texture =
        sprite->image && sprite->image->asset ? sprite->image->asset->textures.items : NULL;
    bool is_color =
        !texture || texture->flags & KILN_TEXTURE_SRGB || texture->role == KILN_ROLE_COLOR;
    return (instance_data){
        .world = {{{sprite->area.x, sprite->area.y, sprite->area.width, sprite->area.height},
                   {part.x, part.y, part.width, part.height},
                   {sprite->angle, sprite->corner_radius, sprite->image ? sprite->sdf_threshold : 0,
                    0}}},
        .tint = {(float)(color >> 24) / 255, (float)(color >> 16 & 255) / 255,
                 (float)(color >> 8 & 255) / 255, (float)(color & 255) / 255},
        .extra = {sprite->image != NULL, is_color, sprite->sdf_step, 0}};
}

void kiln_draw_sprites(kiln_renderer *renderer) {
    // A small untextured sprite joins the batch before it. A large one is faster without the
    // texture fetch.
    const float max_batched_pixels = 5000;
    const kiln_gpu_asset *image = NULL;
    QUEUE_EACH(const kiln_sprite, sprite, renderer->sprites) {
        if (sprite->image || fabsf(sprite->area.width * sprite->area.height) > max_batched_pixels)
            image = sprite->image;
        draw_packet *added = kiln_add_packet(renderer, 0, 0);
        if (added)
            *added = (draw_packet){draw_sprite_batch, image, .data = get_instance_data(sprite)};
    }
    kiln_draw_packets(renderer, &(render_pass){.state.blend = get_blend_state(BLEND_ALPHA)});
}
