// Terrains. Every patch is an instance of one grid, whose heights the vertex shader fetches.
#include "runtime/render/renderer.h"

static_assert(KILN_TERRAIN_PATCH == 16, "shaders/terrain.glsl has this as SIDE");

bool kiln_upload_terrain(kiln_gpu_asset *gpu, kiln_error *error) {
    const GladGLContext *gl = &gpu->renderer->gl;
    const kiln_terrain *terrain = gpu->asset->terrain.items;
    uint32_t most = gpu->renderer->device.max_texture_size;
    if (terrain->width > most || terrain->depth > most)
        return kiln_fail(error, KILN_ERROR_DEVICE,
                         "the terrain has %u x %u heights, and the driver's limit is %u a side",
                         terrain->width, terrain->depth, most);
    gpu->field = kiln_make_texture(gl, GL_TEXTURE_2D);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 2);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_R16, (GLsizei)terrain->width, (GLsizei)terrain->depth, 0,
                   GL_RED, GL_UNSIGNED_SHORT, gpu->asset->heights.items);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 4);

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
    gpu->blocks = kiln_make_buffer(gl, GL_NONE, &block, sizeof block).buffer;
    return true;
}

static feature_set bind_map(kiln_renderer *renderer, const kiln_gpu_asset *gpu, GLuint unit,
                            uint32_t texture) {
    if (texture == KILN_NONE) return 0;
    kiln_bind_texture(&renderer->state, unit, GL_TEXTURE_2D, gpu->textures[texture]);
    return MAP_FEATURE(unit);
}

static feature_set bind_maps(kiln_renderer *renderer, const kiln_gpu_asset *gpu, bool bumps) {
    const kiln_terrain *terrain = gpu->asset->terrain.items;
    bind_map(renderer, gpu, UNIT_BLEND, terrain->blend_map);
    bind_map(renderer, gpu, UNIT_SLOPES, terrain->normal_map);
    feature_set features = bind_map(renderer, gpu, UNIT_TINT, terrain->tint_map);
    for (GLuint i = 0; i < gpu->asset->terrain_layers.count; i++) {
        const kiln_terrain_layer *layer = &gpu->asset->terrain_layers.items[i];
        features |= bind_map(renderer, gpu, i, layer->texture);
        if (bumps)
            features |= bind_map(renderer, gpu, KILN_TERRAIN_MAX_LAYERS + i, layer->normal_map);
    }
    return features;
}

static void draw_patches(kiln_renderer *renderer, const pass *how, const entry *first,
                         GLint first_row, GLsizei count) {
    gl_state *state = &renderer->state;
    const kiln_gpu_asset *gpu = first->source->gpu;
    bool bumps = !(how->features & (FEATURE(GOURAUD) | FEATURE(FLAT))) && !how->eye->is_mirrored;
    feature_set maps = how->kind == PASS_DEPTH ? 0 : bind_maps(renderer, gpu, bumps);
    if (!kiln_use_program(renderer, PROGRAM_TERRAIN, how->features | maps, NULL)) return;
    kiln_set_call(renderer, (GLint[4]){first_row, kiln_lamp_call(renderer, how)}, (kiln_vec4){0});
    raster wanted = how->base;
    wanted.is_clockwise ^= first->source->is_mirrored;
    // Only the slopes that face away from the lamp cast. The rest could shadow only themselves, as
    // a coarse patch would wherever the finer normal map is lit.
    wanted.cull = how->kind == PASS_DEPTH ? GL_FRONT : GL_BACK;
    kiln_set_raster(state, &wanted);
    kiln_bind_texture(state, UNIT_HEIGHTS, GL_TEXTURE_2D, gpu->field);
    kiln_bind_block(state, BLOCK_OBJECT, gpu->blocks, 0, sizeof(terrain_block));
    kiln_bind_vertex_array(state, renderer->patch_array);
    kiln_draw_call(renderer, GL_TRIANGLES, KILN_TERRAIN_PATCH_INDICES, 2, 0, count);
}

static size_t select_patches(kiln_renderer *renderer, const pass *how, const item *it) {
    // The tolerance bounds the worst sample of a patch, and the normal map hides much of the rest.
    const float pixels_for_each_allowed = 4;
    kiln_affine to_own;
    if (!kiln_affine_invert(&it->world, &to_own)) return 0;
    kiln_vec4 planes[PLANE_COUNT];
    for (int i = 0; i < PLANE_COUNT; i++) {
        kiln_vec4 plane = how->eye->planes[i];
        kiln_vec3 normal = {plane.x, plane.y, plane.z};
        planes[i] = (kiln_vec4){kiln_dot(normal, kiln_affine_column(&it->world, 0)),
                                kiln_dot(normal, kiln_affine_column(&it->world, 1)),
                                kiln_dot(normal, kiln_affine_column(&it->world, 2)),
                                height_over(plane, kiln_affine_column(&it->world, 3))};
    }
    const camera *eye = &renderer->eye;
    float furthest = kiln_distance(eye->block.eye, kiln_bounds_centre(it->bounds)) +
                     kiln_distance(it->bounds.min, it->bounds.max) / 2;
    kiln_terrain_view view = {.eye = kiln_affine_point(&to_own, eye->block.eye),
                              .tolerance =
                                  pixels_for_each_allowed * renderer->frame.quality.lod_pixels *
                                  kiln_pixel_size(eye, furthest, renderer->rows) / furthest,
                              .planes = planes,
                              .plane_count = PLANE_COUNT};
    size_t count = kiln_terrain_select(it->gpu->asset, &view, renderer->patches.items,
                                       renderer->patches.capacity);
    if (count <= renderer->patches.capacity) return count;
    return QUEUE_RESERVE(renderer, renderer->patches, count)
               ? kiln_terrain_select(it->gpu->asset, &view, renderer->patches.items, count)
               : 0;
}

// They come last, in the order chosen, so that what stands on them has already hidden some.
void kiln_gather_terrains(kiln_renderer *renderer, const pass *how) {
    QUEUE_EACH(const item, it, renderer->terrains) {
        size_t count =
            kiln_pass_takes(renderer, how, it, it->bounds) ? select_patches(renderer, how, it) : 0;
        for (size_t i = 0; i < count; i++) {
            const kiln_terrain_patch *patch = &renderer->patches.items[i];
            kiln_bounds box = kiln_affine_bounds(&it->world, patch->bounds);
            entry *added = how->kind != PASS_ADDED || kiln_pass_takes(renderer, how, it, box)
                               ? kiln_add_entry(renderer, UINT64_MAX, 0)
                               : NULL;
            if (!added) continue;
            const float *edges = patch->edge_morphs;
            *added = (entry){draw_patches, it, .source = it,
                             .rows = {.world = it->world,
                                      .tint = {(float)patch->x, (float)patch->z, (float)patch->step,
                                               patch->morph},
                                      .extra = {edges[0], edges[1], edges[2], edges[3]}}};
            kiln_nearest_lamps(renderer, how, box, added->rows.lamps);
        }
    }
}
