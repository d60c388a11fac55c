#include "pipeline/texture/survey.h"

#include "pipeline/base/parallel.h"

#include <math.h>

static const survey NOTHING = {.least = {INFINITY, INFINITY, INFINITY, INFINITY},
                               .greatest = {-INFINITY, -INFINITY, -INFINITY, -INFINITY}};

typedef struct surveying {
    const picture *image;
    survey *rows;
} surveying;

static void survey_rows(void *context, size_t first, size_t end) {
    const surveying *task = context;
    float4 texels[SPAN];
    for (size_t y = first; y < end; y++) {
        float4 least = NOTHING.least, greatest = NOTHING.greatest, tint = {0};
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            uint32_t count = span_at(task->image, x);
            picture_load(task->image, x, y, count, texels);
            for (uint32_t i = 0; i < count; i++) {
                float4 texel = texels[i];
                least = min4(least, texel);
                greatest = max4(greatest, texel);
                float4 rotated = __builtin_shufflevector(texel, texel, 1, 2, 0, 3);
                tint = max4(tint, absolute4(texel - rotated));
            }
        }
        task->rows[y] = (survey){least, greatest, greatest4(tint)};
    }
}

survey survey_picture(job *work, const picture *image) {
    surveying task = {image, ALLOC(work->memory, survey, image->height)};
    parallel_for(work, image->height, row_grain(image), survey_rows, &task);
    survey all = NOTHING;
    for (uint32_t y = 0; y < image->height; y++) {
        all.least = min4(all.least, task.rows[y].least);
        all.greatest = max4(all.greatest, task.rows[y].greatest);
        all.tint = fmaxf(all.tint, task.rows[y].tint);
    }
    arena_free(work->memory, task.rows);
    return all;
}

bool looks_like_normals(const picture *image) {
    float count = 0, blank = 0, unit = 0;
    float4 sum = {0};
    for (uint32_t y = 0; y < image->height; y += sampling_step(image->height)) {
        for (uint32_t x = 0; x < image->width; x += sampling_step(image->width)) {
            float4 texel = picture_load_one(image, x, y), vector = texel * 2 - 1;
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

// Whether a texel lies within a stretch of partial values, and not on an antialiased edge: there,
// a few steps one way or the other lead to a value that is on or off.
static bool is_amid_partial(const picture *image, uint32_t x, uint32_t y, int channel) {
    for (int64_t step = -2; step <= 2; step++) {
        uint32_t column = wrap_index(x + step, image->width, WRAP_CLAMP);
        uint32_t row = wrap_index(y + step, image->height, WRAP_CLAMP);
        if (!is_partial(picture_load_one(image, column, y)[channel]) ||
            !is_partial(picture_load_one(image, x, row)[channel]))
            return false;
    }
    return true;
}

bool looks_like_mask(const picture *image, int channel) {
    uint32_t visible = 0, translucent = 0;
    for (uint32_t y = 0; y < image->height; y += sampling_step(image->height)) {
        for (uint32_t x = 0; x < image->width; x += sampling_step(image->width)) {
            float value = picture_load_one(image, x, y)[channel];
            visible += value > 0.5f || is_partial(value);
            translucent += is_partial(value) && is_amid_partial(image, x, y, channel);
        }
    }
    return translucent * 50 <= visible;
}

bool is_blank(const picture *image, uint32_t left, uint32_t top, uint32_t side) {
    uint32_t margin = side / 8; // a lossy file smears the neighbouring cells into this one
    float4 least = NOTHING.least, greatest = NOTHING.greatest;
    for (uint32_t y = margin; y < side - margin; y += sampling_step(side)) {
        for (uint32_t x = margin; x < side - margin; x += sampling_step(side)) {
            float4 texel = picture_load_one(image, left + x, top + y);
            least = min4(least, texel);
            greatest = max4(greatest, texel);
        }
    }
    return greatest[3] == 0 || greatest4(greatest - least) < 4.5f / 255;
}
