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

static const char *first_of_kind(kiln_library *library, kiln_kind kind) {
    for (size_t i = 0; kiln_library_name(library, i); i++) {
        const char *name = kiln_library_name(library, i);
        if (kind == KILN_KIND_SCENE && !ends_with(name, ".scene.yaml")) continue;
        const kiln_asset *asset = kiln_acquire(library, name, NULL);
        bool fits = asset && asset->header->kind == kind;
        kiln_drop(library, asset);
        if (fits) return name;
    }
    return NULL;
}

static const char *default_name(kiln_library *library) {
    const char *name = kiln_library_start(library);
    if (!name) name = first_of_kind(library, KILN_KIND_SCENE);
    if (!name) name = first_of_kind(library, KILN_KIND_MODEL);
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
    if (!held->sky &&
        (held->error.code == KILN_ERROR_IO || held->error.code == KILN_ERROR_NOT_BLOB))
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

static bool make_menu(holdings *held, kiln_window *window) {
    held->menu = kiln_menu_create(
        &(kiln_menu_options){.definition = held->asset, .input = kiln_window_input(window)},
        &held->error);
    return held->menu;
}

static bool has_sound(const kiln_asset *asset) {
    for (size_t i = 0; i < asset->links.count; i++)
        if (asset->links.items[i].kind == KILN_KIND_SOUND) return true;
    return asset->sound.count;
}

bool upload_holdings(const settings *chosen, holdings *held, kiln_window *window) {
    kiln_renderer *renderer = kiln_window_renderer(window);
    kiln_asset_source source = kiln_library_source(held->library);
    held->culprit = chosen->sky;
    if (held->sky &&
        !(held->uploaded_sky = kiln_upload_from(renderer, held->sky, &source, &held->error)))
        return false;
    held->culprit = chosen->path;
    if (has_sound(held->asset)) held->mixer = kiln_window_mixer(window);
    switch (held->asset->header->kind) {
    case KILN_KIND_SCENE:
        return (held->stage = kiln_stage_open(held->asset,
                                              &(kiln_stage_options){.renderer = renderer,
                                                                    .mixer = held->mixer,
                                                                    .source = &source},
                                              &held->error));
    case KILN_KIND_FONT:
        return (held->face = kiln_typeface_create(renderer, held->asset, NULL, &held->error));
    case KILN_KIND_MENU: return make_menu(held, window);
    default:
        return (held->uploaded = kiln_upload_from(renderer, held->asset, &source, &held->error));
    }
}

void close_holdings(holdings *held) {
    if (held->mixer) kiln_mixer_stop_sound(held->mixer, held->asset);
    kiln_stage_close(held->stage);
    kiln_menu_destroy(held->menu);
    kiln_typeface_destroy(held->face);
    kiln_unload(held->uploaded);
    kiln_unload(held->uploaded_sky);
    kiln_library_destroy(held->library);
    free(held->poses);
}
