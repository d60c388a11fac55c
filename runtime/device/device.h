// The device layer: buffers, textures, samplers, pipelines and render passes. The renderer reaches
// the GPU only through this interface, and the gl_* files implement it for both OpenGL 3.3 and
// OpenGL ES 3.0. Anything that ES 3.0 lacks is listed in device_features, with its fallback.
//
//     kiln_device_begin_frame(device);
//     kiln_device_begin_pass(device, &(device_pass){framebuffer, viewport, .clear_depth = true});
//     kiln_device_apply_pipeline(device, &shader, &(render_state){.depth_test = COMPARE_LESS});
//     kiln_device_bind_texture(device, 0, texture);
//     kiln_device_draw(device, &(device_draw){vertex_array, .count = 36, .instances = 1});
//     kiln_device_end_frame(device);
//
// Resources are small handles that are passed by value. An id of 0 means no resource, and
// destroying such a handle does nothing. They may be created and updated inside or outside a
// frame. Outside a frame, the host program may change any GL state.
#ifndef KILN_DEVICE_H
#define KILN_DEVICE_H

#include "runtime/device/render_state.h"

#include <kiln/gpu.h>

KILN_BEGIN_DECLS

typedef struct render_device render_device;

enum {
    DEVICE_TEXTURE_UNITS = 16,
    DEVICE_UNIFORM_BLOCKS = 8,
    DEVICE_VERTEX_ATTRIBUTES = 16,
    DEVICE_COLOR_ATTACHMENTS = 2,
};

// Optional features. Each comment names the fallback; shaders/portability.glsl has the shader side.
typedef struct device_features {
    bool glsl_es;             // shaders are GLSL ES 3.00 instead of GLSL 3.30
    bool texel_buffers;       // otherwise the device mirrors such a buffer in a 2D texture
    bool depth_clamp;         // otherwise the fragment shader writes the clamped depth
    bool clip_distances;      // otherwise the fragment shader discards what is clipped
    bool wireframe;           // otherwise the caller draws the edges as lines
    bool r16_textures;        // otherwise FORMAT_R16 has its low byte in red and high byte in green
    bool float_targets;       // otherwise a FORMAT_HDR_TARGET is 8-bit sRGB, and clips at 1
    bool unconverted_srgb;    // an sRGB attachment stores what is written; otherwise it encodes it
    size_t uniform_alignment; // of a uniform block's offset in its buffer, in bytes
} device_features;

// Uses the GL context that is current. Returns NULL and sets `error` if the context is too old.
render_device *kiln_device_create(const kiln_renderer_options *options, kiln_error *error);
void kiln_device_destroy(render_device *device); // accepts NULL

const kiln_device_caps *kiln_device_get_caps(const render_device *device);
const device_features *kiln_device_get_features(const render_device *device);

// Clears the driver's pending errors. Returns false, and describes the first, if there were any.
// `action` completes the sentence "the driver failed to ...".
bool kiln_device_check_errors(render_device *device, const char *action, kiln_error *error);

// ---- Formats

// The values below KILN_TEXEL_FORMAT_COUNT are the kiln_texel_format of a cooked texture.
typedef uint32_t device_format;
enum {
    FORMAT_RGBA8 = KILN_TEXELS_RGBA8,
    FORMAT_RGB8 = KILN_TEXEL_FORMAT_COUNT,
    FORMAT_R16,
    FORMAT_HDR_TARGET,
    FORMAT_DEPTH,
    FORMAT_DEPTH_STENCIL,
    // For texel buffers.
    FORMAT_R32UI,
    FORMAT_RGBA16I,
    FORMAT_RGBA32UI,
    FORMAT_RGBA32F,
    FORMAT_COUNT
};

bool kiln_device_supports_format(const render_device *device, kiln_texel_format format, bool srgb);

// ---- Buffers

typedef enum buffer_type {
    BUFFER_VERTICES,
    BUFFER_INDICES,
    BUFFER_UNIFORMS,
    BUFFER_TEXELS, // a vertex buffer that shaders can also read by index
} buffer_type;

typedef struct device_buffer_desc {
    buffer_type type;
    const void *data; // NULL leaves the contents undefined
    size_t size;
    device_format format; // for BUFFER_TEXELS
} device_buffer_desc;

typedef struct device_buffer {
    uint32_t id;
    uint32_t texture_id; // through which shaders read BUFFER_TEXELS
    device_format format;
} device_buffer;

device_buffer kiln_device_create_buffer(render_device *device, const device_buffer_desc *desc);
void kiln_device_destroy_buffer(render_device *device, device_buffer buffer);

