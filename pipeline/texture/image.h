// A rectangle of RGBA texels, top row first.
//
// A source stays at the depth of its file and is converted a span at a time as it is read, so the
// largest mip of a texture never has to exist as floats.
#ifndef PIPELINE_TEXTURE_IMAGE_H
#define PIPELINE_TEXTURE_IMAGE_H

#include "pipeline/base/job.h"
#include "pipeline/texture/float4.h"

// How many texels a buffer on the stack holds.
enum { SPAN = 256 };

// The value is the bytes of one texel.
typedef enum image_depth { DEPTH_8 = 4, DEPTH_16 = 8, DEPTH_FLOAT = 16 } image_depth;

typedef enum image_encoding {
    ENCODING_LINEAR,
    ENCODING_SRGB,    // read as linear light
    ENCODING_NORMALS, // a vector as 0.5 + 0.5 * xyz; read at unit length, and never pointing inward
} image_encoding;

typedef struct image_buffer {
    uint32_t width, height;
    image_depth depth;
    image_encoding encoding;
    void *samples;
} image_buffer;

typedef enum wrap_mode { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } wrap_mode;

typedef struct wrap_modes {
    wrap_mode u, v;
} wrap_modes;

// The texel that a sampler finds at `at`, which may lie outside the image.
uint32_t wrap_index(int64_t at, uint32_t size, wrap_mode mode);

// The image is zeroed, and has ENCODING_LINEAR.
image_buffer image_create(arena *memory, uint32_t width, uint32_t height, image_depth depth);

// For an image of floats.
static inline float4 *image_row(const image_buffer *image, size_t y) {
    return (float4 *)image->samples + y * image->width;
}

static inline uint32_t span_length(const image_buffer *image, uint32_t x) {
    return image->width - x < SPAN ? image->width - x : SPAN;
}

// The smallest number of rows that is worth giving to a thread.
static inline size_t row_grain(const image_buffer *image) { return 32768 / image->width + 1; }

// Part of a row as it is stored, with integers scaled to [0, 1].
void image_get_span(const image_buffer *image, uint32_t x, size_t y, uint32_t count,
                    float4 *texels);
void image_set_span(image_buffer *image, uint32_t x, size_t y, uint32_t count,
                    const float4 *texels);

// Part of a row as linear light, or as unit normals, according to the encoding.
void image_get_linear_span(const image_buffer *image, uint32_t x, size_t y, uint32_t count,
                           float4 *texels);

float4 image_get_texel(const image_buffer *image, uint32_t x, uint32_t y);

// A copy in floats of what image_get_linear_span gives.
image_buffer image_to_linear(job *work, arena *memory, const image_buffer *image);

image_buffer image_crop(arena *memory, const image_buffer *image, uint32_t x, uint32_t y,
                        uint32_t width, uint32_t height);

// Replaces each stored texel by the result of `function`.
void image_map_texels(job *work, image_buffer *image,
                      float4 (*function)(float4 texel, const void *context), const void *context);

#endif
