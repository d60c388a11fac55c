// Changing an image's size.
#ifndef PIPELINE_TEXTURE_RESAMPLE_H
#define PIPELINE_TEXTURE_RESAMPLE_H

#include "pipeline/texture/image.h"

typedef struct resample_options {
    wrap_modes wrap;
    bool alpha_weighted; // a texel gives its colour in proportion to its alpha
    bool point;          // the source is shown as squares, not interpolated
} resample_options;

// Each new texel is the exact mean, over its footprint, of the source as a bilinear sampler shows
// it. That holds for any ratio, keeps the image's mean, and cannot ring around a sun or a hard
// alpha edge. The result is floats, of what image_get_linear_span gives.
image_buffer resample(job *work, arena *memory, const image_buffer *source, uint32_t width,
                      uint32_t height, resample_options options);

static inline uint32_t next_mip_size(uint32_t side) { return side > 1 ? side / 2 : 1; }

#endif
