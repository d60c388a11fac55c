// The surfaces of models.
#include "runtime/render/renderer.h"

enum { PAINT_WIRE = KILN_DEBUG_WEIGHTS + 1 };

// A material that fades with its drawing's tint blends, whatever it does otherwise.
static blending blending_of(const kiln_renderer *renderer, const gpu_material *material,
                            const item *it) {
    if (renderer->inspection.no_blending) return BLEND_NONE;
    if (material->blend == KILN_BLEND_ADD) return BLEND_ADD;
    if (material->blend == KILN_BLEND_MULTIPLY) return BLEND_MULTIPLY;
    return material->blend == KILN_BLEND_ALPHA || it->tint.w < 1 ? BLEND_OVER : BLEND_NONE;
}

// Without the features that make no difference, so that more draws share a program.
static feature_set features_of(const kiln_renderer *renderer, const pass *how,
                               const gpu_material *material, const kiln_mesh *mesh) {
    const feature_set for_cutting = MAP_FEATURE(KILN_SLOT_COLOR) | MAP_FEATURE(KILN_SLOT_OPACITY) |
                                    FEATURE(CUTOUT) | FEATURE(MORE_UVS) | FEATURE(VERTEX_COLOR);
    feature_set own = material->features;
    uint32_t paint = how->kind == PASS_WIRE ? PAINT_WIRE : renderer->inspection.mode;
    if (!mesh->streams[KILN_ATTRIBUTE_TANGENT].format ||
        how->features & (FEATURE(GOURAUD) | FEATURE(FLAT)))
        own &= ~MAP_FEATURE(KILN_SLOT_NORMAL);
    if (renderer->inspection.no_alpha_test || how->kind == PASS_WIRE) own &= ~FEATURE(CUTOUT);
    if (how->kind == PASS_DEPTH)
        return how->features | (material->shader        ? own
                                : own & FEATURE(CUTOUT) ? own & for_cutting
                                                        : 0);
    if (paint)
        own = (own & (for_cutting | MAP_FEATURE(KILN_SLOT_NORMAL))) | FEATURE(PAINTED) |
              FEATURE_IF(paint == KILN_DEBUG_NORMALS || paint == PAINT_WIRE, UNLIT);
    return how->features | own;
}

static void point_at_posed_vertices(kiln_renderer *renderer, const mesh_item *it) {
    static const struct {
        GLint size;
        size_t offset;
    } posed[] = {{3, offsetof(posed_vertex, position)},
                 {2, offsetof(posed_vertex, normal)},
                 {4, offsetof(posed_vertex, tangent)}};
    renderer->gl.BindBuffer(GL_ARRAY_BUFFER, renderer->posed.buffer);
    for (GLuint a = 0; a < 3; a++)
        renderer->gl.VertexAttribPointer(
            a, posed[a].size, GL_FLOAT, GL_FALSE, sizeof(posed_vertex),
            buffer_offset(it->first_posed * sizeof(posed_vertex) + posed[a].offset));
}

// For weights the shader needs the joint's binding, and -1 if the mesh has none.
static GLint subject_of(const kiln_debug_view *inspection, const mesh_item *it) {
    if (inspection->mode != KILN_DEBUG_WEIGHTS)
        return (GLint)(inspection->subject % KILN_MAX_UV_SETS);
    for (uint32_t i = 0; i < it->mesh->binding_count; i++)
        if (it->common.gpu->asset->bindings.items[it->mesh->first_binding + i].node ==
            inspection->subject)
            return (GLint)i;
    return -1;
}

static raster raster_of(const kiln_renderer *renderer, const pass *how,
                        const gpu_material *material, const item *it) {
    static const GLenum sides[] = {[KILN_CULL_BACK] = GL_BACK, [KILN_CULL_FRONT] = GL_FRONT};
    raster wanted = how->base;
    uint32_t culling = renderer->inspection.culling;
    wanted.is_clockwise ^= it->is_mirrored;
    if (how->kind == PASS_DEPTH) return wanted;
    wanted.cull = culling ? sides[culling % 4] : material->is_two_sided ? GL_NONE : GL_BACK;
    wanted.masked_channels = renderer->inspection.masked_channels & 7;
    if (how->kind == PASS_BLENDED) wanted.blend = blending_of(renderer, material, it);
    return wanted;
}

