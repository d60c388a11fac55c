// Opening a blob, and finding things in it by name.
#ifndef KILN_ASSET_H
#define KILN_ASSET_H

#include <kiln/format/asset.h>
#include <kiln/format/error.h>

KILN_BEGIN_DECLS

// Zeroed, it means malloc and free. Memory must be aligned as malloc's is.
typedef struct kiln_allocator {
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    void *context;
} kiln_allocator;

// Zero is the default of every field, and NULL stands for all defaults.
typedef struct kiln_open_options {
    kiln_allocator allocator;
    bool verify; // also check every byte against its checksum, which reads the whole blob
    // For a model that is only drawn: it opens as if it had no collision mesh, which is neither
    // checked nor read. Hulls and hit capsules stay.
    bool no_collision_mesh;
    uint64_t reserved[4];
} kiln_open_options;

// Maps a blob read-only and validates it. Nothing is copied: the one allocation is the kiln_asset.
// Replace an open file by renaming another onto it, as `kiln` does, and never by writing into it.
kiln_asset *kiln_open(const char *path, const kiln_open_options *options, kiln_error *error);

// The same for bytes that the caller keeps, unchanged, until kiln_close. They must be aligned to 8.
kiln_asset *kiln_open_memory(const void *bytes, size_t size, const kiln_open_options *options,
                             kiln_error *error);

void kiln_close(kiln_asset *asset); // accepts NULL

// Where the assets that a blob refers to come from. kiln_library_source makes one.
typedef struct kiln_asset_source {
    // While an asset is held, its name must give the same pointer, for it to be shared.
    const kiln_asset *(*acquire)(void *context, const char *name, kiln_error *error);
    void (*drop)(void *context, const kiln_asset *asset);
    void *context;
} kiln_asset_source;

// The index of the first with that name. Otherwise KILN_NONE, and an error that lists the nearest
// names. These search the whole list, so look names up once and keep the index.
uint32_t kiln_find_node(const kiln_asset *asset, const char *name, kiln_error *error);
uint32_t kiln_find_clip(const kiln_asset *asset, const char *name, kiln_error *error);
uint32_t kiln_find_morph(const kiln_asset *asset, const char *name, kiln_error *error);
uint32_t kiln_find_material(const kiln_asset *asset, const char *name, kiln_error *error);

// Returns the bytes of the first section with that type (a KILN_FOURCC) and version, and stores
// their number in `size`. Returns NULL if there is none. This is for custom sections, whose content
// Kiln does not validate.
const void *kiln_find_section(const kiln_asset *asset, uint32_t type, uint16_t version,
                              size_t *size);

KILN_END_DECLS

#endif
