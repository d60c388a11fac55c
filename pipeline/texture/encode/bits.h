// Writes bit fields into a 128-bit block, starting at its lowest bit.
#ifndef PIPELINE_TEXTURE_ENCODE_BITS_H
#define PIPELINE_TEXTURE_ENCODE_BITS_H

#include <stdint.h>
#include <string.h>

typedef struct bit_writer {
    uint64_t words[2];
    uint32_t count;
} bit_writer;

// The lowest `count` bits of `value`, of which there are at most 31.
static inline void put_bits(bit_writer *bits, uint32_t value, uint32_t count) {
    if (!count) return;
    uint64_t field = value & ((1u << count) - 1);
    bits->words[bits->count / 64] |= field << bits->count % 64;
    if (bits->count < 64 && bits->count + count > 64) bits->words[1] |= field >> (64 - bits->count);
    bits->count += count;
}

static inline void finish_bits(const bit_writer *bits, uint8_t *encoded) {
    memcpy(encoded, bits->words, bits->count / 8);
}

#endif
