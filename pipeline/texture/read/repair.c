// Replaces the NaN, infinite and negative values of a float image, which filters would spread.
#include "pipeline/texture/read/reader.h"

#include "pipeline/texture/transfer.h"

#include <math.h>

// Returns a replacement for a value that is not finite. Positive infinity is an overflow, so it
// takes the brightest finite neighbour. Anything else takes the mean of the neighbours.
static float from_neighbors(const image_buffer *image, uint32_t x, uint32_t y, int channel) {
    float original = image_row(image, y)[x][channel], brightest = 0, sum = 0, count = 0;
    for (uint32_t row = y ? y - 1 : 0; row <= y + 1 && row < image->height; row++) {
        for (uint32_t column = x ? x - 1 : 0; column <= x + 1 && column < image->width; column++) {
            float value = image_row(image, row)[column][channel];
            if (!isfinite(value)) continue;
            value = clamp1(value, 0, MAX_HALF);
            brightest = value > brightest ? value : brightest;
            sum += value;
            count++;
        }
    }
    if (count == 0) return original > 0 ? MAX_HALF : 0;
    return original > 0 ? brightest : sum / count;
}

static bool fix_non_finite(image_buffer *image, uint32_t x, uint32_t y) {
    float4 *texel = &image_row(image, y)[x];
    bool broken = sum4(*texel * 0) != 0;
    for (int channel = 0; broken && channel < 4; channel++)
        if (!isfinite((*texel)[channel])) (*texel)[channel] = from_neighbors(image, x, y, channel);
    *texel = clamp4(*texel, -MAX_HALF, MAX_HALF);
    return broken;
}

static bool fix_negative(image_buffer *image, uint32_t x, uint32_t y) {
    float4 *texel = &image_row(image, y)[x];
    bool broken = min_lane(*texel) < 0;
    *texel = max4(*texel, splat(0));
    return broken;
}

// Calls `fix` on every texel, and gives one warning with the number that it changed.
static inline void repair_texels(job *work, source_image *image,
                                 bool (*fix)(image_buffer *image, uint32_t x, uint32_t y),
                                 const char *problem, const char *treatment) {
    size_t count = 0;
    uint32_t first_x = 0, first_y = 0;
    for (uint32_t i = 0; i < image->mip_count * image->face_count; i++) {
        image_buffer *surface = &image->surfaces[i];
        for (uint32_t y = 0; y < surface->height; y++) {
            for (uint32_t x = 0; x < surface->width; x++) {
                if (!fix(surface, x, y) || count++) continue;
                first_x = x;
                first_y = y;
            }
        }
    }
    if (count)
        job_warn(work, DIAG_INVALID_TEXELS, in_file(image->path),
                 "%zu %s %s, the first at (%u, %u); repaired %s", count,
                 count == 1 ? "texel is" : "texels are", problem, first_x, first_y, treatment);
}

void repair_non_finite(job *work, source_image *image) {
    repair_texels(work, image, fix_non_finite, "NaN or infinite", "from the neighbours");
}

void clamp_negative_texels(job *work, source_image *image) {
    if (image->surfaces->depth == DEPTH_FLOAT)
        repair_texels(work, image, fix_negative, "negative", "to zero");
}
