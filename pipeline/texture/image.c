// Reads, writes and converts the texels of an image_buffer.
#include "pipeline/texture/image.h"

#include "pipeline/base/parallel.h"
#include "pipeline/texture/transfer.h"

#include <math.h>
#include <string.h>

uint32_t wrap_index(int64_t at, uint32_t size, wrap_mode mode) {
    if (at >= 0 && at < size) return (uint32_t)at;
    if (mode == WRAP_CLAMP) return at < 0 ? 0 : size - 1;
    int64_t period = mode == WRAP_MIRROR ? 2 * (int64_t)size : size;
    at = (at % period + period) % period;
    return (uint32_t)(at < size ? at : period - 1 - at);
}

image_buffer image_create(arena *memory, uint32_t width, uint32_t height, image_depth depth) {
    void *samples = arena_alloc(memory, (size_t)width * height, depth);
    return (image_buffer){.width = width, .height = height, .depth = depth, .samples = samples};
}

static void *texel_address(const image_buffer *image, uint32_t x, size_t y) {
    return (uint8_t *)image->samples + (y * image->width + x) * image->depth;
}

void image_get_span(const image_buffer *image, uint32_t x, size_t y, uint32_t count,
                    float4 *texels) {
    const uint8_t *restrict narrow = texel_address(image, x, y);
    const uint16_t *restrict wide = texel_address(image, x, y);
    float *restrict values = (float *)texels;
    size_t total = (size_t)count * 4;
    if (image->depth == DEPTH_8)
        for (size_t i = 0; i < total; i++) values[i] = (float)narrow[i] / 255;
    else if (image->depth == DEPTH_16)
        for (size_t i = 0; i < total; i++) values[i] = (float)wide[i] / 65535;
    else
        memcpy(values, narrow, total * sizeof *values);
}

void image_set_span(image_buffer *image, uint32_t x, size_t y, uint32_t count,
                    const float4 *texels) {
    uint8_t *narrow = texel_address(image, x, y);
    uint16_t *wide = texel_address(image, x, y);
    if (image->depth == DEPTH_FLOAT) {
        memcpy(narrow, texels, count * sizeof *texels);
        return;
    }
    float largest = image->depth == DEPTH_8 ? 255 : 65535;
    for (size_t i = 0; i < count; i++) {
        int4 whole = truncate4(clamp4(texels[i], 0, 1) * largest + 0.5f);
        if (image->depth == DEPTH_8)
            for (size_t c = 0; c < 4; c++) narrow[4 * i + c] = (uint8_t)whole[c];
        else
            for (size_t c = 0; c < 4; c++) wide[4 * i + c] = (uint16_t)whole[c];
    }
}

// Normalises a normal that is stored as 0.5 + 0.5 * xyz. Mid grey (the zero vector) and black
// (where a baker found no surface) both become the flat normal.
static inline float4 unit_normal(float4 texel) {
    float4 vector = max4(texel * 2 - 1, (float4){-INFINITY, -INFINITY, 0, 0});
    float square = dot3(vector, vector);
    if (square < 1e-4f || dot3(texel, texel) == 0) return (float4){0.5f, 0.5f, 1, texel[3]};
    float4 unit = vector * (0.5f / sqrtf(square)) + 0.5f;
    return select4((int4){-1, -1, -1, 0}, unit, texel);
}

void image_get_linear_span(const image_buffer *image, uint32_t x, size_t y, uint32_t count,
                           float4 *texels) {
    if (image->encoding == ENCODING_SRGB && image->depth == DEPTH_8) {
        const float *linear = srgb_byte_table();
        const uint8_t *at = texel_address(image, x, y);
        for (uint32_t i = 0; i < count; i++, at += 4)
            texels[i] = (float4){linear[at[0]], linear[at[1]], linear[at[2]], (float)at[3] / 255};
        return;
    }
    image_get_span(image, x, y, count, texels);
    if (image->encoding == ENCODING_SRGB) srgb_decode(texels, count);
    if (image->encoding == ENCODING_NORMALS)
        for (uint32_t i = 0; i < count; i++) texels[i] = unit_normal(texels[i]);
}

float4 image_get_texel(const image_buffer *image, uint32_t x, uint32_t y) {
    float4 texel;
    image_get_span(image, x, y, 1, &texel);
    return texel;
}

typedef struct conversion_task {
    const image_buffer *from, *to;
} conversion_task;

static void convert_rows(void *context, size_t first, size_t end) {
    const conversion_task *task = context;
    for (size_t y = first; y < end; y++)
        image_get_linear_span(task->from, 0, y, task->from->width, image_row(task->to, y));
}

image_buffer image_to_linear(job *work, arena *memory, const image_buffer *image) {
    image_buffer copy = image_create(memory, image->width, image->height, DEPTH_FLOAT);
    if (image->encoding == ENCODING_NORMALS) copy.encoding = ENCODING_NORMALS;
    parallel_for(work, image->height, row_grain(image), convert_rows,
                 &(conversion_task){image, &copy});
    return copy;
}

image_buffer image_crop(arena *memory, const image_buffer *image, uint32_t x, uint32_t y,
                        uint32_t width, uint32_t height) {
    image_buffer part = image_create(memory, width, height, image->depth);
    part.encoding = image->encoding;
    for (uint32_t row = 0; row < height; row++)
        memcpy(texel_address(&part, 0, row), texel_address(image, x, y + row),
               (size_t)width * image->depth);
    return part;
}

typedef struct map_task {
    image_buffer *image;
    float4 (*function)(float4 texel, const void *context);
    const void *context;
} map_task;

static void map_rows(void *context, size_t first, size_t end) {
    const map_task *task = context;
    float4 texels[SPAN];
    for (size_t y = first; y < end; y++) {
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            uint32_t count = span_length(task->image, x);
            image_get_span(task->image, x, y, count, texels);
            for (uint32_t i = 0; i < count; i++)
                texels[i] = task->function(texels[i], task->context);
            image_set_span(task->image, x, y, count, texels);
        }
    }
}

void image_map_texels(job *work, image_buffer *image,
                      float4 (*function)(float4 texel, const void *context), const void *context) {
    parallel_for(work, image->height, row_grain(image), map_rows,
                 &(map_task){image, function, context});
}
