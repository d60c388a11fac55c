// Reading image files. Every reader fails the job on a file that it cannot take whole.
#ifndef PIPELINE_TEXTURE_READ_H
#define PIPELINE_TEXTURE_READ_H

#include "pipeline/texture/image.h"
#include "pipeline/texture/texture.h"

// What an EXR's `envmap` attribute declares.
typedef enum declared_layout { DECLARED_NOTHING, DECLARED_PANORAMA, DECLARED_CUBE } declared_layout;

typedef struct source_image {
    const char *path;
    // By mip, then by face. Only a DDS has more than one. Floats are finite, and their depth is
    // what marks an image as high in range. All have linear meaning until a role is chosen.
    image_buffer *surfaces;
    uint32_t mip_count, face_count;
    declared_layout layout;
    bool premultiplied;
    // The file's own blocks in the order of a cooked texture, or NULL.
    const uint8_t *blocks;
    kiln_texel_format block_format;
} source_image;

source_image read_image(job *work, arena *memory, image_file file);

// Sets negative values to zero, with a warning. It is left to the caller because a normal map
// may be signed.
void clamp_negative_texels(job *work, source_image *image);

// Gives the images the meaning that colours have in such a file: sRGB, unless they are floats or
// were in a block format that has no curve.
void mark_as_color(source_image *image);

#endif
