// Uploads cooked textures, decompressing them where the driver needs that.
#include "runtime/render/renderer.h"

#include <kiln/texels.h>

static sampler_wrap get_wrap_mode(const kiln_texture *texture, uint32_t clamp, uint32_t mirror) {
    if (texture->face_count == 6 || texture->flags & clamp) return WRAP_CLAMP;
    return texture->flags & mirror ? WRAP_MIRROR : WRAP_REPEAT;
}

// Each mip level of a prefiltered cubemap is one roughness, so those always need trilinear
// filtering.
static bool uses_trilinear(const kiln_renderer *renderer, const kiln_asset *asset,
                           const kiln_texture *texture) {
    if (!renderer->options.nearest_mip || !renderer->caps.is_software) return true;
    for (size_t i = 0; i < asset->environments.count; i++)
        if (texture == &asset->textures.items[asset->environments.items[i].prefiltered])
            return true;
    return texture->role != KILN_ROLE_COLOR && texture->role != KILN_ROLE_CUBEMAP &&
           !asset->terrain.count;
}

static device_sampler_desc get_sampler_desc(const kiln_renderer *renderer, const kiln_asset *asset,
                                            const kiln_texture *texture) {
    bool is_point = texture->flags & KILN_TEXTURE_POINT;
    return (device_sampler_desc){
        .filter = is_point                                   ? FILTER_NEAREST
                  : uses_trilinear(renderer, asset, texture) ? FILTER_TRILINEAR
                                                             : FILTER_BILINEAR,
        .wrap_u = get_wrap_mode(texture, KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U),
        .wrap_v = get_wrap_mode(texture, KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V),
        .anisotropic = !is_point && !renderer->caps.is_software};
}

device_texture kiln_upload_texture(kiln_renderer *renderer, const kiln_asset *asset,
                                   const kiln_texture *texture, kiln_error *error) {
    // A driver that cannot hold the full size starts from a smaller mip.
    uint32_t first = 0, side = texture->width > texture->height ? texture->width : texture->height;
    while (side >> first > renderer->caps.max_texture_size) first++;
    if (first >= texture->mip_count) {
        kiln_fail(error, KILN_ERROR_DEVICE,
                  "texture \"%s\" is %u texels across, and the driver's limit is %u",
                  kiln_string(asset, texture->name), side, renderer->caps.max_texture_size);
        return (device_texture){0};
    }
    bool srgb = texture->flags & KILN_TEXTURE_SRGB;
    kiln_texel_format format = texture->format;
    if (renderer->options.decompress_textures || renderer->caps.is_software ||
        !kiln_device_supports_format(renderer->device, format, srgb))
        format = kiln_decoded_format(format);
    void *decoded = NULL;
    if (format != texture->format) {
        decoded =
            kiln_allocate(&renderer->options.allocator,
                          (size_t)kiln_texels_size(format, texture->width, texture->height), error);
        if (!decoded) return (device_texture){0};
    }

    kiln_surface largest = kiln_texture_surface(texture, first, 0);
    device_texture_desc desc = {.type = texture->face_count == 6 ? TEXTURE_CUBE : TEXTURE_2D,
                                .format = format,
                                .srgb = srgb,
                                .width = largest.width,
                                .height = largest.height,
                                .mip_count = texture->mip_count - first,
                                .sampler = get_sampler_desc(renderer, asset, texture)};
    device_texture uploaded = kiln_device_create_texture(renderer->device, &desc);
    for (uint32_t mip = first; mip < texture->mip_count; mip++)
        for (uint32_t face = 0; face < texture->face_count; face++) {
            kiln_surface surface = kiln_texture_surface(texture, mip, face);
            const uint8_t *texels = asset->texel_data.items + texture->offset + surface.offset;
            if (decoded)
                kiln_decode_texels(texture->format, texels, surface.width, surface.height, decoded);
            kiln_device_upload_mip(renderer->device, uploaded, &desc, mip - first, face,
                                   decoded ? decoded : texels);
        }
    kiln_release(renderer->options.allocator, decoded);
    return uploaded;
}
