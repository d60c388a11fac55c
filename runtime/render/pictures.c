// Textures shown flat.
#include "runtime/render/renderer.h"

void kiln_draw_texture_preview(kiln_renderer *renderer, const kiln_texture_preview *picture) {
    const kiln_asset *asset = picture->asset ? picture->asset->asset : NULL;
    if (asset && picture->texture < asset->textures.count)
        QUEUE_PUSH(renderer, renderer->pictures, *picture);
}

static GLint flags_of(const kiln_texture *texture) {
    bool is_normal = texture->role == KILN_ROLE_NORMAL || texture->role == KILN_ROLE_HEIGHT;
    bool is_light = texture->flags & KILN_TEXTURE_SRGB || texture->role == KILN_ROLE_COLOR ||
                    texture->role == KILN_ROLE_CUBEMAP;
    bool has_opacity = texture->flags & (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND);
    return is_normal | is_light << 1 | has_opacity << 2;
}

void kiln_draw_pictures(kiln_renderer *renderer) {
    gl_state *state = &renderer->state;
    float width = (float)renderer->frame.width, height = (float)renderer->frame.height;
    QUEUE_EACH(const kiln_texture_preview, picture, renderer->pictures) {
        const kiln_texture *texture = &picture->asset->asset->textures.items[picture->texture];
        bool is_cube = texture->face_count == 6;
        if (!kiln_use_program(renderer, PROGRAM_PICTURE, FEATURE_IF(is_cube, CUBEMAP), NULL))
            return;
        kiln_rect area = picture->area.width > 0 ? picture->area : (kiln_rect){0, 0, width, height};
        float zoom =
            kiln_min(area.width / (float)texture->width, area.height / (float)texture->height);
        uint32_t mip = picture->mip < texture->mip_count ? picture->mip : texture->mip_count;
        kiln_set_call(renderer,
                      (GLint[]){(GLint)mip - 1, (GLint)(picture->face % 6),
                                (GLint)(picture->channel % 8) - 1, flags_of(texture)},
                      (kiln_vec4){(2 * area.x + area.width) / width - 1,
                                  1 - (2 * area.y + area.height) / height,
                                  zoom * (float)texture->width / width,
                                  zoom * (float)texture->height / height});
        kiln_bind_texture(state, is_cube ? UNIT_SKY : KILN_SLOT_COLOR,
                          is_cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                          picture->asset->textures[picture->texture]);
        kiln_set_raster(state, &(raster){0});
        kiln_bind_vertex_array(state, renderer->empty_array);
        kiln_draw_call(renderer, GL_TRIANGLE_STRIP, 4, 0, 0, 1);
    }
}
