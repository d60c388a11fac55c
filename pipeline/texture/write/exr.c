// Writes a ZIP-compressed OpenEXR file of half floats, through OpenEXR's C core.
#include "pipeline/texture/write/write.h"

#include "pipeline/texture/transfer.h"

#include <openexr.h>
#include <string.h>

enum { ROWS_PER_CHUNK = 16, TEXEL_SIZE = 4 * sizeof(uint16_t), MAX_HEADER_SIZE = 1024 };

typedef struct exr_output {
    uint8_t *data;
    size_t size, capacity;
} exr_output;

static int64_t write_bytes(exr_const_context_t context, void *user, const void *from, uint64_t size,
                           uint64_t offset, exr_stream_error_func_ptr_t on_failure) {
    (void)context, (void)on_failure;
    exr_output *output = user;
    if (offset + size > output->capacity) return -1;
    memcpy(output->data + offset, from, size);
    if (offset + size > output->size) output->size = offset + size;
    return (int64_t)size;
}

static void ignore_error(exr_const_context_t context, exr_result_t code, const char *message) {
    (void)context, (void)code, (void)message;
}

static bool write_header(exr_context_t context, const image_buffer *image) {
    static const char *const names[] = {"A", "B", "G", "R"};
    int part;
    if (exr_add_part(context, NULL, EXR_STORAGE_SCANLINE, &part) ||
        exr_initialize_required_attr_simple(context, part, (int32_t)image->width,
                                            (int32_t)image->height, EXR_COMPRESSION_ZIP))
        return false;
    for (size_t i = 0; i < 4; i++)
        if (exr_add_channel(context, part, names[i], EXR_PIXEL_HALF, EXR_PERCEPTUALLY_LOGARITHMIC,
                            1, 1))
            return false;
    return !exr_write_header(context);
}

// `halves` has space for the texels of one chunk.
static bool write_chunk(exr_context_t context, const image_buffer *image, uint32_t top,
                        uint16_t *halves) {
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    if (exr_write_scanline_chunk_info(context, 0, (int)top, &chunk) ||
        exr_encoding_initialize(context, 0, &chunk, &encoder))
        return false;
    const float4 *texels = image_row(image, top);
    for (size_t i = 0; i < 4 * (size_t)chunk.height * image->width; i++)
        halves[i] = half_from_float(texels[i / 4][i % 4]);
    for (size_t i = 0; i < 4; i++) {
        encoder.channels[i].encode_from_ptr = (const uint8_t *)&halves[3 - i];
        encoder.channels[i].user_pixel_stride = TEXEL_SIZE;
        encoder.channels[i].user_line_stride = TEXEL_SIZE * (int32_t)image->width;
    }
    bool is_written = !exr_encoding_choose_default_routines(context, 0, &encoder) &&
                      !exr_encoding_run(context, 0, &encoder);
    exr_encoding_destroy(context, &encoder);
    return is_written;
}

bytes write_exr(job *work, const image_buffer *image, const char *path) {
    // A chunk that would grow is stored uncompressed, with an offset and a header of 8 bytes each.
    exr_output output = {.capacity = MAX_HEADER_SIZE +
                                     ((size_t)image->width * TEXEL_SIZE + 16) * image->height};
    output.data = ALLOC(work->memory, uint8_t, output.capacity);
    uint16_t *halves = arena_alloc(work->memory, (size_t)image->width * ROWS_PER_CHUNK, TEXEL_SIZE);
    exr_context_initializer_t settings = EXR_DEFAULT_CONTEXT_INITIALIZER;
    settings.user_data = &output;
    settings.write_fn = write_bytes;
    settings.error_handler_fn = ignore_error;
    exr_context_t context = NULL;
    bool is_written = !exr_start_write(&context, "EXR", EXR_WRITE_FILE_DIRECTLY, &settings) &&
                      write_header(context, image);
    for (uint32_t y = 0; is_written && y < image->height; y += ROWS_PER_CHUNK)
        is_written = write_chunk(context, image, y, halves);
    if (exr_finish(&context) || !is_written)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "OpenEXR could not encode the image");
    return (bytes){output.data, output.size};
}
