#include "runtime/render/renderer.h"

#include <kiln/texels.h>

// GL_NONE if the driver lacks it.
static GLenum internal_format(const GladGLContext *gl, kiln_texel_format format, bool srgb) {
    bool s3tc = gl->EXT_texture_compression_s3tc && (!srgb || gl->EXT_texture_sRGB),
         bptc = gl->ARB_texture_compression_bptc;
    const struct {
        bool is_supported;
        GLenum linear, srgb;
    } formats[KILN_TEXEL_FORMAT_COUNT] = {
        {true, GL_RGBA8, GL_SRGB8_ALPHA8},
        {true, GL_RGBA16F, GL_RGBA16F},
        {s3tc, GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT},
        {s3tc, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT},
        {s3tc, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT},
        {true, GL_COMPRESSED_RED_RGTC1, GL_COMPRESSED_RED_RGTC1},
        {true, GL_COMPRESSED_RG_RGTC2, GL_COMPRESSED_RG_RGTC2},
        {bptc, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_ARB,
         GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_ARB},
        {bptc, GL_COMPRESSED_RGBA_BPTC_UNORM_ARB, GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM_ARB},
    };
    return !formats[format].is_supported ? GL_NONE
           : srgb                        ? formats[format].srgb
                                         : formats[format].linear;
}

static GLint wrap_mode(const kiln_texture *texture, uint32_t clamp, uint32_t mirror) {
    if (texture->face_count == 6 || texture->flags & clamp) return GL_CLAMP_TO_EDGE;
    return texture->flags & mirror ? GL_MIRRORED_REPEAT : GL_REPEAT;
}

// Each mip of a prefiltered cubemap is a roughness, so those are always blended.
static bool blends_mips(const kiln_renderer *renderer, const kiln_asset *asset,
                        const kiln_texture *texture) {
    if (!renderer->options.nearest_mip || !renderer->device.is_software) return true;
    for (size_t i = 0; i < asset->environments.count; i++)
        if (texture == &asset->textures.items[asset->environments.items[i].prefiltered])
            return true;
    return texture->role != KILN_ROLE_COLOR && texture->role != KILN_ROLE_CUBEMAP &&
           !asset->terrain.count;
}

static void set_sampling(const GladGLContext *gl, GLenum kind, const kiln_texture *texture,
                         uint32_t mip_count, bool blends) {
    bool point = texture->flags & KILN_TEXTURE_POINT;
    gl->TexParameteri(kind, GL_TEXTURE_MAX_LEVEL, (GLint)mip_count - 1);
    gl->TexParameteri(kind, GL_TEXTURE_MAG_FILTER, point ? GL_NEAREST : GL_LINEAR);
    gl->TexParameteri(kind, GL_TEXTURE_MIN_FILTER,
                      point    ? GL_NEAREST_MIPMAP_NEAREST
                      : blends ? GL_LINEAR_MIPMAP_LINEAR
                               : GL_LINEAR_MIPMAP_NEAREST);
    gl->TexParameteri(kind, GL_TEXTURE_WRAP_S,
                      wrap_mode(texture, KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U));
    gl->TexParameteri(kind, GL_TEXTURE_WRAP_T,
                      wrap_mode(texture, KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V));
    if (texture->format == KILN_TEXELS_BC4)
        gl->TexParameteriv(kind, GL_TEXTURE_SWIZZLE_RGBA,
                           (GLint[]){GL_RED, GL_RED, GL_RED, GL_ONE});
}

static void send_surface(const GladGLContext *gl, GLenum face, GLint level, kiln_surface surface,
                         kiln_texel_format format, GLenum internal, const void *texels) {
    GLsizei width = (GLsizei)surface.width, height = (GLsizei)surface.height;
    if (format > KILN_TEXELS_RGBA16F)
        gl->CompressedTexImage2D(face, level, internal, width, height, 0, (GLsizei)surface.size,
                                 texels);
    else
        gl->TexImage2D(face, level, (GLint)internal, width, height, 0, GL_RGBA,
                       format == KILN_TEXELS_RGBA8 ? GL_UNSIGNED_BYTE : GL_HALF_FLOAT, texels);
}

GLuint kiln_upload_texture(kiln_renderer *renderer, const kiln_asset *asset,
                           const kiln_texture *texture, kiln_error *error) {
    const GladGLContext *gl = &renderer->gl;
    // A driver that cannot hold the full size starts from a smaller mip.
    uint32_t first = 0, side = texture->width > texture->height ? texture->width : texture->height;
    while (side >> first > renderer->device.max_texture_size) first++;
    if (first >= texture->mip_count) {
        kiln_fail(error, KILN_ERROR_DEVICE,
                  "texture \"%s\" is %u texels across, and the driver's limit is %u",
                  kiln_string(asset, texture->name), side, renderer->device.max_texture_size);
        return 0;
    }
    bool srgb = texture->flags & KILN_TEXTURE_SRGB;
    kiln_texel_format format = texture->format;
    if (renderer->options.decompress_textures || renderer->device.is_software ||
        internal_format(gl, format, srgb) == GL_NONE)
        format = kiln_decoded_format(format);
    void *decoded = NULL;
    if (format != texture->format) {
        decoded =
            kiln_allocate(&renderer->options.allocator,
                          (size_t)kiln_texels_size(format, texture->width, texture->height), error);
        if (!decoded) return 0;
    }

    GLuint name = 0;
    GLenum kind = texture->face_count == 6 ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D;
    gl->GenTextures(1, &name);
    gl->BindTexture(kind, name);
    for (uint32_t mip = first; mip < texture->mip_count; mip++)
        for (uint32_t face = 0; face < texture->face_count; face++) {
            kiln_surface surface = kiln_texture_surface(texture, mip, face);
            const uint8_t *texels = asset->texel_data.items + texture->offset + surface.offset;
            if (decoded)
                kiln_decode_texels(texture->format, texels, surface.width, surface.height, decoded);
            send_surface(gl, kind == GL_TEXTURE_2D ? kind : GL_TEXTURE_CUBE_MAP_POSITIVE_X + face,
                         (GLint)(mip - first), surface, format, internal_format(gl, format, srgb),
                         decoded ? decoded : texels);
        }
    set_sampling(gl, kind, texture, texture->mip_count - first,
                 blends_mips(renderer, asset, texture));
    // A driver that allows less takes its own most.
    if (gl->EXT_texture_filter_anisotropic && !renderer->device.is_software &&
        !(texture->flags & KILN_TEXTURE_POINT))
        gl->TexParameterf(kind, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    kiln_release(renderer->options.allocator, decoded);
    return name;
}

GLuint kiln_make_texture(const GladGLContext *gl, GLenum kind) {
    GLuint name = 0;
    gl->GenTextures(1, &name);
    gl->BindTexture(kind, name);
    gl->TexParameteri(kind, GL_TEXTURE_MAX_LEVEL, 0);
    gl->TexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gl->TexParameteri(kind, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(kind, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(kind, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    return name;
}
