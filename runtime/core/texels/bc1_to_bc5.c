// S3TC and RGTC. Their specifications leave the rounding of the inner values open, and GPUs differ
// by a step; these round down, as software decoders commonly do.
#include "runtime/core/texels/blocks.h"

#include <stdbool.h>
#include <string.h>

static void decode_colors(const uint8_t *block, bool allow_transparent, decoded_block *decoded) {
    static const uint32_t shifts[3] = {11, 5, 0}, widths[3] = {5, 6, 5};
    bit_reader bits = {load_u64(block), 0};
    uint32_t first = read_bits(&bits, 16), second = read_bits(&bits, 16);
    bool four_colors = first > second || !allow_transparent;
    uint8_t palette[4][4] = {
        {0, 0, 0, 255}, {0, 0, 0, 255}, {0, 0, 0, 255}, {0, 0, 0, four_colors ? 255 : 0}};
    for (int c = 0; c < 3; c++) {
        uint32_t mask = (1u << widths[c]) - 1;
        uint32_t a = expand_to_byte(first >> shifts[c] & mask, widths[c]);
        uint32_t b = expand_to_byte(second >> shifts[c] & mask, widths[c]);
        palette[0][c] = (uint8_t)a;
        palette[1][c] = (uint8_t)b;
        palette[2][c] = (uint8_t)(four_colors ? (2 * a + b) / 3 : (a + b) / 2);
        palette[3][c] = (uint8_t)(four_colors ? (a + 2 * b) / 3 : 0);
    }
    for (int i = 0; i < 16; i++) memcpy(decoded->bytes[i], palette[read_bits(&bits, 2)], 4);
}

static void decode_channel(const uint8_t *block, int channel, decoded_block *decoded) {
    bit_reader bits = {load_u64(block), 0};
    uint32_t a = read_bits(&bits, 8), b = read_bits(&bits, 8), steps = a > b ? 7 : 5;
    uint32_t palette[8] = {a, b, [7] = 255};
    for (uint32_t i = 1; i < steps; i++) palette[i + 1] = ((steps - i) * a + i * b) / steps;
    for (int i = 0; i < 16; i++) decoded->bytes[i][channel] = (uint8_t)palette[read_bits(&bits, 3)];
}

void kiln_decode_bc1(const uint8_t *block, decoded_block *decoded) {
    decode_colors(block, true, decoded);
}

void kiln_decode_bc2(const uint8_t *block, decoded_block *decoded) {
    decode_colors(block + 8, false, decoded);
    bit_reader bits = {load_u64(block), 0};
    for (int i = 0; i < 16; i++)
        decoded->bytes[i][3] = (uint8_t)expand_to_byte(read_bits(&bits, 4), 4);
}

void kiln_decode_bc3(const uint8_t *block, decoded_block *decoded) {
    decode_colors(block + 8, false, decoded);
    decode_channel(block, 3, decoded);
}

void kiln_decode_bc4(const uint8_t *block, decoded_block *decoded) {
    decode_channel(block, 0, decoded);
    for (int i = 0; i < 16; i++) {
        decoded->bytes[i][1] = decoded->bytes[i][2] = decoded->bytes[i][0];
        decoded->bytes[i][3] = 255;
    }
}

void kiln_decode_bc5(const uint8_t *block, decoded_block *decoded) {
    decode_channel(block, 0, decoded);
    decode_channel(block + 8, 1, decoded);
    for (int i = 0; i < 16; i++) {
        decoded->bytes[i][2] = 0;
        decoded->bytes[i][3] = 255;
    }
}
