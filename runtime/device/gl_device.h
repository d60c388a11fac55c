// What the files of the GL back end share: the loaded functions, and a cache of GL's state.
#ifndef KILN_GL_DEVICE_H
#define KILN_GL_DEVICE_H

#include "runtime/device/device.h"

#include <glad/gl.h>

// The texels in a row of the 2D texture that mirrors a texel buffer. shaders/portability.glsl has
// the same number.
enum { TEXEL_BUFFER_ROW = 2048 };

enum { SAMPLER_COUNT = FILTER_COUNT * WRAP_COUNT * WRAP_COUNT * 2 * 2 };

// A cached value with all bits set is unknown, so the next value is always sent.
#define UNKNOWN UINT32_MAX

// The objects that are bound. Destroying any object makes all of this unknown, because GL reuses
// names.
typedef struct gl_bindings {
    GLuint program, vertex_array, read_framebuffer, draw_framebuffer, active_unit;
    GLuint textures[DEVICE_TEXTURE_UNITS];
    struct {
        GLuint buffer;
        size_t offset;
    } blocks[DEVICE_UNIFORM_BLOCKS];
} gl_bindings;

// GL's state as it was last set in this frame, so that nothing is set twice.
typedef struct gl_state {
    uint32_t enabled, known; // a bit for each gl_switch
    uint32_t blend_factors, blend_operation, depth_test, writes_depth, cull, front_face;
    uint32_t stencil_test, stencil_operations, stencil_write_mask;
    uint32_t masked_channels, polygon_mode, clip_distances;
    float slope_bias, constant_bias;
    device_rect viewport;
    GLuint samplers[DEVICE_TEXTURE_UNITS];
} gl_state;

struct render_device {
    GladGLContext gl;
    kiln_renderer_options options;
    kiln_device_caps caps;
    device_features features;
    bool is_es;
    bool has_anisotropy;
    bool supports_format[KILN_TEXEL_FORMAT_COUNT][2]; // linear, and sRGB
    GLuint samplers[SAMPLER_COUNT];
    GLuint empty_vertex_array;
    gl_state state;
    gl_bindings bound;
    bool is_in_frame;
};

// Stores `value` in a cache entry. Returns true if it differs, and so must be sent to GL.
static inline bool update_cache(uint32_t *cached, uint32_t value) {
    if (*cached == value) return false;
    *cached = value;
    return true;
}

// GL takes offsets into buffers as pointers.
static inline const void *offset_as_pointer(size_t bytes) {
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

static inline GLenum get_texture_target(texture_type type) {
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D,
                                     GL_TEXTURE_2D_ARRAY, GL_RENDERBUFFER};
    return targets[type];
}

// The arguments of glTexImage for a format.
typedef struct gl_format {
    GLenum internal, channels, type;
    uint32_t texel_size; // set only for the formats of texel buffers
} gl_format;

gl_format kiln_gl_get_format(const render_device *device, device_format format, bool srgb);

void kiln_gl_forget_bindings(render_device *device);

// These skip a redundant call within a frame. Outside a frame, they always call GL.
void kiln_gl_bind_program(render_device *device, GLuint program);
void kiln_gl_bind_vertex_array(render_device *device, GLuint array);
void kiln_gl_bind_framebuffer(render_device *device, GLenum target, GLuint framebuffer);

// Binds a texture so that it can be changed, and resets the pixel unpack state.
void kiln_gl_begin_texture_upload(render_device *device, GLenum target, GLuint texture);
void kiln_gl_end_texture_upload(const render_device *device);

// Where the driver has no texel buffers, copies a range of bytes to the buffer's 2D texture.
void kiln_gl_mirror_texel_buffer(render_device *device, device_buffer buffer, size_t offset,
                                 size_t size);

// Starts a frame's state cache, and resets the state that no pipeline or pass sets.
void kiln_gl_reset_state(render_device *device);
void kiln_gl_apply_state(render_device *device, const render_state *state);
void kiln_gl_set_scissor(render_device *device, const device_rect *rect); // NULL for none

// Lets a clear or a blit write to every channel, and to the depth and stencil if asked.
void kiln_gl_allow_writes(render_device *device, bool depth, bool stencil);

#endif
