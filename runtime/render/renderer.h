// What the renderer's files share.
//
// The kiln_draw functions queue items. For each view, a pass gathers what it needs of them into
// entries, sorts those, and draws each run of like entries with one call.
#ifndef KILN_RENDERER_H
#define KILN_RENDERER_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/render/camera.h"
#include "runtime/render/gpu_asset.h"
#include "runtime/render/targets.h"

#include <kiln/mesh.h>
#include <kiln/sprite.h>
#include <kiln/terrain.h>

#define QUEUE(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// Room for `extra` more, or false with the renderer's fault set.
#define QUEUE_RESERVE(renderer, queue, extra)                                                      \
    ((queue).capacity - (queue).count >= (size_t)(extra) ||                                        \
     kiln_grow(renderer, (void **)&(queue).items, &(queue).capacity, (queue).count, extra,         \
               sizeof *(queue).items))
#define QUEUE_PUSH(renderer, queue, ...)                                                           \
    (QUEUE_RESERVE(renderer, queue, 1) ? (void)((queue).items[(queue).count++] = (__VA_ARGS__))    \
                                       : (void)0)
#define QUEUE_EACH(type, item, queue)                                                              \
    for (type *item = (queue).items; item && item != (queue).items + (queue).count; item++)
bool kiln_grow(kiln_renderer *renderer, void **items, size_t *capacity, size_t count, size_t extra,
               size_t size);

// One instance of one drawing of a model, or one drawing of a terrain or an effect.
typedef struct item {
    const kiln_gpu_asset *gpu;
    kiln_affine world;  // of a rigid mesh, and otherwise of the asset
    kiln_bounds bounds; // in the world
    kiln_vec4 tint;
    uint32_t layers;
    bool is_mirrored, casts_shadow;
} item;

typedef struct mesh_item {
    item common;
    const kiln_instance *instance;
    const kiln_mesh *mesh;
    const kiln_pose *pose;
    const kiln_material_set *materials;
    float stretch; // from the mesh's units to the world's
    uint32_t forced_lod;
    size_t first_posed; // in the buffer of posed vertices
    bool is_deformed, has_been_posed;
} mesh_item;

typedef struct effect_item {
    item common;
    double age, stop_age;
    kiln_vec3 velocity;
    uint32_t seed;
} effect_item;

// How a pass draws. All passes of a view choose levels of detail as its own camera does, so that
// they agree on every surface.
typedef enum pass_kind {
    PASS_DEPTH,   // the casters of a shadow map
    PASS_OPAQUE,  // with all light but that of the lamps that have volumes
    PASS_ADDED,   // the opaque surfaces again, with one of those
    PASS_BLENDED, // with all light
    PASS_VOLUMES, // of one lamp
    PASS_WIRE,
} pass_kind;

typedef struct pass {
    pass_kind kind;
    const camera *eye;
    uint32_t lamp; // of the view's, for PASS_ADDED and PASS_VOLUMES
    feature_set features;
    raster base;
} pass;

typedef struct entry entry;

// Draws `count` entries that are alike, whose rows start at `first_row`.
typedef void entry_drawer(kiln_renderer *renderer, const pass *how, const entry *first,
                          GLint first_row, GLsizei count);

// Entries are alike if all from `draw` to `variety` is the same.
struct entry {
    entry_drawer *draw;
    const void *thing; // a part, a shadow mesh, a terrain or an emitter
    const gpu_material *material;
    size_t variety;
    const item *source;
    instance_rows rows;
};

// Where an entry comes in its pass.
typedef struct rank {
    uint64_t major, minor;
    size_t entry;
} rank;

typedef struct program {
    shader_variant variant; // with a copy of the custom text
    uint64_t custom_hash;
    GLuint name, replacement;
    GLint call_location, amounts_location;
    GLint call[4]; // as last set
    kiln_vec4 amounts;
} program;

// The lamps that a view sees: the directional ones first, and last of those the ones with volumes.
typedef struct view_lamps {
    lamp_block blocks[MAX_LAMPS];
    const kiln_light_desc *lamps[MAX_LAMPS];
    uint32_t count, sun_count, plain_sun_count;
} view_lamps;

typedef struct shadow_maps {
    GLuint texture, framebuffers[MAX_SHADOW_LAYERS];
    uint32_t side, layer_count;
} shadow_maps;

typedef struct kiln_shared_texture kiln_shared_texture;

struct kiln_renderer {
    GladGLContext gl;
    gl_state state;
    kiln_renderer_options options;
    kiln_device_caps device;
    size_t block_alignment;
    uint32_t material_serial;
    kiln_shared_texture *shared_textures;

    kiln_shader_file shader_files[MAX_SHADER_FILES]; // a text that is not Kiln's own is allocated
    uint64_t shaders_tried; // a digest of the texts that the last reload was given
    QUEUE(program) programs;
    program *current;

    GLuint blocks[BLOCK_OBJECT], empty_array, line_array, line_buffer, patch_array, patch_indices;
    gpu_buffer palette, posed, instances;
    size_t posed_capacity;
    QUEUE(target) targets;
    target final;
    shadow_maps shadows;

