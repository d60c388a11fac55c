// Bounds-checked reads, diagnostics and texel stores for the image readers.
#include "pipeline/texture/read/reader.h"

#include <inttypes.h>

const uint8_t *take_bytes(image_reader *reader, uint64_t size) {
    if (size > reader->file.content.size - reader->at) fail_truncated(reader);
    reader->at += size;
    return reader->file.content.data + reader->at - size;
}

uint32_t take_big_endian(image_reader *reader, size_t size) {
    return big_endian(take_bytes(reader, size), size);
}

void check_image_size(const image_reader *reader, int64_t width, int64_t height) {
    source_location where = in_file(reader->file.path);
    if (width < 1 || height < 1)
        job_fail(reader->work, DIAG_INVALID_DATA, where,
                 "the image claims to be %" PRId64 " x %" PRId64 " texels; export it again", width,
                 height);
    if (width > reader->max_side || height > reader->max_side)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, where,
                 "the image is %" PRId64 " x %" PRId64
                 " texels, and the limit is %u a side; scale it down or split it",
                 width, height, reader->max_side);
}

// The offset is unknown while a library is reading.
static source_location get_location(const image_reader *reader) {
    return reader->at ? at_byte(reader->file.path, reader->at) : in_file(reader->file.path);
}

void fail_truncated(const image_reader *reader) {
    job_fail(
        reader->work, DIAG_TRUNCATED_FILE, at_byte(reader->file.path, reader->file.content.size),
        "the %s file is cut short: its data ends before its image does; copy or export it again",
        reader->format);
}

void fail_damaged(const image_reader *reader, const char *cause) {
    job_fail(reader->work, DIAG_INVALID_DATA, get_location(reader),
             "the %s file is damaged: %s; copy or export it again", reader->format, cause);
}

void fail_unsupported(const image_reader *reader, const char *feature, const char *remedy) {
    job_fail(reader->work, DIAG_UNSUPPORTED_FEATURE, in_file(reader->file.path),
             "Kiln does not read %s files %s; %s", reader->format, feature, remedy);
}

void warn_ignored(const image_reader *reader, const char *message) {
    job_warn(reader->work, DIAG_IGNORED_FEATURE, in_file(reader->file.path), "%s", message);
}

image_buffer *create_surface(image_reader *reader, uint32_t width, uint32_t height,
                             image_depth depth) {
    image_buffer surface = image_create(reader->memory, width, height, depth);
    return reader->image.surfaces = COPY(reader->memory, &surface, 1);
}

void set_channel_span(image_buffer *image, uint32_t x, uint32_t y, uint32_t count, uint32_t channel,
                      const uint32_t *values) {
    size_t first = ((size_t)y * image->width + x) * 4 + channel;
    if (image->depth == DEPTH_8)
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)image->samples)[first + 4 * i] = (uint8_t)values[i];
    else if (image->depth == DEPTH_16)
        for (size_t i = 0; i < count; i++)
            ((uint16_t *)image->samples)[first + 4 * i] = (uint16_t)values[i];
    else
        for (size_t i = 0; i < count; i++)
            memcpy((float *)image->samples + first + 4 * i, &values[i], sizeof(float));
}

// Copies red to green and blue if `is_gray`, and sets alpha unless `alpha` is NULL. `size` is the
// number of bytes in a channel, and is a constant once this is inlined.
static inline void fill_texels(image_buffer *image, size_t size, bool is_gray, const void *alpha) {
    uint8_t *texel = image->samples;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++, texel += 4 * size) {
        for (size_t c = 1; is_gray && c < 3; c++) memcpy(texel + c * size, texel, size);
        if (alpha) memcpy(texel + 3 * size, alpha, size);
    }
}

void fill_missing_channels(image_buffer *image, bool is_gray, bool has_alpha) {
    static const uint16_t max_integer = UINT16_MAX;
    static const float one = 1;
    if (image->depth == DEPTH_8)
        fill_texels(image, 1, is_gray, has_alpha ? NULL : &max_integer);
    else if (image->depth == DEPTH_16)
        fill_texels(image, 2, is_gray, has_alpha ? NULL : &max_integer);
    else
        fill_texels(image, 4, is_gray, has_alpha ? NULL : &one);
}
