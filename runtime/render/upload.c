#include "runtime/render/renderer.h"

#include <string.h>

static void point_at_stream(const GladGLContext *gl, kiln_attribute attribute, kiln_stream stream) {
    // Positions and UVs arrive as whole numbers, and the shader applies the mesh's step.
    static const struct {
        GLint size;
        GLenum type;
        bool is_normalized, is_integer;
    } layouts[KILN_VERTEX_FORMAT_COUNT] = {
        [KILN_VERTEX_FLOAT2] = {2, GL_FLOAT, false, false},
        [KILN_VERTEX_FLOAT3] = {3, GL_FLOAT, false, false},
        [KILN_VERTEX_UNORM16X2] = {2, GL_UNSIGNED_SHORT, false, false},
        [KILN_VERTEX_UNORM16X4] = {4, GL_UNSIGNED_SHORT, false, false},
        [KILN_VERTEX_UINT16X4] = {4, GL_UNSIGNED_SHORT, false, true},
        [KILN_VERTEX_UINT32X2] = {2, GL_UNSIGNED_INT, false, true},
        [KILN_VERTEX_UNORM8X4] = {4, GL_UNSIGNED_BYTE, true, false},
        [KILN_VERTEX_OCTAHEDRAL16] = {2, GL_SHORT, true, false},
        [KILN_VERTEX_SNORM10X3_2] = {4, GL_INT_2_10_10_10_REV, true, false},
    };
    if (stream.format == KILN_VERTEX_ABSENT) return;
    gl->EnableVertexAttribArray(attribute);
    if (layouts[stream.format].is_integer)
        gl->VertexAttribIPointer(attribute, layouts[stream.format].size,
                                 layouts[stream.format].type, 0, buffer_offset(stream.offset));
    else
        gl->VertexAttribPointer(attribute, layouts[stream.format].size, layouts[stream.format].type,
                                layouts[stream.format].is_normalized, 0,
                                buffer_offset(stream.offset));
}

static void make_vertex_arrays(const GladGLContext *gl, kiln_gpu_asset *gpu) {
    size_t count = 2 * gpu->asset->meshes.count;
    gl->GenVertexArrays((GLsizei)count, gpu->vertex_arrays);
    gl->BindBuffer(GL_ARRAY_BUFFER, gpu->vertices.buffer);
    for (size_t i = 0; i < count; i++) {
        gl->BindVertexArray(gpu->vertex_arrays[i]);
        gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, gpu->indices);
        for (kiln_attribute a = 0; a < KILN_ATTRIBUTE_COUNT; a++)
            point_at_stream(gl, a, gpu->asset->meshes.items[i / 2].streams[a]);
    }
    gl->GenVertexArrays(1, &gpu->shadow_array);
    gl->BindVertexArray(gpu->shadow_array);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, gpu->shadow_indices);
    gl->BindVertexArray(0);
}

static void make_buffers(const GladGLContext *gl, kiln_gpu_asset *gpu) {
    const kiln_asset *asset = gpu->asset;
#define WHOLE(view) asset->view.items, asset->view.count * sizeof *asset->view.items
    gpu->vertices = kiln_make_buffer(gl, GL_R32UI, WHOLE(vertex_data));
    gpu->deltas = kiln_make_buffer(gl, GL_RGBA16I, WHOLE(deltas));
    gpu->shadow_faces = kiln_make_buffer(gl, GL_RGBA32UI, WHOLE(shadow_faces));
    gpu->indices = kiln_make_buffer(gl, GL_NONE, WHOLE(index_data)).buffer;
    gpu->shadow_indices = kiln_make_buffer(gl, GL_NONE, WHOLE(shadow_indices)).buffer;

    size_t stride = block_stride(gpu->renderer, sizeof(mesh_block));
    gpu->blocks = kiln_make_buffer(gl, GL_NONE, NULL, 2 * asset->meshes.count * stride).buffer;
    for (size_t i = 0; i < 2 * asset->meshes.count; i++) {
        const kiln_mesh *mesh = &asset->meshes.items[i / 2];
        mesh_block block = {.position_range =
                                i % 2 ? (kiln_vec4){0, 0, 0, 1}
                                      : extend(mesh->position_offset, mesh->position_step)};
        memcpy(block.uv_ranges, mesh->uv_ranges, sizeof block.uv_ranges);
        kiln_patch_buffer(gl, gpu->blocks, i * stride, &block, sizeof block);
    }
}

static bool upload_meshes(kiln_gpu_asset *gpu, kiln_error *error) {
    const kiln_asset *asset = gpu->asset;
    size_t limit = gpu->renderer->device.max_buffer_texels;
    if ((asset->shadows.count && asset->vertex_data.count / 4 > limit) ||
        2 * asset->deltas.count > limit)
        return kiln_fail(
            error, KILN_ERROR_DEVICE,
            "the model is too large for this driver, whose buffer textures hold %zu texels", limit);
    make_buffers(&gpu->renderer->gl, gpu);
    make_vertex_arrays(&gpu->renderer->gl, gpu);
    return true;
}

