// A rectangle of RGBA texels, top row first.
//
// A source stays at the depth of its file and is converted a span at a time as it is read, so the
// largest mip of a texture never has to exist as floats.
#ifndef PIPELINE_TEXTURE_PICTURE_H
#define PIPELINE_TEXTURE_PICTURE_H

#include "pipeline/base/job.h"
#include "pipeline/texture/float4.h"

// How many texels a buffer on the stack holds.
enum { SPAN = 256 };

// The value is the bytes of one texel.
typedef enum picture_depth { DEPTH_8 = 4, DEPTH_16 = 8, DEPTH_FLOAT = 16 } picture_depth;

typedef enum picture_meaning {
    MEANING_LINEAR,
    MEANING_SRGB,   // read as linear light
    MEANING_NORMAL, // a vector as 0.5 + 0.5 * xyz; read at unit length, and never pointing inward
} picture_meaning;

typedef struct picture {
    uint32_t width, height;
    picture_depth depth;
    picture_meaning meaning;
    void *samples;
} picture;

typedef enum wrap_mode { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } wrap_mode;

typedef struct wrapping {
    wrap_mode u, v;
} wrapping;

// The texel that a sampler finds at `at`, which may lie outside the picture.
uint32_t wrap_index(int64_t at, uint32_t size, wrap_mode mode);

// Zeroed, with linear meaning.
picture picture_new(arena *memory, uint32_t width, uint32_t height, picture_depth depth);

// For a picture of floats.
static inline float4 *picture_row(const picture *image, size_t y) {
    return (float4 *)image->samples + y * image->width;
}

static inline uint32_t span_at(const picture *image, uint32_t x) {
    return image->width - x < SPAN ? image->width - x : SPAN;
}

// The rows that are worth handing to a thread.
static inline size_t row_grain(const picture *image) { return 32768 / image->width + 1; }

// Part of a row as it is stored, with integers scaled to [0, 1].
void picture_load(const picture *image, uint32_t x, size_t y, uint32_t count, float4 *texels);
void picture_store(picture *image, uint32_t x, size_t y, uint32_t count, const float4 *texels);

// Part of a row as what it means.
void picture_read(const picture *image, uint32_t x, size_t y, uint32_t count, float4 *texels);

float4 picture_load_one(const picture *image, uint32_t x, uint32_t y);

// A copy in floats of what picture_read gives.
picture picture_to_floats(job *work, arena *memory, const picture *image);

picture picture_crop(arena *memory, const picture *image, uint32_t x, uint32_t y, uint32_t width,
                     uint32_t height);

// Replaces each stored texel by what `change` makes of it.
void picture_edit(job *work, picture *image, float4 (*change)(float4 texel, const void *context),
                  const void *context);

#endif