static void draw_parts(kiln_renderer *renderer, const pass *how, const entry *first,
                       GLint first_row, GLsizei count) {
    gl_state *state = &renderer->state;
    const mesh_item *it = (const mesh_item *)first->source;
    const gpu_material *material = first->material;
    const kiln_part *part = first->thing;
    feature_set features = features_of(renderer, how, material, it->mesh);
    if (!kiln_use_program(renderer, PROGRAM_SURFACE, features, material)) return;
    raster wanted = raster_of(renderer, how, material, &it->common);
    kiln_set_raster(state, &wanted);
    kiln_set_call(renderer,
                  (GLint[]){first_row, kiln_lamp_call(renderer, how),
                            how->kind == PASS_WIRE ? PAINT_WIRE : (GLint)renderer->inspection.mode,
                            subject_of(&renderer->inspection, it)},
                  (kiln_vec4){how->kind == PASS_BLENDED && wanted.blend &&
                                  material->blend >= KILN_BLEND_ALPHA,
                              wanted.blend <= BLEND_OVER, 0, 0});
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        if (features & MAP_FEATURE(slot))
            kiln_bind_texture(state, slot, GL_TEXTURE_2D, material->textures[slot]);
    kiln_bind_block(state, BLOCK_MATERIAL, material->buffer, material->offset,
                    sizeof(material_block));
    kiln_bind_mesh_block(renderer, it, it->is_deformed);
    kiln_bind_vertex_array(
        state, it->common.gpu->vertex_arrays[(size_t)2 * it->instance->mesh + it->is_deformed]);
    if (it->is_deformed) point_at_posed_vertices(renderer, it);
    if (features & FEATURE(VERTEX_COLOR) && !it->mesh->streams[KILN_ATTRIBUTE_COLOR].format)
        renderer->gl.VertexAttrib4f(KILN_ATTRIBUTE_COLOR, 1, 1, 1, 1);
    kiln_draw_call(renderer, GL_TRIANGLES, part->index_count, it->mesh->index_size,
                   part->index_offset, count);
}

static bool belongs_in(const kiln_renderer *renderer, const pass *how, const gpu_material *material,
                       const item *it, bool is_first_pass) {
    bool is_opaque = is_first_pass && blending_of(renderer, material, it) == BLEND_NONE;
    switch (how->kind) {
    case PASS_DEPTH: return is_first_pass && material->blend <= KILN_BLEND_CUTOUT;
    case PASS_BLENDED: return !is_opaque;
    case PASS_WIRE: return is_first_pass;
    default: return is_opaque;
    }
}

// Blended entries go from far to near. The rest go by program, material and part, and then from
// near to far. Cut-outs come last of those, since they cannot test depth early.
static void add_part(kiln_renderer *renderer, const pass *how, mesh_item *it, const kiln_part *part,
                     const gpu_material *material) {
    const item *common = &it->common;
    feature_set features = features_of(renderer, how, material, it->mesh);
    if (how->kind == PASS_ADDED && features & FEATURE(UNLIT)) return;
    uint32_t distance = kiln_distance_rank(
        kiln_dot(kiln_subtract(kiln_bounds_centre(common->bounds), how->eye->block.eye),
                 how->eye->block.forward));
    uint64_t shader = ((features ^ material->shader_hash) * 0x9E3779B97F4A7C15u) >> 34 |
                      (features & FEATURE(CUTOUT) ? 1u << 31 : 0);
    uint64_t shape = (uint64_t)(part - common->gpu->asset->parts.items) << 1 | common->is_mirrored;
    entry *added =
        how->kind == PASS_BLENDED
            ? kiln_add_entry(renderer, ~distance, 0)
            : kiln_add_entry(renderer, shader << 32 | material->serial, shape << 32 | distance);
    if (!added) return;
    size_t variety = (it->is_deformed ? it->first_posed + 1 : 0) << 2 |
                     (size_t)(common->tint.w < 1) << 1 | common->is_mirrored;
    *added = (entry){draw_parts, part,   material,
                     variety,    common, {.world = common->world, .tint = common->tint}};
    kiln_nearest_lamps(renderer, how, common->bounds, added->rows.lamps);
    kiln_deform(renderer, it);
}

void kiln_gather_surfaces(kiln_renderer *renderer, const pass *how) {
    QUEUE_EACH(mesh_item, it, renderer->meshes) {
        if (!kiln_pass_takes(renderer, how, &it->common, it->common.bounds)) continue;
        const kiln_lod *lod = kiln_choose_lod(renderer, it);
        const kiln_part *parts = it->common.gpu->asset->parts.items + lod->first_part;
        for (const kiln_part *part = parts; part < parts + lod->part_count; part++) {
            const gpu_material *first = &it->materials->materials[part->material];
            for (const gpu_material *material = first; material; material = material->next_pass)
                if (belongs_in(renderer, how, material, &it->common, material == first))
                    add_part(renderer, how, it, part, material);
        }
    }
}
