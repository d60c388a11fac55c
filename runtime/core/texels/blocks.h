// The block decoders. Each gives sixteen RGBA texels, row by row, from any bytes at all.
#ifndef KILN_TEXELS_BLOCKS_H
#define KILN_TEXELS_BLOCKS_H

#include <stdint.h>

typedef union decoded_block {
    uint8_t bytes[16][4];
    uint16_t halves[16][4]; // of BC6H
} decoded_block;

void kiln_decode_bc1(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc2(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc3(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc4(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc5(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc6h(const uint8_t *block, decoded_block *decoded);
void kiln_decode_bc7(const uint8_t *block, decoded_block *decoded);

// The bits of a block that are still to be read, lowest first.
typedef struct bit_reader {
    uint64_t low, high;
} bit_reader;

static inline uint64_t eight_bytes(const uint8_t *at) {
    uint64_t value = 0;
    for (int i = 0; i < 8; i++) value |= (uint64_t)at[i] << 8 * i;
    return value;
}

// `count` is at most 31.
static inline uint32_t take_bits(bit_reader *bits, uint32_t count) {
    uint32_t value = (uint32_t)bits->low & ((1u << count) - 1);
    bits->low = bits->low >> count | bits->high << (63 - count) << 1;
    bits->high >>= count;
    return value;
}

// Widens a value of 4 to 8 bits to a byte, by repeating its highest bits.
static inline uint32_t widen_to_byte(uint32_t value, uint32_t bits) {
    return value << (8 - bits) | value >> (2 * bits - 8);
}

#endif
