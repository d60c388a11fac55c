// Turning images into the texels of a cooked texture.
#ifndef PIPELINE_TEXTURE_ENCODE_H
#define PIPELINE_TEXTURE_ENCODE_H

#include "pipeline/texture/image.h"
#include "pipeline/texture/texture.h"

typedef struct texture_encoder {
    const kiln_texture *record;
    uint8_t *texels;
    texture_quality quality;
    bool dither;
} texture_encoder;

// Allocates the texels of a texture whose format, role and dimensions are set, and sets its size
// and its sRGB flag. Colours of more than 8 bits are dithered to prevent banding.
texture_encoder begin_texture(job *work, cooked_texture *cooked, texture_quality quality,
                              image_depth source_depth);

// `image` has the surface's size. The faces of a cubemap come out opaque.
void encode_surface(job *work, const texture_encoder *encoder, uint32_t mip, uint32_t face,
                    const image_buffer *image);

#endif
