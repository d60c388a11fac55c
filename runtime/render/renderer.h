// The renderer's internal types, and the functions that its files share.
//
// The kiln_draw functions queue draw items. For each view, each render pass turns the items that it
// needs into draw packets, sorts them, and draws each batch of packets with one instanced call.
#ifndef KILN_RENDERER_H
#define KILN_RENDERER_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/render/camera.h"
#include "runtime/render/gpu_asset.h"
#include "runtime/render/render_targets.h"

#include <kiln/mesh.h>
#include <kiln/sprite.h>
#include <kiln/terrain.h>

// A growable array that keeps its capacity from frame to frame.
#define QUEUE(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// Makes space for `extra` more items. Returns false, with the frame's error set, on failure.
#define QUEUE_RESERVE(renderer, queue, extra)                                                      \
    ((queue).capacity - (queue).count >= (size_t)(extra) ||                                        \
     kiln_grow_queue(renderer, (void **)&(queue).items, &(queue).capacity, (queue).count, extra,   \
                     sizeof *(queue).items))
#define QUEUE_PUSH(renderer, queue, ...)                                                           \
    (QUEUE_RESERVE(renderer, queue, 1) ? (void)((queue).items[(queue).count++] = (__VA_ARGS__))    \
                                       : (void)0)
#define QUEUE_EACH(type, item, queue)                                                              \
    for (type *item = (queue).items; item && item != (queue).items + (queue).count; item++)
bool kiln_grow_queue(kiln_renderer *renderer, void **items, size_t *capacity, size_t count,
                     size_t extra, size_t size);

// A queued mesh instance, terrain or particle effect.
typedef struct draw_item {
    const kiln_gpu_asset *gpu;
    kiln_affine world;  // the transform of a rigid mesh, and otherwise of the whole asset
    kiln_bounds bounds; // in world space
    kiln_vec4 tint;
    uint32_t layers;
    bool is_mirrored, casts_shadow;
} draw_item;

typedef struct mesh_item {
    draw_item common;
    const kiln_instance *instance;
    const kiln_mesh *mesh;
    const kiln_pose *pose;
    const kiln_material_set *materials;
    float max_scale; // from the mesh's units to the world's
    uint32_t forced_lod;
    uint32_t lod;         // for the current view
    uint32_t posed_count; // how many of its first vertices have been posed in this frame
    size_t first_posed;   // its first vertex in the buffer of posed vertices
    bool is_deformed;
} mesh_item;

// The LOD that a mesh had in one view, with what is needed to recognize it in the next frame.
typedef struct lod_selection {
    const kiln_mesh *mesh; // only compared, since it may have been freed
    uint32_t view, lod;
    kiln_vec3 center;
    float distance, max_error; // in world units
} lod_selection;

typedef QUEUE(lod_selection) lod_selection_queue;

typedef struct effect_item {
    draw_item common;
    double age, stop_age;
    kiln_vec3 velocity;
    uint32_t seed;
} effect_item;

// All passes of a view select LODs from the view's own camera, so they draw the same triangles.
typedef enum pass_kind {
    PASS_DEPTH,          // the casters of a shadow map
    PASS_OPAQUE,         // lit by everything except the lights that have shadow volumes
    PASS_ADDITIVE_LIGHT, // the opaque surfaces again, lit by one of those lights
    PASS_BLENDED,        // alpha-blended surfaces, lit by everything
    PASS_VOLUMES,        // the shadow volumes of one light
    PASS_WIREFRAME,
} pass_kind;

typedef struct render_pass {
    pass_kind kind;
    const camera *eye;
    uint32_t light; // an index into view_lights, for PASS_ADDITIVE_LIGHT and PASS_VOLUMES
    feature_set features;
    render_state state; // each draw call starts from this
} render_pass;

// Shaders write premultiplied alpha.
typedef enum blend_mode { BLEND_NONE, BLEND_ALPHA, BLEND_ADD, BLEND_MULTIPLY } blend_mode;

static inline blend_state get_blend_state(blend_mode mode) {
    return (blend_state){mode != BLEND_NONE, mode == BLEND_MULTIPLY ? FACTOR_DST_COLOR : FACTOR_ONE,
                         mode == BLEND_ADD ? FACTOR_ONE : FACTOR_ONE_MINUS_SRC_ALPHA, BLEND_OP_ADD};
}

typedef struct draw_packet draw_packet;

// Draws a batch of `count` packets, whose data starts at `first_instance` in the instance buffer.
typedef void packet_draw_function(kiln_renderer *renderer, const render_pass *pass,
                                  const draw_packet *first, int32_t first_instance, uint32_t count);

