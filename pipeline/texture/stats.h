// Statistics and heuristics about an image's content. They all use the stored values, not linear
// ones.
#ifndef PIPELINE_TEXTURE_STATS_H
#define PIPELINE_TEXTURE_STATS_H

#include "pipeline/texture/image.h"

typedef struct image_stats {
    float4 min, max;  // of each channel
    float max_chroma; // the largest difference between two of a texel's colours
} image_stats;

image_stats compute_image_stats(job *work, const image_buffer *image);

// Red, green and blue agree, but for the noise of a lossy file.
static inline bool is_grey(const image_stats *stats) { return stats->max_chroma < 8.5f / 255; }

// Whether nearly every texel is a unit vector and their mean points along +Z.
bool looks_like_normals(const image_buffer *image);

// Whether a channel is on or off but for narrow edges, as a cut-out's alpha is.
bool looks_like_mask(const image_buffer *image, int channel);

// Whether a rectangle holds nothing: it is clear, or of one colour.
bool is_blank(const image_buffer *image, uint32_t left, uint32_t top, uint32_t side);

// The spacing of the samples that a heuristic takes along a side. It is odd, so that it does not
// alias with a tiled pattern.
static inline uint32_t sampling_step(uint32_t side) { return side / 256 | 1; }

#endif
