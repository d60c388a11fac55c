// Writes the last frame as a PNG file.
#include "runtime/window/window.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

// Hide stb's implementation from the static analyzer, which would report on it.
#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#endif
#include <stb_image_write.h>

static void write_bytes(void *file, void *data, int size) { fwrite(data, 1, (size_t)size, file); }

bool kiln_window_screenshot(kiln_window *window, const char *path, kiln_error *error) {
    size_t width = window->last.width, height = window->last.height;
    if (window->frames_begun == 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "no frame has been drawn");
    uint8_t *pixels = kiln_allocate(&window->options.renderer.allocator, width * height * 4, error);
    if (!pixels) return false;
    kiln_read_pixels(window->renderer, pixels);
    for (size_t i = 0; i < width * height; i++) memmove(pixels + 3 * i, pixels + 4 * i, 3);

    FILE *file = fopen(path, "wb");
    bool written =
        file && stbi_write_png_to_func(write_bytes, file, (int)width, (int)height, 3, pixels, 0) &&
        !ferror(file);
    if (file && fclose(file) != 0) written = false;
    if (!written) kiln_fail(error, KILN_ERROR_IO, "cannot write the file: %s", strerror(errno));
    kiln_release(window->options.renderer.allocator, pixels);
    return written;
}
