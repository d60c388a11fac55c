// The block encoders, and the four by four texels that they take.
#ifndef PIPELINE_TEXTURE_ENCODE_BLOCK_H
#define PIPELINE_TEXTURE_ENCODE_BLOCK_H

#include "pipeline/texture/float4.h"
#include "pipeline/texture/texture.h"

// A number for each texel of a block.
typedef struct plane {
    float4 rows[4];
} plane;

typedef struct block {
    plane channels[4]; // from 0 to 255, unrounded; for BC6H, linear light
    plane weights;     // what each texel's squared error counts
} block;

static inline float plane_at(const plane *values, uint32_t texel) {
    return values->rows[texel / 4][texel % 4];
}

static inline void plane_range(const plane *values, float *min, float *max) {
    const float4 *rows = values->rows;
    *min = min_lane(min4(min4(rows[0], rows[1]), min4(rows[2], rows[3])));
    *max = max_lane(max4(max4(rows[0], rows[1]), max4(rows[2], rows[3])));
}

static inline bool planes_are_equal(const plane *a, const plane *b) {
    int4 differs = {0};
    for (int row = 0; row < 4; row++) differs |= a->rows[row] != b->rows[row];
    return !(differs[0] | differs[1] | differs[2] | differs[3]);
}

static inline bool blocks_are_equal(const block *a, const block *b) {
    for (int c = 0; c < 4; c++)
        if (!planes_are_equal(&a->channels[c], &b->channels[c])) return false;
    return planes_are_equal(&a->weights, &b->weights);
}

// Texels whose alpha is below half come out clear.
void encode_bc1(const block *texels, texture_quality quality, uint8_t encoded[8]);
void encode_bc3(const block *texels, texture_quality quality, uint8_t encoded[16]);
void encode_bc4(const block *texels, int channel, texture_quality quality, uint8_t encoded[8]);
void encode_bc6h(const block *texels, texture_quality quality, uint8_t encoded[16]);
void encode_bc7(const block *texels, texture_quality quality, uint8_t encoded[16]);

#endif
