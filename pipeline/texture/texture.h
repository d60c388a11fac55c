// Cooking images: the interface that the rest of the pipeline sees.
#ifndef PIPELINE_TEXTURE_H
#define PIPELINE_TEXTURE_H

#include "pipeline/base/file.h"

#include <kiln/format/asset.h>

// The bytes of an image file, from the disk or from inside a model.
typedef struct image_file {
    const char *path; // for diagnostics; its last part names the texture and hints at its role
    bytes content;    // empty where there is no such image
} image_file;

typedef enum texture_quality { QUALITY_NORMAL, QUALITY_FAST, QUALITY_BEST } texture_quality;

typedef enum texture_alpha {
    ALPHA_AUTOMATIC,
    ALPHA_NONE,
    ALPHA_ONE_BIT,
    ALPHA_EIGHT_BITS,
    ALPHA_SPECULAR, // the image's own alpha is specular strength
} texture_alpha;

// What the user may set. Zero is the default of every field.
typedef struct texture_settings {
    uint32_t role;         // a kiln_role (colour, data, normal, height or cubemap) plus 1
    uint32_t format;       // a kiln_texel_format plus 1
    uint32_t quality;      // texture_quality
    uint32_t alpha;        // texture_alpha
    uint32_t face_size;    // of a cubemap
    uint32_t max_size;     // the longer side is scaled down to this
    uint32_t smallest_mip; // no mip's longer side is below this
    double alpha_cutoff;   // mips keep the coverage of this alpha test; 0.5 by default
    double bump_strength;  // multiplies the slopes of a height map; 1 by default
    bool no_mips, no_compression;
    bool point, clamp_u, clamp_v, mirror_u, mirror_v;
    bool flip_green;
} texture_settings;

// One channel of a packed texture, taken from another image.
typedef struct packed_channel {
    image_file image;
    kiln_channel channel; // KILN_CHANNEL_RGB takes its brightness
} packed_channel;

typedef struct texture_request {
    // One image, or six for the faces of a cubemap in OpenGL's order. With none, the texture is
    // made of `height` or `packed` alone.
    image_file images[6];
    uint32_t image_count;
    bool is_embedded;  // the first image is inside a model, so its path is not that of a file
    image_file height; // added to a normal map
    packed_channel packed[4]; // replace red, green, blue and alpha
    // The material slot that will use the texture, as a kiln_slot plus 1. It is 0 for an image
    // that is cooked on its own.
    uint32_t slot;
    texture_settings settings;
} texture_request;

typedef struct cooked_texture {
    kiln_texture record; // all but `name`, `reason` and `offset`, which the writer fills in
    const char *name;
    const char *reason; // why it got its role, for `kiln inspect`, such as "its name has 'normal'"
    const uint8_t *texels;
    // A cubemap's image-based lighting: its GGX-prefiltered cubemap, and its irradiance. The writer
    // fills in the two texture indices of `lighting`.
    const struct cooked_texture *prefiltered;
    kiln_environment lighting;
} cooked_texture;

// Whether the file is an image that Kiln reads, by its extension or else its first bytes.
bool texture_is_image(image_file file);

// The choices of --format, "auto|rgba8|...". The index of each is its kiln_texel_format plus 1.
extern const char TEXEL_FORMAT_CHOICES[];

// Whether a format has the channels and the precision that a material slot needs.
bool format_suits_slot(kiln_texel_format format, kiln_slot slot);

// Reads the request's images, chooses a role and a format, makes mips and encodes them. The result
// is in the job's memory.
cooked_texture texture_cook(job *work, const texture_request *request);

// Stands in for a missing file: a bright checkerboard in the colour slot, and a neutral value
// in any other.
cooked_texture texture_placeholder(job *work, const char *name, kiln_slot slot);

// Returns a cooked texture as the bytes of a PNG, EXR or DDS file, chosen by the extension of
// `path`. `mip` and `face` each select one, or are KILN_NONE. With KILN_NONE, a DDS file gets every
// mip or every face, while a PNG or EXR file gets mip 0, or all six faces laid out as a cross.
bytes texture_export(job *work, const kiln_asset *asset, uint32_t texture, uint32_t mip,
                     uint32_t face, const char *path);

#endif
