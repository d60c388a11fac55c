// Writes an RGBA PNG file, through libpng.
#include "pipeline/texture/write/write.h"

#include <png.h>

bytes write_png(job *work, const image_buffer *image, const char *path) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = image->width,
                     .height = image->height,
                     .format = PNG_FORMAT_RGBA};
    // Deflate adds far less than this to data that it cannot compress.
    size_t raw_size = ((size_t)image->width * DEPTH_8 + 1) * image->height;
    png_alloc_size_t size = raw_size + raw_size / 4 + 1024;
    uint8_t *data = arena_resize(work->memory, NULL, size, 1);
    if (!png_image_write_to_memory(&png, data, &size, false, image->samples, 0, NULL))
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "libpng could not encode the image: %s",
                 png.message);
    return (bytes){data, size};
}
