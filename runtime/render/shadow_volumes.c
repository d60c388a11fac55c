// Draws the stencil shadow volumes of models.
#include "runtime/render/renderer.h"

static void draw_volumes(kiln_renderer *renderer, const render_pass *pass, const draw_packet *first,
                         int32_t first_instance, uint32_t count) {
    const mesh_item *item = (const mesh_item *)first->source;
    const kiln_gpu_asset *gpu = item->common.gpu;
    const kiln_shadow_mesh *shadow = first->geometry;
    render_state state = pass->state;
    state.is_clockwise ^= item->common.is_mirrored;
    if (!kiln_apply_pipeline(renderer, PROGRAM_SHADOW_VOLUME, pass->features & FEATURE(GLOW), NULL,
                             &state))
        return;
    kiln_stream stream = item->mesh->streams[KILN_ATTRIBUTE_POSITION];
    size_t stride =
               item->is_deformed ? sizeof(posed_vertex) : kiln_vertex_format_size(stream.format),
           offset = item->is_deformed ? item->first_posed * stride : stream.offset;
    kiln_set_constants(renderer,
                       (int32_t[]){first_instance, (int32_t)pass->light,
                                   (int32_t)shadow->first_face, (int32_t)(offset / 4)},
                       (kiln_vec4){(float)stride / 4, 0, 0, 0});
    kiln_bind_mesh_block(renderer, item, item->is_deformed);
    kiln_device_bind_texel_buffer(renderer->device, UNIT_BUFFER_A,
                                  item->is_deformed ? renderer->posed : gpu->vertices);
    kiln_device_bind_texel_buffer(renderer->device, UNIT_BUFFER_B, gpu->shadow_faces);
    kiln_draw_call(renderer,
                   &(device_draw){gpu->shadow_array, PRIMITIVE_TRIANGLES, shadow->drawn_count,
                                  count, sizeof(uint32_t), shadow->first_index * sizeof(uint32_t)});
}

// A mesh that is entirely alpha-tested or blended casts no volume, which would look solid.
static bool has_opaque_part(const mesh_item *item, const kiln_lod *lod) {
    const kiln_part *parts = item->common.gpu->asset->parts.items + lod->first_part;
    for (uint32_t i = 0; i < lod->part_count; i++)
        if (item->materials->materials[parts[i].material].blend == KILN_BLEND_OPAQUE) return true;
    return false;
}

void kiln_gather_volumes(kiln_renderer *renderer, const render_pass *pass) {
    QUEUE_EACH(mesh_item, item, renderer->meshes) {
        const draw_item *common = &item->common;
        if (!kiln_pass_includes(renderer, pass, common, common->bounds)) continue;
        const kiln_shadow_mesh *shadow = kiln_mesh_shadow(common->gpu->asset, item->instance->mesh);
        const kiln_lod *lod = get_selected_lod(item);
        draw_packet *added = shadow && has_opaque_part(item, lod)
                                 ? kiln_add_packet(renderer, (uintptr_t)shadow, common->is_mirrored)
                                 : NULL;
        if (!added) continue;
        // The volume starts behind the surface by more than the simplification errors of both
        // meshes.
        float bias = item->max_scale *
                     (shadow->error + lod->error +
                      5e-4f * kiln_distance(item->mesh->bounds.min, item->mesh->bounds.max));
        *added = (draw_packet){
            draw_volumes,
            shadow,
            NULL,
            (item->is_deformed ? item->first_posed + 1 : 0) << 1 | common->is_mirrored,
            common,
            {.world = common->world, .extra = {bias, common->is_mirrored ? -1 : 1, 0, 0}}};
        // A shadow mesh with no error is made of LOD 0.
        kiln_deform(renderer, item,
                    shadow->error > 0
                        ? item->mesh->vertex_count
                        : kiln_mesh_lod_vertex_count(common->gpu->asset, item->mesh, 0));
    }
}
