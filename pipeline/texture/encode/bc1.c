// The encoders of BC1, and of BC2 and BC3, which store the same colours after 8 bytes of alpha.
#include "pipeline/texture/encode/endpoint_fit.h"

#include <string.h>

enum { TRANSPARENT_INDEX = 3 };

// Added before rounding to nearest, this rounds thirds and halves down, as the decoder does.
static const float ROUND_DOWN = -0.4f;

static uint32_t pack_565(int4 code) { return (uint32_t)(code[0] << 11 | code[1] << 5 | code[2]); }

// Writes the colour block. The order of the endpoints selects the mode: four colours (`steps` is
// 3), or three colours and transparent.
static void write_colors(endpoint_fit fit, float steps, const plane *alpha, uint8_t encoded[8]) {
    static const uint32_t four[] = {0, 2, 3, 1}, three[] = {0, 2, 1};
    bool has_four = steps == 3;
    if ((pack_565(fit.codes[0]) > pack_565(fit.codes[1])) != has_four) swap_endpoints(&fit, steps);
    uint32_t first = pack_565(fit.codes[0]), second = pack_565(fit.codes[1]);
    uint32_t words[2] = {first | second << 16, 0};
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index =
            first == second ? 0 : (has_four ? four : three)[(int)plane_at(&fit.indices, i)];
        words[1] |= (alpha && plane_at(alpha, i) < 127.5f ? TRANSPARENT_INDEX : index) << 2 * i;
    }
    memcpy(encoded, words, sizeof words);
}

// Sets up the endpoint fit for four colours between two RGB565 endpoints.
static endpoint_problem color_problem(const block *texels) {
    return (endpoint_problem){.channels = texels->channels,
                              .channel_count = 3,
                              .weights = texels->weights,
                              .ends = byte_quantizer((int4){5, 6, 5, 8}),
                              .steps = 3,
                              .fraction = 3,
                              .rounding = ROUND_DOWN};
}

static int effort_of(texture_quality quality) {
    return quality == QUALITY_FAST ? 0 : quality == QUALITY_NORMAL ? 2 : 3;
}

// The texels that have each index: their weight, and the weighted sum of their colours.
typedef struct clusters {
    float weights[4];
    float4 sums[4];
} clusters;

static clusters gather_clusters(const endpoint_problem *problem, const plane *indices) {
    clusters groups = {0};
    for (uint32_t i = 0; i < 16; i++) {
        int index = (int)plane_at(indices, i);
        float weight = plane_at(&problem->weights, i);
        const plane *channels = problem->channels;
        groups.weights[index] += weight;
        groups.sums[index] += (float4){plane_at(&channels[0], i), plane_at(&channels[1], i),
                                       plane_at(&channels[2], i), 0} *
                              weight;
    }
    return groups;
}

// Returns each channel's squared error for these endpoints. It omits the sum of the texels' own
// squares, which is the same for all endpoints.
static inline float4 cluster_error(const clusters *groups, float4 first, float4 second,
                                   float steps) {
    float4 step = (second - first) * (1 / steps), error = {0};
    for (int i = 0; i < 4; i++) {
        float4 value = round4(first + (step * (float)i + ROUND_DOWN));
        error += value * (value * groups->weights[i] - 2 * groups->sums[i]);
    }
    return error;
}

// Tries every pair of quantized endpoints within `radius` of the fit's, with the same indices, and
// keeps the best. It measures against the decoder's exact colours, because rounding matters at 5 or
// 6 bits.
static inline void search_nearby_codes(const endpoint_problem *problem, int radius,
                                       endpoint_fit *fit) {
    enum { MAX_RADIUS = 3 };
    clusters groups = gather_clusters(problem, &fit->indices);
    float4 codes[2][2 * MAX_RADIUS + 1], values[2][2 * MAX_RADIUS + 1];
    for (int end = 0; end < 2; end++) {
        for (int i = 0; i <= 2 * radius; i++) {
            codes[end][i] = min4(max4(to_float4(fit->codes[end] + (i - radius)), splat(0)),
                                 problem->ends.last_code);
            values[end][i] = to_float4(truncate4(codes[end][i] * problem->ends.step));
        }
    }
    float4 before = cluster_error(&groups, values[0][radius], values[1][radius], problem->steps);
    float4 min = before, first = codes[0][radius], second = codes[1][radius];
    for (int i = 0; i <= 2 * radius; i++) {
        for (int k = 0; k <= 2 * radius; k++) {
            float4 error = cluster_error(&groups, values[0][i], values[1][k], problem->steps);
            first = select4(error < min, codes[0][i], first);
            second = select4(error < min, codes[1][k], second);
            min = min4(error, min);
        }
    }
    fit->codes[0] = truncate4(first);
    fit->codes[1] = truncate4(second);
    fit->error += dot3(min - before, splat(1));
}

