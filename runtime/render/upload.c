// Uploads an asset to the GPU, and unloads it.
#include "runtime/render/renderer.h"

#include <string.h>

device_vertex_array kiln_create_mesh_vertex_array(const kiln_gpu_asset *gpu, const kiln_mesh *mesh,
                                                  device_buffer indices) {
    device_vertex_array_desc desc = {.vertices = gpu->vertices, .indices = indices};
    for (kiln_attribute i = 0; i < KILN_ATTRIBUTE_COUNT; i++)
        desc.attributes[i] =
            (device_attribute){mesh->streams[i].format, 0, mesh->streams[i].offset};
    return kiln_device_create_vertex_array(gpu->renderer->device, &desc);
}

bool kiln_upload_edges(kiln_gpu_asset *gpu, kiln_error *error) {
    if (gpu->edge_indices.id) return true;
    const kiln_asset *asset = gpu->asset;
    size_t size = 2 * asset->index_data.count;
    uint8_t *edges = kiln_allocate(&gpu->renderer->options.allocator, size, error);
    if (!edges) return false;
    QUEUE_EACH(const kiln_mesh, mesh, asset->meshes) {
        const kiln_lod *lods = asset->lods.items + mesh->first_lod;
        for (const kiln_lod *lod = lods; lod < lods + mesh->lod_count; lod++)
            for (uint32_t p = 0; p < lod->part_count; p++) {
                const kiln_part *part = &asset->parts.items[lod->first_part + p];
                const uint8_t *indices = asset->index_data.items + part->index_offset;
                // Corners 0, 1 and 2 of a triangle become the lines 0-1, 1-2 and 2-0.
                for (size_t i = 0; i < (size_t)6 * (part->index_count / 3); i++)
                    memcpy(edges + (size_t)2 * part->index_offset + i * mesh->index_size,
                           indices + (i / 6 * 3 + (i % 6 + 1) / 2 % 3) * mesh->index_size,
                           mesh->index_size);
            }
    }
    gpu->edge_indices = kiln_device_create_buffer(
        gpu->renderer->device, &(device_buffer_desc){BUFFER_INDICES, edges, .size = size});
    kiln_release(gpu->renderer->options.allocator, edges);
    return true;
}

static void create_vertex_arrays(kiln_gpu_asset *gpu) {
    for (size_t i = 0; i < 2 * gpu->asset->meshes.count; i++)
        gpu->vertex_arrays[i] =
            kiln_create_mesh_vertex_array(gpu, &gpu->asset->meshes.items[i / 2], gpu->indices);
    gpu->shadow_array = kiln_device_create_vertex_array(
        gpu->renderer->device, &(device_vertex_array_desc){.indices = gpu->shadow_indices});
}

static void create_mesh_buffers(kiln_gpu_asset *gpu) {
    render_device *device = gpu->renderer->device;
    const kiln_asset *asset = gpu->asset;
#define UPLOAD(view, type, format)                                                                 \
    kiln_device_create_buffer(                                                                     \
        device, &(device_buffer_desc){type, asset->view.items,                                     \
                                      asset->view.count * sizeof *asset->view.items, format})
    gpu->vertices =
        UPLOAD(vertex_data, asset->shadows.count ? BUFFER_TEXELS : BUFFER_VERTICES, FORMAT_R32UI);
    gpu->deltas = UPLOAD(deltas, BUFFER_TEXELS, FORMAT_RGBA16I);
    gpu->shadow_faces = UPLOAD(shadow_faces, BUFFER_TEXELS, FORMAT_RGBA32UI);
    gpu->indices = UPLOAD(index_data, BUFFER_INDICES, 0);
    gpu->shadow_indices = UPLOAD(shadow_indices, BUFFER_INDICES, 0);

    size_t stride = block_stride(gpu->renderer, sizeof(mesh_block));
    gpu->blocks = kiln_device_create_buffer(
        device, &(device_buffer_desc){BUFFER_UNIFORMS, .size = 2 * asset->meshes.count * stride});
    for (size_t i = 0; i < 2 * asset->meshes.count; i++) {
        const kiln_mesh *mesh = &asset->meshes.items[i / 2];
        mesh_block block = {.position_range =
                                i % 2 ? (kiln_vec4){0, 0, 0, 1}
                                      : extend(mesh->position_offset, mesh->position_step)};
        memcpy(block.uv_ranges, mesh->uv_ranges, sizeof block.uv_ranges);
        kiln_device_update_buffer(device, gpu->blocks, i * stride, &block, sizeof block);
    }
}

static bool upload_meshes(kiln_gpu_asset *gpu, kiln_error *error) {
    const kiln_asset *asset = gpu->asset;
    size_t limit = gpu->renderer->caps.max_buffer_texels;
    if ((asset->shadows.count && asset->vertex_data.count / 4 > limit) ||
        2 * asset->deltas.count > limit)
        return kiln_fail(
            error, KILN_ERROR_DEVICE,
            "the model is too large for this driver, whose buffer textures hold %zu texels", limit);
    create_mesh_buffers(gpu);
    create_vertex_arrays(gpu);
    return true;
}