// Gives the buffer new storage, so it does not wait for draw calls that read the old contents.
void kiln_device_replace_buffer(render_device *device, device_buffer buffer, const void *data,
                                size_t size);
void kiln_device_update_buffer(render_device *device, device_buffer buffer, size_t offset,
                               const void *data, size_t size);

// ---- Vertex arrays

typedef struct device_attribute {
    uint32_t format; // kiln_vertex_format, or VERTEX_FLOAT4
    uint32_t stride; // 0 if tightly packed
    size_t offset;
} device_attribute;

enum { VERTEX_FLOAT4 = KILN_VERTEX_FORMAT_COUNT };

typedef struct device_vertex_array_desc {
    device_buffer vertices, indices;
    device_attribute attributes[DEVICE_VERTEX_ATTRIBUTES]; // by shader location
} device_vertex_array_desc;

typedef struct device_vertex_array {
    uint32_t id;
} device_vertex_array;

device_vertex_array kiln_device_create_vertex_array(render_device *device,
                                                    const device_vertex_array_desc *desc);
void kiln_device_destroy_vertex_array(render_device *device, device_vertex_array array);

// Within a frame: makes the array's first `count` attributes read from another buffer.
void kiln_device_set_attributes(render_device *device, device_vertex_array array,
                                device_buffer vertices, const device_attribute *attributes,
                                uint32_t count);

// Within a frame: sets what shaders read for an attribute that the vertex array lacks.
void kiln_device_set_default_attribute(render_device *device, uint32_t location, kiln_vec4 value,
                                       bool is_integer);

// ---- Samplers and textures

typedef enum sampler_filter {
    FILTER_LINEAR,   // from the first mip level alone
    FILTER_BILINEAR, // from the nearest mip level
    FILTER_TRILINEAR,
    FILTER_NEAREST,
    FILTER_COUNT
} sampler_filter;

typedef enum sampler_wrap { WRAP_CLAMP, WRAP_REPEAT, WRAP_MIRROR, WRAP_COUNT } sampler_wrap;

typedef struct device_sampler_desc {
    sampler_filter filter;
    sampler_wrap wrap_u, wrap_v;
    bool anisotropic;    // ignored if the driver lacks it
    bool compares_depth; // for shadow maps
} device_sampler_desc;

typedef struct device_sampler {
    uint32_t id;
} device_sampler;

// The device owns the samplers, and creates each distinct one once.
device_sampler kiln_device_get_sampler(render_device *device, device_sampler_desc desc);

typedef enum texture_type {
    TEXTURE_2D,
    TEXTURE_CUBE,
    TEXTURE_3D,
    TEXTURE_ARRAY,
    TEXTURE_ATTACHMENT, // can be drawn into and copied from, but not sampled; allows MSAA
} texture_type;

typedef struct device_texture_desc {
    texture_type type;
    device_format format;
    bool srgb;
    uint32_t width, height;
    uint32_t depth;   // of a 3D texture, or the layers of an array
    uint32_t samples; // of a TEXTURE_ATTACHMENT
    // If this is set, the caller uploads every mip level with kiln_device_upload_mip. Otherwise
    // the texture has one level, which is filled from `data` unless that is NULL.
    uint32_t mip_count;
    const void *data;
    device_sampler_desc sampler;
} device_texture_desc;

typedef struct device_texture {
    uint32_t id;
    texture_type type;
    device_sampler sampler; // to sample it in another way, bind a copy with another sampler
} device_texture;

device_texture kiln_device_create_texture(render_device *device, const device_texture_desc *desc);
void kiln_device_destroy_texture(render_device *device, device_texture texture);

// `desc` is what the texture was created with. The rows of `data` are tightly packed.
void kiln_device_upload_mip(render_device *device, device_texture texture,
                            const device_texture_desc *desc, uint32_t mip, uint32_t face,
                            const void *data);

// ---- Shaders

typedef struct device_shader_source {
    const char *const *pieces;
    const int *lengths;
    int count;
} device_shader_source;

// Assigns a uniform block or a sampler uniform to a slot. Lists end with a NULL name, and names
// that the shader lacks are ignored.
typedef struct device_binding {
    const char *name;
    uint32_t slot;
} device_binding;

// The slots of the two uniforms that kiln_device_set_constants sets: an ivec4 and a vec4.
enum { CONSTANT_INTS, CONSTANT_FLOATS, CONSTANT_COUNT };

typedef struct device_shader_desc {
    device_shader_source vertex, fragment;
    const device_binding *blocks, *samplers, *constants;
    const char *const *captured; // the vertex outputs that kiln_device_capture stores, interleaved
    int captured_count;
} device_shader_desc;

