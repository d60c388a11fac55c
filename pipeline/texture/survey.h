// What a picture's content says about it. All of it is judged on the values as they are stored.
#ifndef PIPELINE_TEXTURE_SURVEY_H
#define PIPELINE_TEXTURE_SURVEY_H

#include "pipeline/texture/picture.h"

typedef struct survey {
    float4 least, greatest; // of each channel
    float tint;             // the largest difference between two of a texel's colours
} survey;

survey survey_picture(job *work, const picture *image);

// Red, green and blue agree, but for the noise of a lossy file.
static inline bool is_grey(const survey *found) { return found->tint < 8.5f / 255; }

// Whether nearly every texel is a unit vector that leans no way but outward on average.
bool looks_like_normals(const picture *image);

// Whether a channel is on or off but for narrow edges, as a cut-out's alpha is.
bool looks_like_mask(const picture *image, int channel);

// Whether a rectangle holds nothing: it is clear, or of one colour.
bool is_blank(const picture *image, uint32_t left, uint32_t top, uint32_t side);

// The step of a grid of samples that judges a side well enough. It is odd, so that it does not
// fall in with the period of a tiled pattern.
static inline uint32_t sampling_step(uint32_t side) { return side / 256 | 1; }

#endif
