// The modes and partitions of BC6H and BC7, from the Khronos Data Format Specification's chapter
// on BPTC. The pipeline's encoders read the same tables.
#ifndef KILN_TEXELS_BPTC_H
#define KILN_TEXELS_BPTC_H

#include <stdbool.h>
#include <stdint.h>

enum { BC7_MODES = 8, BC6H_MODES = 14, BC6H_FIRST_ONE_SUBSET_MODE = 10, BC6H_PARTITION_BITS = 5 };

// For two subsets and for three: two bits for each texel, the first texel's lowest.
extern const uint32_t kiln_bptc_partitions[2][64];

// The texel whose index lacks its top bit: of the second of two subsets, and of the second and the
// third of three. That of the first subset is texel 0.
extern const uint8_t kiln_bptc_anchors[3][64];

// The p-bit is an extra lowest bit of an endpoint, common to its channels. A mode has none, one
// for each endpoint, or one that both endpoints of a subset share.
typedef enum bc7_p_bit_mode { P_BIT_NONE, P_BIT_EACH, P_BIT_SHARED } bc7_p_bit_mode;

typedef struct bc7_mode {
    uint8_t subsets, partition_bits, rotation_bits, swap_bits;
    uint8_t color_bits, alpha_bits, p_bit;
    uint8_t index_bits[2]; // the second set is for a separate alpha, or for colour if swapped
} bc7_mode;

extern const bc7_mode kiln_bc7_modes[BC7_MODES];

// Consecutive bits of a block that belong to one value: endpoint * 3 + channel.
typedef struct bc6h_run {
    uint8_t value, lowest_bit, count;
} bc6h_run;

// The modes with two subsets come first. Where `delta_bits` is less than `bits`, every endpoint but
// the first is a signed difference from the first.
typedef struct bc6h_mode {
    uint8_t code, code_bits;
    uint8_t bits, delta_bits[3];
    bc6h_run runs[25]; // ends with a count of 0
} bc6h_mode;

extern const bc6h_mode kiln_bc6h_modes[BC6H_MODES];

static inline uint32_t bptc_subset(uint32_t subsets, uint32_t partition, uint32_t texel) {
    return subsets == 1 ? 0 : kiln_bptc_partitions[subsets - 2][partition] >> 2 * texel & 3;
}

static inline uint32_t bptc_anchor(uint32_t subsets, uint32_t partition, uint32_t subset) {
    return subset == 0 ? 0 : kiln_bptc_anchors[subsets + subset - 3][partition];
}

static inline bool bptc_is_anchor(uint32_t subsets, uint32_t partition, uint32_t texel) {
    return texel == bptc_anchor(subsets, partition, bptc_subset(subsets, partition, texel));
}

// Interpolates between two endpoints. The specification's weights are the nearest 64ths to equal
// steps.
static inline uint32_t bptc_interpolate(uint32_t from, uint32_t to, uint32_t index,
                                        uint32_t index_bits) {
    uint32_t steps = (1u << index_bits) - 1, weight = steps ? (index * 64 + steps / 2) / steps : 0;
    return (from * (64 - weight) + to * weight + 32) >> 6;
}

#endif