static void upload_emitters(kiln_gpu_asset *gpu) {
    const GladGLContext *gl = &gpu->renderer->gl;
    size_t stride = block_stride(gpu->renderer, sizeof(kiln_emitter));
    gpu->blocks = kiln_make_buffer(gl, GL_NONE, NULL, gpu->asset->emitters.count * stride).buffer;
    for (size_t i = 0; i < gpu->asset->emitters.count; i++)
        kiln_patch_buffer(gl, gpu->blocks, i * stride, &gpu->asset->emitters.items[i],
                          sizeof(kiln_emitter));
}

static bool fill(kiln_gpu_asset *gpu, const kiln_asset_source *source, kiln_error *error) {
    const kiln_asset *asset = gpu->asset;
    kiln_kind kind = asset->header->kind;
    if (kind != KILN_KIND_MODEL && asset->meshes.count)
        return kiln_fail(error, KILN_ERROR_DAMAGED, "the blob has meshes, and is no model");
    if (kind == KILN_KIND_MODEL && !upload_meshes(gpu, error)) return false;
    if (kind == KILN_KIND_TERRAIN && !kiln_upload_terrain(gpu, error)) return false;
    if (kind == KILN_KIND_EFFECT) upload_emitters(gpu);
    if (asset->occlusion.count) kiln_upload_occlusion(gpu);
    for (size_t i = 0; i < asset->textures.count; i++) {
        const kiln_texture *texture = &asset->textures.items[i];
        gpu->textures[i] = texture->flags & KILN_TEXTURE_REFERENCE
                               ? kiln_share_texture(gpu->renderer, source,
                                                    kiln_string(asset, texture->asset), error)
                               : kiln_upload_texture(gpu->renderer, asset, texture, error);
        if (!gpu->textures[i]) return false;
    }
    if (!(gpu->materials = kiln_material_set_create(gpu, error))) return false;
    GLenum problem = gpu->renderer->gl.GetError();
    return problem == GL_NO_ERROR ||
           kiln_fail(error, problem == GL_OUT_OF_MEMORY ? KILN_ERROR_MEMORY : KILN_ERROR_DEVICE,
                     "the driver refuses the asset, with GL error 0x%x", problem);
}

kiln_gpu_asset *kiln_upload(kiln_renderer *renderer, const kiln_asset *asset, kiln_error *error) {
    return kiln_upload_from(renderer, asset, NULL, error);
}

kiln_gpu_asset *kiln_upload_from(kiln_renderer *renderer, const kiln_asset *asset,
                                 const kiln_asset_source *source, kiln_error *error) {
    size_t names = asset->textures.count + 2 * asset->meshes.count;
    kiln_gpu_asset *gpu =
        kiln_allocate(&renderer->options.allocator,
                      sizeof *gpu + names * sizeof(GLuint) + kiln_pose_size(asset), error);
    if (!gpu) return NULL;
    *gpu = (kiln_gpu_asset){.renderer = renderer, .asset = asset, .textures = (GLuint *)(gpu + 1)};
    gpu->vertex_arrays = gpu->textures + asset->textures.count;
    gpu->rest = kiln_pose_make(asset, gpu->textures + names);
    if (fill(gpu, source, error)) return gpu;
    kiln_unload(gpu);
    return NULL;
}

void kiln_unload(kiln_gpu_asset *gpu) {
    if (!gpu) return;
    const GladGLContext *gl = &gpu->renderer->gl;
    kiln_material_set_destroy(gpu->materials);
    if (gpu->asset)
        gl->DeleteVertexArrays((GLsizei)(2 * gpu->asset->meshes.count), gpu->vertex_arrays);
    gl->DeleteVertexArrays(1, &gpu->shadow_array);
    gl->DeleteFramebuffers(1, &gpu->framebuffer);
    gl->DeleteTextures(1, &gpu->field);
    for (size_t i = 0; gpu->asset && i < gpu->asset->textures.count; i++) {
        if (gpu->asset->textures.items[i].flags & KILN_TEXTURE_REFERENCE)
            kiln_unshare_texture(gpu->renderer, gpu->textures[i]);
        else
            gl->DeleteTextures(1, &gpu->textures[i]);
    }
    gl->DeleteBuffers(3, (GLuint[]){gpu->indices, gpu->shadow_indices, gpu->blocks});
    kiln_delete_buffer(gl, gpu->vertices);
    kiln_delete_buffer(gl, gpu->deltas);
    kiln_delete_buffer(gl, gpu->shadow_faces);
    kiln_release(gpu->renderer->options.allocator, gpu);
}
