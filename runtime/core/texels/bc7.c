// The BC7 decoder, after the chapter on BPTC in the Khronos Data Format Specification.
#include "runtime/core/texels/blocks.h"
#include "runtime/core/texels/bptc.h"

#include <string.h>

static void read_endpoints(bit_reader *bits, const bc7_mode *mode, uint32_t ends[6][4]) {
    uint32_t count = 2u * mode->subsets, extra = mode->p_bit != P_BIT_NONE, p_bit = 0;
    const uint32_t widths[4] = {mode->color_bits, mode->color_bits, mode->color_bits,
                                mode->alpha_bits};
    for (int c = 0; c < 4; c++)
        for (uint32_t end = 0; end < count; end++) ends[end][c] = read_bits(bits, widths[c]);
    for (uint32_t end = 0; end < count; end++) {
        if (mode->p_bit != P_BIT_SHARED || end % 2 == 0) p_bit = read_bits(bits, extra);
        for (int c = 0; c < 4; c++)
            ends[end][c] =
                widths[c] ? expand_to_byte(ends[end][c] << extra | p_bit, widths[c] + extra) : 255;
    }
}

void kiln_decode_bc7(const uint8_t *block, decoded_block *decoded) {
    bit_reader bits = {load_u64(block), load_u64(block + 8)};
    uint32_t number = 0;
    while (number < BC7_MODES && !read_bits(&bits, 1)) number++;
    if (number == BC7_MODES) { // reserved
        memset(decoded->bytes, 0, 16 * sizeof *decoded->bytes);
        return;
    }
    const bc7_mode *mode = &kiln_bc7_modes[number];
    uint32_t partition = read_bits(&bits, mode->partition_bits);
    uint32_t rotation = read_bits(&bits, mode->rotation_bits);
    uint32_t color_set = read_bits(&bits, mode->swap_bits);
    uint32_t alpha_set = mode->index_bits[1] ? 1 - color_set : 0;
    uint32_t ends[6][4] = {0}, indices[2][16] = {0};
    read_endpoints(&bits, mode, ends);
    for (int set = 0; set < 2 && mode->index_bits[set]; set++)
        for (uint32_t i = 0; i < 16; i++)
            indices[set][i] =
                read_bits(&bits, mode->index_bits[set] -
                                     (uint32_t)bptc_is_anchor(mode->subsets, partition, i));

    for (uint32_t i = 0; i < 16; i++) {
        uint32_t first = 2 * bptc_subset(mode->subsets, partition, i);
        for (uint32_t c = 0; c < 4; c++) {
            uint32_t set = c == 3 ? alpha_set : color_set;
            // A rotation exchanges alpha with one of the colours.
            uint32_t channel = !rotation ? c : c == 3 ? rotation - 1 : c == rotation - 1 ? 3 : c;
            decoded->bytes[i][channel] = (uint8_t)bptc_interpolate(
                ends[first][c], ends[first + 1][c], indices[set][i], mode->index_bits[set]);
        }
    }
}
