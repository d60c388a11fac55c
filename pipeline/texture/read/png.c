// Reads PNG files. libpng decodes the texels. The metadata is read here, because libpng silently
// discards a colour profile that disagrees with the other chunks.
#include "pipeline/texture/read/reader.h"

#include "pipeline/base/inflate.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/read/png_unfilter.h"

#include <libdeflate.h>
#include <png.h>

enum { MAX_PROFILE_SIZE = 16 << 20 };

// An iCCP chunk holds a name, a compression method and a zlib stream.
static void read_icc_profile(image_reader *reader, bytes chunk) {
    const uint8_t *name_end = memchr(chunk.data, 0, chunk.size);
    size_t start = name_end ? (size_t)(name_end - chunk.data) + 2 : chunk.size, size = 0;
    size_t capacity = chunk.size < MAX_PROFILE_SIZE / DEFLATE_MAX_RATIO
                          ? chunk.size * DEFLATE_MAX_RATIO
                          : MAX_PROFILE_SIZE;
    uint8_t *profile = arena_resize(reader->memory, NULL, capacity, 1);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater || start >= chunk.size ||
        libdeflate_zlib_decompress(inflater, chunk.data + start, chunk.size - start, profile,
                                   capacity, &size))
        size = 0;
    libdeflate_free_decompressor(inflater);
    reader->image.icc_profile = (bytes){arena_resize(reader->memory, profile, size, 1), size};
    if (!size) reader->image.ignored_color_space = "a damaged ICC profile";
}

static bool is_type(const uint8_t *type, const char *name) { return !memcmp(type, name, 4); }

static void read_metadata(image_reader *reader, const uint8_t *type, bytes chunk) {
    source_image *image = &reader->image;
    if (is_type(type, "iCCP") && !image->icc_profile.size) read_icc_profile(reader, chunk);
    if (is_type(type, "eXIf")) check_exif_orientation(reader, chunk);
    if (is_type(type, "acTL") && chunk.size >= 4 && big_endian(chunk.data, 4) > 1)
        warn_ignored(reader, "the PNG file is animated, and only its default image is used");
    if (is_type(type, "cICP") && chunk.size >= 2 && memcmp(chunk.data, "\1\15", 2) != 0)
        image->ignored_color_space = "a cICP colour space other than sRGB";
    if (is_type(type, "gAMA") && chunk.size == 4) {
        uint32_t inverse = big_endian(chunk.data, 4); // 100,000 divided by the gamma
        if (inverse && (inverse < 44000 || inverse > 47000))
            image->ignored_color_space =
                string_format(reader->memory, "a gamma of %.2g", 1e5 / inverse);
    }
    if (is_type(type, "cHRM") && chunk.size == 32) {
        float primaries[6];
        for (size_t i = 0; i < 6; i++)
            primaries[i] = (float)big_endian(chunk.data + 8 + 4 * i, 4) / 1e5f;
        check_primaries(reader, primaries);
    }
}

// Checks every chunk and reads the metadata. Returns the compressed texels, joined in `scratch`.
static bytes scan_chunks(image_reader *reader, arena *scratch) {
    if (memcmp(take_bytes(reader, 8), "\x89PNG\r\n\x1a\n", 8) != 0)
        fail_damaged(reader, "its line endings were converted as if it were text");
    uint8_t *stream = arena_resize(scratch, NULL, reader->file.content.size, 1);
    size_t stream_size = 0;
    for (bool is_srgb = false;;) {
        size_t size = take_big_endian(reader, 4);
        const uint8_t *type = take_bytes(reader, 4 + (uint64_t)size), *data = type + 4;
        uint32_t checksum = take_big_endian(reader, 4);
        bool is_ancillary = type[0] & 0x20;
        if (!is_ancillary && checksum != libdeflate_crc32(0, type, 4 + size))
            fail_damaged(reader, "a chunk does not match its checksum");
        if (is_type(type, "IHDR") && size >= 8)
            check_image_size(reader, big_endian(data, 4), big_endian(data + 4, 4));
        if (is_type(type, "IDAT")) {
            memcpy(stream + stream_size, data, size);
            stream_size += size;
        }
        read_metadata(reader, type, (bytes){data, size});
        is_srgb |= is_type(type, "sRGB"); // it overrides gAMA and cHRM
        if (is_srgb) reader->image.ignored_color_space = NULL;
        if (is_type(type, "IEND")) return (bytes){stream, stream_size};
    }
}

static void on_error(png_structp png, const char *message) {
    fail_damaged(png_get_error_ptr(png), message);
}

static void on_warning(png_structp png, const char *message) { (void)png, (void)message; }

static void *allocate_block(png_structp png, png_alloc_size_t size) {
    return arena_resize(png_get_mem_ptr(png), NULL, size, 1);
}

static void free_block(png_structp png, void *block) { arena_free(png_get_mem_ptr(png), block); }

static void read_bytes(png_structp png, png_bytep to, size_t size) {
    memcpy(to, take_bytes(png_get_io_ptr(png), size), size);
}

static void decode_to_rgba(png_structp png, arena *scratch, image_buffer *image) {
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
    png_set_swap(png);
    png_bytep *rows = ALLOC(scratch, png_bytep, image->height);
    for (size_t y = 0; y < image->height; y++)
        rows[y] = (uint8_t *)image->samples + y * image->width * image->depth;
    png_read_image(png, rows);
}

void read_png(image_reader *reader) {
    arena *scratch = arena_begin(reader->memory); // libpng's memory, so an error leaks nothing
    bytes stream = scan_chunks(reader, scratch);
    reader->at = 0;
    png_structp png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, reader, on_error, on_warning,
                                               scratch, allocate_block, free_block);
    png_infop info = png_create_info_struct(png);
    if (!info)
        job_fail(reader->work, DIAG_INTERNAL_ERROR, in_file(reader->file.path),
                 "libpng cannot start");
    png_set_read_fn(png, reader, read_bytes);
    // scan_chunks has verified the checksums, and of the ancillary chunks only tRNS is needed.
    png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);

    uint32_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    if ((uint64_t)stream.size * DEFLATE_MAX_RATIO < (uint64_t)png_get_rowbytes(png, info) * height)
        fail_truncated(reader);
    image_depth depth = png_get_bit_depth(png, info) == 16 ? DEPTH_16 : DEPTH_8;
    image_buffer *image = create_surface(reader, width, height, depth);
    uint32_t channels = png_get_channels(png, info);
    bool is_common = depth == DEPTH_8 && channels >= 3 &&
                     !png_get_valid(png, info, PNG_INFO_tRNS) &&
                     png_get_interlace_type(png, info) == PNG_INTERLACE_NONE;
    if (!is_common || !png_inflate_and_unfilter(scratch, stream, channels, image))
        decode_to_rgba(png, scratch, image);
    arena_end(scratch);
}
