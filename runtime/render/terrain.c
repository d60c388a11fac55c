// Draws terrains. Every patch is an instance of one grid, whose heights the vertex shader fetches.
#include "runtime/render/renderer.h"

static_assert(KILN_TERRAIN_PATCH == 16, "shaders/terrain.glsl has this as SIDE");

bool kiln_upload_terrain(kiln_gpu_asset *gpu, kiln_error *error) {
    render_device *device = gpu->renderer->device;
    const kiln_terrain *terrain = gpu->asset->terrain.items;
    uint32_t max_value = gpu->renderer->caps.max_texture_size;
    if (terrain->width > max_value || terrain->depth > max_value)
        return kiln_fail(error, KILN_ERROR_DEVICE,
                         "the terrain has %u x %u heights, and the driver's limit is %u a side",
                         terrain->width, terrain->depth, max_value);
    gpu->extra_texture = kiln_device_create_texture(
        device, &(device_texture_desc){.format = FORMAT_R16,
                                       .width = terrain->width,
                                       .height = terrain->depth,
                                       .data = gpu->asset->heights.items});

    const kiln_water *water = &terrain->water;
    terrain_block block = {extend(terrain->origin, 0),
                           extend(terrain->scale, 0),
                           {(int32_t)terrain->width - 1, (int32_t)terrain->depth - 1},
                           .water_color = extend(water->color, 1),
                           .water_level = water->level,
                           .clarity = water->clarity,
                           .waves = water->waves};
    for (size_t i = 0; i < gpu->asset->terrain_layers.count; i++) {
        const kiln_terrain_layer *layer = &gpu->asset->terrain_layers.items[i];
        block.layer_colors[i] = extend(layer->color, 1 / layer->tile);
        block.roughnesses[i] = layer->roughness;
    }
    gpu->blocks = kiln_device_create_buffer(
        device, &(device_buffer_desc){BUFFER_UNIFORMS, &block, .size = sizeof block});
    return true;
}

static feature_set bind_map(kiln_renderer *renderer, const kiln_gpu_asset *gpu, uint32_t unit,
                            uint32_t texture) {
    if (texture == KILN_NONE) return 0;
    kiln_device_bind_texture(renderer->device, unit, gpu->textures[texture]);
    return MAP_FEATURE(unit);
}

static feature_set bind_maps(kiln_renderer *renderer, const kiln_gpu_asset *gpu,
                             bool uses_normal_maps) {
    const kiln_terrain *terrain = gpu->asset->terrain.items;
    bind_map(renderer, gpu, UNIT_BLEND, terrain->blend_map);
    bind_map(renderer, gpu, UNIT_SLOPES, terrain->normal_map);
    feature_set features = bind_map(renderer, gpu, UNIT_TINT, terrain->tint_map);
    for (uint32_t i = 0; i < gpu->asset->terrain_layers.count; i++) {
        const kiln_terrain_layer *layer = &gpu->asset->terrain_layers.items[i];
        features |= bind_map(renderer, gpu, i, layer->texture);
        if (uses_normal_maps)
            features |= bind_map(renderer, gpu, KILN_TERRAIN_MAX_LAYERS + i, layer->normal_map);
    }
    return features;
}

