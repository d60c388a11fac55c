#include <kiln/texels.h>

#include "runtime/core/texels/blocks.h"

#include <string.h>

kiln_texel_format kiln_decoded_format(kiln_texel_format format) {
    return format == KILN_TEXELS_RGBA16F || format == KILN_TEXELS_BC6H ? KILN_TEXELS_RGBA16F
                                                                       : KILN_TEXELS_RGBA8;
}

static void decode_block(kiln_texel_format format, const uint8_t *block, decoded_block *decoded) {
    switch (format) {
    case KILN_TEXELS_BC1: kiln_decode_bc1(block, decoded); break;
    case KILN_TEXELS_BC2: kiln_decode_bc2(block, decoded); break;
    case KILN_TEXELS_BC3: kiln_decode_bc3(block, decoded); break;
    case KILN_TEXELS_BC4: kiln_decode_bc4(block, decoded); break;
    case KILN_TEXELS_BC5: kiln_decode_bc5(block, decoded); break;
    case KILN_TEXELS_BC6H: kiln_decode_bc6h(block, decoded); break;
    default: kiln_decode_bc7(block, decoded); break;
    }
}

void kiln_decode_texels(kiln_texel_format format, const void *texels, uint32_t width,
                        uint32_t height, void *decoded) {
    if (format == kiln_decoded_format(format)) {
        memcpy(decoded, texels, (size_t)kiln_texels_size(format, width, height));
        return;
    }
    size_t block_size = (size_t)kiln_texels_size(format, 4, 4);
    size_t texel_size = (size_t)kiln_texels_size(kiln_decoded_format(format), 1, 1);
    const uint8_t *block = texels;
    for (size_t top = 0; top < height; top += 4) {
        for (size_t left = 0; left < width; left += 4, block += block_size) {
            decoded_block sixteen;
            decode_block(format, block, &sixteen);
            size_t columns = width - left < 4 ? width - left : 4;
            for (size_t row = 0; row < 4 && top + row < height; row++)
                memcpy((uint8_t *)decoded + ((top + row) * width + left) * texel_size,
                       (const uint8_t *)&sixteen + row * 4 * texel_size, columns * texel_size);
        }
    }
}
