// Textures, cubemaps, and the lighting that is derived from a cubemap.
#ifndef KILN_FORMAT_TEXTURE_H
#define KILN_FORMAT_TEXTURE_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

enum {
    KILN_MAX_TEXTURE_SIDE = 16384,
    KILN_TEXTURE_ALIGNMENT = 64,
    KILN_MAX_ROOT_DEPTH = 255,
};

typedef enum kiln_texel_format {
    KILN_TEXELS_RGBA8,
    KILN_TEXELS_RGBA16F,
    KILN_TEXELS_BC1,
    KILN_TEXELS_BC2,
    KILN_TEXELS_BC3,
    KILN_TEXELS_BC4,  // read as grey: (r, r, r, 1)
    KILN_TEXELS_BC5,  // read as (r, g, 0, 1)
    KILN_TEXELS_BC6H, // unsigned
    KILN_TEXELS_BC7,
    KILN_TEXEL_FORMAT_COUNT
} kiln_texel_format;

typedef enum kiln_role {
    KILN_ROLE_COLOR,
    KILN_ROLE_DATA,
    KILN_ROLE_NORMAL, // xy = 2 * rg - 1, with +y up the image; z is rebuilt
    KILN_ROLE_HEIGHT, // a normal map, as above, that was made from heights
    KILN_ROLE_CUBEMAP,
    KILN_ROLE_COUNT
} kiln_role;

enum {
    KILN_TEXTURE_SRGB = 1 << 0, // red, green and blue carry the sRGB curve
    KILN_TEXTURE_POINT = 1 << 1,
    KILN_TEXTURE_CLAMP_U = 1 << 2,
    KILN_TEXTURE_CLAMP_V = 1 << 3,
    KILN_TEXTURE_MIRROR_U = 1 << 4,
    KILN_TEXTURE_MIRROR_V = 1 << 5,
    KILN_TEXTURE_ALPHA_CUTOUT = 1 << 6,   // alpha is opacity, and all but binary
    KILN_TEXTURE_ALPHA_BLEND = 1 << 7,    // alpha is opacity, in shades
    KILN_TEXTURE_ALPHA_SPECULAR = 1 << 8, // alpha is specular strength, not opacity
    KILN_TEXTURE_PLACEHOLDER = 1 << 9,    // stands in for a file that was missing
    KILN_TEXTURE_REFERENCE = 1 << 10,     // the texels are in another asset, and `size` is 0
};

// The texels are the mips from largest to smallest, each with its faces in OpenGL's order, each
// face from its top row down, with no padding.
typedef struct kiln_texture {
    kiln_text name;
    kiln_text reason; // why it has this role
    uint32_t format;  // kiln_texel_format
    uint32_t role;    // kiln_role
    uint32_t flags;
    uint32_t width, height;
    uint32_t face_count; // 1 or 6
    uint32_t mip_count;
    kiln_text asset;     // of a reference: the name of the texture blob that stands for it
    uint32_t root_depth; // of a reference: how many folders this blob lies below where names start
    uint32_t reserved;
    uint64_t offset, size; // bytes of the texel data
} kiln_texture;

typedef struct kiln_environment {
    uint32_t sky;         // a cubemap
    uint32_t prefiltered; // a cubemap whose mip m is GGX roughness m / (mip_count - 1)
    // Irradiance over pi, in linear light, as the factors of 1, y, z, x, xy, yz, 3zz - 1, xz and
    // xx - yy for a unit normal: spherical harmonics with their constants folded in.
    kiln_vec3 irradiance[9];
    kiln_vec3 ambient_cube[6]; // the same quantity along +x, -x, +y, -y, +z, -z
    uint32_t reserved[17];
} kiln_environment;

static_assert(sizeof(kiln_texture) == 64, "stored layout");
static_assert(sizeof(kiln_environment) == 256, "stored layout");

// One face of one mip.
typedef struct kiln_surface {
    uint32_t width, height;
    uint64_t offset, size; // bytes, from the start of the texture's own data
} kiln_surface;

// The bytes that an image takes, in whole blocks where the format has them.
uint64_t kiln_texels_size(kiln_texel_format format, uint32_t width, uint32_t height);

// Where a face of a mip lies. For `mip` = mip_count and face 0, the offset is the total size.
kiln_surface kiln_texture_surface(const kiln_texture *texture, uint32_t mip, uint32_t face);

// The lower-case names that flags and reports use, such as "bc7" and "normal".
const char *kiln_texel_format_name(kiln_texel_format format);
const char *kiln_role_name(kiln_role role);

KILN_END_DECLS

#endif
