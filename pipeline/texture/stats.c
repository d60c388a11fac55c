// Computes statistics of an image, and recognises normal maps, masks and blank areas.
#include "pipeline/texture/stats.h"

#include "pipeline/base/parallel.h"

#include <math.h>

static const image_stats EMPTY_STATS = {.min = {INFINITY, INFINITY, INFINITY, INFINITY},
                                        .max = {-INFINITY, -INFINITY, -INFINITY, -INFINITY}};

typedef struct stats_task {
    const image_buffer *image;
    image_stats *rows;
} stats_task;

static void compute_row_stats(void *context, size_t first, size_t end) {
    const stats_task *task = context;
    float4 texels[SPAN];
    for (size_t y = first; y < end; y++) {
        float4 min = EMPTY_STATS.min, max = EMPTY_STATS.max, max_chroma = {0};
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            uint32_t count = span_length(task->image, x);
            image_get_span(task->image, x, y, count, texels);
            for (uint32_t i = 0; i < count; i++) {
                float4 texel = texels[i];
                min = min4(min, texel);
                max = max4(max, texel);
                float4 rotated = SHUFFLE4(texel, 1, 2, 0, 3);
                max_chroma = max4(max_chroma, abs4(texel - rotated));
            }
        }
        task->rows[y] = (image_stats){min, max, max_lane(max_chroma)};
    }
}

image_stats compute_image_stats(job *work, const image_buffer *image) {
    stats_task task = {image, ALLOC(work->memory, image_stats, image->height)};
    parallel_for(work, image->height, row_grain(image), compute_row_stats, &task);
    image_stats all = EMPTY_STATS;
    for (uint32_t y = 0; y < image->height; y++) {
        all.min = min4(all.min, task.rows[y].min);
        all.max = max4(all.max, task.rows[y].max);
        all.max_chroma = fmaxf(all.max_chroma, task.rows[y].max_chroma);
    }
    arena_free(work->memory, task.rows);
    return all;
}

// Whether nearly every texel is a unit vector, and their mean points along +Z.
bool looks_like_normals(const image_buffer *image) {
    float count = 0, blank = 0, unit = 0;
    float4 sum = {0};
    for (uint32_t y = 0; y < image->height; y += sampling_step(image->height)) {
        for (uint32_t x = 0; x < image->width; x += sampling_step(image->width)) {
            float4 texel = image_get_texel(image, x, y), vector = texel * 2 - 1;
            if (dot3(texel, texel) == 0) { // between a bake's islands
                blank++;
                continue;
            }
            count++;
            sum += vector;
            float square = dot3(vector, vector);
            if (square > 0.75f && square < 1.25f && vector[2] > -0.05f) unit++;
        }
    }
    return count > blank / 4 && unit >= 0.9f * count && fabsf(sum[0]) < 0.12f * count &&
           fabsf(sum[1]) < 0.12f * count && sum[2] > 0.6f * count;
}

static bool is_partial(float value) { return value > 0.03f && value < 0.97f; }

// Whether a texel and its neighbours within two texels all have partial values. That is false on an
// antialiased edge, which is next to a value near 0 or 1.
static bool is_in_translucent_area(const image_buffer *image, uint32_t x, uint32_t y, int channel) {
    for (int64_t step = -2; step <= 2; step++) {
        uint32_t column = wrap_index(x + step, image->width, WRAP_CLAMP);
        uint32_t row = wrap_index(y + step, image->height, WRAP_CLAMP);
        if (!is_partial(image_get_texel(image, column, y)[channel]) ||
            !is_partial(image_get_texel(image, x, row)[channel]))
            return false;
    }
    return true;
}

// Whether a channel is a cut-out mask: at most 2% of its visible texels are in translucent areas.
bool looks_like_mask(const image_buffer *image, int channel) {
    uint32_t visible = 0, translucent = 0;
    for (uint32_t y = 0; y < image->height; y += sampling_step(image->height)) {
        for (uint32_t x = 0; x < image->width; x += sampling_step(image->width)) {
            float value = image_get_texel(image, x, y)[channel];
            visible += value > 0.5f || is_partial(value);
            translucent += is_partial(value) && is_in_translucent_area(image, x, y, channel);
        }
    }
    return translucent * 50 <= visible;
}

// Whether a square of the image is fully transparent, or of one colour.
bool is_blank(const image_buffer *image, uint32_t left, uint32_t top, uint32_t side) {
    uint32_t margin = side / 8; // a lossy file smears the neighbouring cells into this one
    float4 min = EMPTY_STATS.min, max = EMPTY_STATS.max;
    for (uint32_t y = margin; y < side - margin; y += sampling_step(side)) {
        for (uint32_t x = margin; x < side - margin; x += sampling_step(side)) {
            float4 texel = image_get_texel(image, left + x, top + y);
            min = min4(min, texel);
            max = max4(max, texel);
        }
    }
    return max[3] == 0 || max_lane(max - min) < 4.5f / 255;
}
