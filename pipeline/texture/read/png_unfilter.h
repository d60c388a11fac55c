// A fast path for the texels of the commonest PNG files: 8-bit RGB or RGBA that is not interlaced.
// Debian's libpng reverses the Paeth filter one byte at a time, and decoding cannot use a second
// core, so without this a BC5 cook takes a third longer.
#ifndef PIPELINE_TEXTURE_PNG_UNFILTER_H
#define PIPELINE_TEXTURE_PNG_UNFILTER_H

#include "pipeline/base/file.h"
#include "pipeline/texture/image.h"

// Inflates and unfilters the zlib stream of a PNG with 3 or 4 channels into an 8-bit image. Returns
// false if the stream is invalid or the processor has no SSE2. The caller then uses libpng.
bool png_inflate_and_unfilter(arena *scratch, bytes stream, uint32_t channels, image_buffer *image);

#endif
