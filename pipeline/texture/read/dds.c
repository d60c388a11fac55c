// Reads DDS files: 2D textures and cubemaps with their mips, block-compressed or not.
#include "pipeline/texture/read/reader.h"

#include "formats/compiler.h"
#include "formats/texel_formats.h"
#include "pipeline/texture/dds_header.h"
#include "pipeline/texture/decode.h"
#include "pipeline/texture/transfer.h"

#include <string.h>

typedef enum storage { BLOCKS, SIGNED_BLOCKS, MASKS, WORDS, HALVES, FLOATS, SMALL_FLOATS } storage;

typedef struct texel_layout {
    storage stored_as;
    uint32_t size; // the bytes of a texel, or a kiln_texel_format for blocks
    uint32_t masks[4];
} texel_layout;

// What a DDS file can hold, besides the compressed formats of the texel format table.
static const struct {
    uint32_t first, last; // DXGI formats
    char code[4];         // the same in a legacy header: a FourCC, or Direct3D 9's number
    texel_layout layout;
} FORMATS[] = {
    {0, 0, "DXT2", {BLOCKS, KILN_TEXELS_BC2, {0}}},
    {0, 0, "DXT4", {BLOCKS, KILN_TEXELS_BC3, {0}}},
    {0, 0, "BC4U", {BLOCKS, KILN_TEXELS_BC4, {0}}},
    {0, 0, "BC5U", {BLOCKS, KILN_TEXELS_BC5, {0}}},
    {DXGI_BC4_SIGNED, DXGI_BC4_SIGNED, "BC4S", {SIGNED_BLOCKS, KILN_TEXELS_BC4, {0}}},
    {DXGI_BC5_SIGNED, DXGI_BC5_SIGNED, "BC5S", {SIGNED_BLOCKS, KILN_TEXELS_BC5, {0}}},
    {DXGI_RGBA16, DXGI_RGBA16, {36}, {WORDS, 8, {0}}},
    {DXGI_R16F, DXGI_R16F, {111}, {HALVES, 2, {0}}},
    {DXGI_RG16F, DXGI_RG16F, {112}, {HALVES, 4, {0}}},
    {DXGI_RGBA16F, DXGI_RGBA16F, {113}, {HALVES, 8, {0}}},
    {DXGI_R32F, DXGI_R32F, {114}, {FLOATS, 4, {0}}},
    {DXGI_RG32F, DXGI_RG32F, {115}, {FLOATS, 8, {0}}},
    {DXGI_RGB32F, DXGI_RGB32F, "", {FLOATS, 12, {0}}},
    {DXGI_RGBA32F, DXGI_RGBA32F, {116}, {FLOATS, 16, {0}}},
    {DXGI_RG11B10F, DXGI_RG11B10F, "", {SMALL_FLOATS, 4, {0}}},
    {DXGI_RGBA8 - 1, DXGI_RGBA8 + 1, "", {MASKS, 4, {0xff, 0xff00, 0xff0000, 0xff000000}}},
    {DXGI_BGRA8, DXGI_BGRA8, "", {MASKS, 4, {0xff0000, 0xff00, 0xff, 0xff000000}}},
    {DXGI_BGRA8_SRGB, DXGI_BGRA8_SRGB, "", {MASKS, 4, {0xff0000, 0xff00, 0xff, 0xff000000}}},
    {DXGI_BGRX8, DXGI_BGRX8, "", {MASKS, 4, {0xff0000, 0xff00, 0xff}}},
    {DXGI_BGRX8_SRGB, DXGI_BGRX8_SRGB, "", {MASKS, 4, {0xff0000, 0xff00, 0xff}}},
    {DXGI_RGB10A2, DXGI_RGB10A2, "", {MASKS, 4, {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}}},
    {DXGI_RG16, DXGI_RG16, "", {MASKS, 4, {0xffff, 0xffff0000}}},
    {DXGI_RG8, DXGI_RG8, "", {MASKS, 2, {0xff, 0xff00}}},
    {DXGI_R16, DXGI_R16, "", {MASKS, 2, {0xffff, 0xffff, 0xffff}}},
    {DXGI_R8, DXGI_R8, "", {MASKS, 1, {0xff, 0xff, 0xff}}},
    {DXGI_A8, DXGI_A8, "", {MASKS, 1, {0, 0, 0, 0xff}}},
    {DXGI_B5G6R5, DXGI_B5G6R5, "", {MASKS, 2, {0xf800, 0x7e0, 0x1f}}},
    {DXGI_BGR5A1, DXGI_BGR5A1, "", {MASKS, 2, {0x7c00, 0x3e0, 0x1f, 0x8000}}},
    {DXGI_BGRA4, DXGI_BGRA4, "", {MASKS, 2, {0xf00, 0xf0, 0xf, 0xf000}}},
};

static const char REMEDY[] = "save it as unsigned BC1 to BC7, RGBA8 or RGBA16F";

typedef struct dds_file {
    const image_reader *reader;
    dds_header header;
    dds_extension extension; // zero where there is none
    texel_layout layout;
} dds_file;

