// Textures that are separate assets. Each is uploaded once, however many models refer to it, and
// however many assets hold a copy of it.
#include "runtime/render/renderer.h"

#include <string.h>

struct kiln_shared_texture {
    kiln_shared_texture *next;
    kiln_asset_source source;
    const kiln_asset *asset; // kept acquired, so that no other asset can get its address
    device_texture texture;
    size_t users;
};

// Whether an uploaded texture can stand for the one in `asset`. One from another source cannot,
// because that source may be destroyed first.
static bool is_same_texture(const kiln_shared_texture *shared, const kiln_asset_source *source,
                            const kiln_asset *asset) {
    if (shared->asset == asset) return true;
    if (shared->source.context != source->context || asset->header->kind != KILN_KIND_TEXTURE)
        return false;
    const kiln_texture *a = shared->asset->textures.items, *b = asset->textures.items;
    return a->format == b->format && a->role == b->role && a->flags == b->flags &&
           a->width == b->width && a->height == b->height && a->mip_count == b->mip_count &&
           a->size == b->size && a->size > 0 &&
           memcmp(shared->asset->texel_data.items + a->offset, asset->texel_data.items + b->offset,
                  (size_t)a->size) == 0;
}

static device_texture acquire(kiln_renderer *renderer, const kiln_asset_source *source,
                              const char *name, kiln_error *error) {
    const kiln_asset *asset = source->acquire(source->context, name, error);
    if (!asset) return (device_texture){0};
    kiln_shared_texture *shared = renderer->shared_textures;
    while (shared && !is_same_texture(shared, source, asset)) shared = shared->next;
    if (shared) {
        source->drop(source->context, asset);
        shared->users++;
        return shared->texture;
    }
    if (asset->header->kind == KILN_KIND_TEXTURE)
        shared = kiln_allocate(&renderer->options.allocator, sizeof *shared, error);
    else
        kiln_fail(error, KILN_ERROR_DAMAGED, "that asset is not a 2D texture");
    device_texture uploaded =
        shared ? kiln_upload_texture(renderer, asset, asset->textures.items, error)
               : (device_texture){0};
    if (!uploaded.id) {
        kiln_release(renderer->options.allocator, shared);
        source->drop(source->context, asset);
        return (device_texture){0};
    }
    *shared = (kiln_shared_texture){renderer->shared_textures, *source, asset, uploaded, 1};
    renderer->shared_textures = shared;
    return uploaded;
}

device_texture kiln_acquire_shared_texture(kiln_renderer *renderer, const kiln_asset_source *source,
                                           const char *name, kiln_error *error) {
    kiln_error cause = {KILN_ERROR_ARGUMENT,
                        "upload the model with kiln_upload_from, or build it with embed-textures"};
    device_texture shared = source ? acquire(renderer, source, name, &cause) : (device_texture){0};
    if (!shared.id)
        kiln_fail(error, cause.code, "it refers to the texture \"%.120s\": %s", name,
                  cause.message);
    return shared;
}

void kiln_release_shared_texture(kiln_renderer *renderer, device_texture texture) {
    kiln_shared_texture **link = &renderer->shared_textures;
    while (*link && (*link)->texture.id != texture.id) link = &(*link)->next;
    kiln_shared_texture *shared = *link;
    if (!shared || --shared->users > 0) return;
    *link = shared->next;
    kiln_device_destroy_texture(renderer->device, texture);
    shared->source.drop(shared->source.context, shared->asset);
    kiln_release(renderer->options.allocator, shared);
}
