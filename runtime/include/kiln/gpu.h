// Creates the renderer and its GPU resources. <kiln/render.h> draws with them.
#ifndef KILN_GPU_H
#define KILN_GPU_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_renderer kiln_renderer;
typedef struct kiln_gpu_asset kiln_gpu_asset;
typedef struct kiln_material_set kiln_material_set;

typedef void (*kiln_gl_function)(void);

// Zero is the default of every field but the first.
typedef struct kiln_renderer_options {
    kiln_gl_function (*find_function)(const char *name); // such as SDL_GL_GetProcAddress
    kiln_allocator allocator;
    // Decompress textures as they are uploaded. This happens anyway if the driver lacks the format,
    // or is a software driver, which would decode a block for every texel that it reads.
    KILN_RENAMED(bool, decompress_textures, decode_blocks);
    // Receives the driver's errors and warnings, if it has KHR_debug. This slows the driver down.
    void (*debug)(void *context, const char *message);
    void *debug_context;
    // On a software driver, filter colour textures, terrain maps and the sky bilinearly instead of
    // trilinearly, which is faster.
    KILN_RENAMED(bool, nearest_mip, quick_mips);
    uint64_t reserved[3];
} kiln_renderer_options;

// Creates a renderer in the current GL context. Returns NULL and an error on failure.
kiln_renderer *kiln_renderer_create(const kiln_renderer_options *options, kiln_error *error);

// Destroys a renderer. Unload its assets first. It does nothing for NULL.
void kiln_renderer_destroy(kiln_renderer *renderer);

typedef struct kiln_device_caps {
    const char *name, *version;
    bool is_software;
    bool has_s3tc, has_bptc;
    KILN_RENAMED(uint32_t, max_texture_size, most_texture_side);
    KILN_RENAMED(uint32_t, max_buffer_texels, most_buffer_texels);
    KILN_RENAMED(uint32_t, max_samples, most_samples);
    uint32_t reserved[8];
} kiln_device_caps;

// Returns the capabilities of the renderer's GPU and driver.
const kiln_device_caps *kiln_renderer_caps(const kiln_renderer *renderer);

// Hot-reloads the built-in shaders. `read` returns the text of a file such as "surface.glsl", or
// NULL to keep it; the text is copied before the next call. If any shader in use fails to compile,
// all stay as they were. It does nothing if the texts are the same as last time, so it can be
// polled.
bool kiln_reload_shaders(kiln_renderer *renderer,
                         const char *(*read)(void *context, const char *name), void *context,
                         kiln_error *error);

// Copies a blob's buffers and textures to the GPU, and compiles the shaders of its materials. The
// asset must stay open.
kiln_gpu_asset *kiln_upload(kiln_renderer *renderer, const kiln_asset *asset, kiln_error *error);

// The same for a blob from `kiln build`, which refers to its textures by name. Blobs that refer to
// one texture share it on the GPU. The context of `source` must outlive the result.
kiln_gpu_asset *kiln_upload_from(kiln_renderer *renderer, const kiln_asset *asset,
                                 const kiln_asset_source *source, kiln_error *error);

// Creates a texture that a view can draw into, and that a sprite or a material can show. It starts
// black.
kiln_gpu_asset *kiln_create_render_target(kiln_renderer *renderer, uint32_t width, uint32_t height,
                                          kiln_error *error);

// Frees an uploaded asset's GPU resources. It does nothing for NULL.
void kiln_unload(kiln_gpu_asset *asset);

// Creates an editable copy of a model's materials. Destroy it before any asset that it uses.
kiln_material_set *kiln_material_set_create(const kiln_gpu_asset *model, kiln_error *error);
void kiln_material_set_destroy(kiln_material_set *set); // accepts NULL

typedef struct kiln_material_change {
    const kiln_material *values;     // which are copied
    const kiln_gpu_asset *owner;     // has the textures, shader and next pass; the model
    const kiln_gpu_asset *color_map; // a render target or texture to use as the colour map
    uint64_t reserved[4];
} kiln_material_change;

// Returns false if the model has no such material, or the values refer to something that their
// owner lacks.
bool kiln_change_material(kiln_material_set *set, uint32_t material,
                          const kiln_material_change *change, kiln_error *error);

KILN_END_DECLS

#endif
