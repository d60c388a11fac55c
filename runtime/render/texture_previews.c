// Draws a texture's mip level, cube face or channel as a 2D image, for tools.
#include "runtime/render/renderer.h"

void kiln_draw_texture_preview(kiln_renderer *renderer, const kiln_texture_preview *preview) {
    const kiln_asset *asset = preview->asset ? preview->asset->asset : NULL;
    if (asset && preview->texture < asset->textures.count)
        QUEUE_PUSH(renderer, renderer->previews, *preview);
}

static int32_t get_preview_flags(const kiln_texture *texture) {
    bool is_normal = texture->role == KILN_ROLE_NORMAL || texture->role == KILN_ROLE_HEIGHT;
    bool is_color = texture->flags & KILN_TEXTURE_SRGB || texture->role == KILN_ROLE_COLOR ||
                    texture->role == KILN_ROLE_CUBEMAP;
    bool has_opacity = texture->flags & (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND);
    return is_normal | is_color << 1 | has_opacity << 2;
}

void kiln_draw_texture_previews(kiln_renderer *renderer) {
    float width = (float)renderer->frame.width, height = (float)renderer->frame.height;
    QUEUE_EACH(const kiln_texture_preview, preview, renderer->previews) {
        const kiln_texture *texture = &preview->asset->asset->textures.items[preview->texture];
        bool is_cube = texture->face_count == 6;
        if (!kiln_apply_pipeline(renderer, PROGRAM_TEXTURE_PREVIEW, FEATURE_IF(is_cube, CUBEMAP),
                                 NULL, &(render_state){0}))
            return;
        kiln_rect area = preview->area.width > 0 ? preview->area : (kiln_rect){0, 0, width, height};
        float zoom =
            kiln_min(area.width / (float)texture->width, area.height / (float)texture->height);
        uint32_t mip = preview->mip < texture->mip_count ? preview->mip : texture->mip_count;
        kiln_set_constants(
            renderer,
            (int32_t[]){(int32_t)mip - 1, (int32_t)(preview->face % 6),
                        (int32_t)(preview->channel % 8) - 1, get_preview_flags(texture)},
            (kiln_vec4){
                (2 * area.x + area.width) / width - 1, 1 - (2 * area.y + area.height) / height,
                zoom * (float)texture->width / width, zoom * (float)texture->height / height});
        kiln_device_bind_texture(renderer->device, is_cube ? UNIT_SKY : KILN_SLOT_COLOR,
                                 preview->asset->textures[preview->texture]);
        kiln_draw_quads(renderer, 1);
    }
}
