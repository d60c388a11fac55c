// What the renderer's files share.
#ifndef KILN_RENDERER_H
#define KILN_RENDERER_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <kiln/math.h>
#include <kiln/mesh.h>
#include <kiln/sprite.h>

#include <cglm/cglm.h>
#include <glad/gl.h>

// The location of each vertex attribute in the shaders is its kiln_attribute. Texture units are the
// material's slots, and then these.
enum { UNIT_SKY = KILN_SLOT_COUNT, UNIT_BUFFER_A, UNIT_BUFFER_B };

typedef enum program_kind {
    PROGRAM_SURFACE,
    PROGRAM_GROUND,
    PROGRAM_DEFORM,
    PROGRAM_SHADOW,
    PROGRAM_SKY,
    PROGRAM_LINES,
    PROGRAM_PICTURE,
    PROGRAM_PRESENT,
    PROGRAM_SPRITES,
} program_kind;

// Each becomes a #define. The lowest bits are the slots that have a map.
enum {
    FEATURE_AMBIENT = 1 << KILN_SLOT_COUNT, // all light but the sun's
    FEATURE_DIRECT = FEATURE_AMBIENT << 1,
    FEATURE_METAL_ROUGHNESS = FEATURE_AMBIENT << 2,
    FEATURE_UNLIT = FEATURE_AMBIENT << 3,
    FEATURE_CUTOUT = FEATURE_AMBIENT << 4,
    FEATURE_CUBEMAP = FEATURE_AMBIENT << 5,
    FEATURE_SKINNED = FEATURE_AMBIENT << 6,
    FEATURE_EIGHT_JOINTS = FEATURE_AMBIENT << 7,
    FEATURE_MORPHED = FEATURE_AMBIENT << 8,
};

// Uniform blocks, laid out as shaders/uniforms.glsl has them.
enum { BLOCK_FRAME, BLOCK_OBJECT, BLOCK_MATERIAL, BLOCK_COUNT };

typedef struct frame_block {
    float view_projection[16];
    kiln_vec4 eye, forward, right, up; // the last two reach the frame's edges at distance 1
    kiln_vec4 sun_direction, sun_color;
    kiln_vec4 irradiance[9];
    kiln_vec4 ground;
    kiln_vec4 sky_info; // the last prefiltered mip
} frame_block;

typedef struct object_block {
    kiln_affine world;
    kiln_vec4 position_range;
    kiln_uv_range uv_ranges[KILN_MAX_UV_SETS];
    int32_t positions[4]; // in 32-bit words: the first, the stride; whether 16-bit; the first face
    kiln_vec4 extra;      // a shadow's bias; a line's opacity; a picture's extent and kind
} object_block;

typedef struct map_block {
    kiln_vec4 u_row, v_row; // u_row.w is the UV set, and v_row.w is 1 to invert
    kiln_vec4 channel;      // picks one channel, or is zero for all
} map_block;

typedef struct material_block {
    kiln_vec4 color;
    kiln_vec4 specular; // and the shininess
    kiln_vec4 emissive; // and the normal scale
    kiln_vec4 surface;  // metallic, roughness, reflection, alpha cutoff
    kiln_vec4 options;  // 1 for: vertex colours, the colour map's alpha, blending
    map_block maps[KILN_SLOT_COUNT];
} material_block;

// What the deform shader writes for each vertex.
typedef struct posed_vertex {
    kiln_vec3 position;
    kiln_vec2 normal; // octahedral
    kiln_vec4 tangent;
} posed_vertex;

// A buffer that shaders can also read by index.
typedef struct gpu_buffer {
    GLuint buffer, texture;
} gpu_buffer;

struct kiln_gpu_asset {
    kiln_renderer *renderer;
    const kiln_asset *asset;
    kiln_pose rest;
    gpu_buffer vertices, deltas, shadow_faces;
    GLuint indices, shadow_indices, materials;
    GLuint *textures;
    GLuint *vertex_arrays; // two for each mesh: as stored, and as posed
};

// One instance of one drawing.
typedef struct item {
    const kiln_gpu_asset *gpu;
    const kiln_instance *instance;
    const kiln_mesh *mesh;
    const kiln_lod *lod;
    const kiln_pose *pose;
    kiln_affine world;  // of the mesh if it is rigid, and of the model if it is deformed
    float stretch;      // from the mesh's units to the world's
    float distance;     // from the eye
    size_t first_posed; // in the buffer of posed vertices
    bool is_deformed, is_mirrored, casts_shadow;
} item;

