// Decoding a texture on the CPU, for tools and for drivers that lack a block format.
#ifndef KILN_TEXELS_H
#define KILN_TEXELS_H

#include <kiln/format/texture.h>

KILN_BEGIN_DECLS

// What kiln_decode_texels makes of a format: RGBA16F for the HDR formats, RGBA8 for the rest.
kiln_texel_format kiln_decoded_format(kiln_texel_format format);

// Decodes one surface into `decoded`, which holds kiln_texels_size of the decoded format. Any
// bytes are safe as input. The sRGB curve stays as it is.
void kiln_decode_texels(kiln_texel_format format, const void *texels, uint32_t width,
                        uint32_t height, void *decoded);

KILN_END_DECLS

#endif
