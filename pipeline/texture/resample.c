// Resizes an image with a separable filter.
#include "pipeline/texture/resample.h"

#include "pipeline/base/parallel.h"

#include <kiln/format/texture.h>
#include <math.h>
#include <string.h>

// Added to every alpha weight, so that a fully transparent region still has a colour.
static const float MIN_WEIGHT = 0x1p-16f;

typedef struct tap {
    uint32_t index;
    float weight;
} tap;

// The taps of new texel i are taps[starts[i]] up to taps[starts[i + 1]].
typedef struct kernel {
    LIST(tap) taps;
    uint32_t *starts;
} kernel;

// Returns the integral of a texel's reconstruction filter up to `offset` from its centre. The
// filter is a box if `point` is set, and otherwise a tent.
static double filter_integral(double offset, bool point) {
    if (point) return fmin(fmax(offset + 0.5, 0), 1);
    double rest = 1 - fmin(fabs(offset), 1);
    return offset < 0 ? rest * rest / 2 : 1 - rest * rest / 2;
}

// Computes the filter taps that resize one axis from `from` texels to `to`.
static kernel make_kernel(arena *memory, uint32_t from, uint32_t to, wrap_mode wrap, bool point) {
    kernel result = {.starts = ALLOC(memory, uint32_t, to + 1)};
    point |= from == to; // an axis that keeps its size is copied
    for (uint32_t i = 0; i < to; i++) {
        double left = (double)i * from / to, right = (double)(i + 1) * from / to;
        for (int64_t at = (int64_t)left - 1; at <= (int64_t)right + 1; at++) {
            double center = (double)at + 0.5;
            double weight =
                filter_integral(right - center, point) - filter_integral(left - center, point);
            if (weight <= 0) continue;
            PUSH(memory, result.taps,
                 (tap){wrap_index(at, from, wrap), (float)(weight * to / from)});
        }
        result.starts[i + 1] = result.taps.count;
    }
    return result;
}

typedef struct resample_task {
    const image_buffer *source, *result;
    kernel across, down;
    bool alpha_weighted;
} resample_task;

static inline float4 alpha_weights(float4 texel) {
    float weight = texel[3] + MIN_WEIGHT;
    return (float4){weight, weight, weight, 1};
}

static void add_row(const resample_task *task, tap row, float4 *sums) {
    float4 texels[SPAN];
    for (uint32_t x = 0; x < task->source->width; x += SPAN) {
        uint32_t count = span_length(task->source, x);
        image_get_linear_span(task->source, x, row.index, count, texels);
        if (task->alpha_weighted)
            for (uint32_t i = 0; i < count; i++) texels[i] *= alpha_weights(texels[i]);
        for (uint32_t i = 0; i < count; i++) sums[x + i] += texels[i] * row.weight;
    }
}

static void resample_rows(void *context, size_t first, size_t end) {
    const resample_task *task = context;
    float4 sums[KILN_MAX_TEXTURE_SIDE];
    for (size_t y = first; y < end; y++) {
        memset(sums, 0, task->source->width * sizeof *sums);
        for (uint32_t i = task->down.starts[y]; i < task->down.starts[y + 1]; i++)
            add_row(task, task->down.taps.items[i], sums);

        float4 *row = image_row(task->result, y);
        const tap *taps = task->across.taps.items;
        for (uint32_t x = 0; x < task->result->width; x++) {
            float4 sum = {0};
            for (uint32_t i = task->across.starts[x]; i < task->across.starts[x + 1]; i++)
                sum += sums[taps[i].index] * taps[i].weight;
            row[x] = task->alpha_weighted ? sum / alpha_weights(sum) : sum;
        }
    }
}

image_buffer resample(job *work, arena *memory, const image_buffer *source, uint32_t width,
                      uint32_t height, resample_options options) {
    image_buffer result = image_create(memory, width, height, DEPTH_FLOAT);
    if (source->encoding == ENCODING_NORMALS) result.encoding = ENCODING_NORMALS;
    arena *scratch = arena_begin(memory);
    resample_task task = {
        .source = source, .result = &result, .alpha_weighted = options.alpha_weighted};
    task.across = make_kernel(scratch, source->width, width, options.wrap.u, options.point);
    task.down = make_kernel(scratch, source->height, height, options.wrap.v, options.point);
    parallel_for(work, height, row_grain(source), resample_rows, &task);
    arena_end(scratch);
    return result;
}
