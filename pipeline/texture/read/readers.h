// What the readers of the several file formats share.
#ifndef PIPELINE_TEXTURE_READERS_H
#define PIPELINE_TEXTURE_READERS_H

#include "pipeline/texture/read/read.h"

typedef enum image_kind {
    IMAGE_PNG,
    IMAGE_JPEG,
    IMAGE_BMP,
    IMAGE_PSD,
    IMAGE_HDR,
    IMAGE_EXR,
    IMAGE_DDS,
    IMAGE_TGA,
    IMAGE_UNKNOWN
} image_kind;

const char *image_kind_name(image_kind kind);

// Refuses a size that is zero or beyond the limit.
void check_image_size(job *work, image_file file, int64_t width, int64_t height);

_Noreturn void fail_truncated(job *work, image_file file, image_kind kind);
_Noreturn void fail_damaged(job *work, source_location where, image_kind kind, const char *cause);

// Walks a file that stb_image will decode, checking its size and that all its data is there:
// stb_image reads zeros past the end, and reports success.
void validate_image_file(job *work, image_file file, image_kind kind);

bool has_tga_header(bytes content);

source_image single_surface_image(arena *memory, image_file file, image_buffer only);

// For a file that validate_image_file has passed. Returns false for one that is unusual or damaged,
// which stb_image can then read or report.
bool read_plain_png(arena *memory, bytes content, image_buffer *image);

source_image read_with_stb(job *work, arena *memory, image_file file, image_kind kind);
source_image read_exr(job *work, arena *memory, image_file file);
source_image read_dds(job *work, arena *memory, image_file file);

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

#endif
