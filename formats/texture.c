// The sizes and names of textures, and their validation.
#include "formats/texel_formats.h"
#include "formats/validate.h"

#include <kiln/format/pack.h>

uint64_t kiln_texels_size(kiln_texel_format format, uint32_t width, uint32_t height) {
    if (format >= KILN_TEXEL_FORMAT_COUNT) return 0;
    const texel_format_info *info = get_format_info(format);
    return count_blocks(width, info->block_width) * count_blocks(height, info->block_height) *
           info->block_bytes;
}

// Returns the dimensions and the byte range of one face of one mip. The data is ordered by mip, and
// then by face.
kiln_surface kiln_texture_surface(const kiln_texture *texture, uint32_t mip, uint32_t face) {
    kiln_surface surface = {.width = texture->width, .height = texture->height};
    for (uint32_t i = 0;; i++) {
        surface.size = kiln_texels_size(texture->format, surface.width, surface.height);
        if (i == mip) break;
        surface.offset += surface.size * texture->face_count;
        surface.width = surface.width > 1 ? surface.width / 2 : 1;
        surface.height = surface.height > 1 ? surface.height / 2 : 1;
    }
    surface.offset += surface.size * face;
    return surface;
}

const char *kiln_texel_format_name(kiln_texel_format format) {
    return format < KILN_TEXEL_FORMAT_COUNT ? get_format_info(format)->name : NULL;
}

const char *kiln_role_name(kiln_role role) {
    static const char *const names[KILN_ROLE_COUNT] = {"color", "data", "normal", "height",
                                                       "cubemap"};
    return role < KILN_ROLE_COUNT ? names[role] : NULL;
}

static bool has_valid_dimensions(const kiln_texture *texture) {
    uint32_t side = texture->width > texture->height ? texture->width : texture->height;
    bool cube = texture->face_count == 6 && texture->width == texture->height;
    return texture->width > 0 && texture->height > 0 && side <= KILN_MAX_TEXTURE_SIDE &&
           (texture->face_count == 1 || cube) && texture->mip_count > 0 &&
           texture->mip_count < 32 && side >> (texture->mip_count - 1) > 0;
}

static bool is_cubemap(const kiln_asset *asset, uint32_t texture) {
    return texture < asset->textures.count && asset->textures.items[texture].face_count == 6;
}

// A reference has no texels of its own. It names a shared texture blob, relative to the folder that
// is `root_depth` levels above this blob.
static bool is_valid_reference(const kiln_asset *asset, const kiln_texture *texture) {
    return (asset->header->kind == KILN_KIND_MODEL || asset->header->kind == KILN_KIND_SCENE) &&
           texture->face_count == 1 && texture->offset == 0 && texture->size == 0 &&
           texture->root_depth <= KILN_MAX_ROOT_DEPTH && is_text(asset, texture->asset) &&
           kiln_is_asset_name(kiln_string(asset, texture->asset));
}

bool kiln_validate_textures(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->textures.count; i++) {
        const kiln_texture *texture = &asset->textures.items[i];
        REQUIRE(is_text(asset, texture->name) && is_text(asset, texture->reason) &&
                    texture->format < KILN_TEXEL_FORMAT_COUNT && texture->role < KILN_ROLE_COUNT,
                "texture %zu has a bad name, format or role", i);
        REQUIRE(has_valid_dimensions(texture), "texture %zu has impossible dimensions", i);
        if (texture->flags & KILN_TEXTURE_REFERENCE) {
            REQUIRE(is_valid_reference(asset, texture), "texture %zu is a bad reference", i);
            continue;
        }
        REQUIRE(texture->size == kiln_texture_surface(texture, texture->mip_count, 0).offset &&
                    texture->offset % KILN_TEXTURE_ALIGNMENT == 0 &&
                    in_range(texture->offset, texture->size, asset->texel_data.count),
                "texture %zu lies outside the texel data", i);
    }
    for (size_t i = 0; i < asset->environments.count; i++) {
        const kiln_environment *environment = &asset->environments.items[i];
        REQUIRE(is_cubemap(asset, environment->sky) && is_cubemap(asset, environment->prefiltered),
                "environment %zu refers to no cubemap", i);
        REQUIRE(FINITE_FLOAT_RANGE(environment, irradiance, reserved),
                "environment %zu is not finite", i);
    }
    return true;
}
