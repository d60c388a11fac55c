// What an upload leaves on the GPU.
#ifndef KILN_GPU_ASSET_H
#define KILN_GPU_ASSET_H

#include "runtime/render/blocks.h"
#include "runtime/render/gl_state.h"
#include "runtime/shaders/source.h"

// A buffer that shaders can also read by index.
typedef struct gpu_buffer {
    GLuint buffer, texture;
} gpu_buffer;

typedef struct gpu_material {
    GLuint textures[KILN_SLOT_COUNT]; // 0 for an empty slot
    GLuint buffer;                    // of its material_block
    uint32_t offset;
    uint32_t serial; // tells it from all others, for sorting
    feature_set features;
    kiln_blend blend;
    bool is_two_sided;
    const char *shader; // or NULL
    uint64_t shader_hash;
    const struct gpu_material *next_pass;
} gpu_material;

struct kiln_material_set {
    const kiln_gpu_asset *model;
    GLuint buffer;
    float reach; // the furthest that any of its shaders moves a vertex
    bool glows;
    gpu_material materials[];
};

struct kiln_gpu_asset {
    kiln_renderer *renderer;
    const kiln_asset *asset; // NULL for a canvas
    kiln_pose rest;
    gpu_buffer vertices, deltas, shadow_faces;
    GLuint indices, shadow_indices;
    // A mesh_block for each mesh, as stored and as posed; a terrain_block; or each kiln_emitter.
    GLuint blocks;
    GLuint field; // a terrain's heights, or a scene's occlusion
    GLuint *textures;
    GLuint *vertex_arrays; // two for each mesh, as its blocks
    GLuint shadow_array;
    kiln_material_set *materials;
    GLuint framebuffer; // of a canvas
    uint32_t width, height;
};

gpu_buffer kiln_make_buffer(const GladGLContext *gl, GLenum format, const void *data, size_t size);
void kiln_delete_buffer(const GladGLContext *gl, gpu_buffer buffer);

// Replaces all that a buffer holds, without waiting for draw calls that still read it.
void kiln_fill_buffer(const GladGLContext *gl, GLuint buffer, const void *data, size_t size);
void kiln_patch_buffer(const GladGLContext *gl, GLuint buffer, size_t offset, const void *data,
                       size_t size);

// A texture of one mip that is clamped, and is left bound to the active unit.
GLuint kiln_make_texture(const GladGLContext *gl, GLenum kind);

// 0, with an error, on failure.
GLuint kiln_upload_texture(kiln_renderer *renderer, const kiln_asset *asset,
                           const kiln_texture *texture, kiln_error *error);

// The same for the asset that a reference names, counting its users. `source` may be NULL.
GLuint kiln_share_texture(kiln_renderer *renderer, const kiln_asset_source *source,
                          const char *name, kiln_error *error);
void kiln_unshare_texture(kiln_renderer *renderer, GLuint name);

bool kiln_upload_terrain(kiln_gpu_asset *gpu, kiln_error *error);
void kiln_upload_occlusion(kiln_gpu_asset *gpu);

// GL takes offsets into buffers as pointers.
static inline const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

#endif
