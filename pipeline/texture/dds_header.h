// The header of a DDS file, as Direct3D's documentation lays it out.
#ifndef PIPELINE_TEXTURE_DDS_HEADER_H
#define PIPELINE_TEXTURE_DDS_HEADER_H

#include <assert.h>
#include <stdint.h>

typedef struct dds_header {
    char magic[4];
    uint32_t size, flags, height, width, pitch, depth, mip_count, reserved[11];
    uint32_t format_size, format_flags;
    char code[4];
    uint32_t bit_count, masks[4];
    uint32_t caps, caps2, unused[3];
} dds_header;

// Follows a header whose code is "DX10".
typedef struct dds_extension {
    uint32_t format, dimension, flags, array_size, alpha_mode;
} dds_extension;

static_assert(sizeof(dds_header) == 128 && sizeof(dds_extension) == 20, "stored layout");

enum {
    DDS_HEADER_SIZE = 124,
    DDS_FORMAT_SIZE = 32,
    // flags
    DDS_REQUIRED_FIELDS = 0x1007,
    DDS_HAS_PITCH = 0x8,
    DDS_HAS_MIP_COUNT = 0x20000,
    DDS_HAS_LINEAR_SIZE = 0x80000,
    // format_flags
    DDS_WITH_ALPHA = 0x1,
    DDS_ALPHA_ONLY = 0x2,
    DDS_CODED = 0x4,
    DDS_RGB = 0x40,
    DDS_LUMINANCE = 0x20000,
    // caps
    DDS_COMPLEX = 0x8,
    DDS_TEXTURE = 0x1000,
    DDS_MIPMAP = 0x400000,
    // caps2
    DDS_CUBEMAP = 0x200,
    DDS_ALL_FACES = 0xfc00,
    DDS_VOLUME = 0x200000,
    // the extension's dimension, flags and alpha_mode
    DDS_DIMENSION_2D = 3,
    DDS_DIMENSION_3D = 4,
    DDS_EXTENSION_CUBEMAP = 0x4,
    DDS_ALPHA_PREMULTIPLIED = 2,
};

// The DXGI formats that are converted on reading. A format's typeless variant has the number just
// before it, and its sRGB or signed variant has the number just after.
typedef enum dxgi_format {
    DXGI_RGBA32F = 2,
    DXGI_RGB32F = 6,
    DXGI_RGBA16F = 10,
    DXGI_RGBA16 = 11,
    DXGI_RG32F = 16,
    DXGI_RGB10A2 = 24,
    DXGI_RG11B10F = 26,
    DXGI_RGBA8 = 28,
    DXGI_RG16F = 34,
    DXGI_RG16 = 35,
    DXGI_R32F = 41,
    DXGI_RG8 = 49,
    DXGI_R16F = 54,
    DXGI_R16 = 56,
    DXGI_R8 = 61,
    DXGI_A8 = 65,
    DXGI_BC4_SIGNED = 81,
    DXGI_BC5_SIGNED = 84,
    DXGI_B5G6R5 = 85,
    DXGI_BGR5A1 = 86,
    DXGI_BGRA8 = 87,
    DXGI_BGRX8 = 88,
    DXGI_BGRA8_SRGB = 91,
    DXGI_BGRX8_SRGB = 93,
    DXGI_BGRA4 = 115,
} dxgi_format;

#endif
