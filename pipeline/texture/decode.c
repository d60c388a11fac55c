// Decodes one surface of a cooked texture into an image_buffer.
#include "pipeline/texture/decode.h"

#include "formats/texel_formats.h"
#include "pipeline/texture/transfer.h"

#include <kiln/texels.h>

image_buffer decode_surface(arena *memory, kiln_texel_format format, const uint8_t *texels,
                            kiln_surface surface) {
    bool is_hdr = format_has_flag(format, TEXEL_HDR);
    image_buffer stored =
        image_create(memory, surface.width, surface.height, is_hdr ? DEPTH_16 : DEPTH_8);
    kiln_decode_texels(format, texels + surface.offset, stored.width, stored.height,
                       stored.samples);
    if (!is_hdr) return stored;

    image_buffer floats = image_create(memory, stored.width, stored.height, DEPTH_FLOAT);
    const uint16_t *halves = stored.samples;
    float *values = floats.samples;
    for (size_t i = 0; i < (size_t)stored.width * stored.height * 4; i++)
        values[i] = half_to_float(halves[i]);
    arena_free(memory, stored.samples);
    return floats;
}
