// Ranks the partitions of a BC6H or BC7 block, and writes its indices.
#include "pipeline/texture/encode/partition.h"

#include "runtime/core/texels/bptc.h"

#include <math.h>

// Weighted sums over some texels: of the four channels, of their squares, of each times the next,
// and last of red times blue, green times alpha, and 1.
typedef struct moments {
    float4 parts[4];
} moments;

enum { SUMS, SQUARES, ADJACENT, REST };

static inline moments add_moments(moments a, moments b) {
    for (int i = 0; i < 4; i++) a.parts[i] += b.parts[i];
    return a;
}

// Tabulates the moments of all 16 selections of texels from each row, so that a subset's moments
// take three additions. The bits of a selection stand for columns 0, 2, 1 and 3, which is the order
// that subset_moments produces.
static void tabulate_rows(const block *texels, moments table[4][16]) {
    static const uint32_t columns[4] = {0, 2, 1, 3};
    const plane *channels = texels->channels;
    float4 origin = {plane_at(&channels[0], 0), plane_at(&channels[1], 0),
                     plane_at(&channels[2], 0), plane_at(&channels[3], 0)};
    for (uint32_t row = 0; row < 4; row++) {
        table[row][0] = (moments){0};
        for (uint32_t bit = 0; bit < 4; bit++) {
            uint32_t i = 4 * row + columns[bit];
            float4 value = {plane_at(&channels[0], i), plane_at(&channels[1], i),
                            plane_at(&channels[2], i), plane_at(&channels[3], i)};
            value -= origin; // which keeps the sums small, and so precise
            float weight = plane_at(&texels->weights, i);
            float4 scaled = value * weight;
            moments own = {{scaled,
                            scaled * value,
                            scaled * SHUFFLE4(value, 1, 2, 3, 0),
                            {scaled[0] * value[2], scaled[1] * value[3], weight, 0}}};
            for (uint32_t lower = 0; lower < 1u << bit; lower++)
                table[row][lower | 1u << bit] = add_moments(table[row][lower], own);
        }
    }
}

// Sums the moments of one subset. `partition` holds each texel's subset number in two bits.
static inline moments subset_moments(moments table[4][16], uint32_t partition, uint32_t subset) {
    uint32_t members =
        (subset ? partition >> (subset - 1) : ~(partition | partition >> 1)) & 0x55555555;
    members |= members >> 3;
    return add_moments(add_moments(table[0][members & 15], table[1][members >> 8 & 15]),
                       add_moments(table[2][members >> 16 & 15], table[3][members >> 24 & 15]));
}

// Estimates the error of fitting a line to each of four subsets. That is the variance off the
// principal axis: the trace of the covariance minus its largest eigenvalue. The Frobenius norm
// approximates the eigenvalue, and is close whenever a line fits well.
static inline float4 line_errors(const moments sets[4]) {
    static const float ALONG_THE_LINE = 0.012f; // the fraction left as error by about eight colours
    float4 lanes[4][4];
    for (int part = 0; part < 4; part++)
        for (int i = 0; i < 4; i++)
            lanes[part][i] = (float4){sets[0].parts[part][i], sets[1].parts[part][i],
                                      sets[2].parts[part][i], sets[3].parts[part][i]};
    float4 inverse = 1 / (lanes[REST][2] + 1e-9f), trace = {0}, diagonal = {0}, others = {0};
    for (int c = 0; c < 4; c++) {
        float4 mean = lanes[SUMS][c] * inverse;
        float4 variance = lanes[SQUARES][c] - mean * lanes[SUMS][c];
        float4 adjacent = lanes[ADJACENT][c] - mean * lanes[SUMS][(c + 1) % 4];
        float4 opposite = c < 2 ? lanes[REST][c] - mean * lanes[SUMS][c + 2] : splat(0);
        trace += variance;
        diagonal += variance * variance;
        others += adjacent * adjacent + opposite * opposite;
    }
    return trace - sqrt4(diagonal + 2 * others) * (1 - ALONG_THE_LINE);
}

// Estimates the error of each of the first `count` partitions. A lower score is better.
void score_partitions(const block *texels, uint32_t subsets, uint32_t count, float scores[64]) {
    moments table[4][16];
    tabulate_rows(texels, table);
    for (uint32_t first = 0; first < count; first += 4) {
        float4 errors = {0};
        for (uint32_t subset = 0; subset < subsets; subset++) {
            moments sets[4];
            for (uint32_t i = 0; i < 4; i++)
                sets[i] =
                    subset_moments(table, kiln_bptc_partitions[subsets - 2][first + i], subset);
            errors += line_errors(sets);
        }
        memcpy(&scores[first], &errors, sizeof errors);
    }
}

uint32_t pop_best_partition(float scores[64], uint32_t count) {
    uint32_t best = 0;
    float min = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        best = scores[i] < min ? i : best;
        min = scores[i] < min ? scores[i] : min;
    }
    scores[best] = INFINITY;
    return best;
}

plane subset_weights(const plane *weights, partitioning split, uint32_t subset) {
    if (split.subsets == 1) return *weights;
    const int4 positions = {1, 4, 16, 64};
    uint32_t partition = kiln_bptc_partitions[split.subsets - 2][split.number];
    plane own;
    for (int row = 0; row < 4; row++) {
        int4 members =
            (positions * 3 & (int32_t)(partition >> 8 * row & 255)) == positions * (int32_t)subset;
        own.rows[row] = select4(members, weights->rows[row], splat(0));
    }
    return own;
}

// The format omits the top bit of each subset's anchor index, so this swaps the subset's endpoints
// if that bit would be set.
void fix_anchor_indices(endpoint_fit *fits, partitioning split, uint32_t index_bits) {
    float steps = (float)((1u << index_bits) - 1);
    for (uint32_t subset = 0; subset < split.subsets; subset++)
        if (plane_at(&fits[subset].indices, bptc_anchor(split.subsets, split.number, subset)) >
            steps / 2)
            swap_endpoints(&fits[subset], steps);
}

void put_indices(bit_writer *bits, const endpoint_fit *fits, partitioning split,
                 uint32_t index_bits) {
    for (uint32_t i = 0; i < 16; i++) {
        const endpoint_fit *fit = &fits[bptc_subset(split.subsets, split.number, i)];
        put_bits(bits, (uint32_t)plane_at(&fit->indices, i),
                 index_bits - bptc_is_anchor(split.subsets, split.number, i));
    }
}
