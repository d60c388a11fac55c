// What the texture settings imply, for both 2D textures and cubemaps.
#ifndef PIPELINE_TEXTURE_SETTINGS_H
#define PIPELINE_TEXTURE_SETTINGS_H

#include "formats/texel_formats.h"
#include "pipeline/texture/stats.h"
#include "pipeline/texture/texture.h"

wrap_modes get_wrap_modes(const texture_settings *settings);

// The flags that tell the renderer how to sample.
uint32_t sampler_flags(const texture_settings *settings);

// How many mips a texture of this size gets.
uint32_t count_mips(const texture_settings *settings, uint32_t width, uint32_t height);

// What a texture holds, as far as its format depends on it.
typedef struct texture_content {
    kiln_role role;
    image_depth depth;
    bool has_alpha, grey;
} texture_content;

kiln_texel_format choose_format(const texture_settings *settings, texture_content content);

// KILN_TEXTURE_SRGB for colours in a format that a GPU can read through the curve, or else 0.
uint32_t srgb_flag(kiln_role role, kiln_texel_format format);

// Warns if the image is brighter than the format can hold.
void warn_if_clipped(job *work, const char *path, const image_stats *stats,
                     kiln_texel_format format);

#endif
