// Opening what is to be shown: a blob, or an asset of a pack or a built folder.
#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool refuse(holdings *held, const char *culprit, const char *message) {
    held->culprit = culprit;
    snprintf(held->error.message, sizeof held->error.message, "%s", message);
    return false;
}

static bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && strcmp(text + length - tail, suffix) == 0;
}

// The start, or else the first model, or else the first asset.
static const char *default_name(kiln_library *library) {
    const char *name = kiln_library_start(library);
    for (size_t i = 0; !name && kiln_library_name(library, i); i++) {
        const kiln_asset *asset = kiln_acquire(library, kiln_library_name(library, i), NULL);
        if (asset && asset->model.count) name = kiln_library_name(library, i);
        kiln_drop(library, asset);
    }
    return name ? name : kiln_library_name(library, 0);
}

static bool open_asset(const settings *chosen, holdings *held) {
    kiln_error *error = &held->error;
    bool is_blob = !chosen->asset && ends_with(chosen->path, KILN_BLOB_SUFFIX);
    if (!is_blob && !kiln_mount(held->library, chosen->path, error)) {
        if (error->code != KILN_ERROR_NOT_BLOB || chosen->asset || ends_with(chosen->path, ".kpak"))
            return false;
        is_blob = true;
    }
    for (uint32_t i = 0; i < chosen->mount_count; i++) {
        held->culprit = chosen->mounts[i];
        if (!kiln_mount(held->library, chosen->mounts[i], error)) return false;
    }
    held->culprit = chosen->path;
    if (is_blob) return (held->asset = kiln_acquire_file(held->library, chosen->path, error));
    const char *name = chosen->asset ? chosen->asset : default_name(held->library);
    if (!name)
        return refuse(held, chosen->path, "name an asset in it too, such as ships/skiff.fbx");
    return (held->asset = kiln_acquire(held->library, name, error));
}

static bool open_sky(const char *name, holdings *held) {
    held->culprit = name;
    held->sky = kiln_acquire_file(held->library, name, &held->error);
    if (!held->sky && held->error.code == KILN_ERROR_IO)
        held->sky = kiln_acquire(held->library, name, NULL);
    if (held->sky && held->sky->environments.count == 0)
        return refuse(held, name, "this blob has no cubemap; cook it with --as cubemap");
    return held->sky;
}

bool open_holdings(const settings *chosen, holdings *held) {
    // A watched file may be overwritten in place, which a mapping would not survive.
    kiln_library_options options = {.verify = chosen->watch, .copy_files = chosen->watch};
    held->culprit = chosen->path;
    held->library = kiln_library_create(&options, &held->error);
    if (!held->library || !open_asset(chosen, held) ||
        (chosen->sky && !open_sky(chosen->sky, held)))
        return false;
    held->poses = malloc(2 * kiln_pose_size(held->asset));
    return held->poses || refuse(held, chosen->path, "out of memory");
}

bool upload_holdings(const settings *chosen, holdings *held, kiln_renderer *renderer) {
    kiln_asset_source source = kiln_library_source(held->library);
    held->culprit = chosen->path;
    held->uploaded = kiln_upload_from(renderer, held->asset, &source, &held->error);
    if (!held->uploaded || !held->sky) return held->uploaded;
    held->culprit = chosen->sky;
    return (held->uploaded_sky = kiln_upload_from(renderer, held->sky, &source, &held->error));
}

void close_holdings(holdings *held) {
    kiln_unload(held->uploaded);
    kiln_unload(held->uploaded_sky);
    kiln_library_destroy(held->library);
    free(held->poses);
}
