// Reads image files of every supported format. A file that cannot be read whole fails the job.
#ifndef PIPELINE_TEXTURE_READ_H
#define PIPELINE_TEXTURE_READ_H

#include "pipeline/texture/image.h"
#include "pipeline/texture/texture.h"

// What an EXR's `envmap` attribute declares.
typedef enum declared_layout { DECLARED_NOTHING, DECLARED_PANORAMA, DECLARED_CUBE } declared_layout;

typedef struct source_image {
    const char *path;
    // By mip, then by face. Only a DDS has more than one. Floats are finite, and mark the image as
    // HDR. The surfaces hold the file's own values, with ENCODING_LINEAR until a role is chosen.
    image_buffer *surfaces;
    uint32_t mip_count, face_count;
    declared_layout layout;
    bool premultiplied;
    bool alpha_is_undeclared; // there is a fourth channel, but the header says that it is not alpha
    // These matter only if the image is used as colours: see convert_to_srgb.
    bytes icc_profile;
    const char *ignored_color_space; // a description, such as "a gamma of 1.8", or NULL
    // The file's own blocks in the order of a cooked texture, or NULL.
    const uint8_t *blocks;
    kiln_texel_format block_format;
} source_image;

// The format is recognised by the file's content. Its extension is used only in error messages.
source_image read_image(job *work, arena *memory, image_file file);

// The same, with a limit on the width and height that is below KILN_MAX_TEXTURE_SIDE.
source_image read_image_with_limit(job *work, arena *memory, image_file file, uint32_t max_side);

// Sets negative values to zero, with a warning. It is left to the caller because a normal map
// may be signed.
void clamp_negative_texels(job *work, source_image *image);

// Sets ENCODING_SRGB on the surfaces, unless they are floats or came from a block format that has
// no sRGB variant.
void mark_as_srgb(source_image *image);

#endif
