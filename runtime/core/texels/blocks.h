// The decoders of the block-compressed formats, and the bit reader that they share.
#ifndef KILN_TEXELS_BLOCKS_H
#define KILN_TEXELS_BLOCKS_H

#include "formats/texel_formats.h"

// The RGBA texels of one block, row by row, with no gaps between the rows.
typedef union decoded_block {
    uint8_t bytes[MAX_BLOCK_SIDE * MAX_BLOCK_SIDE][4];
    uint16_t halves[MAX_BLOCK_SIDE * MAX_BLOCK_SIDE][4]; // for an HDR format
} decoded_block;

// Decodes one block. Any bytes are safe as input.
typedef void block_decoder(const uint8_t *block, decoded_block *decoded);

block_decoder kiln_decode_bc1, kiln_decode_bc2, kiln_decode_bc3, kiln_decode_bc4, kiln_decode_bc5,
    kiln_decode_bc6h, kiln_decode_bc7;

// The bits of a block that are still to be read, lowest first.
typedef struct bit_reader {
    uint64_t low, high;
} bit_reader;

static inline uint64_t load_u64(const uint8_t *at) {
    uint64_t value = 0;
    for (int i = 0; i < 8; i++) value |= (uint64_t)at[i] << 8 * i;
    return value;
}

// Reads and consumes the next `count` bits, of which there are at most 31.
static inline uint32_t read_bits(bit_reader *bits, uint32_t count) {
    uint32_t value = (uint32_t)bits->low & ((1u << count) - 1);
    bits->low = bits->low >> count | bits->high << (63 - count) << 1;
    bits->high >>= count;
    return value;
}

// Widens a value of 4 to 8 bits to a byte, by repeating its highest bits.
static inline uint32_t expand_to_byte(uint32_t value, uint32_t bits) {
    return value << (8 - bits) | value >> (2 * bits - 8);
}

#endif