typedef struct line_end {
    kiln_vec3 position;
    uint8_t color[4];
} line_end;

typedef struct program {
    uint32_t key;
    GLuint name;
} program;

#define QUEUE(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef struct target {
    GLuint framebuffer, color, depth;
} target;

typedef struct kiln_shared_texture kiln_shared_texture;

struct kiln_renderer {
    GladGLContext gl;
    kiln_renderer_options options;
    GLint most_texture_side, most_buffer_texels, material_stride;
    QUEUE(program) programs;
    kiln_shared_texture *shared_textures;
    GLuint blocks[BLOCK_COUNT], empty_array, line_array, line_buffer;
    gpu_buffer palette, posed;
    size_t posed_capacity;
    target scene, resolved, final; // multisampled; linear; as it is shown
    uint32_t width, height;        // of the targets

    kiln_frame frame;
    frame_block camera;
    QUEUE(item) items;
    QUEUE(line_end) lines;
    QUEUE(kiln_sprite) sprites;
    QUEUE(kiln_vec4) palette_rows;
    const kiln_gpu_asset *picture;
    kiln_error fault; // the frame's first
};

// Room for `extra` more, or false with the renderer's fault set.
#define QUEUE_RESERVE(renderer, queue, extra)                                                      \
    kiln_grow(renderer, (void **)&(queue).items, &(queue).capacity, (queue).count, extra,          \
              sizeof *(queue).items)
bool kiln_grow(kiln_renderer *renderer, void **items, size_t *capacity, size_t count, size_t extra,
               size_t size);

// Where to report a fault in a frame: NULL once there has been one.
kiln_error *kiln_frame_fault(kiln_renderer *renderer);

// Compiles it if this is its first use. False, with the fault set, if the driver refuses it.
bool kiln_use_program(kiln_renderer *renderer, program_kind kind, uint32_t features);

// The text of each file in shaders/, by the build.
typedef struct kiln_shader_file {
    const char *name, *text;
} kiln_shader_file;
extern const kiln_shader_file kiln_shader_files[]; // ends in one with no name

gpu_buffer kiln_make_buffer(const GladGLContext *gl, GLenum format, const void *data, size_t size);
void kiln_delete_buffer(const GladGLContext *gl, gpu_buffer buffer);
void kiln_bind_texture(const GladGLContext *gl, GLuint unit, GLenum kind, GLuint texture);
void kiln_set_block(kiln_renderer *renderer, int block, const void *data, size_t size);

// 0, with an error, on failure.
GLuint kiln_upload_texture(kiln_renderer *renderer, const kiln_asset *asset,
                           const kiln_texture *texture, kiln_error *error);

// The same for the asset that a reference names, counting its users. `source` may be NULL.
GLuint kiln_share_texture(kiln_renderer *renderer, const kiln_asset_source *source,
                          const char *name, kiln_error *error);
void kiln_unshare_texture(kiln_renderer *renderer, GLuint name);

bool kiln_size_targets(kiln_renderer *renderer);
void kiln_delete_targets(kiln_renderer *renderer);
void kiln_present(kiln_renderer *renderer);

void kiln_set_camera(const kiln_frame *frame, frame_block *block);

// Binds the sky or its prefiltered twin, and returns the feature that says whether there is one.
uint32_t kiln_bind_environment(kiln_renderer *renderer, bool prefiltered);
void kiln_set_lighting(const kiln_frame *frame, frame_block *block);

// With the mesh's own ranges, or with those of its posed vertices.
object_block kiln_object_block(const item *it, bool posed);

// Skins and morphs every deformed item into the buffer of posed vertices.
void kiln_deform_items(kiln_renderer *renderer);

// Leaves the stencil non-zero where the sun is hidden.
void kiln_draw_shadow_volumes(kiln_renderer *renderer);

// Opaque surfaces and the ground, with FEATURE_AMBIENT or FEATURE_DIRECT.
void kiln_draw_opaque(kiln_renderer *renderer, uint32_t light);

// Blended surfaces and extra passes, from back to front.
void kiln_draw_blended(kiln_renderer *renderer);

void kiln_draw_sprites(kiln_renderer *renderer);
void kiln_draw_sky(kiln_renderer *renderer);
void kiln_draw_overlays(kiln_renderer *renderer);

// GL takes offsets into buffers as pointers.
static inline const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

static inline kiln_vec4 extend(kiln_vec3 v, float w) { return (kiln_vec4){v.x, v.y, v.z, w}; }

#endif
