// From cooked texels back to an image, by the runtime's decoders.
#ifndef PIPELINE_TEXTURE_DECODE_H
#define PIPELINE_TEXTURE_DECODE_H

#include "pipeline/texture/image.h"

#include <kiln/format/texture.h>

// `texels` is the whole texture's data. The image is floats for the HDR formats and bytes for the
// rest, with the values as they are stored.
image_buffer decode_surface(arena *memory, kiln_texel_format format, const uint8_t *texels,
                            kiln_surface surface);

#endif
