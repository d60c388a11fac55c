// The properties of each texel format, from the table in formats/texel_format_rows.h.
#ifndef FORMATS_TEXEL_FORMATS_H
#define FORMATS_TEXEL_FORMATS_H

#include <kiln/format/texture.h>

// The largest width or height of a block that a row of the table may have.
enum { MAX_BLOCK_SIDE = 12 };

enum {
    TEXEL_HDR = 1 << 0,           // it holds values above 1, and decodes to half floats
    TEXEL_SRGB = 1 << 1,          // a GPU can sample it through the sRGB curve
    TEXEL_ONE_BIT_ALPHA = 1 << 2, // a texel is either opaque or transparent black
    TEXEL_NORMALS = 1 << 3,       // red and green are precise enough for a normal map
    // It resolves about one 8-bit step, so dithering a deeper source prevents banding. Other
    // formats either have larger errors than the dither, or interpolate more finely.
    TEXEL_DITHER = 1 << 4,
};

// Formats that a GPU supports or lacks together, named after their OpenGL extensions.
typedef enum texel_family { FAMILY_PLAIN, FAMILY_S3TC, FAMILY_RGTC, FAMILY_BPTC } texel_family;

typedef struct texel_format_info {
    char name[12];
    uint8_t block_width, block_height, block_bytes; // an uncompressed texel is a block of 1 x 1
    uint8_t channels;
    uint8_t family; // texel_family
    uint16_t gl, gl_srgb;
    uint8_t dxgi, dxgi_srgb;
    char fourcc[5];
    uint8_t flags;
} texel_format_info;

// `format` must be below KILN_TEXEL_FORMAT_COUNT.
static inline const texel_format_info *get_format_info(kiln_texel_format format) {
    static const texel_format_info rows[KILN_TEXEL_FORMAT_COUNT] = {
#define TEXEL_FORMAT(id, name, decoder, encoder, ...) [KILN_TEXELS_##id] = {name, __VA_ARGS__},
#include "formats/texel_format_rows.h"
#undef TEXEL_FORMAT
    };
    return &rows[format];
}

static inline bool format_has_flag(kiln_texel_format format, uint32_t flag) {
    return get_format_info(format)->flags & flag;
}

static inline bool format_is_compressed(kiln_texel_format format) {
    return get_format_info(format)->block_width > 1;
}

static inline bool format_has_color(kiln_texel_format format) {
    return get_format_info(format)->channels >= 3;
}

static inline bool format_has_alpha(kiln_texel_format format) {
    return get_format_info(format)->channels == 4;
}

// The number of blocks that cover a length in texels. The last block may overhang.
static inline uint64_t count_blocks(uint64_t texels, uint32_t block_side) {
    return (texels + block_side - 1) / block_side;
}

#endif
