// Writing a cooked texture as an image file, to show what a game gets.
#include "pipeline/texture/texture.h"

#include "formats/texel_formats.h"
#include "pipeline/base/open_pack.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/cube/cube.h"
#include "pipeline/texture/decode.h"
#include "pipeline/texture/normal_map.h"
#include "pipeline/texture/transfer.h"
#include "pipeline/texture/write/write.h"

typedef struct export_task {
    const kiln_texture *texture;
    const uint8_t *texels;
    uint32_t mip;
    image_buffer output;
} export_task;

// A PNG holds colours with the sRGB curve, and an EXR without. Other roles are numbers in both.
static void convert_for_export(const export_task *task, float4 *texels, uint32_t count) {
    uint32_t role = task->texture->role;
    bool has_curve = task->texture->flags & KILN_TEXTURE_SRGB,
         to_exr = task->output.depth == DEPTH_FLOAT;
    if (role == KILN_ROLE_NORMAL || role == KILN_ROLE_HEIGHT)
        for (uint32_t i = 0; i < count; i++) texels[i] = normal_with_z(texels[i]);
    else if (to_exr && has_curve)
        srgb_decode(texels, count);
    else if (!to_exr && !has_curve && role != KILN_ROLE_DATA)
        srgb_encode(texels, count);

    if (!to_exr || !(task->texture->flags & (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND)))
        return;
    for (uint32_t i = 0; i < count; i++) { // an EXR's colours are premultiplied
        float alpha = texels[i][3];
        texels[i] *= (float4){alpha, alpha, alpha, 1};
    }
}

static void copy_face(arena *memory, export_task *task, uint32_t face, cross_cell cell) {
    image_buffer decoded = decode_surface(memory, task->texture->format, task->texels,
                                          kiln_texture_surface(task->texture, task->mip, face));
    float4 texels[SPAN];
    for (uint32_t y = 0; y < decoded.height; y++) {
        for (uint32_t x = 0; x < decoded.width; x += SPAN) {
            uint32_t count = span_length(&decoded, x);
            image_get_span(&decoded, x, y, count, texels);
            convert_for_export(task, texels, count);
            image_set_span(&task->output, cell.column * decoded.width + x,
                           cell.row * decoded.height + y, count, texels);
        }
    }
    arena_free(memory, decoded.samples);
}

static void check_indices(job *work, const kiln_asset *asset, uint32_t index, uint32_t mip,
                          uint32_t face) {
    source_location where = in_file(work->path);
    if (index >= asset->textures.count)
        job_fail(work, DIAG_WRONG_USAGE, where, "there is no texture %u; the blob has %zu", index,
                 asset->textures.count);
    const kiln_texture *texture = &asset->textures.items[index];
    if (mip != KILN_NONE && mip >= texture->mip_count)
        job_fail(work, DIAG_WRONG_USAGE, where, "there is no mip %u; choose one from 0 to %u", mip,
                 texture->mip_count - 1);
    if (face != KILN_NONE && face >= texture->face_count)
        job_fail(work, DIAG_WRONG_USAGE, where,
                 "the texture has no such face; use --face on a cubemap alone");
}

typedef struct reference_export {
    const char *asset, *path;
    uint32_t mip, face;
    bytes file;
} reference_export;

// Exports a shared texture, which the blob at the job's path refers to by name.
static void export_reference(job *work, kiln_library *library, void *context) {
    reference_export *reference = context;
    kiln_error error;
    const kiln_asset *asset = kiln_acquire_file(library, work->path, &error)
                                  ? kiln_acquire(library, reference->asset, &error)
                                  : NULL;
    if (!asset || asset->header->kind != KILN_KIND_TEXTURE)
        job_fail(work, DIAG_MISSING_TEXTURE, in_file(work->path),
                 "it refers to the texture \"%s\": %s", reference->asset,
                 asset ? "that asset is not a 2D texture" : error.message);
    reference->file =
        texture_export(work, asset, 0, reference->mip, reference->face, reference->path);
}

bytes texture_export(job *work, const kiln_asset *asset, uint32_t texture, uint32_t mip,
                     uint32_t face, const char *path) {
    check_indices(work, asset, texture, mip, face);
    if (asset->textures.items[texture].flags & KILN_TEXTURE_REFERENCE) {
        reference_export reference = {
            kiln_string(asset, asset->textures.items[texture].asset), path, mip, face, {0}};
        with_library(work, NULL, export_reference, &reference);
        return reference.file;
    }
    export_task task = {.texture = &asset->textures.items[texture],
                        .mip = mip == KILN_NONE ? 0 : mip};
    task.texels = asset->texel_data.items + task.texture->offset;
    const char *extension = path_extension(path);
    if (string_equal_ignore_case(extension, "dds")) {
        if (!get_format_info(task.texture->format)->dxgi)
            job_fail(work, DIAG_WRONG_USAGE, in_file(path),
                     "a DDS file cannot hold %s; export a .png or an .exr",
                     kiln_texel_format_name(task.texture->format));
        return write_dds(work->memory, task.texture, task.texels, mip, face);
    }
    bool to_exr = string_equal_ignore_case(extension, "exr");
    if (!to_exr && !string_equal_ignore_case(extension, "png"))
        job_fail(work, DIAG_WRONG_USAGE, in_file(path),
                 "a texture exports as .png, .exr or .dds; use one of those");

    arena *scratch = arena_begin(work->memory);
    kiln_surface surface = kiln_texture_surface(task.texture, task.mip, 0);
    bool cross = task.texture->face_count == FACES && face == KILN_NONE;
    task.output = image_create(scratch, surface.width * (cross ? 4 : 1),
                               surface.height * (cross ? 3 : 1), to_exr ? DEPTH_FLOAT : DEPTH_8);
    if (cross)
        for (uint32_t each = 0; each < FACES; each++)
            copy_face(scratch, &task, each, cross_cell_of(each));
    else
        copy_face(scratch, &task, face == KILN_NONE ? 0 : face, (cross_cell){0});
    bytes file = to_exr ? write_exr(work, &task.output, path) : write_png(work, &task.output, path);
    arena_end(scratch);
    return file;
}
