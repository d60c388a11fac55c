// Opening a cooked asset (a blob), and finding its nodes, clips, morphs and materials by name.
#ifndef KILN_ASSET_H
#define KILN_ASSET_H

#include <kiln/format/asset.h>
#include <kiln/format/error.h>

KILN_BEGIN_DECLS

// A custom allocator. A zeroed one uses malloc and free. `allocate` must return memory that is
// aligned as malloc's is, or NULL.
typedef struct kiln_allocator {
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    void *context;
} kiln_allocator;

// Options for kiln_open. Zero selects each field's default, and NULL selects all defaults.
typedef struct kiln_open_options {
    kiln_allocator allocator;
    bool verify; // also check every byte against its checksum, which reads the whole blob
    // Opens the model as if it had no collision mesh, which saves reading and validating that data.
    // Convex hulls and hit capsules remain available.
    bool no_collision_mesh;
    uint64_t reserved[4];
} kiln_open_options;

// Memory-maps a blob read-only and validates it. Returns NULL and an error on failure. Nothing is
// copied, and the only allocation is the kiln_asset. The file must not be written to while it is
// open: to replace it, rename a new file over it, as `kiln` does.
//
// There is one exception to that. If a build has moved a model's embedded images to its `_embedded`
// folder, their texels are copied from there. A library (<kiln/library.h>) shares them instead.
kiln_asset *kiln_open(const char *path, const kiln_open_options *options, kiln_error *error);

// Opens a blob that is already in memory, as kiln_open does. `bytes` must be aligned to 8 bytes,
// and must stay valid and unchanged until kiln_close.
kiln_asset *kiln_open_memory(const void *bytes, size_t size, const kiln_open_options *options,
                             kiln_error *error);

// Closes an asset, which invalidates every pointer into it. It does nothing for NULL.
void kiln_close(kiln_asset *asset);

// Callbacks that load and release the assets that a blob refers to by name, such as its textures.
// kiln_library_source returns one.
typedef struct kiln_asset_source {
    // It must return the same pointer for a name until that asset is released with `drop`.
    const kiln_asset *(*acquire)(void *context, const char *name, kiln_error *error);
    void (*drop)(void *context, const kiln_asset *asset);
    void *context;
} kiln_asset_source;

// Returns the index of the first node or joint with this name. If there is none, it returns
// KILN_NONE and an error that lists similar names. The search is linear, so keep the index.
uint32_t kiln_find_node(const kiln_asset *asset, const char *name, kiln_error *error);

// Returns the index of the clip with this name, or else this alias, or fails as kiln_find_node
// does. A clip with a stock name, such as "Take 001", has the name of its file as an alias.
uint32_t kiln_find_clip(const kiln_asset *asset, const char *name, kiln_error *error);

// Returns the index of the morph with this name, or fails as kiln_find_node does.
uint32_t kiln_find_morph(const kiln_asset *asset, const char *name, kiln_error *error);

// Returns the index of the material with this name, or fails as kiln_find_node does.
uint32_t kiln_find_material(const kiln_asset *asset, const char *name, kiln_error *error);

// Returns the bytes of the first section with that type (a KILN_FOURCC) and version, and stores
// their number in `size`. Returns NULL if there is none. This is for custom sections, whose content
// Kiln does not validate.
const void *kiln_find_section(const kiln_asset *asset, uint32_t type, uint16_t version,
                              size_t *size);

KILN_END_DECLS

#endif
