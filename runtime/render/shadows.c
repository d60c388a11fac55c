// Stencil shadow volumes, counted where they fail the depth test, so the camera may stand in one.
#include "runtime/render/renderer.h"

static void draw_volume(kiln_renderer *renderer, const item *it) {
    const GladGLContext *gl = &renderer->gl;
    const kiln_shadow *shadow = kiln_mesh_shadow(it->gpu->asset, it->instance->mesh);
    if (!shadow) return;
    object_block object = kiln_object_block(it, it->is_deformed);
    object.positions[3] = (int32_t)shadow->first_face;
    // The volume starts a little behind the surface, by more than either mesh strays from the
    // truth.
    object.extra.x =
        it->stretch * (shadow->error + it->lod->error +
                       5e-4f * kiln_distance(it->mesh->bounds.min, it->mesh->bounds.max));
    object.extra.y = it->is_mirrored ? -1 : 1;
    kiln_set_block(renderer, BLOCK_OBJECT, &object, sizeof object);
    kiln_bind_texture(gl, UNIT_BUFFER_A, GL_TEXTURE_BUFFER,
                      it->is_deformed ? renderer->posed.texture : it->gpu->vertices.texture);
    kiln_bind_texture(gl, UNIT_BUFFER_B, GL_TEXTURE_BUFFER, it->gpu->shadow_faces.texture);
    gl->FrontFace(it->is_mirrored ? GL_CW : GL_CCW);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, it->gpu->shadow_indices);
    gl->DrawElements(GL_TRIANGLES, (GLsizei)shadow->drawn_count, GL_UNSIGNED_INT,
                     buffer_offset(shadow->first_index * sizeof(uint32_t)));
}

void kiln_draw_shadow_volumes(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    if (!kiln_use_program(renderer, PROGRAM_SHADOW, 0)) return;
    gl->BindVertexArray(renderer->empty_array);
    gl->ColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    gl->Disable(GL_CULL_FACE);
    gl->Enable(GL_DEPTH_CLAMP);
    gl->DepthFunc(GL_LESS);
    gl->StencilFunc(GL_ALWAYS, 0, 0xFF);
    gl->StencilOpSeparate(GL_FRONT, GL_KEEP, GL_INCR_WRAP, GL_KEEP);
    gl->StencilOpSeparate(GL_BACK, GL_KEEP, GL_DECR_WRAP, GL_KEEP);
    for (size_t i = 0; i < renderer->items.count; i++)
        if (renderer->items.items[i].casts_shadow) draw_volume(renderer, &renderer->items.items[i]);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->Disable(GL_DEPTH_CLAMP);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
}
