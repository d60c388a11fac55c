// Decodes a surface of any texel format, one block at a time.
#include <kiln/texels.h>

#include "runtime/core/texels/blocks.h"

#include <string.h>

static block_decoder *const DECODERS[KILN_TEXEL_FORMAT_COUNT] = {
#define TEXEL_FORMAT(id, name, decoder, ...) [KILN_TEXELS_##id] = (decoder),
#include "formats/texel_format_rows.h"
#undef TEXEL_FORMAT
};

kiln_texel_format kiln_decoded_format(kiln_texel_format format) {
    return format < KILN_TEXEL_FORMAT_COUNT && format_has_flag(format, TEXEL_HDR)
               ? KILN_TEXELS_RGBA16F
               : KILN_TEXELS_RGBA8;
}

void kiln_decode_texels(kiln_texel_format format, const void *texels, uint32_t width,
                        uint32_t height, void *decoded) {
    if (format >= KILN_TEXEL_FORMAT_COUNT) return;
    if (!DECODERS[format]) {
        memcpy(decoded, texels, (size_t)kiln_texels_size(format, width, height));
        return;
    }
    const texel_format_info info = *get_format_info(format);
    size_t texel_size = get_format_info(kiln_decoded_format(format))->block_bytes;
    const uint8_t *encoded = texels;
    for (size_t top = 0; top < height; top += info.block_height) {
        for (size_t left = 0; left < width; left += info.block_width) {
            decoded_block block;
            DECODERS[format](encoded, &block);
            encoded += info.block_bytes;
            size_t columns = width - left < info.block_width ? width - left : info.block_width;
            for (size_t row = 0; row < info.block_height && top + row < height; row++)
                memcpy((uint8_t *)decoded + ((top + row) * width + left) * texel_size,
                       (const uint8_t *)&block + row * info.block_width * texel_size,
                       columns * texel_size);
        }
    }
}
