#include "runtime/render/renderer.h"

#include <string.h>

object_block kiln_object_block(const item *it, bool posed) {
    const kiln_mesh *mesh = it->mesh;
    kiln_stream stream = mesh->streams[KILN_ATTRIBUTE_POSITION];
    const int32_t posed_words = sizeof(posed_vertex) / 4;
    object_block block = {.world = it->world,
                          .position_range = extend(mesh->position_offset, mesh->position_step),
                          .positions = {(int32_t)(stream.offset / 4),
                                        (int32_t)kiln_vertex_format_size(stream.format) / 4,
                                        stream.format != KILN_VERTEX_FLOAT3}};
    if (posed)
        block = (object_block){.world = it->world,
                               .position_range = {0, 0, 0, 1},
                               .positions = {(int32_t)it->first_posed * posed_words, posed_words}};
    memcpy(block.uv_ranges, mesh->uv_ranges, sizeof block.uv_ranges);
    return block;
}

static void bind_item(kiln_renderer *renderer, const item *it) {
    static const struct {
        GLint size;
        size_t offset;
    } posed[] = {{3, offsetof(posed_vertex, position)},
                 {2, offsetof(posed_vertex, normal)},
                 {4, offsetof(posed_vertex, tangent)}};
    const GladGLContext *gl = &renderer->gl;
    object_block object = kiln_object_block(it, it->is_deformed);
    kiln_set_block(renderer, BLOCK_OBJECT, &object, sizeof object);
    gl->FrontFace(it->is_mirrored ? GL_CW : GL_CCW);
    gl->BindVertexArray(it->gpu->vertex_arrays[(size_t)2 * it->instance->mesh + it->is_deformed]);
    gl->VertexAttrib4f(KILN_ATTRIBUTE_COLOR, 1, 1, 1, 1);
    if (!it->is_deformed) return;
    gl->BindBuffer(GL_ARRAY_BUFFER, renderer->posed.buffer);
    for (GLuint a = 0; a < 3; a++)
        gl->VertexAttribPointer(
            a, posed[a].size, GL_FLOAT, GL_FALSE, sizeof(posed_vertex),
            buffer_offset(it->first_posed * sizeof(posed_vertex) + posed[a].offset));
}

static uint32_t bind_maps(kiln_renderer *renderer, const item *it, const kiln_material *material) {
    uint32_t features = 0;
    for (kiln_slot slot = 0; slot < KILN_SLOT_DISPLACEMENT; slot++) {
        uint32_t texture = material->maps[slot].texture;
        if (texture == KILN_NONE ||
            (slot == KILN_SLOT_NORMAL && !it->mesh->streams[KILN_ATTRIBUTE_TANGENT].format))
            continue;
        kiln_bind_texture(&renderer->gl, slot, GL_TEXTURE_2D, it->gpu->textures[texture]);
        features |= 1u << slot;
    }
    return features;
}

static void draw_part(kiln_renderer *renderer, const item *it, const kiln_part *part,
                      uint32_t index, uint32_t features) {
    const GladGLContext *gl = &renderer->gl;
    const kiln_material *material = &it->gpu->asset->materials.items[index];
    if (material->shading == KILN_SHADING_UNLIT && !(features & FEATURE_AMBIENT)) return;
    if (material->shading == KILN_SHADING_UNLIT) features |= FEATURE_UNLIT;
    if (material->shading == KILN_SHADING_METAL_ROUGHNESS) features |= FEATURE_METAL_ROUGHNESS;
    if (material->blend == KILN_BLEND_CUTOUT) features |= FEATURE_CUTOUT;
    if (!kiln_use_program(renderer, PROGRAM_SURFACE, features | bind_maps(renderer, it, material)))
        return;
    gl->BindBufferRange(GL_UNIFORM_BUFFER, BLOCK_MATERIAL, it->gpu->materials,
                        (GLintptr)index * renderer->material_stride, sizeof(material_block));
    (material->flags & KILN_MATERIAL_TWO_SIDED ? gl->Disable : gl->Enable)(GL_CULL_FACE);
    gl->DrawElements(GL_TRIANGLES, (GLsizei)part->index_count,
                     it->mesh->index_size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                     buffer_offset(part->index_offset));
}

static void draw_ground(kiln_renderer *renderer, uint32_t light) {
    const GladGLContext *gl = &renderer->gl;
    if (!(renderer->frame.ground.radius > 0) || !kiln_use_program(renderer, PROGRAM_GROUND, light))
        return;
    gl->Enable(GL_BLEND);
    gl->BlendFunc(GL_ONE, light == FEATURE_AMBIENT ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    gl->Enable(GL_CULL_FACE);
    gl->FrontFace(GL_CCW);
    gl->BindVertexArray(renderer->empty_array);
    gl->DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void kiln_draw_opaque(kiln_renderer *renderer, uint32_t light) {
    uint32_t features =
        light | (light == FEATURE_AMBIENT ? kiln_bind_environment(renderer, true) : 0);
    for (size_t i = 0; i < renderer->items.count; i++) {
        const item *it = &renderer->items.items[i];
        const kiln_asset *asset = it->gpu->asset;
        bind_item(renderer, it);
        for (uint32_t p = 0; p < it->lod->part_count; p++) {
            const kiln_part *part = &asset->parts.items[it->lod->first_part + p];
            if (asset->materials.items[part->material].blend <= KILN_BLEND_CUTOUT)
                draw_part(renderer, it, part, part->material, features);
        }
    }
    draw_ground(renderer, light);
}

// The shader's colour is premultiplied.
static void draw_passes(kiln_renderer *renderer, const item *it, const kiln_part *part,
                        uint32_t features, bool *is_bound) {
    static const GLenum factors[KILN_BLEND_COUNT][2] = {{GL_ONE, GL_ZERO},
                                                        {GL_ONE, GL_ZERO},
                                                        {GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
                                                        {GL_ONE, GL_ONE},
                                                        {GL_DST_COLOR, GL_ONE_MINUS_SRC_ALPHA}};
    const kiln_material *materials = it->gpu->asset->materials.items;
    for (uint32_t m = part->material; m != KILN_NONE; m = materials[m].next_pass) {
        if (m == part->material && materials[m].blend <= KILN_BLEND_CUTOUT) continue;
        if (!*is_bound) bind_item(renderer, it);
        *is_bound = true;
        renderer->gl.BlendFunc(factors[materials[m].blend][0], factors[materials[m].blend][1]);
        draw_part(renderer, it, part, m, features);
    }
}

void kiln_draw_blended(kiln_renderer *renderer) {
    uint32_t features = FEATURE_AMBIENT | FEATURE_DIRECT | kiln_bind_environment(renderer, true);
    for (size_t i = renderer->items.count; i-- > 0;) {
        const item *it = &renderer->items.items[i];
        bool is_bound = false;
        for (uint32_t p = 0; p < it->lod->part_count; p++)
            draw_passes(renderer, it, &it->gpu->asset->parts.items[it->lod->first_part + p],
                        features, &is_bound);
    }
}
