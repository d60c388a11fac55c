// libkiln-pack: opening assets by name, from packs and folders.
//
//     kiln_library *library = kiln_library_create(NULL, &error);
//     kiln_mount(library, "game.kpak", &error);
//     kiln_mount(library, "patch1.kpak", &error);
//     const kiln_asset *hero = kiln_acquire(library, "hero/hero.fbx", &error);
//     ...
//     kiln_drop(library, hero);
//
// Use a library from one thread at a time. The assets that it gives are read-only, as any are.
#ifndef KILN_LIBRARY_H
#define KILN_LIBRARY_H

#include <kiln/asset.h>
#include <kiln/format/pack.h>

KILN_BEGIN_DECLS

typedef struct kiln_library kiln_library;

// Zero is the default of every field, and NULL stands for all defaults.
typedef struct kiln_library_options {
    kiln_allocator allocator; // for all but zstd's working memory, which comes from malloc
    bool verify;              // check every byte of each asset; compressed ones always are checked
    bool copy_files;          // read files instead of mapping them, so they may be overwritten
    KILN_RENAMED(uint64_t, max_unpacked_size,
                 most_unpacked); // refuse to decompress an asset of more bytes than this; 4 GiB
    uint64_t reserved[4];
} kiln_library_options;

kiln_library *kiln_library_create(const kiln_library_options *options, kiln_error *error);
void kiln_library_destroy(kiln_library *library); // closes all its assets; accepts NULL

// Adds a pack, or a folder that `kiln build` wrote. What is mounted later overrides what was
// mounted earlier, but an asset that is already held stays as it is.
bool kiln_mount(kiln_library *library, const char *path, kiln_error *error);

// The same for a pack that the caller keeps, unchanged, until the library is destroyed. It must be
// aligned to 8.
bool kiln_mount_memory(kiln_library *library, const void *bytes, size_t size, kiln_error *error);

// Opens an asset, or counts another reference to it. Its name is its source's path in the tree that
// was built, such as "ships/skiff.fbx"; ".kiln" may follow.
const kiln_asset *kiln_acquire(kiln_library *library, const char *name, kiln_error *error);

// The same for a blob by its path. If it refers to other assets, the folder that it was built into
// is mounted beneath all else.
const kiln_asset *kiln_acquire_file(kiln_library *library, const char *path, kiln_error *error);

// Gives back one reference, and closes the asset with the last. Accepts NULL.
void kiln_drop(kiln_library *library, const kiln_asset *asset);

size_t kiln_library_open_count(const kiln_library *library);

// The start asset of the last pack that names one, or NULL.
const char *kiln_library_start(const kiln_library *library);

// The names in the mounted packs, the last pack's first, and NULL past the end. A name that several
// packs have comes once for each.
const char *kiln_library_name(const kiln_library *library, size_t index);

// Whether a mounted pack, or the file of an open asset, has changed on the disk. To reload, open
// all in a new library, and destroy the old one only if that succeeds.
bool kiln_library_is_stale(const kiln_library *library);

// For kiln_upload_from.
kiln_asset_source kiln_library_source(kiln_library *library);

KILN_END_DECLS

#endif
