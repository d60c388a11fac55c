#include "pipeline/texture/coverage.h"

#include <math.h>

enum { BINS = 4096 };

static int tested_channel(alpha_test test) { return test.on_grey ? 0 : 3; }

// Counts the values by bin, and returns the share that passes.
static double tally(const image_buffer *image, alpha_test test, uint32_t counts[BINS]) {
    size_t passing = 0;
    float4 texels[SPAN];
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width; x += SPAN) {
            uint32_t count = span_length(image, x);
            image_get_span(image, x, y, count, texels);
            for (uint32_t i = 0; i < count; i++) {
                float value = texels[i][tested_channel(test)];
                passing += value >= test.cutoff;
                counts[(uint32_t)clamp1(value * BINS, 0, BINS - 1)]++;
            }
        }
    }
    return (double)passing / ((double)image->width * image->height);
}

double coverage_of(const image_buffer *image, alpha_test test) {
    uint32_t counts[BINS] = {0};
    return tally(image, test, counts);
}

typedef struct bend {
    alpha_test test;
    float pivot; // the value that becomes the cutoff
} bend;

static float4 bend_values(float4 texel, const void *context) {
    // A gap around the cutoff keeps rounding to bytes from carrying a value across it.
    static const float GAP = 1.0f / 255;
    const bend *how = context;
    float value = texel[tested_channel(how->test)], cutoff = how->test.cutoff;
    float bent = value < how->pivot
                     ? value / how->pivot * fmaxf(cutoff - GAP, 0)
                     : 1 - (1 - value) / (1 - how->pivot) * fmaxf(1 - cutoff - GAP, 0);
    return how->test.on_grey ? (float4){bent, bent, bent, texel[3]}
                             : (float4){texel[0], texel[1], texel[2], bent};
}

void restore_coverage(job *work, image_buffer *mip, alpha_test test, double coverage) {
    uint32_t counts[BINS] = {0};
    tally(mip, test, counts);
    double wanted = coverage * mip->width * mip->height, passing = 0, least_miss = INFINITY;
    bend how = {test, test.cutoff};
    for (uint32_t bin = BINS - 1; bin > 0; bin--) {
        passing += counts[bin];
        float pivot = (float)bin / BINS;
        // Of pivots that do equally well, the one that changes least.
        double miss = fabs(passing - wanted) + 1e-3 * fabsf(pivot - test.cutoff);
        if (miss >= least_miss) continue;
        least_miss = miss;
        how.pivot = pivot;
    }
    image_map_texels(work, mip, bend_values, &how);
}

static float4 with_hard_alpha(float4 texel, const void *cutoff) {
    texel[3] = texel[3] >= *(const float *)cutoff ? 1 : 0;
    return texel;
}

void harden_alpha(job *work, image_buffer *image, float cutoff) {
    image_map_texels(work, image, with_hard_alpha, &cutoff);
}
