// The GPU resources of an uploaded asset.
#ifndef KILN_GPU_ASSET_H
#define KILN_GPU_ASSET_H

#include "runtime/device/device.h"
#include "runtime/render/bindings.h"
#include "runtime/render/blocks.h"
#include "runtime/shaders/source.h"

typedef struct gpu_material {
    device_texture textures[KILN_SLOT_COUNT]; // with an id of 0 for an empty slot
    device_buffer buffer;                     // holds its material_block, at `offset`
    uint32_t offset;
    uint32_t serial; // unique among all materials, for sorting
    feature_set features;
    kiln_blend blend;
    bool is_two_sided;
    const char *shader; // custom GLSL, or NULL
    uint64_t shader_hash;
    const struct gpu_material *next_pass;
} gpu_material;

struct kiln_material_set {
    const kiln_gpu_asset *model;
    device_buffer buffer;
    float bounds_margin; // the furthest that any of its shaders moves a vertex
    bool has_bloom;
    gpu_material materials[];
};

struct kiln_gpu_asset {
    kiln_renderer *renderer;
    const kiln_asset *asset; // NULL for a render target
    kiln_pose rest;
    device_buffer vertices, deltas, shadow_faces, indices, shadow_indices;
    device_buffer edge_indices; // created on demand, for a device that cannot draw wireframes
    // Two mesh_blocks for each mesh (as stored, and as posed); a terrain_block; or the emitters.
    device_buffer blocks;
    // A terrain's heights, a scene's ambient occlusion volume, or a render target's colour.
    device_texture extra_texture;
    device_texture *textures;
    device_vertex_array *vertex_arrays; // two for each mesh, in the order of its mesh_blocks
    device_vertex_array shadow_array;
    kiln_material_set *materials;
    device_framebuffer framebuffer; // of a render target
    uint32_t width, height;
};

// Returns an id of 0 and sets `error` on failure.
device_texture kiln_upload_texture(kiln_renderer *renderer, const kiln_asset *asset,
                                   const kiln_texture *texture, kiln_error *error);

// The same for a texture asset that is referred to by name. It is uploaded once and reference
// counted. Fails with an explanation if `source` is NULL.
device_texture kiln_acquire_shared_texture(kiln_renderer *renderer, const kiln_asset_source *source,
                                           const char *name, kiln_error *error);
void kiln_release_shared_texture(kiln_renderer *renderer, device_texture texture);

device_vertex_array kiln_create_mesh_vertex_array(const kiln_gpu_asset *gpu, const kiln_mesh *mesh,
                                                  device_buffer indices);

// Creates `edge_indices` if it is missing. It has two indices for each edge of each triangle, so a
// part's offset and count in it are twice those in `indices`.
bool kiln_upload_edges(kiln_gpu_asset *gpu, kiln_error *error);

bool kiln_upload_terrain(kiln_gpu_asset *gpu, kiln_error *error);
void kiln_upload_occlusion(kiln_gpu_asset *gpu);

#endif