// Fits a nearly flat block by giving every texel the first interpolated colour, which is more
// precise than an endpoint.
static endpoint_fit fit_one_color(const endpoint_problem *problem, endpoint_pair start) {
    int4 code = truncate4(round4(mix4(start.ends[0], start.ends[1], 0.5f) / problem->ends.step));
    float4 value = to_float4(truncate4(to_float4(code) * problem->ends.step)), errors = {0};
    endpoint_fit fit = {.codes = {code, code}};
    for (int row = 0; row < 4; row++) {
        fit.indices.rows[row] = splat(1);
        for (int c = 0; c < 3; c++) {
            float4 difference = problem->channels[c].rows[row] - value[c];
            errors += difference * difference * problem->weights.rows[row];
        }
    }
    fit.error = sum4(errors);
    search_nearby_codes(problem, 3, &fit);
    return fit;
}

// Fits the endpoints, refines their quantization, and tries a single colour if the block is nearly
// flat.
static endpoint_fit fit_colors(const endpoint_problem *problem, endpoint_pair start, int effort) {
    endpoint_fit fit = fit_endpoints(problem, start, effort);
    if (effort == 0 || fit.error == 0) return fit;
    search_nearby_codes(problem, 1, &fit);
    if (max_lane(abs4(start.ends[1] - start.ends[0])) > 4) return fit;
    endpoint_fit flat = fit_one_color(problem, start);
    return flat.error < fit.error ? flat : fit;
}

// Texels whose alpha is below half become transparent.
static void encode_bc1(const block *texels, texture_quality quality, uint8_t encoded[8]) {
    const plane *alpha = &texels->channels[3];
    endpoint_problem problem = color_problem(texels);
    float min_alpha, max_alpha;
    plane_range(alpha, &min_alpha, &max_alpha);
    for (int row = 0; row < 4; row++)
        problem.weights.rows[row] =
            select4(alpha->rows[row] < 127.5f, splat(0), problem.weights.rows[row]);
    endpoint_pair start = estimate_endpoints(&problem);
    endpoint_fit four = {0};
    bool is_opaque = min_alpha >= 127.5f;
    if (is_opaque) four = fit_colors(&problem, start, effort_of(quality));
    if (!is_opaque || (quality != QUALITY_FAST && four.error > 0)) {
        problem.steps = problem.fraction = 2;
        endpoint_fit three = fit_colors(&problem, start, quality == QUALITY_BEST ? 3 : 1);
        if (!is_opaque || three.error < four.error) {
            write_colors(three, 2, alpha, encoded);
            return;
        }
    }
    write_colors(four, 3, NULL, encoded);
}

// The colour half of a BC2 or BC3 block, which always has four colours.
static void encode_opaque_colors(const block *texels, texture_quality quality, uint8_t encoded[8]) {
    endpoint_problem problem = color_problem(texels);
    write_colors(fit_colors(&problem, estimate_endpoints(&problem), effort_of(quality)), 3, NULL,
                 encoded);
}

static void encode_bc2(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    for (uint32_t i = 0; i < 16; i += 2) {
        uint32_t low = (uint32_t)(plane_at(&texels->channels[3], i) / 17 + 0.5f);
        uint32_t high = (uint32_t)(plane_at(&texels->channels[3], i + 1) / 17 + 0.5f);
        encoded[i / 2] = (uint8_t)(low | high << 4);
    }
    encode_opaque_colors(texels, quality, encoded + 8);
}

static void encode_bc3(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    encode_bc4_channel(texels, 3, quality, encoded);
    encode_opaque_colors(texels, quality, encoded + 8);
}

void encode_bc1_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc1);
}

void encode_bc2_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc2);
}

void encode_bc3_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc3);
}
