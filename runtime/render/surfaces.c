// Draws the submeshes of models with their materials.
#include "runtime/render/renderer.h"

#include <kiln/mesh.h>

enum { DEBUG_WIREFRAME = KILN_DEBUG_WEIGHTS + 1 };

// A tint with an alpha below 1 turns on alpha blending, even for an opaque material.
static blend_mode get_blend_mode(const kiln_renderer *renderer, const gpu_material *material,
                                 const draw_item *item) {
    if (renderer->debug_view.no_blending) return BLEND_NONE;
    if (material->blend == KILN_BLEND_ADD) return BLEND_ADD;
    if (material->blend == KILN_BLEND_MULTIPLY) return BLEND_MULTIPLY;
    return material->blend == KILN_BLEND_ALPHA || item->tint.w < 1 ? BLEND_ALPHA : BLEND_NONE;
}

// Leaves out the features that make no difference to this pass, so that more draw calls share a
// shader.
static feature_set get_features(const kiln_renderer *renderer, const render_pass *pass,
                                const gpu_material *material, const kiln_mesh *mesh) {
    const feature_set for_alpha_test = MAP_FEATURE(KILN_SLOT_COLOR) |
                                       MAP_FEATURE(KILN_SLOT_OPACITY) | FEATURE(CUTOUT) |
                                       FEATURE(MORE_UVS) | FEATURE(VERTEX_COLOR);
    feature_set material_features = material->features;
    uint32_t mode = pass->kind == PASS_WIREFRAME ? DEBUG_WIREFRAME : renderer->debug_view.mode;
    if (!mesh->streams[KILN_ATTRIBUTE_TANGENT].format ||
        pass->features & (FEATURE(GOURAUD) | FEATURE(FLAT)))
        material_features &= ~MAP_FEATURE(KILN_SLOT_NORMAL);
    if (renderer->debug_view.no_alpha_test || pass->kind == PASS_WIREFRAME)
        material_features &= ~FEATURE(CUTOUT);
    if (pass->kind == PASS_DEPTH)
        return pass->features |
               (material->shader                      ? material_features
                : material_features & FEATURE(CUTOUT) ? material_features & for_alpha_test
                                                      : 0);
    if (mode)
        material_features =
            (material_features & (for_alpha_test | MAP_FEATURE(KILN_SLOT_NORMAL))) |
            FEATURE(PAINTED) |
            FEATURE_IF(mode == KILN_DEBUG_NORMALS || mode == DEBUG_WIREFRAME, UNLIT);
    return pass->features | material_features;
}

// Makes the position, normal and tangent of a vertex array read the item's posed vertices.
static void bind_posed_vertices(kiln_renderer *renderer, const mesh_item *item,
                                device_vertex_array array) {
    const uint32_t stride = sizeof(posed_vertex);
    size_t start = item->first_posed * stride;
    const device_attribute attributes[] = {
        {KILN_VERTEX_FLOAT3, stride, start + offsetof(posed_vertex, position)},
        {KILN_VERTEX_FLOAT2, stride, start + offsetof(posed_vertex, normal)},
        {VERTEX_FLOAT4, stride, start + offsetof(posed_vertex, tangent)}};
    kiln_device_set_attributes(renderer->device, array, renderer->posed, attributes, 3);
}

// The wireframe on a device that has no such mode: draws each triangle's edges as lines.
static void draw_edges(kiln_renderer *renderer, const mesh_item *item, device_draw draw) {
    kiln_gpu_asset *gpu = (kiln_gpu_asset *)item->common.gpu;
    if (!kiln_upload_edges(gpu, kiln_frame_error(renderer))) return;
    draw.vertex_array = kiln_create_mesh_vertex_array(gpu, item->mesh, gpu->edge_indices);
    draw.primitive = PRIMITIVE_LINES;
    draw.count *= 2;
    draw.index_offset *= 2;
    if (item->is_deformed) bind_posed_vertices(renderer, item, draw.vertex_array);
    kiln_draw_call(renderer, &draw);
    kiln_device_destroy_vertex_array(renderer->device, draw.vertex_array);
}

// For joint weights, the shader needs the joint's index in the mesh's skin, or -1 if it has none.
static int32_t get_debug_subject(const kiln_debug_view *debug_view, const mesh_item *item) {
    if (debug_view->mode != KILN_DEBUG_WEIGHTS)
        return (int32_t)(debug_view->subject % KILN_MAX_UV_SETS);
    for (uint32_t i = 0; i < item->mesh->binding_count; i++)
        if (item->common.gpu->asset->bindings.items[item->mesh->first_binding + i].node ==
            debug_view->subject)
            return (int32_t)i;
    return -1;
}

static render_state get_render_state(const kiln_renderer *renderer, const render_pass *pass,
                                     const gpu_material *material, const draw_item *item) {
    static const uint8_t sides[] = {[KILN_CULL_BACK] = CULL_BACK, [KILN_CULL_FRONT] = CULL_FRONT};
    render_state state = pass->state;
    uint32_t culling = renderer->debug_view.culling;
    state.is_clockwise ^= item->is_mirrored;
    if (pass->kind == PASS_DEPTH) return state;
    state.cull = culling ? sides[culling % 4] : material->is_two_sided ? CULL_NONE : CULL_BACK;
    state.masked_channels = renderer->debug_view.masked_channels & 7;
    if (pass->kind == PASS_BLENDED)
        state.blend = get_blend_state(get_blend_mode(renderer, material, item));
    return state;
}

