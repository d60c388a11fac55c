// libkiln-pack: loads reference-counted assets by name from mounted packs and folders.
//
//     kiln_library *library = kiln_library_create(NULL, &error);
//     kiln_mount(library, "game.kpak", &error);
//     kiln_mount(library, "patch1.kpak", &error);
//     const kiln_asset *hero = kiln_acquire(library, "hero/hero.fbx", &error);
//     ...
//     kiln_drop(library, hero);
//
// Use a library from one thread at a time. Any number of threads may read the assets that it
// returns.
#ifndef KILN_LIBRARY_H
#define KILN_LIBRARY_H

#include <kiln/asset.h>
#include <kiln/format/pack.h>

KILN_BEGIN_DECLS

typedef struct kiln_library kiln_library;

// Options for kiln_library_create. Zero selects each field's default.
typedef struct kiln_library_options {
    kiln_allocator allocator; // zstd's working memory still comes from malloc
    bool verify;              // verify the checksums of uncompressed assets too
    bool copy_files;          // read files instead of mapping them, so they may be overwritten
    KILN_RENAMED(uint64_t, max_unpacked_size,
                 most_unpacked); // the largest asset to decompress, in bytes; default 4 GiB
    uint64_t reserved[4];
} kiln_library_options;

// Creates a library with nothing mounted. `options` may be NULL. Returns NULL if memory runs out.
kiln_library *kiln_library_create(const kiln_library_options *options, kiln_error *error);

// Destroys a library and closes all of its assets. It does nothing for NULL.
void kiln_library_destroy(kiln_library *library);

// Mounts a pack, or a folder that `kiln build` wrote. Later mounts override earlier ones, but
// assets that are already open do not change. Returns false if the pack cannot be read or is
// invalid.
bool kiln_mount(kiln_library *library, const char *path, kiln_error *error);

// Mounts a pack that is already in memory. `bytes` must be aligned to 8 bytes, and must stay valid
// and unchanged until the library is destroyed.
bool kiln_mount_memory(kiln_library *library, const void *bytes, size_t size, kiln_error *error);

// Opens an asset by name, or adds a reference to it if it is already open. Returns NULL and an
// error on failure. The name is the source file's path within the built folder, such as
// "ships/skiff.fbx", and may end in ".kiln". Release the reference with kiln_drop.
const kiln_asset *kiln_acquire(kiln_library *library, const char *name, kiln_error *error);

// Acquires a blob by its file path. If the blob refers to other assets, the folder that it was
// built into is mounted with the lowest priority.
const kiln_asset *kiln_acquire_file(kiln_library *library, const char *path, kiln_error *error);

// Releases one reference to an asset, and closes the asset if that was the last. It does nothing
// for a NULL asset.
void kiln_drop(kiln_library *library, const kiln_asset *asset);

// Returns the number of assets that are open.
size_t kiln_library_open_count(const kiln_library *library);

// Returns the name of the start asset of the last mounted pack that has one, or NULL.
const char *kiln_library_start(const kiln_library *library);

// Enumerates the asset names in the mounted packs, starting with the last pack mounted. Returns
// NULL if `index` is past the end. A name that is in several packs appears once for each.
const char *kiln_library_name(const kiln_library *library, size_t index);

// Returns whether a mounted pack or the file of an open asset has changed on disk. To hot-reload,
// open everything in a new library, and destroy the old library only if that succeeds.
bool kiln_library_is_stale(const kiln_library *library);

// Returns callbacks that acquire and release this library's assets, to pass to kiln_upload_from.
kiln_asset_source kiln_library_source(kiln_library *library);

KILN_END_DECLS

#endif
