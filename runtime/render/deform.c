// Skinning and morphing run at most once a frame, by transform feedback. Every pass then draws
// plain vertices, and shadow volumes read the very positions that the surface has.
#include "runtime/render/renderer.h"

#include <string.h>

// Three rows for each joint, or for the one node, and then a texel for each shape. They go in a
// buffer texture, which holds over 20,000 joints even at the least that GL 3.3 allows.
static bool send_palette(kiln_renderer *renderer, const mesh_item *it) {
    const kiln_mesh *mesh = it->mesh;
    size_t matrices = mesh->binding_count ? mesh->binding_count : 1,
           count = 3 * matrices + mesh->target_count;
    if (!QUEUE_RESERVE(renderer, renderer->palette_rows, count)) return false;
    kiln_vec4 *rows = renderer->palette_rows.items;
    memcpy(rows,
           mesh->binding_count ? &it->pose->skin[mesh->first_binding]
                               : &it->pose->model[it->instance->node],
           matrices * sizeof(kiln_affine));
    for (uint32_t i = 0; i < mesh->target_count; i++) {
        const kiln_morph_target *shape =
            &it->common.gpu->asset->morph_targets.items[mesh->first_target + i];
        float weight = kiln_morph_target_weight(shape, it->pose->morphs[shape->morph]);
        rows[3 * matrices + i] =
            (kiln_vec4){weight * shape->position_step, weight * KILN_DELTA_NORMAL_STEP, 0, 0};
    }
    kiln_fill_buffer(&renderer->gl, renderer->palette.buffer, rows, count * sizeof *rows);
    kiln_set_call(renderer, (GLint[4]){(GLint)(3 * matrices)}, (kiln_vec4){0});
    return true;
}

void kiln_bind_mesh_block(kiln_renderer *renderer, const mesh_item *it, bool posed) {
    size_t index = (size_t)2 * it->instance->mesh + posed;
    kiln_bind_block(&renderer->state, BLOCK_OBJECT, it->common.gpu->blocks,
                    index * block_stride(renderer, sizeof(mesh_block)), sizeof(mesh_block));
}

void kiln_deform(kiln_renderer *renderer, mesh_item *it) {
    const GladGLContext *gl = &renderer->gl;
    gl_state *state = &renderer->state;
    const kiln_mesh *mesh = it->mesh;
    if (!it->is_deformed || it->has_been_posed) return;
    it->has_been_posed = true;
    feature_set features = FEATURE_IF(mesh->binding_count, SKINNED) |
                           FEATURE_IF(mesh->target_count, MORPHED) |
                           FEATURE_IF(mesh->streams[KILN_ATTRIBUTE_JOINTS1].format, EIGHT_JOINTS);
    if (!kiln_use_program(renderer, PROGRAM_DEFORM, features, NULL) || !send_palette(renderer, it))
        return;
    kiln_set_raster(state, &(raster){.discards = true});
    kiln_bind_mesh_block(renderer, it, false);
    kiln_bind_texture(state, UNIT_BUFFER_A, GL_TEXTURE_BUFFER, renderer->palette.texture);
    kiln_bind_texture(state, UNIT_BUFFER_B, GL_TEXTURE_BUFFER, it->common.gpu->deltas.texture);
    kiln_bind_vertex_array(state, it->common.gpu->vertex_arrays[(size_t)2 * it->instance->mesh]);
    gl->BindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, renderer->posed.buffer,
                        (GLintptr)(it->first_posed * sizeof(posed_vertex)),
                        (GLsizeiptr)(mesh->vertex_count * sizeof(posed_vertex)));
    gl->BeginTransformFeedback(GL_POINTS);
    kiln_draw_call(renderer, GL_POINTS, mesh->vertex_count, 0, 0, 1);
    gl->EndTransformFeedback();
}

void kiln_place_posed_vertices(kiln_renderer *renderer) {
    size_t total = 0;
    QUEUE_EACH(mesh_item, it, renderer->meshes) {
        it->first_posed = total;
        total += it->is_deformed ? it->mesh->vertex_count : 0;
    }
    if (total <= renderer->posed_capacity) return;
    renderer->posed_capacity = total + total / 2;
    kiln_fill_buffer(&renderer->gl, renderer->posed.buffer, NULL,
                     renderer->posed_capacity * sizeof(posed_vertex));
}