static void upload_emitters(kiln_gpu_asset *gpu) {
    render_device *device = gpu->renderer->device;
    size_t stride = block_stride(gpu->renderer, sizeof(kiln_emitter));
    gpu->blocks = kiln_device_create_buffer(
        device,
        &(device_buffer_desc){BUFFER_UNIFORMS, .size = gpu->asset->emitters.count * stride});
    for (size_t i = 0; i < gpu->asset->emitters.count; i++)
        kiln_device_update_buffer(device, gpu->blocks, i * stride, &gpu->asset->emitters.items[i],
                                  sizeof(kiln_emitter));
}

static bool upload_resources(kiln_gpu_asset *gpu, const kiln_asset_source *source,
                             kiln_error *error) {
    const kiln_asset *asset = gpu->asset;
    kiln_kind kind = asset->header->kind;
    kiln_device_check_errors(gpu->renderer->device, "", NULL); // discards the host's errors
    if (kind != KILN_KIND_MODEL && asset->meshes.count)
        return kiln_fail(error, KILN_ERROR_DAMAGED, "the blob has meshes, but is not a model");
    if (kind == KILN_KIND_MODEL && !upload_meshes(gpu, error)) return false;
    if (kind == KILN_KIND_TERRAIN && !kiln_upload_terrain(gpu, error)) return false;
    if (kind == KILN_KIND_EFFECT) upload_emitters(gpu);
    if (asset->occlusion.count) kiln_upload_occlusion(gpu);
    for (size_t i = 0; i < asset->textures.count; i++) {
        const kiln_texture *texture = &asset->textures.items[i];
        gpu->textures[i] =
            texture->flags & KILN_TEXTURE_REFERENCE
                ? kiln_acquire_shared_texture(gpu->renderer, source,
                                              kiln_string(asset, texture->asset), error)
                : kiln_upload_texture(gpu->renderer, asset, texture, error);
        if (!gpu->textures[i].id) return false;
    }
    if (!(gpu->materials = kiln_material_set_create(gpu, error))) return false;
    return kiln_device_check_errors(gpu->renderer->device, "upload the asset", error);
}

kiln_gpu_asset *kiln_upload(kiln_renderer *renderer, const kiln_asset *asset, kiln_error *error) {
    return kiln_upload_from(renderer, asset, NULL, error);
}

kiln_gpu_asset *kiln_upload_from(kiln_renderer *renderer, const kiln_asset *asset,
                                 const kiln_asset_source *source, kiln_error *error) {
    // One allocation holds the struct, its two arrays and the rest pose.
    size_t array_count = 2 * asset->meshes.count;
    size_t size = sizeof(kiln_gpu_asset) + asset->textures.count * sizeof(device_texture) +
                  array_count * sizeof(device_vertex_array);
    kiln_gpu_asset *gpu =
        kiln_allocate(&renderer->options.allocator, size + kiln_pose_size(asset), error);
    if (!gpu) return NULL;
    *gpu = (kiln_gpu_asset){
        .renderer = renderer, .asset = asset, .textures = (device_texture *)(gpu + 1)};
    gpu->vertex_arrays = (device_vertex_array *)(gpu->textures + asset->textures.count);
    gpu->rest = kiln_pose_make(asset, gpu->vertex_arrays + array_count);
    if (upload_resources(gpu, source, error)) return gpu;
    kiln_unload(gpu);
    return NULL;
}

void kiln_unload(kiln_gpu_asset *gpu) {
    if (!gpu) return;
    render_device *device = gpu->renderer->device;
    kiln_material_set_destroy(gpu->materials);
    for (size_t i = 0; gpu->asset && i < 2 * gpu->asset->meshes.count; i++)
        kiln_device_destroy_vertex_array(device, gpu->vertex_arrays[i]);
    kiln_device_destroy_vertex_array(device, gpu->shadow_array);
    kiln_device_destroy_framebuffer(device, gpu->framebuffer);
    kiln_device_destroy_texture(device, gpu->extra_texture);
    for (size_t i = 0; gpu->asset && i < gpu->asset->textures.count; i++) {
        if (gpu->asset->textures.items[i].flags & KILN_TEXTURE_REFERENCE)
            kiln_release_shared_texture(gpu->renderer, gpu->textures[i]);
        else
            kiln_device_destroy_texture(device, gpu->textures[i]);
    }
    const device_buffer buffers[] = {gpu->vertices, gpu->deltas,         gpu->shadow_faces,
                                     gpu->indices,  gpu->shadow_indices, gpu->edge_indices,
                                     gpu->blocks};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++)
        kiln_device_destroy_buffer(device, buffers[i]);
    kiln_release(gpu->renderer->options.allocator, gpu);
}