static void draw_patches(kiln_renderer *renderer, const render_pass *pass, const draw_packet *first,
                         int32_t first_instance, uint32_t count) {
    const kiln_gpu_asset *gpu = first->source->gpu;
    bool uses_normal_maps =
        !(pass->features & (FEATURE(GOURAUD) | FEATURE(FLAT))) && !pass->eye->is_mirrored;
    feature_set maps = pass->kind == PASS_DEPTH ? 0 : bind_maps(renderer, gpu, uses_normal_maps);
    render_state state = pass->state;
    state.is_clockwise ^= first->source->is_mirrored;
    // Only back faces cast shadows. A coarse front face would shadow itself where the finer normal
    // map is lit.
    state.cull = pass->kind == PASS_DEPTH ? CULL_FRONT : CULL_BACK;
    if (!kiln_apply_pipeline(renderer, PROGRAM_TERRAIN, pass->features | maps, NULL, &state))
        return;
    kiln_set_constants(renderer,
                       (int32_t[4]){first_instance, kiln_get_light_constant(renderer, pass)},
                       (kiln_vec4){0});
    kiln_device_bind_texture(renderer->device, UNIT_HEIGHTS, gpu->extra_texture);
    kiln_device_bind_uniforms(renderer->device, BLOCK_OBJECT, gpu->blocks, 0,
                              sizeof(terrain_block));
    kiln_draw_call(renderer,
                   &(device_draw){renderer->patch_array, .count = KILN_TERRAIN_PATCH_INDICES,
                                  .instances = count, .index_size = 2});
}

static size_t select_patches(kiln_renderer *renderer, const render_pass *pass,
                             const draw_item *item) {
    // The tolerance bounds the worst sample of a patch, and the normal map hides much of the rest.
    const float tolerance_scale = 4;
    kiln_affine to_local;
    if (!kiln_affine_invert(&item->world, &to_local)) return 0;
    kiln_vec4 planes[PLANE_COUNT];
    for (int i = 0; i < PLANE_COUNT; i++) {
        kiln_vec4 plane = pass->eye->planes[i];
        kiln_vec3 normal = {plane.x, plane.y, plane.z};
        planes[i] = (kiln_vec4){kiln_dot(normal, kiln_affine_column(&item->world, 0)),
                                kiln_dot(normal, kiln_affine_column(&item->world, 1)),
                                kiln_dot(normal, kiln_affine_column(&item->world, 2)),
                                plane_distance(plane, kiln_affine_column(&item->world, 3))};
    }
    const camera *eye = &renderer->eye;
    float furthest = kiln_distance(eye->block.eye, kiln_bounds_centre(item->bounds)) +
                     kiln_distance(item->bounds.min, item->bounds.max) / 2;
    kiln_terrain_view view = {.eye = kiln_affine_point(&to_local, eye->block.eye),
                              .tolerance = tolerance_scale * renderer->frame.quality.lod_pixels *
                                           kiln_pixel_size(eye, furthest, renderer->view_height) /
                                           furthest,
                              .planes = planes,
                              .plane_count = PLANE_COUNT};
    size_t count = kiln_terrain_select(item->gpu->asset, &view, renderer->patches.items,
                                       renderer->patches.capacity);
    if (count <= renderer->patches.capacity) return count;
    return QUEUE_RESERVE(renderer, renderer->patches, count)
               ? kiln_terrain_select(item->gpu->asset, &view, renderer->patches.items, count)
               : 0;
}

// Patches are drawn last in their pass, so that the depth test rejects what models already cover.
void kiln_gather_terrains(kiln_renderer *renderer, const render_pass *pass) {
    QUEUE_EACH(const draw_item, item, renderer->terrains) {
        size_t count = kiln_pass_includes(renderer, pass, item, item->bounds)
                           ? select_patches(renderer, pass, item)
                           : 0;
        for (size_t i = 0; i < count; i++) {
            const kiln_terrain_patch *patch = &renderer->patches.items[i];
            kiln_bounds box = kiln_affine_bounds(&item->world, patch->bounds);
            draw_packet *added =
                pass->kind != PASS_ADDITIVE_LIGHT || kiln_pass_includes(renderer, pass, item, box)
                    ? kiln_add_packet(renderer, UINT64_MAX, 0)
                    : NULL;
            if (!added) continue;
            const float *edges = patch->edge_morphs;
            *added = (draw_packet){draw_patches, item, .source = item,
                                   .data = {.world = item->world,
                                            .tint = {(float)patch->x, (float)patch->z,
                                                     (float)patch->step, patch->morph},
                                            .extra = {edges[0], edges[1], edges[2], edges[3]}}};
            kiln_select_object_lights(renderer, pass, box, added->data.lights);
        }
    }
}
