// The texture options, which every asset kind that holds textures shares, and their conversion to
// a request for the texture cooker.
#ifndef PIPELINE_TEXTURE_OPTIONS_H
#define PIPELINE_TEXTURE_OPTIONS_H

#include "pipeline/options/settings.h"
#include "pipeline/texture/texture.h"

typedef struct texture_options {
    texture_settings settings;
    const char *height;    // a height map to add to a normal map
    const char *packed[4]; // IMAGE[:CHANNEL], to replace red, green, blue and alpha
} texture_options;

// Whether an asset has its textures at all, and where they are stored.
typedef struct texture_storage_options {
    bool no_textures, embed_textures;
} texture_storage_options;

extern const option_group TEXTURE_OPTIONS, TEXTURE_STORAGE_OPTIONS;

// The texture options that only make sense for an image that is cooked on its own.
#define IMAGE_ONLY_OPTIONS "as|red-from|green-from|blue-from|alpha-from"

// Returns those of an asset's texture options that suit one material slot.
texture_options options_for_slot(const texture_options *options, kiln_slot slot);

image_file load_image_file(job *work, const char *path);

// Returns a request with the settings and the files that the options name. The caller adds the
// image itself.
texture_request make_texture_request(job *work, const texture_options *options);

// Hashes all that the cooked texture depends on, except the names of its images. Slots that cook an
// image in the same way get the same hash. It is part of asset names, so it must never change.
digest texture_request_digest(arena *memory, const texture_request *request);

#endif