// One instance of a draw call. Packets share a batch if `draw` to `batch_key` are all equal.
struct draw_packet {
    packet_draw_function *draw;
    const void *geometry; // a submesh, a shadow mesh, a terrain, an emitter or a sprite's image
    const gpu_material *material;
    size_t batch_key;
    const draw_item *source;
    instance_data data;
};

typedef struct sort_key {
    uint64_t major, minor;
    size_t packet;
} sort_key;

// A compiled shader variant.
typedef struct program {
    shader_variant variant; // owns a copy of the custom text
    uint64_t custom_hash;
    device_shader shader;
    device_shader replacement; // during a reload
} program;

// The lights that affect a view. Directional lights come first, and those of them that have shadow
// volumes come after the first `base_directional_count`.
typedef struct view_lights {
    light_block blocks[MAX_LIGHTS];
    const kiln_light_desc *lights[MAX_LIGHTS];
    uint32_t count, directional_count, base_directional_count;
} view_lights;

typedef struct shadow_maps {
    device_texture texture;
    device_framebuffer framebuffers[MAX_SHADOW_LAYERS];
    uint32_t side, layer_count;
} shadow_maps;

typedef struct kiln_shared_texture kiln_shared_texture;

struct kiln_renderer {
    render_device *device;
    kiln_renderer_options options;
    kiln_device_caps caps;
    device_features device_features;
    uint32_t material_serial;
    kiln_shared_texture *shared_textures;

    kiln_shader_file shader_files[MAX_SHADER_FILES]; // owns the texts that were reloaded
    uint64_t last_reload_hash;
    QUEUE(program) programs;
    program *current;

    device_buffer blocks[BLOCK_OBJECT], line_buffer, patch_indices, palette, posed, instances;
    device_vertex_array line_array, patch_array;
    size_t posed_capacity;
    QUEUE(render_target) targets;
    render_target final; // the finished sRGB image
    shadow_maps shadows;

    // The current frame.
    kiln_frame frame; // with its defaults filled in
    kiln_debug_view debug_view;
    QUEUE(kiln_view) views;
    QUEUE(mesh_item) meshes;
    lod_selection_queue old_lods, new_lods; // of the last frame and of this one
    size_t next_old_lod;
    QUEUE(draw_item) terrains;
    QUEUE(effect_item) effects;
    QUEUE(kiln_light_desc) lights;
    QUEUE(line_vertex) lines;
    QUEUE(kiln_texture_preview) previews;
    QUEUE(kiln_sprite) sprites;
    feature_set features; // shared by all lit programs
    uint64_t frame_number;
    bool has_bloom;
    kiln_frame_stats stats, last_stats;
    kiln_error error; // the first of the frame

    // The current view.
    camera eye;
    uint32_t view_height;      // in pixels
    device_texture reflection; // the planar reflection for water, if it has an id
    view_lights view_lights;

    // The current pass.
    QUEUE(draw_packet) packets;
    QUEUE(sort_key) sort_keys, spare_keys;
    QUEUE(instance_data) sorted_instances;
    QUEUE(kiln_vec4) palette_rows;
    QUEUE(kiln_terrain_patch) patches;
};

// Where to report an error in a frame. Returns NULL after the first, so that the first is kept.
kiln_error *kiln_frame_error(kiln_renderer *renderer);

// The distance between consecutive uniform blocks of this size in a buffer.
static inline size_t block_stride(const kiln_renderer *renderer, size_t size) {
    size_t alignment = renderer->device_features.uniform_alignment;
    return (size + alignment - 1) / alignment * alignment;
}

// Fills one of the renderer's own uniform blocks, and binds it.
void kiln_set_uniform_block(kiln_renderer *renderer, uint32_t block, const void *data, size_t size);

// ---- programs.c

// Compiles the variant on its first use. Returns NULL and sets `error` if it does not compile.
program *kiln_find_program(kiln_renderer *renderer, shader_variant variant, uint64_t custom_hash,
                           kiln_error *error);

// Makes a shader variant and a render state current. `material` supplies a custom shader, and may
// be NULL. Returns false if the frame has an error.
bool kiln_apply_pipeline(kiln_renderer *renderer, program_kind kind, feature_set features,
                         const gpu_material *material, const render_state *state);

// Sets the uniforms `draw_ints` and `draw_floats` of the current shader.
static inline void kiln_set_constants(kiln_renderer *renderer, const int32_t ints[4],
                                      kiln_vec4 floats) {
    kiln_device_set_constants(renderer->device, &renderer->current->shader, ints, floats);
}

