// Changing a picture's size.
#ifndef PIPELINE_TEXTURE_RESAMPLE_H
#define PIPELINE_TEXTURE_RESAMPLE_H

#include "pipeline/texture/picture.h"

typedef struct resampling {
    wrapping wrap;
    bool alpha_weighted; // a texel gives its colour in proportion to its alpha
    bool point;          // the source is shown as squares, not interpolated
} resampling;

// Each new texel is the exact mean, over its footprint, of the source as a bilinear sampler shows
// it. That holds for any ratio, keeps the picture's mean, and cannot ring around a sun or a hard
// alpha edge. The result is floats, of what picture_read gives.
picture resample(job *work, arena *memory, const picture *source, uint32_t width, uint32_t height,
                 resampling how);

static inline uint32_t next_mip_side(uint32_t side) { return side > 1 ? side / 2 : 1; }

#endif
