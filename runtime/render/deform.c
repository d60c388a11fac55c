// GPU skinning and morphing. They usually run once a frame for each mesh, by transform feedback.
// Every pass then draws plain vertices, and shadow volumes read exactly the positions of the
// surface.
#include "runtime/render/renderer.h"

#include <string.h>

// Uploads the matrix palette: three rows for each joint (or for the one node of a mesh with no
// skin), and then a texel for each morph target. A dual-quaternion skin adds each joint's rotation
// and pivot. Even the smallest texel buffer holds over 13,000 joints.
static bool upload_palette(kiln_renderer *renderer, const mesh_item *item) {
    const kiln_mesh *mesh = item->mesh;
    size_t matrices = mesh->binding_count ? mesh->binding_count : 1,
           rotations = mesh->streams[KILN_ATTRIBUTE_DUAL_QUATERNION].format ? matrices : 0,
           first_rotation = 3 * matrices + mesh->target_count,
           count = first_rotation + 2 * rotations;
    if (!QUEUE_RESERVE(renderer, renderer->palette_rows, count)) return false;
    kiln_vec4 *rows = renderer->palette_rows.items;
    memcpy(rows,
           mesh->binding_count ? &item->pose->skin[mesh->first_binding]
                               : &item->pose->model[item->instance->node],
           matrices * sizeof(kiln_affine));
    for (uint32_t i = 0; i < mesh->target_count; i++) {
        const kiln_morph_target *target =
            &item->common.gpu->asset->morph_targets.items[mesh->first_target + i];
        float weight = kiln_morph_target_weight(target, item->pose->morphs[target->morph]);
        rows[3 * matrices + i] =
            (kiln_vec4){weight * target->position_step, weight * KILN_DELTA_NORMAL_STEP, 0, 0};
    }
    for (size_t i = 0; i < rotations; i++) {
        size_t binding = mesh->first_binding + i;
        kiln_quat q = kiln_skin_rotation(&item->pose->skin[binding]);
        rows[first_rotation + 2 * i] = (kiln_vec4){q.x, q.y, q.z, q.w};
        rows[first_rotation + 2 * i + 1] =
            extend(item->common.gpu->asset->bindings.items[binding].pivot, 0);
    }
    kiln_device_replace_buffer(renderer->device, renderer->palette, rows, count * sizeof *rows);
    kiln_set_constants(renderer, (int32_t[4]){(int32_t)(3 * matrices), (int32_t)first_rotation},
                       (kiln_vec4){0});
    return true;
}

void kiln_bind_mesh_block(kiln_renderer *renderer, const mesh_item *item, bool posed) {
    size_t index = (size_t)2 * item->instance->mesh + posed;
    kiln_device_bind_uniforms(renderer->device, BLOCK_OBJECT, item->common.gpu->blocks,
                              index * block_stride(renderer, sizeof(mesh_block)),
                              sizeof(mesh_block));
}

void kiln_deform(kiln_renderer *renderer, mesh_item *item, uint32_t vertex_count) {
    render_device *device = renderer->device;
    const kiln_mesh *mesh = item->mesh;
    if (!item->is_deformed || item->posed_count >= vertex_count) return;
    item->posed_count = vertex_count;
    feature_set features =
        FEATURE_IF(mesh->binding_count, SKINNED) | FEATURE_IF(mesh->target_count, MORPHED) |
        FEATURE_IF(mesh->streams[KILN_ATTRIBUTE_JOINTS1].format, EIGHT_JOINTS) |
        FEATURE_IF(mesh->streams[KILN_ATTRIBUTE_DUAL_QUATERNION].format, DUAL_QUATERNION);
    if (!kiln_apply_pipeline(renderer, PROGRAM_DEFORM, features, NULL,
                             &(render_state){.discards_primitives = true}) ||
        !upload_palette(renderer, item))
        return;
    const kiln_gpu_asset *gpu = item->common.gpu;
    kiln_bind_mesh_block(renderer, item, false);
    kiln_device_bind_texel_buffer(device, UNIT_BUFFER_A, renderer->palette);
    kiln_device_bind_texel_buffer(device, UNIT_BUFFER_B, gpu->deltas);
    device_draw draw = {gpu->vertex_arrays[(size_t)2 * item->instance->mesh], PRIMITIVE_POINTS,
                        vertex_count, .instances = 1};
    kiln_device_capture(device, &draw, renderer->posed, item->first_posed * sizeof(posed_vertex),
                        vertex_count * sizeof(posed_vertex));
    renderer->stats.draw_calls++;
    renderer->stats.instances++;
}

void kiln_allocate_posed_vertices(kiln_renderer *renderer) {
    size_t total = 0;
    QUEUE_EACH(mesh_item, item, renderer->meshes) {
        item->first_posed = total;
        total += item->is_deformed ? item->mesh->vertex_count : 0;
    }
    if (total <= renderer->posed_capacity) return;
    renderer->posed_capacity = total + total / 2;
    kiln_device_replace_buffer(renderer->device, renderer->posed, NULL,
                               renderer->posed_capacity * sizeof(posed_vertex));
}
