// Fits the two endpoints of a BC1, BC6H or BC7 block by least squares.
//
// An endpoint's code is its quantized value. A texel's factor is its interpolation weight, from 0
// at the first endpoint to 1 at the second. A plane holds one value for each of the 16 texels.
#include "pipeline/texture/encode/endpoint_fit.h"

#include "formats/compiler.h"

#include <math.h>

// Each loop over channels is compiled for a fixed count, so that it unrolls into registers.
#define SPECIALIZED static KILN_FORCE_INLINE

// Returns the quantizer for codes of `bits` bits, which the decoder expands to 8 by bit
// replication.
quantizer byte_quantizer(int4 bits) {
    float4 count = to_float4((int4){1, 1, 1, 1} << bits);
    return (quantizer){
        .step = 256 / count + 256 / (count * count), .last_code = count - 1, .top = 255};
}

static inline float4 sum_rows(const float4 a[4], const float4 b[4]) {
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

static inline float weighted_sum(const plane *weights, const plane *values) {
    return sum4(sum_rows(weights->rows, values->rows));
}

static inline float total_of(const plane *values) {
    return sum4((values->rows[0] + values->rows[1]) + (values->rows[2] + values->rows[3]));
}

// Finds the principal axis by power iteration, starting from the channel that varies most.
SPECIALIZED float4 principal_axis(const float4 covariance[4], int channels) {
    int widest = 0;
    for (int c = 1; c < channels; c++)
        if (covariance[c][c] > covariance[widest][widest]) widest = c;
    if (covariance[widest][widest] < 1e-4f) return splat(0);
    float scale = 1 / covariance[widest][widest];
    float4 axis = covariance[widest] * scale;
    for (int pass = 0; pass < 3; pass++) {
        float4 next = {0};
        for (int c = 0; c < channels; c++) next += covariance[c] * axis[c];
        axis = next * scale;
    }
    return axis / sqrtf(sum4(axis * axis));
}

// Returns the two ends of the texels' extent along their principal axis.
SPECIALIZED endpoint_pair estimate_from_axis(const endpoint_problem *problem, int channels) {
    const plane *weights = &problem->weights;
    float total = total_of(weights);
    if (total == 0) return (endpoint_pair){0};
    float4 mean = {0}, covariance[4] = {0};
    plane centred[4];
    for (int c = 0; c < channels; c++) {
        mean[c] = weighted_sum(weights, &problem->channels[c]) / total;
        plane weighted;
        for (int row = 0; row < 4; row++) {
            centred[c].rows[row] = problem->channels[c].rows[row] - mean[c];
            weighted.rows[row] = centred[c].rows[row] * weights->rows[row];
        }
        for (int other = 0; other <= c; other++)
            covariance[c][other] = covariance[other][c] = weighted_sum(&weighted, &centred[other]);
    }
    float4 axis = principal_axis(covariance, channels), min = {0}, max = {0};
    for (int row = 0; row < 4; row++) {
        float4 along = {0};
        for (int c = 0; c < channels; c++) along += centred[c].rows[row] * axis[c];
        along = select4(weights->rows[row] > 0, along, splat(0));
        min = min4(min, along);
        max = max4(max, along);
    }
    return (endpoint_pair){{mean + axis * min_lane(min), mean + axis * max_lane(max)}};
}

endpoint_pair estimate_endpoints(const endpoint_problem *problem) {
    return problem->channel_count == 1   ? estimate_from_axis(problem, 1)
           : problem->channel_count == 3 ? estimate_from_axis(problem, 3)
                                         : estimate_from_axis(problem, 4);
}

// Finds each texel's nearest palette colour, and writes its index and its factor.
SPECIALIZED void assign_indices(const endpoint_problem *problem, int channels, endpoint_pair line,
                                plane *indices, plane *factors) {
    float4 span = line.ends[1] - line.ends[0];
    float4 scaled = span * (problem->steps / (sum4(span * span) + 1e-6f));
    float origin = sum4(line.ends[0] * scaled), parts = problem->fraction / problem->steps;
    for (int row = 0; row < 4; row++) {
        float4 along = splat(-origin);
        for (int c = 0; c < channels; c++) along += problem->channels[c].rows[row] * scaled[c];
        indices->rows[row] = round4(clamp4(along, 0, problem->steps));
        factors->rows[row] = round4(indices->rows[row] * parts) * (1 / problem->fraction);
    }
}

SPECIALIZED float measure_error(const endpoint_problem *problem, int channels, endpoint_pair line,
                                const plane *factors) {
    float4 span = line.ends[1] - line.ends[0], base = line.ends[0] + problem->rounding;
    plane squares = {0};
    for (int c = 0; c < channels; c++) {
        for (int row = 0; row < 4; row++) {
            float4 difference =
                round4(factors->rows[row] * span[c] + base[c]) - problem->channels[c].rows[row];
            squares.rows[row] += difference * difference;
        }
    }
    return weighted_sum(&problem->weights, &squares);
}

// The best unquantized endpoints for given factors. Moving them by d0 and d1 in a channel adds
// first * d0^2 + 2 * mixed * d0 * d1 + second * d1^2 to the error.
typedef struct least_squares_fit {
    endpoint_pair line;
    float first, mixed, second;
} least_squares_fit;

// The sums for the least-squares fit that do not depend on the factors.
typedef struct totals {
    float weight;
    float4 sums;
} totals;

SPECIALIZED least_squares_fit solve_least_squares(const endpoint_problem *problem, int channels,
                                                  totals all, const plane *factors) {
    plane weighted;
    for (int row = 0; row < 4; row++)
        weighted.rows[row] = factors->rows[row] * problem->weights.rows[row];
    float factor = total_of(&weighted), second = weighted_sum(&weighted, factors);
    float4 moments = {0};
    for (int c = 0; c < channels; c++) moments[c] = weighted_sum(&weighted, &problem->channels[c]);

    // This is a linear regression on the factor. If all factors are the same, both ends go to the
    // mean.
    float4 mean = all.sums / all.weight;
    float mean_factor = factor / all.weight, variance = second - factor * mean_factor;
    float4 span = variance > 1e-3f ? (moments - mean * factor) / variance : splat(0);
    float4 start = mean - span * mean_factor;
    return (least_squares_fit){
        {{start, start + span}}, all.weight - 2 * factor + second, factor - second, second};
}

// The two codes around a value, and how far their own values are from it.
typedef struct bracket {
    float4 codes[2], differences[2];
} bracket;

static inline float4 dequantize(const quantizer *grid, float4 code) {
    float4 value = to_float4(truncate4(code * grid->step + grid->offset));
    return select4(code == 0, splat(0), select4(code == grid->last_code, splat(grid->top), value));
}

// Returns the codes just below and above `value`. With a `stride` of 2, it considers only the codes
// whose lowest bit is `p_bit`.
static inline bracket bracket_of(const quantizer *grid, float4 value, float stride, float p_bit) {
    float4 last = grid->last_code - (stride - 1 - p_bit);
    float4 exact = (clamp4(value, 0, grid->top) + 0.5f - grid->offset) / grid->step;
    bracket around;
    around.codes[0] =
        min4(to_float4(truncate4((exact - p_bit) * (1 / stride))) * stride + p_bit, last);
    around.codes[1] = min4(around.codes[0] + stride, last);
    for (int i = 0; i < 2; i++) around.differences[i] = dequantize(grid, around.codes[i]) - value;
    return around;
}

// Rounds each endpoint down or up in each channel, whichever pair adds the least error, and returns
// that added error.
static inline float choose_codes(const least_squares_fit *ideal, const bracket *a, const bracket *b,
                                 float4 codes[2]) {
    float4 min = splat(INFINITY);
    codes[0] = codes[1] = splat(0);
    for (int i = 0; i < 4; i++) {
        float4 d0 = a->differences[i % 2], d1 = b->differences[i / 2];
        float4 cost = d0 * (d0 * ideal->first + d1 * (2 * ideal->mixed)) + d1 * d1 * ideal->second;
        int4 better = cost < min;
        min = min4(cost, min);
        codes[0] = select4(better, a->codes[i % 2], codes[0]);
        codes[1] = select4(better, b->codes[i / 2], codes[1]);
    }
    return sum4(min);
}

// Quantizes both endpoints, trying each pair of p-bits that the mode allows.
SPECIALIZED void quantize(const quantizer *grid, int channels, const least_squares_fit *ideal,
                          float4 codes[2]) {
    if (!grid->p_bit_pairs) {
        bracket a = bracket_of(grid, ideal->line.ends[0], 1, 0),
                b = bracket_of(grid, ideal->line.ends[1], 1, 0);
        choose_codes(ideal, &a, &b, codes);
        return;
    }
    bracket around[2][2]; // by end, then parity
    for (int i = 0; i < 4; i++) {
        bracket *own = &around[i / 2][i % 2];
        *own = bracket_of(grid, ideal->line.ends[i / 2], 2, (float)(i % 2));
        for (int c = channels; c < 4; c++) own->differences[0][c] = own->differences[1][c] = 0;
    }
    float min = INFINITY;
    for (uint32_t pair = 0; pair < 4; pair++) {
        if (!(grid->p_bit_pairs >> pair & 1)) continue;
        float4 trial[2];
        float cost = choose_codes(ideal, &around[0][pair % 2], &around[1][pair / 2], trial);
        if (cost >= min) continue;
        min = cost;
        codes[0] = trial[0];
        codes[1] = trial[1];
    }
}

// Alternates between solving for the endpoints and reassigning the indices while the error falls.
// Replaces `best` with any better fit.
SPECIALIZED void refine_endpoints(const endpoint_problem *problem, int channels, totals all,
                                  plane factors, int passes, endpoint_fit *best) {
    float previous = INFINITY;
    for (int pass = 0; pass < passes; pass++) {
        least_squares_fit ideal = solve_least_squares(problem, channels, all, &factors);
        float4 codes[2] = {0};
        quantize(&problem->ends, channels, &ideal, codes);
        endpoint_pair line;
        for (int end = 0; end < 2; end++)
            line.ends[end] = select4((int4){0, 1, 2, 3} < channels,
                                     dequantize(&problem->ends, codes[end]), splat(0));
        plane indices, before = factors;
        assign_indices(problem, channels, line, &indices, &factors);
        float error = measure_error(problem, channels, line, &factors);
        if (error < best->error)
            *best = (endpoint_fit){{truncate4(codes[0]), truncate4(codes[1])}, indices, error};
        if (error >= previous || error == 0 || planes_are_equal(&factors, &before)) return;
        previous = error;
    }
}

// Refines the fit from `start` and from a few offsets of it, and returns the best. A higher
// `effort` tries more offsets.
SPECIALIZED endpoint_fit search_endpoints(const endpoint_problem *problem, int channels,
                                          endpoint_pair start, int effort) {
    // The offsets of the two endpoints for each attempt, in palette steps. Moving an endpoint
    // outward leaves its colour unused, and moving it inward gives that colour more texels.
    static const float moves[][2] = {{0, 0},        {0.45f, -0.45f}, {-0.7f, 0},
                                     {0, 0.7f},     {0.5f, 0.2f},    {-0.2f, -0.5f},
                                     {-0.9f, 0.9f}, {0.8f, 0},       {0, -0.8f}};
    static const int starts[] = {1, 1, 4, COUNT_OF(moves)}, passes[] = {1, 2, 2, 4};
    totals all = {.weight = total_of(&problem->weights)};
    if (all.weight == 0) return (endpoint_fit){0};
    for (int c = 0; c < channels; c++)
        all.sums[c] = weighted_sum(&problem->weights, &problem->channels[c]);

    endpoint_fit best = {.error = INFINITY};
    plane first = {0};
    float4 span = start.ends[1] - start.ends[0], step = span / problem->steps;
    bool is_flat = sum4(span * span) < 1e-3f;
    // If the endpoints are less than one quantization step apart, an extra attempt (i = -1) gives
    // every texel the same interpolated colour.
    bool is_short = max_lane(abs4(span) - problem->ends.step) < 0;
    for (int i = is_short ? -1 : 0; i < (is_flat ? 0 : starts[effort]) && best.error > 0; i++) {
        plane indices, factors;
        if (i < 0) {
            float inner =
                floorf(floorf(problem->steps / 2) / problem->steps * problem->fraction + 0.5f);
            for (int row = 0; row < 4; row++) factors.rows[row] = splat(inner / problem->fraction);
        } else {
            endpoint_pair moved = {
                {start.ends[0] + step * moves[i][0], start.ends[1] + step * moves[i][1]}};
            assign_indices(problem, channels, moved, &indices, &factors);
            if (i == 0)
                first = factors;
            else if (planes_are_equal(&factors, &first))
                continue;
        }
        refine_endpoints(problem, channels, all, factors, i < 0 ? 1 : passes[effort], &best);
    }
    return best;
}

endpoint_fit fit_endpoints(const endpoint_problem *problem, endpoint_pair start, int effort) {
    return problem->channel_count == 1   ? search_endpoints(problem, 1, start, effort)
           : problem->channel_count == 3 ? search_endpoints(problem, 3, start, effort)
                                         : search_endpoints(problem, 4, start, effort);
}

void swap_endpoints(endpoint_fit *fit, float steps) {
    int4 first = fit->codes[0];
    fit->codes[0] = fit->codes[1];
    fit->codes[1] = first;
    for (int row = 0; row < 4; row++) fit->indices.rows[row] = steps - fit->indices.rows[row];
}
