// PNG through stb_image_write, and OpenEXR through tinyexr.
#include "pipeline/texture/write/write.h"

#include "pipeline/texture/transfer.h"

#include <limits.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>
#include <tinyexr.h>

// A file in memory from malloc, since no arena may be used while a library is at work.
typedef struct heap_file {
    unsigned char *data;
    size_t size;
    bytes kept;
} heap_file;

static void keep_file(job *work, void *context) {
    heap_file *file = context;
    file->kept = (bytes){COPY(work->memory, file->data, file->size), file->size};
}

static bytes move_to_job(job *work, heap_file *file, const char *path) {
    if (!file->data)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(path),
                 "the image is too large to encode; export one face or a smaller mip");
    bool kept = job_run(work, keep_file, file);
    free(file->data);
    if (!kept) job_abort(work);
    return file->kept;
}

// stb_image_write hands over a PNG in one piece.
static void receive_png(void *context, void *data, int size) {
    heap_file *file = context;
    file->size = (size_t)size;
    file->data = malloc(file->size);
    if (file->data) memcpy(file->data, data, file->size);
}

bytes write_png(job *work, const image_buffer *image, const char *path) {
    heap_file file = {0};
    if ((uint64_t)image->width * image->height <= INT_MAX / 6) // the library counts bytes in ints
        stbi_write_png_to_func(receive_png, &file, (int)image->width, (int)image->height, 4,
                               image->samples, 0);
    return move_to_job(work, &file, path);
}

bytes write_exr(job *work, const image_buffer *image, const char *path) {
    size_t count = (size_t)image->width * image->height;
    uint16_t *halves = ALLOC(work->memory, uint16_t, 4 * count);
    const float4 *texels = image->samples;
    unsigned char *planes[4];
    for (size_t plane = 0; plane < 4; plane++) {
        planes[plane] = (unsigned char *)(halves + plane * count);
        for (size_t i = 0; i < count; i++)
            halves[plane * count + i] = half_from_float(texels[i][3 - plane]);
    }

    enum { HALF = TINYEXR_PIXELTYPE_HALF };
    EXRChannelInfo channels[4] = {{.name = "A"}, {.name = "B"}, {.name = "G"}, {.name = "R"}};
    int types[4] = {HALF, HALF, HALF, HALF};
    EXRHeader header = {.channels = channels,
                        .num_channels = 4,
                        .pixel_types = types,
                        .requested_pixel_types = types,
                        .compression_type = TINYEXR_COMPRESSIONTYPE_ZIP};
    EXRImage planar = {.images = planes,
                       .width = (int)image->width,
                       .height = (int)image->height,
                       .num_channels = 4};
    heap_file file = {0};
    file.size = SaveEXRImageToMemory(&planar, &header, &file.data, NULL);
    arena_free(work->memory, halves);
    return move_to_job(work, &file, path);
}
