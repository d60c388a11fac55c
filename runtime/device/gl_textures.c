// Samplers, textures and framebuffers.
#include "runtime/device/gl_device.h"

#include "formats/texel_formats.h"

gl_format kiln_gl_get_format(const render_device *device, device_format format, bool srgb) {
    static const gl_format formats[FORMAT_COUNT] = {
        [FORMAT_RGB8] = {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, 0},
        [FORMAT_R16] = {GL_R16, GL_RED, GL_UNSIGNED_SHORT, 0},
        [FORMAT_HDR_TARGET] = {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 0},
        [FORMAT_DEPTH] = {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 0},
        [FORMAT_DEPTH_STENCIL] = {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 0},
        [FORMAT_R32UI] = {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4},
        [FORMAT_RGBA16I] = {GL_RGBA16I, GL_RGBA_INTEGER, GL_SHORT, 8},
        [FORMAT_RGBA32UI] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16},
        [FORMAT_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16}};
    if (format == FORMAT_R16 && !device->features.r16_textures)
        return (gl_format){GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 0};
    if (format == FORMAT_HDR_TARGET && !device->features.float_targets)
        return (gl_format){GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 0};
    if (format >= KILN_TEXEL_FORMAT_COUNT) return formats[format];
    const texel_format_info *info = get_format_info(format);
    return (gl_format){srgb && info->gl_srgb ? info->gl_srgb : info->gl, GL_RGBA,
                       info->flags & TEXEL_HDR ? GL_HALF_FLOAT : GL_UNSIGNED_BYTE, 0};
}

device_sampler kiln_device_get_sampler(render_device *device, device_sampler_desc desc) {
    static const GLint wraps[] = {GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};
    static const GLint min_filters[] = {GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST,
                                        GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST_MIPMAP_NEAREST};
    const GladGLContext *gl = &device->gl;
    size_t index = (desc.filter * WRAP_COUNT + desc.wrap_u) * WRAP_COUNT + desc.wrap_v;
    GLuint *id = &device->samplers[(index * 2 + desc.anisotropic) * 2 + desc.compares_depth];
    if (*id) return (device_sampler){*id};
    gl->GenSamplers(1, id);
    gl->SamplerParameteri(*id, GL_TEXTURE_MIN_FILTER, min_filters[desc.filter]);
    gl->SamplerParameteri(*id, GL_TEXTURE_MAG_FILTER,
                          desc.filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR);
    gl->SamplerParameteri(*id, GL_TEXTURE_WRAP_S, wraps[desc.wrap_u]);
    gl->SamplerParameteri(*id, GL_TEXTURE_WRAP_T, wraps[desc.wrap_v]);
    gl->SamplerParameteri(*id, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    if (desc.compares_depth)
        gl->SamplerParameteri(*id, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    // A driver with a lower maximum clamps the value.
    if (desc.anisotropic && device->has_anisotropy)
        gl->SamplerParameterf(*id, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    return (device_sampler){*id};
}

void kiln_gl_begin_texture_upload(render_device *device, GLenum target, GLuint texture) {
    static const GLenum zeroed[] = {GL_UNPACK_ROW_LENGTH, GL_UNPACK_IMAGE_HEIGHT,
                                    GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS,
                                    GL_UNPACK_SKIP_IMAGES};
    const GladGLContext *gl = &device->gl;
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (size_t i = 0; i < sizeof zeroed / sizeof *zeroed; i++) gl->PixelStorei(zeroed[i], 0);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 4);
    if (!device->is_es) gl->PixelStorei(GL_UNPACK_SWAP_BYTES, GL_FALSE);
    // Shaders do not read this unit, so an upload disturbs no binding of the current pass.
    if (update_cache(&device->bound.active_unit, DEVICE_TEXTURE_UNITS) || !device->is_in_frame)
        gl->ActiveTexture(GL_TEXTURE0 + DEVICE_TEXTURE_UNITS);
    gl->BindTexture(target, texture);
}

void kiln_gl_end_texture_upload(const render_device *device) {
    if (!device->is_in_frame) device->gl.ActiveTexture(GL_TEXTURE0);
}

static GLsizei get_mip_size(uint32_t size, uint32_t mip) {
    return (GLsizei)(size >> mip ? size >> mip : 1);
}

void kiln_device_upload_mip(render_device *device, device_texture texture,
                            const device_texture_desc *desc, uint32_t mip, uint32_t face,
                            const void *data) {
    const GladGLContext *gl = &device->gl;
    gl_format format = kiln_gl_get_format(device, desc->format, desc->srgb);
    GLenum target = get_texture_target(texture.type);
    GLsizei width = get_mip_size(desc->width, mip), height = get_mip_size(desc->height, mip);
    kiln_gl_begin_texture_upload(device, target, texture.id);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 1);
    if (texture.type == TEXTURE_CUBE) target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + face;
    if (texture.type == TEXTURE_3D || texture.type == TEXTURE_ARRAY)
        gl->TexImage3D(target, (GLint)mip, (GLint)format.internal, width, height,
                       get_mip_size(desc->depth, texture.type == TEXTURE_3D ? mip : 0), 0,
                       format.channels, format.type, data);
    else if (desc->format < KILN_TEXEL_FORMAT_COUNT && format_is_compressed(desc->format))
        gl->CompressedTexImage2D(
            target, (GLint)mip, format.internal, width, height, 0,
            (GLsizei)kiln_texels_size(desc->format, (uint32_t)width, (uint32_t)height), data);
    else
        gl->TexImage2D(target, (GLint)mip, (GLint)format.internal, width, height, 0,
                       format.channels, format.type, data);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 4);
    kiln_gl_end_texture_upload(device);
}