    // The frame.
    kiln_frame frame; // with its defaults filled in
    kiln_debug_view inspection;
    QUEUE(kiln_view) views;
    QUEUE(mesh_item) meshes;
    QUEUE(item) terrains;
    QUEUE(effect_item) effects;
    QUEUE(kiln_light_desc) lamps;
    QUEUE(line_end) lines;
    QUEUE(kiln_texture_preview) pictures;
    QUEUE(kiln_sprite) sprites;
    feature_set features; // that all lit programs share
    uint64_t frame_number;
    bool has_glow;
    kiln_frame_stats counts, last_counts;
    kiln_error fault; // the frame's first

    // The view.
    camera eye;
    uint32_t rows; // of its picture
    view_lamps lit;

    // The pass.
    QUEUE(entry) entries;
    QUEUE(rank) ranks, spare_ranks;
    QUEUE(instance_rows) sorted_rows;
    QUEUE(kiln_vec4) palette_rows;
    QUEUE(kiln_terrain_patch) patches;
};

// Where to report a fault in a frame: NULL once there has been one.
kiln_error *kiln_frame_fault(kiln_renderer *renderer);

// The distance from one block to the next in a buffer of them.
static inline size_t block_stride(const kiln_renderer *renderer, size_t size) {
    return (size + renderer->block_alignment - 1) / renderer->block_alignment *
           renderer->block_alignment;
}

// Fills one of the renderer's own blocks, and binds it.
void kiln_set_block(kiln_renderer *renderer, GLuint block, const void *data, size_t size);

// ---- programs.c

// Compiles it if this is its first use. NULL, with an error, if the driver refuses it.
program *kiln_find_program(kiln_renderer *renderer, shader_variant variant, uint64_t custom_hash,
                           kiln_error *error);

// `material` may be NULL. False, with the fault set, on failure.
bool kiln_use_program(kiln_renderer *renderer, program_kind kind, feature_set features,
                      const gpu_material *material);

// Sets the uniforms of those names in the program that is in use.
void kiln_set_call(kiln_renderer *renderer, const GLint call[4], kiln_vec4 amounts);
void kiln_delete_programs(kiln_renderer *renderer);

// ---- batches.c

// Adds an entry to the pass, for the caller to fill in. NULL if there is no memory.
entry *kiln_add_entry(kiln_renderer *renderer, uint64_t major, uint64_t minor);

// Draws the entries in the order of their ranks, and empties the pass.
void kiln_draw_entries(kiln_renderer *renderer, const pass *how);

// Of the bound vertex array. `index_size` is 0 for vertices in their own order.
void kiln_draw_call(kiln_renderer *renderer, GLenum mode, size_t count, uint32_t index_size,
                    size_t offset, GLsizei instances);

// A rank that rises with a distance.
uint32_t kiln_distance_rank(float distance);

// ---- Each of these adds entries to a pass.

void kiln_gather_surfaces(kiln_renderer *renderer, const pass *how);
void kiln_gather_terrains(kiln_renderer *renderer, const pass *how);
void kiln_gather_volumes(kiln_renderer *renderer, const pass *how);
void kiln_gather_particles(kiln_renderer *renderer, const pass *how);

// Whether a pass has any use for an item, or for the part of it in `box`.
bool kiln_pass_takes(const kiln_renderer *renderer, const pass *how, const item *it,
                     kiln_bounds box);

const kiln_lod *kiln_choose_lod(const kiln_renderer *renderer, const mesh_item *it);

// ---- deform.c

// Gives each deformed item its place in the buffer of posed vertices.
void kiln_place_posed_vertices(kiln_renderer *renderer);

// Skins and morphs an item, if it needs that and has not had it in this frame.
void kiln_deform(kiln_renderer *renderer, mesh_item *it);

// Binds the mesh_block of a mesh as it is stored, or as it is posed.
void kiln_bind_mesh_block(kiln_renderer *renderer, const mesh_item *it, bool posed);

// ---- lamps.c

// Those that either camera sees. The second may be NULL.
void kiln_choose_lamps(kiln_renderer *renderer, const camera *first, const camera *second);
void kiln_nearest_lamps(const kiln_renderer *renderer, const pass *how, kiln_bounds box,
                        uint8_t lamps[MAX_NEAR_LAMPS]);

// What `call.y` is for a lit program.
GLint kiln_lamp_call(const kiln_renderer *renderer, const pass *how);

// ---- The rest

void kiln_draw_shadow_maps(kiln_renderer *renderer);
void kiln_delete_shadow_maps(kiln_renderer *renderer);

// Sets the look_block and the shared features for the frame.
void kiln_set_look(kiln_renderer *renderer);
void kiln_bind_lighting(kiln_renderer *renderer);
void kiln_draw_sky(kiln_renderer *renderer, const pass *how);
void kiln_draw_ground(kiln_renderer *renderer, const pass *how);

// The plane of the first water that the view sees from above, if there is one.
bool kiln_find_mirror(const kiln_renderer *renderer, kiln_vec4 *plane);
void kiln_gather_water(kiln_renderer *renderer, const pass *how, GLuint mirrored_view);

void kiln_draw_view(kiln_renderer *renderer, const kiln_view *view);

// From a view's linear light to its place in the finished picture. It returns `light`.
void kiln_develop(kiln_renderer *renderer, target light, GLuint framebuffer, pixel_box box,
                  bool upside_down);

void kiln_draw_lines(kiln_renderer *renderer, const pass *how);
void kiln_draw_pictures(kiln_renderer *renderer);
void kiln_draw_sprites(kiln_renderer *renderer);

#endif
