// Creates and destroys the renderer, and the resources that all frames share.
#include "runtime/render/renderer.h"

#include <string.h>

// Returns where to report an error in this frame. Only the first error is kept, so after one it
// returns NULL, which kiln_fail ignores.
kiln_error *kiln_frame_error(kiln_renderer *renderer) {
    return renderer->error.code == KILN_OK ? &renderer->error : NULL;
}

// Reallocates a QUEUE, which is a dynamic array, so that `extra` more items of `size` bytes fit.
// Returns false if memory runs out.
bool kiln_grow_queue(kiln_renderer *renderer, void **items, size_t *capacity, size_t count,
                     size_t extra, size_t size) {
    size_t new_capacity = 2 * (count + extra);
    void *larger = kiln_allocate(&renderer->options.allocator, new_capacity * size,
                                 kiln_frame_error(renderer));
    if (!larger) return false;
    if (count) memcpy(larger, *items, count * size);
    kiln_release(renderer->options.allocator, *items);
    *items = larger;
    *capacity = new_capacity;
    return true;
}

// The renderer owns the uniform buffers of the binding slots before BLOCK_OBJECT: the view, the
// environment, the lights and the shadows. Assets own the others.
enum { OWNED_BLOCK_COUNT = BLOCK_OBJECT };

// A uniform buffer must be as large as shaders declare it, even if only part is used.
static const size_t BLOCK_SIZES[OWNED_BLOCK_COUNT] = {sizeof(view_block), sizeof(environment_block),
                                                      MAX_LIGHTS * sizeof(light_block),
                                                      MAX_SHADOW_TILES * sizeof(tile_block)};

void kiln_set_uniform_block(kiln_renderer *renderer, uint32_t block, const void *data,
                            size_t size) {
    kiln_device_replace_buffer(renderer->device, renderer->blocks[block], NULL, BLOCK_SIZES[block]);
    if (size) kiln_device_update_buffer(renderer->device, renderer->blocks[block], 0, data, size);
    kiln_device_bind_uniforms(renderer->device, block, renderer->blocks[block], 0,
                              BLOCK_SIZES[block]);
}

const kiln_device_caps *kiln_renderer_caps(const kiln_renderer *renderer) {
    return &renderer->caps;
}

static device_buffer create_texel_buffer(render_device *device, device_format format, size_t size) {
    return kiln_device_create_buffer(device,
                                     &(device_buffer_desc){BUFFER_TEXELS, NULL, size, format});
}

// Creates the uniform buffers, the buffers that grow during a frame, and the geometry for debug
// lines and terrain patches.
static void create_resources(kiln_renderer *renderer) {
    render_device *device = renderer->device;
    for (int i = 0; i < OWNED_BLOCK_COUNT; i++)
        renderer->blocks[i] = kiln_device_create_buffer(
            device, &(device_buffer_desc){BUFFER_UNIFORMS, .size = BLOCK_SIZES[i]});
    // `palette` holds the skinning matrices, and `posed` the vertices after skinning and morphing.
    renderer->palette = create_texel_buffer(device, FORMAT_RGBA32F, sizeof(kiln_vec4));
    renderer->posed = create_texel_buffer(device, FORMAT_R32UI, sizeof(posed_vertex));
    renderer->instances = create_texel_buffer(device, FORMAT_RGBA32UI, sizeof(instance_data));

    renderer->line_buffer =
        kiln_device_create_buffer(device, &(device_buffer_desc){.type = BUFFER_VERTICES});
    device_vertex_array_desc lines = {.vertices = renderer->line_buffer};
    lines.attributes[KILN_ATTRIBUTE_POSITION] = (device_attribute){
        KILN_VERTEX_FLOAT3, sizeof(line_vertex), offsetof(line_vertex, position)};
    lines.attributes[KILN_ATTRIBUTE_COLOR] =
        (device_attribute){KILN_VERTEX_UNORM8X4, sizeof(line_vertex), offsetof(line_vertex, color)};
    renderer->line_array = kiln_device_create_vertex_array(device, &lines);

    uint16_t indices[KILN_TERRAIN_PATCH_INDICES];
    kiln_terrain_indices(indices);
    renderer->patch_indices = kiln_device_create_buffer(
        device, &(device_buffer_desc){BUFFER_INDICES, indices, .size = sizeof indices});
    renderer->patch_array = kiln_device_create_vertex_array(
        device, &(device_vertex_array_desc){.indices = renderer->patch_indices});
}

kiln_renderer *kiln_renderer_create(const kiln_renderer_options *options, kiln_error *error) {
    if (!options || !options->find_function) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "the renderer needs `find_function`");
        return NULL;
    }
    kiln_renderer *renderer = kiln_allocate(&options->allocator, sizeof *renderer, error);
    if (!renderer) return NULL;
    renderer->options = *options;
    if (!(renderer->device = kiln_device_create(options, error))) {
        kiln_release(options->allocator, renderer);
        return NULL;
    }
    renderer->caps = *kiln_device_get_caps(renderer->device);
    renderer->device_features = *kiln_device_get_features(renderer->device);
    for (size_t i = 0; kiln_shader_files[i].name; i++)
        renderer->shader_files[i] = kiln_shader_files[i];
    create_resources(renderer);
    return renderer;
}

void kiln_renderer_destroy(kiln_renderer *r) {
    if (!r) return;
    kiln_destroy_programs(r);
    kiln_destroy_shadow_maps(r);
    kiln_release_target(r, r->final);
    QUEUE_EACH(render_target, target, r->targets) target->was_used = false;
    kiln_trim_targets(r);
    kiln_device_destroy_vertex_array(r->device, r->line_array);
    kiln_device_destroy_vertex_array(r->device, r->patch_array);
    for (int i = 0; i < OWNED_BLOCK_COUNT; i++) kiln_device_destroy_buffer(r->device, r->blocks[i]);
    const device_buffer buffers[] = {r->line_buffer, r->patch_indices, r->palette, r->posed,
                                     r->instances};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++)
        kiln_device_destroy_buffer(r->device, buffers[i]);
    kiln_device_destroy(r->device);
    void *blocks[] = {r->programs.items,
                      r->targets.items,
                      r->views.items,
                      r->meshes.items,
                      r->terrains.items,
                      r->effects.items,
                      r->lights.items,
                      r->lines.items,
                      r->previews.items,
                      r->sprites.items,
                      r->packets.items,
                      r->sort_keys.items,
                      r->spare_keys.items,
                      r->sorted_instances.items,
                      r->palette_rows.items,
                      r->patches.items,
                      r->old_lods.items,
                      r->new_lods.items,
                      r};
    kiln_allocator allocator = r->options.allocator;
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) kiln_release(allocator, blocks[i]);
}
