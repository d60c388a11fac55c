// Loads the asset to show, from a blob, a pack or a built folder, and uploads it to the GPU.
#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool fail_to_load(loaded_assets *loaded, const char *error_path, const char *message) {
    loaded->error_path = error_path;
    snprintf(loaded->error.message, sizeof loaded->error.message, "%s", message);
    return false;
}

static bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

static const char *find_first_of_kind(kiln_library *library, kiln_kind kind) {
    for (size_t i = 0; kiln_library_name(library, i); i++) {
        const char *name = kiln_library_name(library, i);
        if (kind == KILN_KIND_SCENE && !ends_with(name, ".scene.yaml")) continue;
        const kiln_asset *asset = kiln_acquire(library, name, NULL);
        bool matches = asset && asset->header->kind == kind;
        kiln_drop(library, asset);
        if (matches) return name;
    }
    return NULL;
}

// Returns the name of the start asset, or else the first scene, model or asset.
static const char *find_default_asset(kiln_library *library) {
    const char *name = kiln_library_start(library);
    if (!name) name = find_first_of_kind(library, KILN_KIND_SCENE);
    if (!name) name = find_first_of_kind(library, KILN_KIND_MODEL);
    return name ? name : kiln_library_name(library, 0);
}

static bool open_asset(const player_options *options, loaded_assets *loaded) {
    kiln_error *error = &loaded->error;
    bool is_blob = !options->asset && ends_with(options->path, KILN_BLOB_SUFFIX);
    if (!is_blob && !kiln_mount(loaded->library, options->path, error)) {
        if (error->code != KILN_ERROR_NOT_BLOB || options->asset ||
            ends_with(options->path, ".kpak"))
            return false;
        is_blob = true;
    }
    for (uint32_t i = 0; i < options->mount_count; i++) {
        loaded->error_path = options->mounts[i];
        if (!kiln_mount(loaded->library, options->mounts[i], error)) return false;
    }
    loaded->error_path = options->path;
    if (is_blob) return (loaded->asset = kiln_acquire_file(loaded->library, options->path, error));
    const char *name = options->asset ? options->asset : find_default_asset(loaded->library);
    if (!name)
        return fail_to_load(loaded, options->path,
                            "name an asset in it too, such as ships/skiff.fbx");
    return (loaded->asset = kiln_acquire(loaded->library, name, error));
}

// Opens a blob as a file, or failing that as an asset name.
static const kiln_asset *open_file_or_asset(const char *name, loaded_assets *loaded) {
    loaded->error_path = name;
    const kiln_asset *asset = kiln_acquire_file(loaded->library, name, &loaded->error);
    if (!asset &&
        (loaded->error.code == KILN_ERROR_IO || loaded->error.code == KILN_ERROR_NOT_BLOB))
        asset = kiln_acquire(loaded->library, name, NULL);
    return asset;
}

// Replaces the model by one that also has the --bind clips.
static bool bind_shared_clips(const player_options *options, loaded_assets *loaded) {
    const kiln_asset *blobs[MAX_CLIP_BLOBS];
    for (uint32_t i = 0; i < options->clip_blob_count; i++)
        if (!(blobs[i] = open_file_or_asset(options->clip_blobs[i], loaded))) return false;
    loaded->error_path = options->path;
    loaded->first_shared_clip = (uint32_t)loaded->asset->clips.count;
    loaded->bound =
        kiln_bind_clips(loaded->asset, blobs, options->clip_blob_count, NULL, &loaded->error);
    return (loaded->asset = loaded->bound);
}

static bool open_sky(const char *name, loaded_assets *loaded) {
    loaded->sky = open_file_or_asset(name, loaded);
    if (loaded->sky && loaded->sky->environments.count == 0)
        return fail_to_load(loaded, name, "this blob has no cubemap; cook it with --as cubemap");
    return loaded->sky;
}

bool load_assets(const player_options *options, loaded_assets *loaded) {
    // Copy watched files: overwriting a mapped file in place could crash the player.
    kiln_library_options library_options = {.verify = options->watch, .copy_files = options->watch};
    loaded->error_path = options->path;
    loaded->library = kiln_library_create(&library_options, &loaded->error);
    if (!loaded->library || !open_asset(options, loaded) ||
        (options->clip_blob_count && !bind_shared_clips(options, loaded)) ||
        (options->sky && !open_sky(options->sky, loaded)))
        return false;
    loaded->pose_memory = malloc(2 * kiln_pose_size(loaded->asset));
    return loaded->pose_memory || fail_to_load(loaded, options->path, "out of memory");
}

static bool create_menu(loaded_assets *loaded, kiln_window *window) {
    loaded->menu = kiln_menu_create(
        &(kiln_menu_options){.definition = loaded->asset, .input = kiln_window_input(window)},
        &loaded->error);
    return loaded->menu;
}

static bool has_sound(const kiln_asset *asset) {
    for (size_t i = 0; i < asset->links.count; i++)
        if (asset->links.items[i].kind == KILN_KIND_SOUND) return true;
    return asset->sound.count;
}

bool upload_assets(const player_options *options, loaded_assets *loaded, kiln_window *window) {
    kiln_renderer *renderer = kiln_window_renderer(window);
    kiln_asset_source source = kiln_library_source(loaded->library);
    loaded->error_path = options->sky;
    if (loaded->sky &&
        !(loaded->gpu_sky = kiln_upload_from(renderer, loaded->sky, &source, &loaded->error)))
        return false;
    loaded->error_path = options->path;
    if (has_sound(loaded->asset)) loaded->mixer = kiln_window_mixer(window);
    switch (loaded->asset->header->kind) {
    case KILN_KIND_SCENE:
        return (loaded->stage = kiln_stage_open(loaded->asset,
                                                &(kiln_stage_options){.renderer = renderer,
                                                                      .mixer = loaded->mixer,
                                                                      .source = &source},
                                                &loaded->error));
    case KILN_KIND_FONT:
        return (loaded->face = kiln_typeface_create(renderer, loaded->asset, NULL, &loaded->error));
    case KILN_KIND_MENU: return create_menu(loaded, window);
    default:
        return (loaded->gpu_asset =
                    kiln_upload_from(renderer, loaded->asset, &source, &loaded->error));
    }
}

void unload_assets(loaded_assets *loaded) {
    if (loaded->mixer) kiln_mixer_stop_sound(loaded->mixer, loaded->asset);
    kiln_stage_close(loaded->stage);
    kiln_menu_destroy(loaded->menu);
    kiln_typeface_destroy(loaded->face);
    kiln_unload(loaded->gpu_asset);
    kiln_unload(loaded->gpu_sky);
    kiln_close(loaded->bound);
    kiln_library_destroy(loaded->library);
    free(loaded->pose_memory);
}
