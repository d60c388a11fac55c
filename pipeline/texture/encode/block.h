// What the encoders of formats with 4 x 4 blocks share.
#ifndef PIPELINE_TEXTURE_ENCODE_BLOCK_H
#define PIPELINE_TEXTURE_ENCODE_BLOCK_H

#include "pipeline/texture/encode/rows.h"

// One value for each texel of a block.
typedef struct plane {
    float4 rows[4];
} plane;

typedef struct block {
    plane channels[4]; // from 0 to 255, unrounded; for an HDR format, linear light
    plane weights;     // the weight of each texel's squared error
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

typedef void block_encoder(const block *texels, texture_quality quality, uint8_t *encoded);

// Does the work of a row_encoder by calling `encode_block` for each block of the rows.
void encode_4x4_blocks(const surface_task *task, uint32_t first, uint32_t end,
                       block_encoder *encode_block);

// Encodes one channel as a BC4 block.
void encode_bc4_channel(const block *texels, int channel, texture_quality quality,
                        uint8_t encoded[8]);

#endif