// All but `id` is private to the back end.
typedef struct device_shader {
    uint32_t id;
    int32_t constant_locations[CONSTANT_COUNT], depth_bias_location;
    int32_t ints[4]; // the constants as last set
    kiln_vec4 floats;
} device_shader;

typedef struct device_shader_log {
    bool is_link_error; // otherwise a stage did not compile
    char text[400];
} device_shader_log;

// On failure, returns an id of 0 and fills in the driver's log.
device_shader kiln_device_create_shader(render_device *device, const device_shader_desc *desc,
                                        device_shader_log *log);
void kiln_device_destroy_shader(render_device *device, const device_shader *shader);

// ---- Framebuffers

// In pixels from the bottom left.
typedef struct device_rect {
    int x, y, width, height;
} device_rect;

typedef struct device_framebuffer_desc {
    device_texture colors[DEVICE_COLOR_ATTACHMENTS];
    device_texture depth; // a FORMAT_DEPTH_STENCIL attachment, or a FORMAT_DEPTH texture array
    uint32_t depth_layer;
} device_framebuffer_desc;

// The id is a GL name, so it can also be the host program's framebuffer, or 0 for the window's.
typedef struct device_framebuffer {
    uint32_t id;
} device_framebuffer;

// Returns an id of 0 if the driver cannot draw into these attachments. It does not own them.
device_framebuffer kiln_device_create_framebuffer(render_device *device,
                                                  const device_framebuffer_desc *desc);
void kiln_device_destroy_framebuffer(render_device *device, device_framebuffer framebuffer);

// Reads the first colour attachment as RGBA bytes, from the top row down.
void kiln_device_read_pixels(render_device *device, device_framebuffer framebuffer, int width,
                             int height, uint8_t *pixels);

// ---- Commands. All of these go between begin_frame and end_frame.

// Resets any GL state that the host program may have changed, and discards its pending errors.
void kiln_device_begin_frame(render_device *device);

// Leaves GL in the state that <kiln/render.h> promises.
void kiln_device_end_frame(render_device *device);

typedef struct device_pass {
    device_framebuffer framebuffer;
    device_rect viewport;
    const device_rect *scissor; // limits clears too, which the viewport does not; NULL for none
    const float *clear_color;   // RGBA for the first attachment; NULL keeps its contents
    bool clear_depth;           // to 1
    bool clear_stencil;         // to 0
} device_pass;

// A pass lasts until the next pass, a blit or the end of the frame.
void kiln_device_begin_pass(render_device *device, const device_pass *pass);

// A pipeline is a shader and a render state. Only what differs from the last one is sent to GL.
void kiln_device_apply_pipeline(render_device *device, const device_shader *shader,
                                const render_state *state);

// Sets the per-draw uniforms of the shader in the current pipeline.
void kiln_device_set_constants(render_device *device, device_shader *shader, const int32_t ints[4],
                               kiln_vec4 floats);

void kiln_device_bind_texture(render_device *device, uint32_t unit, device_texture texture);
void kiln_device_bind_texel_buffer(render_device *device, uint32_t unit, device_buffer buffer);
void kiln_device_bind_uniforms(render_device *device, uint32_t slot, device_buffer buffer,
                               size_t offset, size_t size);

typedef enum primitive_type {
    PRIMITIVE_TRIANGLES,
    PRIMITIVE_TRIANGLE_STRIP,
    PRIMITIVE_LINES,
    PRIMITIVE_POINTS,
} primitive_type;

typedef struct device_draw {
    device_vertex_array vertex_array; // none if the shader needs only the vertex index
    primitive_type primitive;
    uint32_t count, instances;
    uint32_t index_size; // 2 or 4 bytes, or 0 to draw without indices
    size_t index_offset; // in bytes
} device_draw;

void kiln_device_draw(render_device *device, const device_draw *draw);

// Runs the vertex shader on unindexed points, and stores its captured outputs in a range of a
// buffer (transform feedback). The render state must have `discards_primitives`.
void kiln_device_capture(render_device *device, const device_draw *draw, device_buffer buffer,
                         size_t offset, size_t size);

// Copies one colour attachment into the first of another framebuffer. It resolves MSAA if the sizes
// and formats are equal, and otherwise scales with a bilinear filter.
void kiln_device_blit(render_device *device, device_framebuffer source, uint32_t attachment,
                      device_rect source_rect, device_framebuffer destination,
                      device_rect destination_rect);

KILN_END_DECLS

#endif