static bool has_code(const dds_header *header, const char code[4]) {
    return header->format_flags & DDS_CODED && code[0] && !memcmp(header->code, code, 4);
}

static bool is_in_blocks(const texel_layout *layout) { return layout->stored_as <= SIGNED_BLOCKS; }

// Returns the layout of an uncompressed file whose legacy header describes its channels by bit
// masks.
static texel_layout masked_layout(job *work, const dds_file *dds) {
    const dds_header *header = &dds->header;
    uint32_t flags = header->format_flags, bits = header->bit_count;
    if (!(flags & (DDS_RGB | DDS_LUMINANCE | DDS_ALPHA_ONLY)) || !bits || bits > 32 || bits % 8)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(dds->reader->file.path),
                 "Kiln does not read this DDS file's %u-bit texels (format flags 0x%x); %s", bits,
                 flags, REMEDY);
    texel_layout layout = {.stored_as = MASKS, .size = bits / 8};
    if (flags & (DDS_RGB | DDS_LUMINANCE))
        memcpy(layout.masks, header->masks, 3 * sizeof(uint32_t));
    if (flags & DDS_LUMINANCE || !(layout.masks[1] | layout.masks[2]))
        layout.masks[1] = layout.masks[2] = layout.masks[0];
    if (flags & (DDS_WITH_ALPHA | DDS_ALPHA_ONLY)) layout.masks[3] = header->masks[3];
    return layout;
}

static texel_layout find_layout(job *work, const dds_file *dds) {
    const dds_header *header = &dds->header;
    if (!(header->format_flags & DDS_CODED)) return masked_layout(work, dds);
    uint32_t format = dds->extension.format;
    for (kiln_texel_format each = 0; each < KILN_TEXEL_FORMAT_COUNT; each++) {
        const texel_format_info *info = get_format_info(each);
        bool has_number =
            format && info->dxgi &&
            (format == info->dxgi || format == info->dxgi - 1u || format == info->dxgi_srgb);
        if (format_is_compressed(each) && (has_number || has_code(header, info->fourcc)))
            return (texel_layout){BLOCKS, each, {0}};
    }
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if ((format && format >= FORMATS[i].first && format <= FORMATS[i].last) ||
            has_code(header, FORMATS[i].code))
            return FORMATS[i].layout;

    source_location where = in_file(dds->reader->file.path);
    if (has_code(header, "DX10"))
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, where,
                 "Kiln does not read DXGI format %u in a DDS file; %s", format, REMEDY);
    job_fail(work, DIAG_UNSUPPORTED_FEATURE, where, "Kiln does not read DDS format code 0x%08x; %s",
             little_endian((const uint8_t *)header->code, 4), REMEDY);
}

static dds_file read_header(job *work, image_reader *reader) {
    dds_file dds = {.reader = reader};
    memcpy(&dds.header, take_bytes(reader, sizeof dds.header), sizeof dds.header);
    if (dds.header.size != DDS_HEADER_SIZE) fail_damaged(reader, "its header has the wrong size");
    if (has_code(&dds.header, "DX10"))
        memcpy(&dds.extension, take_bytes(reader, sizeof dds.extension), sizeof dds.extension);
    check_image_size(reader, dds.header.width, dds.header.height);
    if (dds.header.caps2 & DDS_VOLUME || dds.extension.dimension == DDS_DIMENSION_3D ||
        dds.extension.array_size > 1)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(reader->file.path),
                 "the DDS file holds a volume or an array; save each layer as a file of its own");
    dds.layout = find_layout(work, &dds);
    return dds;
}

static uint32_t count_faces(job *work, const dds_file *dds) {
    const dds_header *header = &dds->header;
    bool extended = dds->extension.flags & DDS_EXTENSION_CUBEMAP;
    if (!extended && !(header->caps2 & DDS_CUBEMAP)) return 1;
    if (header->width != header->height ||
        (!extended && (header->caps2 & DDS_ALL_FACES) != DDS_ALL_FACES))
        job_fail(work, DIAG_INVALID_IMAGE_SIZE, in_file(dds->reader->file.path),
                 "the DDS cubemap does not have six square faces; export it again with all six");
    return 6;
}

static uint32_t count_stored_mips(const dds_file *dds) {
    const dds_header *header = &dds->header;
    uint32_t count = header->mip_count ? header->mip_count : 1;
    if (count > 32 || !((header->width | header->height) >> (count - 1)))
        fail_damaged(dds->reader, "it claims more mips than its size allows");
    return count;
}

static uint64_t stored_size(const texel_layout *layout, kiln_surface surface) {
    return is_in_blocks(layout) ? kiln_texels_size(layout->size, surface.width, surface.height)
                                : (uint64_t)surface.width * surface.height * layout->size;
}

static uint32_t mask_range(uint32_t mask) {
    return mask ? mask >> kiln_count_trailing_zeros(mask) : 0;
}

