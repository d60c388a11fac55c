// Keeps the alpha test coverage of a cut-out the same in all mips. After Castaño, "Computing Alpha
// Mipmaps" (2010).
#ifndef PIPELINE_TEXTURE_COVERAGE_H
#define PIPELINE_TEXTURE_COVERAGE_H

#include "pipeline/texture/image.h"

typedef struct alpha_test {
    float cutoff;
    bool tests_rgb; // for a greyscale mask: the test is on the grey value, and not on alpha
} alpha_test;

// Returns the fraction of texels that pass the test.
double compute_alpha_coverage(const image_buffer *image, alpha_test test);

// Remaps the tested values, leaving 0 and 1 where they are, so that the fraction that passes is as
// near to `coverage` as they allow.
void restore_alpha_coverage(job *work, image_buffer *mip, alpha_test test, double coverage);

// Sets alpha to 1 where it passes and to 0 where it doesn't.
void threshold_alpha(job *work, image_buffer *image, float cutoff);

#endif
