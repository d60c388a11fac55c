// Image files for the texture tests, made in memory, and ways to look at what they cook to.
#ifndef TESTS_IMAGES_H
#define TESTS_IMAGES_H

#include "pipeline/texture/image.h"
#include "pipeline/texture/texture.h"
#include "tests/support/test.h"

// Initialisers of texture_settings: AS(NORMAL) sets the role, and IN(BC5) sets the format.
#define AS(name) .role = KILN_ROLE_##name + 1
#define IN(name) .format = KILN_TEXELS_##name + 1

#define EACH_TEXEL(x, y, image)                                                                    \
    for (uint32_t y = 0; y < (image).height; y++)                                                  \
        for (uint32_t x = 0; x < (image).width; x++)

// An image of floats. `painter` gets the centre of each texel, from 0 to 1.
image_buffer paint(job *work, uint32_t width, uint32_t height, float4 (*painter)(float u, float v));
image_buffer flat_color(job *work, uint32_t width, uint32_t height, float4 color);

// Random opaque colours, each a whole number of 255ths.
image_buffer noise_image(job *work, uint32_t width, uint32_t height, uint64_t seed);

static inline float4 texel_at(image_buffer image, uint32_t x, uint32_t y) {
    return image_row(&image, y)[x];
}

// As the kind of file that `name` ends in: png, jpg, tga, bmp, psd, hdr or exr.
image_file make_image_file(job *work, const char *name, image_buffer image);

typedef struct png_style {
    uint8_t bits, channels; // with no channels, red is an index into a palette of (i, 255 - i, 0)
    uint8_t filter;         // of the rows, as in the PNG specification
} png_style;

image_file save_png(job *work, const char *name, image_buffer image, png_style style);

typedef struct exr_style {
    // In the file's order, as NAME=SOURCE with spaces between. SOURCE is R, G, B or A of the image,
    // or 0. The default is "A=A B=B G=G R=R".
    const char *channels;
    uint32_t tile;  // the side of a tile, or 0 for scanlines
    int32_t origin; // of the data window
    uint8_t envmap; // the attribute's value plus 1
    bool bottom_up;
} exr_style;

// Floats, uncompressed.
image_file save_exr(job *work, const char *name, image_buffer image, exr_style style);

// A file of the corpus. Skips the test where there is none.
image_file corpus_image(job *work, const char *name);

texture_request request_for(image_file file, texture_settings settings);
cooked_texture cook(job *work, image_file file, texture_settings settings);
cooked_texture cook_for_slot(job *work, image_file file, kiln_slot slot);

// Whether cooking fails, with a message that holds `words`.
bool cook_fails_with(texture_request request, const char *words);

image_file export_as(job *work, const cooked_texture *cooked, uint32_t mip, uint32_t face,
                     const char *name);

// One face of one mip, as floats of the values that are stored.
image_buffer decode_mip(job *work, const cooked_texture *cooked, uint32_t mip, uint32_t face);

// Of the first `channels` channels.
double largest_difference(image_buffer a, image_buffer b, int channels);
double signal_to_noise(image_buffer a, image_buffer b, int channels); // decibels, for a peak of 1

float4 mean_of(image_buffer image);

#endif
