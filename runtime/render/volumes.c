// The shadow volumes of models.
#include "runtime/render/renderer.h"

static void draw_volumes(kiln_renderer *renderer, const pass *how, const entry *first,
                         GLint first_row, GLsizei count) {
    gl_state *state = &renderer->state;
    const mesh_item *it = (const mesh_item *)first->source;
    const kiln_gpu_asset *gpu = it->common.gpu;
    const kiln_shadow_mesh *shadow = first->thing;
    if (!kiln_use_program(renderer, PROGRAM_VOLUME, how->features & FEATURE(GLOW), NULL)) return;
    kiln_stream stream = it->mesh->streams[KILN_ATTRIBUTE_POSITION];
    size_t stride = it->is_deformed ? sizeof(posed_vertex) : kiln_vertex_format_size(stream.format),
           offset = it->is_deformed ? it->first_posed * stride : stream.offset;
    kiln_set_call(
        renderer,
        (GLint[]){first_row, (GLint)how->lamp, (GLint)shadow->first_face, (GLint)(offset / 4)},
        (kiln_vec4){(float)stride / 4, 0, 0, 0});
    raster wanted = how->base;
    wanted.is_clockwise ^= it->common.is_mirrored;
    kiln_set_raster(state, &wanted);
    kiln_bind_mesh_block(renderer, it, it->is_deformed);
    kiln_bind_texture(state, UNIT_BUFFER_A, GL_TEXTURE_BUFFER,
                      it->is_deformed ? renderer->posed.texture : gpu->vertices.texture);
    kiln_bind_texture(state, UNIT_BUFFER_B, GL_TEXTURE_BUFFER, gpu->shadow_faces.texture);
    kiln_bind_vertex_array(state, gpu->shadow_array);
    kiln_draw_call(renderer, GL_TRIANGLES, shadow->drawn_count, 4,
                   shadow->first_index * sizeof(uint32_t), count);
}

// A cut-out or a pane of glass would cast the shadow of a solid.
static bool has_solid_part(const mesh_item *it, const kiln_lod *lod) {
    const kiln_part *parts = it->common.gpu->asset->parts.items + lod->first_part;
    for (uint32_t i = 0; i < lod->part_count; i++)
        if (it->materials->materials[parts[i].material].blend == KILN_BLEND_OPAQUE) return true;
    return false;
}

void kiln_gather_volumes(kiln_renderer *renderer, const pass *how) {
    QUEUE_EACH(mesh_item, it, renderer->meshes) {
        const item *common = &it->common;
        if (!kiln_pass_takes(renderer, how, common, common->bounds)) continue;
        const kiln_shadow_mesh *shadow = kiln_mesh_shadow(common->gpu->asset, it->instance->mesh);
        const kiln_lod *lod = kiln_choose_lod(renderer, it);
        entry *added = shadow && has_solid_part(it, lod)
                           ? kiln_add_entry(renderer, (uintptr_t)shadow, common->is_mirrored)
                           : NULL;
        if (!added) continue;
        // The volume starts a little behind the surface, by more than either mesh strays from the
        // truth.
        float bias =
            it->stretch * (shadow->error + lod->error +
                           5e-4f * kiln_distance(it->mesh->bounds.min, it->mesh->bounds.max));
        *added =
            (entry){draw_volumes,
                    shadow,
                    NULL,
                    (it->is_deformed ? it->first_posed + 1 : 0) << 1 | common->is_mirrored,
                    common,
                    {.world = common->world, .extra = {bias, common->is_mirrored ? -1 : 1, 0, 0}}};
        kiln_deform(renderer, it);
    }
}