void kiln_destroy_programs(kiln_renderer *renderer);

// ---- batches.c

// Adds a packet to the pass, for the caller to fill in. Returns NULL if memory runs out.
draw_packet *kiln_add_packet(kiln_renderer *renderer, uint64_t major, uint64_t minor);

// Draws the pass's packets in the order of their sort keys, and removes them.
void kiln_draw_packets(kiln_renderer *renderer, const render_pass *pass);

// Issues a draw call, and counts it in the frame's statistics.
void kiln_draw_call(kiln_renderer *renderer, const device_draw *draw);

// Draw calls for shaders that compute their corners from the vertex index.
void kiln_draw_fullscreen_triangle(kiln_renderer *renderer);
void kiln_draw_quads(kiln_renderer *renderer, uint32_t count);

// A sort key that increases with distance.
uint32_t kiln_distance_sort_key(float distance);

// ---- Each of these adds draw packets to a pass.

void kiln_gather_surfaces(kiln_renderer *renderer, const render_pass *pass);
void kiln_gather_terrains(kiln_renderer *renderer, const render_pass *pass);
void kiln_gather_volumes(kiln_renderer *renderer, const render_pass *pass);
void kiln_gather_particles(kiln_renderer *renderer, const render_pass *pass);
void kiln_gather_water(kiln_renderer *renderer, const render_pass *pass);

// ---- items.c

// Culls an item, or the part of it in `box`, by layer, by light range and by frustum.
bool kiln_pass_includes(const kiln_renderer *renderer, const render_pass *pass,
                        const draw_item *item, kiln_bounds box);

// ---- lod_selection.c

// Sets the `lod` of every mesh item, for the current view. `view` is its index in the frame.
void kiln_select_lods(kiln_renderer *renderer, uint32_t view);

// Makes this frame's selections the last frame's.
void kiln_age_lod_selections(kiln_renderer *renderer);

static inline const kiln_lod *get_selected_lod(const mesh_item *item) {
    return &item->common.gpu->asset->lods.items[item->mesh->first_lod + item->lod];
}

// ---- deform.c

// Gives each skinned or morphed item a range in the buffer of posed vertices.
void kiln_allocate_posed_vertices(kiln_renderer *renderer);

// Skins and morphs an item's first `vertex_count` vertices, unless that has been done in this
// frame.
void kiln_deform(kiln_renderer *renderer, mesh_item *item, uint32_t vertex_count);

// Binds the mesh_block that decodes the mesh's stored vertices, or its posed ones.
void kiln_bind_mesh_block(kiln_renderer *renderer, const mesh_item *item, bool posed);

// ---- lights.c

// Fills view_lights with the lights that affect either camera. `second` may be NULL.
void kiln_select_view_lights(kiln_renderer *renderer, const camera *first, const camera *second);

// Writes 1 + the index of each point or spot light that should light an object.
void kiln_select_object_lights(const kiln_renderer *renderer, const render_pass *pass,
                               kiln_bounds box, uint8_t lights[MAX_OBJECT_LIGHTS]);

// The value of `draw_ints.y` for a lit shader; see shaders/lighting.glsl.
int32_t kiln_get_light_constant(const kiln_renderer *renderer, const render_pass *pass);

// ---- The other steps of a frame

void kiln_draw_shadow_maps(kiln_renderer *renderer);
void kiln_destroy_shadow_maps(kiln_renderer *renderer);

// Sets the environment_block and the shared shader features for the frame.
void kiln_set_environment(kiln_renderer *renderer);
void kiln_bind_lighting(kiln_renderer *renderer);
void kiln_draw_sky(kiln_renderer *renderer, const render_pass *pass);
void kiln_draw_ground(kiln_renderer *renderer, const render_pass *pass);

// Finds the plane of the first water surface that the view sees from above.
bool kiln_find_reflection_plane(const kiln_renderer *renderer, kiln_vec4 *plane);

void kiln_draw_view(kiln_renderer *renderer, const kiln_view *view);

// Applies bloom, tone mapping and anti-aliasing to a view's HDR image, and releases `scene`. The
// result goes to `viewport` in a public render target, or in the frame if `destination` is NULL.
void kiln_post_process(kiln_renderer *renderer, render_target scene,
                       const kiln_gpu_asset *destination, device_rect viewport);

void kiln_draw_lines(kiln_renderer *renderer, const render_pass *pass);
void kiln_draw_texture_previews(kiln_renderer *renderer);
void kiln_draw_sprites(kiln_renderer *renderer);

#endif
