// What BC6H and BC7 share: splitting a block into subsets that have a line each.
#ifndef PIPELINE_TEXTURE_ENCODE_PARTITION_H
#define PIPELINE_TEXTURE_ENCODE_PARTITION_H

#include "pipeline/texture/encode/bits.h"
#include "pipeline/texture/encode/endpoint_fit.h"

typedef struct partitioning {
    uint32_t subsets, number;
} partitioning;

// Estimates for each of the first `count` partitions, a multiple of 4, the error that lines would
// leave: how far the texels lie from them, and a little for their length.
void score_partitions(const block *texels, uint32_t subsets, uint32_t count, float scores[64]);

// The partition with the lowest score, which is then excluded from later calls.
uint32_t pop_best_partition(float scores[64], uint32_t count);

// The weights of one subset's texels, and zero for the others.
plane subset_weights(const plane *weights, partitioning split, uint32_t subset);

// Swaps each subset's endpoints where needed, so that its anchor's index has a top bit of zero.
void fix_anchor_indices(endpoint_fit *fits, partitioning split, uint32_t index_bits);

void put_indices(bit_writer *bits, const endpoint_fit *fits, partitioning split,
                 uint32_t index_bits);

#endif
