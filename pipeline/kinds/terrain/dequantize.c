// The surface starts as a wide blur. Wherever it rounds to the wrong level it is then corrected, by
// ever narrower blurs of the difference, so it gains no finer detail than the image proves.
#include "pipeline/kinds/terrain/dequantize.h"

#include "pipeline/texture/float4.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { WIDEST = 16 }; // the radius of the first blur, in samples

typedef struct grid {
    size_t width, height;
    double *sums; // one for each column
} grid;

static size_t within(size_t at, ptrdiff_t offset, size_t size) {
    ptrdiff_t moved = (ptrdiff_t)at + offset;
    return moved < 0 ? 0 : (size_t)moved < size ? (size_t)moved : size - 1;
}

// Adds to `to` the mean of `from` over a square round each sample, with the rim repeated.
static void add_blurred(const grid *g, const float *from, ptrdiff_t radius, float *to) {
    double *sums = g->sums, share = 1.0 / (double)((2 * radius + 1) * (2 * radius + 1));
    memset(sums, 0, g->width * sizeof *sums);
    for (ptrdiff_t i = -radius - 1; i < radius; i++)
        for (size_t x = 0; x < g->width; x++)
            sums[x] += from[within(0, i, g->height) * g->width + x];
    for (size_t y = 0; y < g->height; y++, to += g->width) {
        const float *entering = from + within(y, radius, g->height) * g->width;
        const float *leaving = from + within(y, -radius - 1, g->height) * g->width;
        for (size_t x = 0; x < g->width; x++) sums[x] += (double)entering[x] - leaving[x];
        double sum = 0;
        for (ptrdiff_t i = -radius - 1; i < radius; i++) sum += sums[within(0, i, g->width)];
        for (size_t x = 0; x < g->width; x++) {
            sum += sums[within(x, radius, g->width)] - sums[within(x, -radius - 1, g->width)];
            to[x] += (float)(sum * share);
        }
    }
}

// Nothing within half a level. Beyond that it aims at the middle of the level, and comes in
// gradually, or the correction would leave a crease.
static float correction_for(float miss) {
    float excess = miss - clamp1(miss, -0.5f, 0.5f);
    return excess + clamp1(4 * excess, -0.5f, 0.5f);
}

static bool is_single_step(float a, float b) { return fabsf(fabsf(a - b) - 1) < 0.75f; }

static void mark_single_steps(const grid *g, const float *levels, float *marks) {
    for (size_t y = 0, i = 0; y < g->height; y++)
        for (size_t x = 0; x < g->width; x++, i++)
            marks[i] = (float)(is_single_step(levels[i], levels[x ? i - 1 : i]) ||
                               is_single_step(levels[i], levels[y ? i - g->width : i]));
}

void smooth_terraces(arena *memory, float *levels, uint32_t width, uint32_t height) {
    static const ptrdiff_t radii[] = {WIDEST, 8, 4, 2, 2, 1, 1};
    arena *scratch = arena_begin(memory);
    size_t count = (size_t)width * height;
    grid g = {width, height, ALLOC(scratch, double, width)};
    float *smooth = ALLOC(scratch, float, count), *spare = ALLOC(scratch, float, count);
    for (size_t i = 0; i < count; i++) levels[i] *= 255;
    add_blurred(&g, levels, WIDEST, smooth);
    for (size_t pass = 0; pass < sizeof radii / sizeof *radii; pass++) {
        for (size_t i = 0; i < count; i++) spare[i] = correction_for(levels[i] - smooth[i]);
        add_blurred(&g, spare, radii[pass], smooth);
    }

    // One contour across the widest blur is evidence enough of a slope.
    float *near_steps = ALLOC(scratch, float, count);
    mark_single_steps(&g, levels, spare);
    add_blurred(&g, spare, WIDEST, near_steps);
    for (size_t i = 0; i < count; i++) {
        float trust = clamp1(near_steps[i] * (2 * WIDEST + 1), 0, 1);
        levels[i] = (levels[i] + trust * clamp1(smooth[i] - levels[i], -0.5f, 0.5f)) / 255;
    }
    arena_end(scratch);
}
