// The unsigned BC6H decoder, after the chapter on BPTC in the Khronos Data Format Specification.
#include "runtime/core/texels/blocks.h"
#include "runtime/core/texels/bptc.h"

enum { HALF_ONE = 0x3c00 };

static uint32_t unquantize(uint32_t value, uint32_t bits) {
    if (bits == 16 || value == 0) return value;
    return value == (1u << bits) - 1 ? 0xffff : ((value << 16) + 0x8000) >> bits;
}

static void read_endpoints(bit_reader *bits, const bc6h_mode *mode, uint32_t values[12]) {
    for (const bc6h_run *run = mode->runs; run->count; run++)
        values[run->value] |= read_bits(bits, run->count) << run->lowest_bit;
    for (int i = 3; i < 12 && mode->delta_bits[0] < mode->bits; i++) {
        uint32_t sign = 1u << (mode->delta_bits[i % 3] - 1);
        values[i] = (values[i % 3] + (values[i] ^ sign) - sign) & ((1u << mode->bits) - 1);
    }
    for (int i = 0; i < 12; i++) values[i] = unquantize(values[i], mode->bits);
}

void kiln_decode_bc6h(const uint8_t *block, decoded_block *decoded) {
    uint32_t code = block[0] & (block[0] & 2 ? 31u : 1u), number = 0;
    while (number < BC6H_MODES && kiln_bc6h_modes[number].code != code) number++;
    uint32_t subsets = number < BC6H_FIRST_ONE_SUBSET_MODE ? 2 : 1, index_bits = 5 - subsets;

    bit_reader bits = {load_u64(block), load_u64(block + 8)};
    uint32_t values[12] = {0}; // which leaves a reserved mode black
    if (number < BC6H_MODES) {
        read_bits(&bits, kiln_bc6h_modes[number].code_bits);
        read_endpoints(&bits, &kiln_bc6h_modes[number], values);
    }
    uint32_t partition = read_bits(&bits, subsets == 2 ? BC6H_PARTITION_BITS : 0);
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index = read_bits(&bits, index_bits - bptc_is_anchor(subsets, partition, i));
        const uint32_t *ends = &values[6 * bptc_subset(subsets, partition, i)];
        for (int c = 0; c < 3; c++) // 31/64 takes the largest word to the largest finite half
            decoded->halves[i][c] =
                (uint16_t)(bptc_interpolate(ends[c], ends[c + 3], index, index_bits) * 31 >> 6);
        decoded->halves[i][3] = HALF_ONE;
    }
}
