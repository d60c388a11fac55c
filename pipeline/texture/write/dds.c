// Writes DDS files. It uses the legacy header if that can describe the format, because more tools
// read it.
#include "pipeline/texture/write/write.h"

#include "formats/texel_formats.h"
#include "pipeline/texture/dds_header.h"

#include <string.h>

static dds_header make_header(kiln_texel_format format, kiln_surface top, uint32_t mips,
                              bool is_cube) {
    const texel_format_info *info = get_format_info(format);
    bool plain = !format_is_compressed(format);
    dds_header header = {.magic = "DDS ",
                         .size = DDS_HEADER_SIZE,
                         .flags = DDS_REQUIRED_FIELDS | DDS_HAS_MIP_COUNT |
                                  (plain ? DDS_HAS_PITCH : DDS_HAS_LINEAR_SIZE),
                         .height = top.height,
                         .width = top.width,
                         .pitch = (uint32_t)(plain ? top.size / top.height : top.size),
                         .mip_count = mips,
                         .format_size = DDS_FORMAT_SIZE,
                         .format_flags = DDS_CODED,
                         .caps = DDS_TEXTURE | (mips > 1 ? DDS_MIPMAP : 0) |
                                 (mips > 1 || is_cube ? DDS_COMPLEX : 0),
                         .caps2 = is_cube ? DDS_CUBEMAP | DDS_ALL_FACES : 0};
    if (info->fourcc[0] || info->dxgi != DXGI_RGBA8) {
        memcpy(header.code, info->fourcc[0] ? info->fourcc : "DX10", sizeof header.code);
    } else { // the legacy header describes 8-bit RGBA by bit masks
        header.format_flags = DDS_RGB | DDS_WITH_ALPHA;
        header.bit_count = 32;
        for (int i = 0; i < 4; i++) header.masks[i] = 0xffu << 8 * i;
    }
    return header;
}

static uint8_t *append_bytes(uint8_t *at, const void *data, size_t size) {
    return (uint8_t *)memcpy(at, data, size) + size;
}

bytes write_dds(arena *memory, const kiln_texture *texture, const uint8_t *texels, uint32_t mip,
                uint32_t face) {
    uint32_t first_mip = mip == KILN_NONE ? 0 : mip,
             mips = mip == KILN_NONE ? texture->mip_count : 1;
    uint32_t first_face = face == KILN_NONE ? 0 : face,
             faces = face == KILN_NONE ? texture->face_count : 1;
    dds_header header =
        make_header(texture->format, kiln_texture_surface(texture, first_mip, 0), mips, faces == 6);
    const texel_format_info *info = get_format_info(texture->format);
    bool is_srgb = texture->flags & KILN_TEXTURE_SRGB && info->dxgi_srgb;
    dds_extension extension = {.format = is_srgb ? info->dxgi_srgb : info->dxgi,
                               .dimension = DDS_DIMENSION_2D,
                               .flags = faces == 6 ? DDS_EXTENSION_CUBEMAP : 0,
                               .array_size = 1};

    uint8_t *file = ALLOC(memory, uint8_t, sizeof header + sizeof extension + texture->size);
    uint8_t *at = append_bytes(file, &header, sizeof header);
    if (!memcmp(header.code, "DX10", sizeof header.code))
        at = append_bytes(at, &extension, sizeof extension);
    for (uint32_t each_face = first_face; each_face < first_face + faces; each_face++) {
        for (uint32_t each_mip = first_mip; each_mip < first_mip + mips; each_mip++) {
            kiln_surface surface = kiln_texture_surface(texture, each_mip, each_face);
            at = append_bytes(at, texels + surface.offset, surface.size);
        }
    }
    return (bytes){file, (size_t)(at - file)};
}
