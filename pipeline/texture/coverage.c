// Measures the alpha test coverage of an image, and restores it in each mip.
#include "pipeline/texture/coverage.h"

#include <math.h>

enum { BINS = 4096 };

static int tested_channel(alpha_test test) { return test.tests_rgb ? 0 : 3; }

// Builds a histogram of the tested channel, and returns the fraction of texels that pass the test.
static double build_histogram(const image_buffer *image, alpha_test test, uint32_t counts[BINS]) {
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

double compute_alpha_coverage(const image_buffer *image, alpha_test test) {
    uint32_t counts[BINS] = {0};
    return build_histogram(image, test, counts);
}

typedef struct alpha_remap {
    alpha_test test;
    float pivot; // the value that becomes the cutoff
} alpha_remap;

// Remaps the tested value piecewise linearly, so that the pivot moves to the cutoff and 0 and 1
// stay where they are.
static float4 remap_alpha(float4 texel, const void *context) {
    // A gap around the cutoff keeps rounding to bytes from carrying a value across it.
    static const float GAP = 1.0f / 255;
    const alpha_remap *remap = context;
    float value = texel[tested_channel(remap->test)], cutoff = remap->test.cutoff;
    float remapped = value < remap->pivot
                         ? value / remap->pivot * fmaxf(cutoff - GAP, 0)
                         : 1 - (1 - value) / (1 - remap->pivot) * fmaxf(1 - cutoff - GAP, 0);
    return remap->test.tests_rgb ? (float4){remapped, remapped, remapped, texel[3]}
                                 : (float4){texel[0], texel[1], texel[2], remapped};
}

// Finds the threshold at which the fraction `coverage` of the mip would pass, and remaps the mip so
// that this threshold becomes the cutoff.
void restore_alpha_coverage(job *work, image_buffer *mip, alpha_test test, double coverage) {
    uint32_t counts[BINS] = {0};
    build_histogram(mip, test, counts);
    double wanted = coverage * mip->width * mip->height, passing = 0, min_error = INFINITY;
    alpha_remap remap = {test, test.cutoff};
    for (uint32_t bin = BINS - 1; bin > 0; bin--) {
        passing += counts[bin];
        float pivot = (float)bin / BINS;
        // Ties go to the pivot that is nearest to the cutoff.
        double error = fabs(passing - wanted) + 1e-3 * fabsf(pivot - test.cutoff);
        if (error >= min_error) continue;
        min_error = error;
        remap.pivot = pivot;
    }
    image_map_texels(work, mip, remap_alpha, &remap);
}

static float4 threshold_texel(float4 texel, const void *cutoff) {
    texel[3] = texel[3] >= *(const float *)cutoff ? 1 : 0;
    return texel;
}

void threshold_alpha(job *work, image_buffer *image, float cutoff) {
    image_map_texels(work, image, threshold_texel, &cutoff);
}
