// Opens and closes blobs.
#include <kiln/asset.h>

#include "formats/container.h"
#include "formats/validate.h"
#include "runtime/core/allocator.h"
#include "runtime/core/embedded_textures.h"
#include "runtime/core/open_asset.h"

kiln_asset *kiln_open_memory(const void *bytes, size_t size, const kiln_open_options *options,
                             kiln_error *error) {
    kiln_open_options resolved = options ? *options : (kiln_open_options){0};
    kiln_asset views;
    if (!kiln_blob_attach(bytes, size, &views, error)) return NULL;
    if (resolved.no_collision_mesh)
        views.cells.count = views.triangles.count = views.points.count = views.patches.count = 0;
    if (!kiln_validate(&views, error)) return NULL;
    if (resolved.verify && !kiln_blob_verify(&views, error)) return NULL;

    open_asset *asset = kiln_allocate(&resolved.allocator, sizeof *asset, error);
    if (!asset) return NULL;
    *asset = (open_asset){.views = views, .allocator = resolved.allocator};
    return &asset->views;
}

kiln_asset *kiln_open_stored(const char *path, const kiln_open_options *options,
                             kiln_error *error) {
    kiln_mapping mapping;
    if (!kiln_map_file(path, &mapping, error)) return NULL;
    kiln_asset *asset = kiln_open_memory(mapping.bytes, mapping.size, options, error);
    if (asset)
        ((open_asset *)asset)->mapping = mapping;
    else
        kiln_unmap_file(mapping);
    return asset;
}

kiln_asset *kiln_open(const char *path, const kiln_open_options *options, kiln_error *error) {
    kiln_asset *asset = kiln_open_stored(path, options, error);
    if (!asset || kiln_load_embedded_textures(asset, path, options, error)) return asset;
    kiln_close(asset);
    return NULL;
}

void kiln_close(kiln_asset *asset) {
    if (!asset) return;
    open_asset *opened = (open_asset *)asset;
    kiln_unmap_file(opened->mapping);
    if (opened->loaded_textures) kiln_release(opened->allocator, opened->loaded_textures);
    kiln_release(opened->allocator, opened);
}
