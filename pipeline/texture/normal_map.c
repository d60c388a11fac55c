// Decodes normal maps, builds them from height maps, and detects an inverted green channel.
#include "pipeline/texture/normal_map.h"

#include "pipeline/base/parallel.h"

#include <kiln/format/texture.h>
#include <math.h>

static const float HEIGHT_IN_TEXELS = 4;

normal_storage detect_normal_storage(const image_stats *stats) {
    float4 range = stats->max - stats->min;
    if (fminf(stats->min[0], stats->min[1]) < -0.05f) return NORMALS_SIGNED;
    if (stats->min[0] > 0.98f && range[3] > 0) return NORMALS_ALPHA_GREEN;
    return stats->max[2] < 0.02f && stats->max[0] > 0 ? NORMALS_RED_GREEN : NORMALS_RGB;
}

// Reconstructs Z from X and Y, as a shader does.
float4 normal_with_z(float4 texel) {
    float x = texel[0] * 2 - 1, y = texel[1] * 2 - 1, square = x * x + y * y;
    if (square <= 1) return (float4){texel[0], texel[1], 0.5f + 0.5f * sqrtf(1 - square), texel[3]};
    float scale = 0.5f / sqrtf(square);
    return (float4){0.5f + x * scale, 0.5f + y * scale, 0.5f, texel[3]};
}

static float4 to_rgb(float4 texel, const void *context) {
    normal_storage storage = *(const normal_storage *)context;
    if (storage == NORMALS_SIGNED)
        return texel * (float4){0.5f, 0.5f, 0.5f, 1} + (float4){0.5f, 0.5f, 0.5f, 0};
    return normal_with_z(storage == NORMALS_ALPHA_GREEN ? (float4){texel[3], texel[1], 0, 1}
                                                        : texel);
}

static float4 with_green_flipped(float4 texel, const void *context) {
    (void)context;
    if (dot3(texel, texel) > 0) texel[1] = 1 - texel[1]; // black is no vector, and stays so
    return texel;
}

void normals_decode(job *work, arena *memory, image_buffer *image, normal_storage storage,
                    bool flip_green) {
    if (storage != NORMALS_RGB) {
        *image = image_to_linear(work, memory, image);
        image_map_texels(work, image, to_rgb, &storage);
    }
    if (flip_green) image_map_texels(work, image, with_green_flipped, NULL);
    image->encoding = ENCODING_NORMALS;
}

static float4 encode_direction(float4 vector, float alpha) {
    float4 texel = vector * (0.5f / sqrtf(dot3(vector, vector))) + 0.5f;
    texel[3] = alpha;
    return texel;
}

typedef struct gradient_task {
    const image_buffer *heights, *normals;
    float scale;
    wrap_modes wrap;
} gradient_task;

static void load_heights(const image_buffer *heights, uint32_t y, float *row) {
    float4 texels[SPAN];
    for (uint32_t x = 0; x < heights->width; x += SPAN) {
        uint32_t count = span_length(heights, x);
        image_get_span(heights, x, y, count, texels);
        for (uint32_t i = 0; i < count; i++) row[x + i] = luminance(texels[i]);
    }
}

// The two texels that a central difference spans. At a clamped border the difference is one-sided,
// so that a ramp keeps its slope to the end.
typedef struct neighbors {
    uint32_t before, after;
    float distance;
} neighbors;

static inline neighbors get_neighbors(uint32_t at, uint32_t size, wrap_mode wrap) {
    if (at > 0 && at + 1 < size) return (neighbors){at - 1, at + 1, 2};
    return (neighbors){wrap_index((int64_t)at - 1, size, wrap), wrap_index(at + 1, size, wrap),
                       wrap == WRAP_CLAMP ? 1 : 2};
}

// Computes rows of the normal map from central differences of the heights.
static void differentiate_rows(void *context, size_t first, size_t end) {
    const gradient_task *task = context;
    const image_buffer *heights = task->heights;
    float above[KILN_MAX_TEXTURE_SIDE] = {0}, middle[KILN_MAX_TEXTURE_SIDE] = {0};
    float below[KILN_MAX_TEXTURE_SIDE] = {0};
    for (uint32_t y = (uint32_t)first; y < end; y++) {
        neighbors rows = get_neighbors(y, heights->height, task->wrap.v);
        load_heights(heights, rows.before, above);
        load_heights(heights, y, middle);
        load_heights(heights, rows.after, below);
        for (uint32_t x = 0; x < heights->width; x++) {
            neighbors columns = get_neighbors(x, heights->width, task->wrap.u);
            float rightward = (middle[columns.after] - middle[columns.before]) / columns.distance;
            float upward = (above[x] - below[x]) / rows.distance;
            image_row(task->normals, y)[x] =
                encode_direction((float4){-rightward * task->scale, -upward * task->scale, 1}, 1);
        }
    }
}

image_buffer normals_from_heights(job *work, arena *memory, const image_buffer *heights,
                                  float strength, wrap_modes wrap) {
    image_buffer normals = image_create(memory, heights->width, heights->height, DEPTH_FLOAT);
    normals.encoding = ENCODING_NORMALS;
    gradient_task task = {heights, &normals, strength * HEIGHT_IN_TEXELS, wrap};
    parallel_for(work, heights->height, row_grain(heights), differentiate_rows, &task);
    return normals;
}

// Blends a detail normal map into `base`, by adding their slopes.
void normals_add(image_buffer *base, const image_buffer *detail) {
    float4 *texels = base->samples;
    const float4 *added = detail->samples;
    for (size_t i = 0; i < (size_t)base->width * base->height; i++) {
        // The sum of the slopes xy / z, multiplied through by both z so that nothing divides.
        float4 a = texels[i] * 2 - 1, b = added[i] * 2 - 1;
        float4 sum = a * b[2] + b * a[2];
        sum[2] = a[2] * b[2];
        if (dot3(sum, sum) > 1e-12f) texels[i] = encode_direction(sum, texels[i][3]);
    }
}

// Detects an inverted green channel. The gradient of a height field has no curl, so the change in X
// up the image matches the change in Y across it. Flipping green turns that correlation from 1 to
// -1.
bool green_looks_flipped(const image_buffer *normals) {
    static const float SEAM = 0.25f; // a larger step is the edge of an island, not a slope
    double agreement = 0, energy = 0;
    uint32_t curved = 0;
    for (uint32_t y = 0; y + 1 < normals->height; y += sampling_step(normals->height)) {
        for (uint32_t x = 0; x + 1 < normals->width; x += sampling_step(normals->width)) {
            float4 upper[2], lower[2];
            image_get_linear_span(normals, x, y, 2, upper);
            image_get_linear_span(normals, x, y + 1, 2, lower);
            float x_upward = (upper[0] + upper[1] - lower[0] - lower[1])[0];
            float y_across = (upper[1] + lower[1] - upper[0] - lower[0])[1];
            float size = sqrtf(x_upward * x_upward + y_across * y_across);
            if (size < 1.5f / 255 || size > 2 * SEAM) continue;
            // Weighted by size and not its square, so that a few creases don't outvote the rest.
            agreement += 2 * x_upward * y_across / size;
            energy += size;
            curved++;
        }
    }
    return curved >= 64 && agreement < -0.35 * energy;
}
