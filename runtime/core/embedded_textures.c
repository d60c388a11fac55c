#include "runtime/core/embedded_textures.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/open_asset.h"

#include <kiln/format/pack.h>

#include <stdio.h>
#include <string.h>

static bool is_embedded_reference(const kiln_asset *asset, const kiln_texture *texture) {
    return texture->flags & KILN_TEXTURE_REFERENCE &&
           strncmp(kiln_string(asset, texture->asset), KILN_EMBEDDED_FOLDER,
                   strlen(KILN_EMBEDDED_FOLDER)) == 0;
}

static uint64_t align_up(uint64_t size) {
    return (size + KILN_TEXTURE_ALIGNMENT - 1) / KILN_TEXTURE_ALIGNMENT * KILN_TEXTURE_ALIGNMENT;
}

static uint64_t texel_size(const kiln_texture *texture) {
    return kiln_texture_surface(texture, texture->mip_count, 0).offset;
}

// Opens the blob that a reference names. Its name starts `root_depth` folders above the model.
static kiln_asset *open_referenced(const open_asset *model, const char *model_path,
                                   const kiln_texture *reference, const kiln_open_options *options,
                                   kiln_error *error) {
    const char *name = kiln_string(&model->views, reference->asset);
    size_t length = strlen(model_path);
    while (length && model_path[length - 1] != '/' && model_path[length - 1] != '\\') length--;
    size_t capacity =
        length + (size_t)3 * reference->root_depth + strlen(name) + sizeof KILN_BLOB_SUFFIX;
    char *path = kiln_allocate(&model->allocator, capacity, error);
    if (!path) return NULL;
    snprintf(path, capacity, "%.*s", (int)length, model_path);
    for (uint32_t i = 0; i < reference->root_depth; i++)
        length += (size_t)snprintf(path + length, capacity - length, "../");
    snprintf(path + length, capacity - length, "%s" KILN_BLOB_SUFFIX, name);

    kiln_error cause;
    kiln_asset *shared = kiln_open_stored(path, options, &cause);
    kiln_release(model->allocator, path);
    if (!shared)
        kiln_fail(error, cause.code, "its texture %s" KILN_BLOB_SUFFIX " does not open: %s", name,
                  cause.message);
    return shared;
}

// Copies the texels that a reference stands for, and returns false if the shared blob differs from
// what the reference describes.
static bool copy_texels(const kiln_asset *shared, const kiln_texture *reference, uint8_t *to) {
    const kiln_texture *texture = shared->textures.items;
    if (shared->header->kind != KILN_KIND_TEXTURE || texture->format != reference->format ||
        texture->width != reference->width || texture->size != texel_size(reference))
        return false;
    memcpy(to, shared->texel_data.items + texture->offset, (size_t)texture->size);
    return true;
}

bool kiln_load_embedded_textures(kiln_asset *asset, const char *path,
                                 const kiln_open_options *options, kiln_error *error) {
    open_asset *model = (open_asset *)asset;
    uint64_t offset = align_up(asset->texel_data.count), total = offset;
    for (size_t i = 0; i < asset->textures.count; i++)
        if (is_embedded_reference(asset, &asset->textures.items[i]))
            total += align_up(texel_size(&asset->textures.items[i]));
    if (total == offset) return true;

    // One block holds a copy of the texture records, and then the aligned texels.
    size_t records_size = asset->textures.count * sizeof(kiln_texture);
    if (total > SIZE_MAX / 2) return kiln_fail(error, KILN_ERROR_MEMORY, "out of memory");
    kiln_texture *records = model->loaded_textures = kiln_allocate(
        &model->allocator, records_size + KILN_TEXTURE_ALIGNMENT + (size_t)total, error);
    if (!records) return false;
    memcpy(records, asset->textures.items, records_size);
    uint8_t *texels = (uint8_t *)records + records_size;
    texels += align_up((uintptr_t)texels) - (uintptr_t)texels;
    if (asset->texel_data.count) memcpy(texels, asset->texel_data.items, asset->texel_data.count);

    for (kiln_texture *record = records; record < records + asset->textures.count; record++) {
        if (!is_embedded_reference(asset, record)) continue;
        kiln_asset *shared = open_referenced(model, path, record, options, error);
        if (!shared) return false;
        bool matches = copy_texels(shared, record, texels + offset);
        kiln_close(shared);
        if (!matches)
            return kiln_fail(error, KILN_ERROR_DAMAGED,
                             "its texture %s comes from a different build",
                             kiln_string(asset, record->asset));
        record->flags &= ~(uint32_t)KILN_TEXTURE_REFERENCE;
        record->asset = record->root_depth = 0;
        record->offset = offset;
        record->size = texel_size(record);
        offset += align_up(record->size);
    }
    asset->textures.items = records;
    asset->texel_data.items = texels;
    asset->texel_data.count = (size_t)total;
    return true;
}