device_texture kiln_device_create_texture(render_device *device, const device_texture_desc *desc) {
    const GladGLContext *gl = &device->gl;
    device_texture texture = {.type = desc->type};
    GLenum target = get_texture_target(desc->type);
    if (desc->type == TEXTURE_ATTACHMENT) {
        gl->GenRenderbuffers(1, &texture.id);
        gl->BindRenderbuffer(target, texture.id);
        gl->RenderbufferStorageMultisample(
            target, desc->samples > 1 ? (GLsizei)desc->samples : 0,
            kiln_gl_get_format(device, desc->format, desc->srgb).internal, (GLsizei)desc->width,
            (GLsizei)desc->height);
        return texture;
    }
    texture.sampler = kiln_device_get_sampler(device, desc->sampler);
    gl->GenTextures(1, &texture.id);
    kiln_gl_begin_texture_upload(device, target, texture.id);
    gl->TexParameteri(target, GL_TEXTURE_MAX_LEVEL,
                      desc->mip_count ? (GLint)desc->mip_count - 1 : 0);
    // These apply only where other code, such as a GUI library, samples it without a sampler.
    gl->TexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    if (desc->format < KILN_TEXEL_FORMAT_COUNT && get_format_info(desc->format)->channels == 1) {
        // A cooked texture with one channel is grey.
        gl->TexParameteri(target, GL_TEXTURE_SWIZZLE_G, GL_RED);
        gl->TexParameteri(target, GL_TEXTURE_SWIZZLE_B, GL_RED);
    }
    kiln_gl_end_texture_upload(device);
    if (desc->mip_count == 0) kiln_device_upload_mip(device, texture, desc, 0, 0, desc->data);
    return texture;
}

void kiln_device_destroy_texture(render_device *device, device_texture texture) {
    if (texture.type == TEXTURE_ATTACHMENT)
        device->gl.DeleteRenderbuffers(1, &texture.id);
    else
        device->gl.DeleteTextures(1, &texture.id);
    kiln_gl_forget_bindings(device);
}

static void attach(const GladGLContext *gl, GLenum attachment, device_texture texture,
                   uint32_t layer) {
    if (texture.type == TEXTURE_ATTACHMENT)
        gl->FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, texture.id);
    else if (texture.type == TEXTURE_ARRAY)
        gl->FramebufferTextureLayer(GL_DRAW_FRAMEBUFFER, attachment, texture.id, 0, (GLint)layer);
    else
        gl->FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture.id, 0);
}

device_framebuffer kiln_device_create_framebuffer(render_device *device,
                                                  const device_framebuffer_desc *desc) {
    const GladGLContext *gl = &device->gl;
    device_framebuffer framebuffer = {0};
    gl->GenFramebuffers(1, &framebuffer.id);
    kiln_gl_bind_framebuffer(device, GL_DRAW_FRAMEBUFFER, framebuffer.id);
    kiln_gl_bind_framebuffer(device, GL_READ_FRAMEBUFFER, framebuffer.id);
    GLenum colors[DEVICE_COLOR_ATTACHMENTS] = {GL_NONE};
    GLuint count = 0;
    for (; count < DEVICE_COLOR_ATTACHMENTS && desc->colors[count].id; count++) {
        colors[count] = GL_COLOR_ATTACHMENT0 + count;
        attach(gl, colors[count], desc->colors[count], 0);
    }
    gl->DrawBuffers(count ? (GLsizei)count : 1, colors);
    gl->ReadBuffer(colors[0]);
    if (desc->depth.id)
        attach(gl,
               desc->depth.type == TEXTURE_ATTACHMENT ? GL_DEPTH_STENCIL_ATTACHMENT
                                                      : GL_DEPTH_ATTACHMENT,
               desc->depth, desc->depth_layer);
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return framebuffer;
    kiln_device_destroy_framebuffer(device, framebuffer);
    return (device_framebuffer){0};
}

void kiln_device_destroy_framebuffer(render_device *device, device_framebuffer framebuffer) {
    device->gl.DeleteFramebuffers(1, &framebuffer.id);
    kiln_gl_forget_bindings(device);
}

void kiln_device_read_pixels(render_device *device, device_framebuffer framebuffer, int width,
                             int height, uint8_t *pixels) {
    const GladGLContext *gl = &device->gl;
    kiln_gl_bind_framebuffer(device, GL_READ_FRAMEBUFFER, framebuffer.id);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    gl->PixelStorei(GL_PACK_ROW_LENGTH, 0);
    gl->PixelStorei(GL_PACK_SKIP_PIXELS, 0);
    gl->PixelStorei(GL_PACK_SKIP_ROWS, 0);
    gl->PixelStorei(GL_PACK_ALIGNMENT, 4);
    for (int row = 0; row < height; row++)
        gl->ReadPixels(0, height - 1 - row, width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                       pixels + (size_t)row * (size_t)width * 4);
}
