// Skinning and morphing run once a frame, by transform feedback. Every pass then draws plain
// vertices, and shadow volumes read the very positions that the surface has.
#include "runtime/render/renderer.h"

#include <string.h>

// Three rows for each joint, or for the one node, and then a texel for each shape. They go in a
// buffer texture, which holds over 20,000 joints even at the least that GL 3.3 allows.
static bool send_palette(kiln_renderer *renderer, const item *it) {
    const kiln_mesh *mesh = it->mesh;
    size_t matrices = mesh->binding_count ? mesh->binding_count : 1,
           count = 3 * matrices + mesh->shape_count;
    if (!QUEUE_RESERVE(renderer, renderer->palette_rows, count)) return false;
    kiln_vec4 *rows = renderer->palette_rows.items;
    memcpy(rows,
           mesh->binding_count ? &it->pose->skin[mesh->first_binding]
                               : &it->pose->model[it->instance->node],
           matrices * sizeof(kiln_affine));
    for (uint32_t i = 0; i < mesh->shape_count; i++) {
        const kiln_shape *shape = &it->gpu->asset->shapes.items[mesh->first_shape + i];
        float weight = kiln_shape_weight(shape, it->pose->morphs[shape->morph]);
        rows[3 * matrices + i] =
            (kiln_vec4){weight * shape->position_step, weight * KILN_DELTA_NORMAL_STEP, 0, 0};
    }
    renderer->gl.BindBuffer(GL_TEXTURE_BUFFER, renderer->palette.buffer);
    renderer->gl.BufferData(GL_TEXTURE_BUFFER, (GLsizeiptr)(count * sizeof *rows), rows,
                            GL_STREAM_DRAW);

    object_block object = kiln_object_block(it, false);
    object.positions[3] = (int32_t)(3 * matrices);
    kiln_set_block(renderer, BLOCK_OBJECT, &object, sizeof object);
    return true;
}

static void deform(kiln_renderer *renderer, const item *it) {
    const GladGLContext *gl = &renderer->gl;
    const kiln_mesh *mesh = it->mesh;
    uint32_t features = (mesh->binding_count ? FEATURE_SKINNED : 0u) |
                        (mesh->shape_count ? FEATURE_MORPHED : 0u) |
                        (mesh->streams[KILN_ATTRIBUTE_JOINTS1].format ? FEATURE_EIGHT_JOINTS : 0u);
    if (!send_palette(renderer, it) || !kiln_use_program(renderer, PROGRAM_DEFORM, features))
        return;
    kiln_bind_texture(gl, UNIT_BUFFER_A, GL_TEXTURE_BUFFER, renderer->palette.texture);
    kiln_bind_texture(gl, UNIT_BUFFER_B, GL_TEXTURE_BUFFER, it->gpu->deltas.texture);
    gl->BindVertexArray(it->gpu->vertex_arrays[(size_t)2 * it->instance->mesh]);
    gl->BindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, renderer->posed.buffer,
                        (GLintptr)(it->first_posed * sizeof(posed_vertex)),
                        (GLsizeiptr)(mesh->vertex_count * sizeof(posed_vertex)));
    gl->BeginTransformFeedback(GL_POINTS);
    gl->DrawArrays(GL_POINTS, 0, (GLsizei)mesh->vertex_count);
    gl->EndTransformFeedback();
}

void kiln_deform_items(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    size_t total = 0;
    for (item *it = renderer->items.items; it && it < renderer->items.items + renderer->items.count;
         it++) {
        it->first_posed = total;
        total += it->is_deformed ? it->mesh->vertex_count : 0;
    }
    if (total == 0) return;
    if (total > renderer->posed_capacity) {
        renderer->posed_capacity = total + total / 2;
        kiln_delete_buffer(gl, renderer->posed);
        renderer->posed =
            kiln_make_buffer(gl, GL_R32UI, NULL, renderer->posed_capacity * sizeof(posed_vertex));
    }
    gl->Enable(GL_RASTERIZER_DISCARD);
    for (size_t i = 0; i < renderer->items.count; i++)
        if (renderer->items.items[i].is_deformed) deform(renderer, &renderer->items.items[i]);
    gl->Disable(GL_RASTERIZER_DISCARD);
}
