// Removes the terracing of an 8-bit heightmap, by finding a smooth surface that rounds to the same
// values. That surface starts as a wide box blur of the heightmap. Wherever it would round to the
// wrong 8-bit value, ever narrower blurs of the error correct it. It therefore gains fine detail
// only where the image requires it.
#include "pipeline/kinds/terrain/dequantize.h"

#include "pipeline/texture/float4.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { MAX_RADIUS = 16 }; // the radius of the first blur, in samples

typedef struct blur_grid {
    size_t width, height;
    double *sums; // one for each column
} blur_grid;

static size_t clamped_index(size_t index, ptrdiff_t offset, size_t size) {
    ptrdiff_t moved = (ptrdiff_t)index + offset;
    return moved < 0 ? 0 : (size_t)moved < size ? (size_t)moved : size - 1;
}

// Adds a box blur of `source` to `target`, using running sums. Edges are clamped.
static void add_blurred(const blur_grid *grid, const float *source, ptrdiff_t radius,
                        float *target) {
    double *sums = grid->sums, weight = 1.0 / (double)((2 * radius + 1) * (2 * radius + 1));
    memset(sums, 0, grid->width * sizeof *sums);
    for (ptrdiff_t i = -radius - 1; i < radius; i++)
        for (size_t x = 0; x < grid->width; x++)
            sums[x] += source[clamped_index(0, i, grid->height) * grid->width + x];
    for (size_t y = 0; y < grid->height; y++, target += grid->width) {
        const float *entering = source + clamped_index(y, radius, grid->height) * grid->width;
        const float *leaving = source + clamped_index(y, -radius - 1, grid->height) * grid->width;
        for (size_t x = 0; x < grid->width; x++) sums[x] += (double)entering[x] - leaving[x];
        double sum = 0;
        for (ptrdiff_t i = -radius - 1; i < radius; i++)
            sum += sums[clamped_index(0, i, grid->width)];
        for (size_t x = 0; x < grid->width; x++) {
            sum += sums[clamped_index(x, radius, grid->width)] -
                   sums[clamped_index(x, -radius - 1, grid->width)];
            target[x] += (float)(sum * weight);
        }
    }
}

// Returns the correction for an error that is measured in 8-bit steps. It is zero within half a
// step. Beyond that it ramps up to the whole error, because a sudden change would leave a crease.
static float correction_for(float error) {
    float excess = error - clamp1(error, -0.5f, 0.5f);
    return excess + clamp1(4 * excess, -0.5f, 0.5f);
}

static bool is_single_step(float a, float b) { return fabsf(fabsf(a - b) - 1) < 0.75f; }

// Sets `marks` to 1 where a sample is one 8-bit step from its left or upper neighbour, and 0
// elsewhere.
static void mark_single_steps(const blur_grid *grid, const float *values, float *marks) {
    for (size_t y = 0, i = 0; y < grid->height; y++)
        for (size_t x = 0; x < grid->width; x++, i++)
            marks[i] = (float)(is_single_step(values[i], values[x ? i - 1 : i]) ||
                               is_single_step(values[i], values[y ? i - grid->width : i]));
}

void dequantize_heights(arena *memory, float *values, uint32_t width, uint32_t height) {
    static const ptrdiff_t radii[] = {MAX_RADIUS, 8, 4, 2, 2, 1, 1};
    arena *scratch = arena_begin(memory);
    size_t count = (size_t)width * height;
    blur_grid grid = {width, height, ALLOC(scratch, double, width)};
    float *smooth = ALLOC(scratch, float, count), *temporary = ALLOC(scratch, float, count);
    for (size_t i = 0; i < count; i++) values[i] *= 255;
    add_blurred(&grid, values, MAX_RADIUS, smooth);
    for (size_t pass = 0; pass < sizeof radii / sizeof *radii; pass++) {
        for (size_t i = 0; i < count; i++) temporary[i] = correction_for(values[i] - smooth[i]);
        add_blurred(&grid, temporary, radii[pass], smooth);
    }

    // Smooth only near one-step contours. One that crosses the widest blur gives full confidence.
    float *near_steps = ALLOC(scratch, float, count);
    mark_single_steps(&grid, values, temporary);
    add_blurred(&grid, temporary, MAX_RADIUS, near_steps);
    for (size_t i = 0; i < count; i++) {
        float confidence = clamp1(near_steps[i] * (2 * MAX_RADIUS + 1), 0, 1);
        values[i] = (values[i] + confidence * clamp1(smooth[i] - values[i], -0.5f, 0.5f)) / 255;
    }
    arena_end(scratch);
}