static void draw_parts(kiln_renderer *renderer, const render_pass *pass, const draw_packet *first,
                       int32_t first_instance, uint32_t count) {
    const mesh_item *item = (const mesh_item *)first->source;
    const gpu_material *material = first->material;
    const kiln_part *part = first->geometry;
    feature_set features = get_features(renderer, pass, material, item->mesh);
    render_state state = get_render_state(renderer, pass, material, &item->common);
    if (!kiln_apply_pipeline(renderer, PROGRAM_SURFACE, features, material, &state)) return;
    blend_mode blend =
        pass->kind == PASS_BLENDED ? get_blend_mode(renderer, material, &item->common) : BLEND_NONE;
    bool uses_alpha = blend != BLEND_NONE && material->blend >= KILN_BLEND_ALPHA;
    bool adds_fog_color = blend <= BLEND_ALPHA && pass->kind != PASS_ADDITIVE_LIGHT;
    int32_t mode =
        pass->kind == PASS_WIREFRAME ? DEBUG_WIREFRAME : (int32_t)renderer->debug_view.mode;
    kiln_set_constants(renderer,
                       (int32_t[]){first_instance, kiln_get_light_constant(renderer, pass), mode,
                                   get_debug_subject(&renderer->debug_view, item)},
                       (kiln_vec4){uses_alpha, adds_fog_color, 0, 0});
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        if (features & MAP_FEATURE(slot))
            kiln_device_bind_texture(renderer->device, slot, material->textures[slot]);
    kiln_device_bind_uniforms(renderer->device, BLOCK_MATERIAL, material->buffer, material->offset,
                              sizeof(material_block));
    kiln_bind_mesh_block(renderer, item, item->is_deformed);
    // A driver may lose an attribute's default value when another mesh supplies that attribute.
    if (features & FEATURE(VERTEX_COLOR) && !item->mesh->streams[KILN_ATTRIBUTE_COLOR].format)
        kiln_device_set_default_attribute(renderer->device, KILN_ATTRIBUTE_COLOR,
                                          (kiln_vec4){1, 1, 1, 1}, false);
    device_draw draw = {
        .vertex_array =
            item->common.gpu->vertex_arrays[(size_t)2 * item->instance->mesh + item->is_deformed],
        .count = part->index_count,
        .instances = count,
        .index_size = item->mesh->index_size,
        .index_offset = part->index_offset};
    if (features & FEATURE(KILN_EDGE_LINES)) {
        draw_edges(renderer, item, draw);
        return;
    }
    if (item->is_deformed) bind_posed_vertices(renderer, item, draw.vertex_array);
    kiln_draw_call(renderer, &draw);
}

static bool is_drawn_in_pass(const kiln_renderer *renderer, const render_pass *pass,
                             const gpu_material *material, const draw_item *item,
                             bool is_first_pass) {
    bool is_opaque = is_first_pass && get_blend_mode(renderer, material, item) == BLEND_NONE;
    switch (pass->kind) {
    case PASS_DEPTH: return is_first_pass && material->blend <= KILN_BLEND_CUTOUT;
    case PASS_BLENDED: return !is_opaque;
    case PASS_WIREFRAME: return is_first_pass;
    default: return is_opaque;
    }
}

// Blended packets sort back to front. The rest sort by shader, material and submesh, and then front
// to back. Alpha-tested ones come last, because they prevent the early depth test.
static void add_part(kiln_renderer *renderer, const render_pass *pass, mesh_item *item,
                     const kiln_part *part, const gpu_material *material) {
    const draw_item *common = &item->common;
    feature_set features = get_features(renderer, pass, material, item->mesh);
    if (pass->kind == PASS_ADDITIVE_LIGHT && features & FEATURE(UNLIT)) return;
    uint32_t distance = kiln_distance_sort_key(
        kiln_dot(kiln_subtract(kiln_bounds_centre(common->bounds), pass->eye->block.eye),
                 pass->eye->block.forward));
    uint64_t shader = ((features ^ material->shader_hash) * 0x9E3779B97F4A7C15u) >> 34 |
                      (features & FEATURE(CUTOUT) ? 1u << 31 : 0);
    uint64_t submesh =
        (uint64_t)(part - common->gpu->asset->parts.items) << 1 | common->is_mirrored;
    draw_packet *added =
        pass->kind == PASS_BLENDED
            ? kiln_add_packet(renderer, ~distance, 0)
            : kiln_add_packet(renderer, shader << 32 | material->serial, submesh << 32 | distance);
    if (!added) return;
    size_t batch_key = (item->is_deformed ? item->first_posed + 1 : 0) << 2 |
                       (size_t)(common->tint.w < 1) << 1 | common->is_mirrored;
    *added = (draw_packet){draw_parts, part,   material,
                           batch_key,  common, {.world = common->world, .tint = common->tint}};
    kiln_select_object_lights(renderer, pass, common->bounds, added->data.lights);
    kiln_deform(renderer, item,
                kiln_mesh_lod_vertex_count(common->gpu->asset, item->mesh, item->lod));
}

void kiln_gather_surfaces(kiln_renderer *renderer, const render_pass *pass) {
    QUEUE_EACH(mesh_item, item, renderer->meshes) {
        if (!kiln_pass_includes(renderer, pass, &item->common, item->common.bounds)) continue;
        const kiln_lod *lod = get_selected_lod(item);
        const kiln_part *parts = item->common.gpu->asset->parts.items + lod->first_part;
        for (const kiln_part *part = parts; part < parts + lod->part_count; part++) {
            const gpu_material *first = &item->materials->materials[part->material];
            for (const gpu_material *material = first; material; material = material->next_pass)
                if (is_drawn_in_pass(renderer, pass, material, &item->common, material == first))
                    add_part(renderer, pass, item, part, material);
        }
    }
}
