// The state and the helper functions that the readers of all image formats share.
#ifndef PIPELINE_TEXTURE_READER_H
#define PIPELINE_TEXTURE_READER_H

#include "pipeline/texture/read/read.h"

#include <string.h>

typedef struct image_reader {
    job *work;
    arena *memory;
    image_file file;
    const char *format; // its name, for messages
    uint32_t max_side;
    size_t at; // the offset of the next byte to read
    source_image image;
} image_reader;

// Fills in reader->image. It checks that the file can hold its texels before it allocates them.
typedef void format_reader(image_reader *reader);

format_reader read_bmp, read_dds, read_exr, read_hdr, read_jpeg, read_png, read_psd, read_tga,
    read_tiff, read_webp;

bool has_tga_header(bytes content);

// Returns the next `size` bytes and moves past them. Fails the job if the file is too short.
const uint8_t *take_bytes(image_reader *reader, uint64_t size);
uint32_t take_big_endian(image_reader *reader, size_t size);

// Fails the job if a side is zero or above the limit.
void check_image_size(const image_reader *reader, int64_t width, int64_t height);

_Noreturn void fail_truncated(const image_reader *reader);
_Noreturn void fail_damaged(const image_reader *reader, const char *cause);

// `feature` continues the sentence "Kiln does not read PNG files ...".
_Noreturn void fail_unsupported(const image_reader *reader, const char *feature,
                                const char *remedy);

void warn_ignored(const image_reader *reader, const char *message);

// Allocates the only surface of reader->image, zeroed.
image_buffer *create_surface(image_reader *reader, uint32_t width, uint32_t height,
                             image_depth depth);

// Sets one channel of `count` texels of a row. Each value is an integer of the image's depth, or
// the bits of a float.
void set_channel_span(image_buffer *image, uint32_t x, uint32_t y, uint32_t count, uint32_t channel,
                      const uint32_t *values);

// Copies red to green and blue if the image is grey, and makes it opaque if it has no alpha.
void fill_missing_channels(image_buffer *image, bool is_gray, bool has_alpha);

// Decodes a JPEG, BMP or Radiance file whose data is known to be complete. stb_image itself would
// read zeros past the end, and report success.
void decode_with_stb(image_reader *reader, uint32_t width, uint32_t height, image_depth depth);

// Warns if EXIF data asks for a rotation or a flip, which is not applied.
void check_exif_orientation(const image_reader *reader, bytes exif);

// Rotates or flips the image as a TIFF orientation says, with a warning.
void apply_orientation(image_reader *reader, uint32_t orientation);

// Sets ignored_color_space unless these are the x and y of sRGB's red, green and blue.
void check_primaries(image_reader *reader, const float primaries[6]);

// Replaces NaN and infinite values by their neighbours', with a warning.
void repair_non_finite(job *work, source_image *image);

static inline uint32_t big_endian(const uint8_t *at, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) value = value << 8 | at[i];
    return value;
}

static inline uint32_t little_endian(const uint8_t *at, size_t size) {
    uint32_t value = 0;
    while (size--) value = value << 8 | at[size];
    return value;
}

static inline uint32_t float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

#endif