static float4 unpack_masked(const texel_layout *layout, uint32_t bits) {
    const uint32_t *masks = layout->masks;
    float4 texel = masks[0] | masks[1] | masks[2] ? (float4){0, 0, 0, 1} : splat(1);
    for (int i = 0; i < 4; i++)
        if (masks[i]) texel[i] = (float)(bits & masks[i]) / (float)masks[i];
    return texel;
}

static float4 unpack_texel(const texel_layout *layout, const uint8_t *at) {
    if (layout->stored_as == MASKS) return unpack_masked(layout, little_endian(at, layout->size));
    if (layout->stored_as == SMALL_FLOATS) { // halves without a sign or their lowest bits
        uint32_t bits = little_endian(at, 4);
        return (float4){half_to_float((uint16_t)((bits & 0x7ff) << 4)),
                        half_to_float((uint16_t)((bits >> 11 & 0x7ff) << 4)),
                        half_to_float((uint16_t)(bits >> 22 << 5)), 1};
    }
    float values[4] = {0, 0, 0, 1};
    size_t step = layout->stored_as == FLOATS ? 4 : 2;
    for (size_t i = 0; i < 4 && i * step < layout->size; i++, at += step) {
        uint16_t word = (uint16_t)little_endian(at, 2);
        values[i] = layout->stored_as == WORDS ? (float)word / 65535 : half_to_float(word);
        if (layout->stored_as == FLOATS) memcpy(&values[i], at, step);
    }
    if (layout->size == step) values[1] = values[2] = values[0];
    return (float4){values[0], values[1], values[2], values[3]};
}

static image_buffer read_uncompressed(arena *memory, const texel_layout *layout,
                                      kiln_surface surface, const uint8_t *at) {
    image_depth depth = layout->stored_as >= HALVES  ? DEPTH_FLOAT
                        : layout->stored_as == WORDS ? DEPTH_16
                                                     : DEPTH_8;
    for (int i = 0; i < 4; i++)
        if (mask_range(layout->masks[i]) > 255) depth = DEPTH_16;
    image_buffer image = image_create(memory, surface.width, surface.height, depth);
    float4 texels[SPAN];
    for (uint32_t y = 0; y < image.height; y++) {
        for (uint32_t x = 0; x < image.width; x += SPAN) {
            uint32_t count = span_length(&image, x);
            for (uint32_t i = 0; i < count; i++, at += layout->size)
                texels[i] = unpack_texel(layout, at);
            image_set_span(&image, x, y, count, texels);
        }
    }
    return image;
}

// Converts signed BC4 blocks to unsigned ones by adding 128 to both endpoints. That keeps their
// order, and so the block's mode. The values move from [-1, 1] to [0, 1], to within half a step.
static void make_unsigned(uint8_t *blocks, uint64_t size) {
    for (uint64_t at = 0; at < size; at += 8) {
        blocks[at] ^= 0x80;
        blocks[at + 1] ^= 0x80;
    }
}

void read_dds(image_reader *reader) {
    job *work = reader->work;
    arena *memory = reader->memory;
    dds_file dds = read_header(work, reader);
    const texel_layout *layout = &dds.layout;
    source_image image = reader->image;
    image.face_count = count_faces(work, &dds);
    image.mip_count = count_stored_mips(&dds);
    image.block_format = is_in_blocks(layout) ? layout->size : KILN_TEXELS_RGBA8;
    image.premultiplied = has_code(&dds.header, "DXT2") || has_code(&dds.header, "DXT4") ||
                          (dds.extension.alpha_mode & 7) == DDS_ALPHA_PREMULTIPLIED;
    kiln_texture texture = {.format = image.block_format,
                            .width = dds.header.width,
                            .height = dds.header.height,
                            .face_count = image.face_count};
    uint64_t total = 0;
    for (uint32_t mip = 0; mip < image.mip_count; mip++)
        total += stored_size(layout, kiln_texture_surface(&texture, mip, 0)) * image.face_count;
    const uint8_t *at = take_bytes(reader, total);

    // The file runs by face and then by mip, which is the other way round from a cooked texture.
    uint8_t *blocks = is_in_blocks(layout) ? ALLOC(memory, uint8_t, total) : NULL;
    image.surfaces = ALLOC(memory, image_buffer, image.mip_count * image.face_count);
    for (uint32_t face = 0; face < image.face_count; face++) {
        for (uint32_t mip = 0; mip < image.mip_count; mip++) {
            kiln_surface surface = kiln_texture_surface(&texture, mip, face);
            image_buffer *slot = &image.surfaces[mip * image.face_count + face];
            if (blocks) {
                uint8_t *own = memcpy(blocks + surface.offset, at, surface.size);
                if (layout->stored_as == SIGNED_BLOCKS) make_unsigned(own, surface.size);
                *slot = decode_surface(memory, image.block_format, blocks, surface);
            } else {
                *slot = read_uncompressed(memory, layout, surface, at);
            }
            at += stored_size(layout, surface);
        }
    }
    image.blocks = blocks;
    reader->image = image;
}
