// The BC6H encoder. The decoder interpolates the bits of half floats, which is close to
// interpolating their logarithms, so the error that is minimised here is a relative one.
//
// The modes trade the precision of the endpoints against how far apart they may lie. Each subset's
// endpoints are estimated first, and then fitted in the most precise mode that can hold them.
#include "pipeline/texture/encode/partition.h"
#include "pipeline/texture/transfer.h"
#include "runtime/core/texels/bptc.h"

#include <math.h>

enum { PARTITIONS = 1 << BC6H_PARTITION_BITS };

// An error of about half a percent in every channel of every texel, in the units below.
static const float GOOD_ENOUGH = 48 * 14 * 14;

typedef struct candidate {
    const bc6h_mode *mode;
    partitioning split;
    endpoint_fit fits[2];
    float error;
} candidate;

static uint32_t index_bits_of(partitioning split) { return 5 - split.subsets; }

static quantizer mode_quantizer(const bc6h_mode *mode) {
    float count = (float)(1u << mode->bits), step = 65536 / count;
    return (quantizer){.step = splat(step),
                       .offset = splat(step / 2),
                       .last_code = splat(count - 1),
                       .top = 65535};
}

// Whether the mode's delta bits can hold this difference from the first endpoint, in quantized
// units.
static bool delta_fits(const bc6h_mode *mode, float4 difference) {
    for (int c = 0; c < 3 && mode->delta_bits[0] < mode->bits; c++) {
        float radius = (float)(1u << (mode->delta_bits[c] - 1));
        if (difference[c] < -radius || difference[c] > radius - 1) return false;
    }
    return true;
}

// Whether the estimated endpoints are close enough together for the mode's deltas. Either end of
// the first subset may become the base endpoint, so both are tried.
static bool estimates_fit_mode(const bc6h_mode *mode, const endpoint_pair *starts,
                               uint32_t subsets) {
    float scale = (float)(1u << mode->bits) / 65536;
    for (int first = 0; first < 2; first++) {
        bool holds = true;
        for (uint32_t end = 0; end < 2 * subsets; end++)
            holds &=
                delta_fits(mode, (starts[end / 2].ends[end % 2] - starts->ends[first]) * scale);
        if (holds) return true;
    }
    return false;
}

static bool endpoints_fit_mode(const candidate *trial) {
    for (uint32_t end = 1; end < 2 * trial->split.subsets; end++)
        if (!delta_fits(trial->mode,
                        to_float4(trial->fits[end / 2].codes[end % 2] - trial->fits->codes[0])))
            return false;
    return true;
}

// Fits a partition in the most precise mode that can hold its endpoints, and replaces `best` if the
// error is lower.
static void try_partition(const block *texels, partitioning split, int effort, candidate *best) {
    // The most precise modes come first. The last of each list has no deltas, so it always fits.
    static const uint8_t one_subset_modes[] = {13, 12, 11, 10},
                         two_subset_modes[] = {2, 3, 4, 0, 5, 6, 7, 8, 1, 9};
    endpoint_problem problems[2];
    endpoint_pair starts[2];
    for (uint32_t subset = 0; subset < split.subsets; subset++) {
        problems[subset] =
            (endpoint_problem){.channels = texels->channels,
                               .channel_count = 3,
                               .weights = subset_weights(&texels->weights, split, subset),
                               .steps = (float)((1u << index_bits_of(split)) - 1),
                               .fraction = 64};
        starts[subset] = estimate_endpoints(&problems[subset]);
    }
    for (size_t i = 0;
         i < (split.subsets == 1 ? COUNT_OF(one_subset_modes) : COUNT_OF(two_subset_modes)); i++) {
        candidate trial = {
            .mode =
                &kiln_bc6h_modes[split.subsets == 1 ? one_subset_modes[i] : two_subset_modes[i]],
            .split = split};
        if (!estimates_fit_mode(trial.mode, starts, split.subsets)) continue;
        float error = 0;
        for (uint32_t subset = 0; subset < split.subsets; subset++) {
            problems[subset].ends = mode_quantizer(trial.mode);
            trial.fits[subset] = fit_endpoints(&problems[subset], starts[subset], effort);
            error += trial.fits[subset].error;
        }
        if (error >= best->error) return;
        trial.error = error;
        fix_anchor_indices(trial.fits, split, index_bits_of(split));
        if (!endpoints_fit_mode(&trial)) continue;
        *best = trial;
        return;
    }
}

static void write_block(const candidate *chosen, uint8_t encoded[16]) {
    const bc6h_mode *mode = chosen->mode;
    bit_writer bits = {0};
    put_bits(&bits, mode->code, mode->code_bits);
    for (const bc6h_run *run = mode->runs; run->count; run++) {
        int end = run->value / 3, c = run->value % 3;
        int32_t value = chosen->fits[end / 2].codes[end % 2][c];
        if (end > 0 && mode->delta_bits[0] < mode->bits) value -= chosen->fits->codes[0][c];
        put_bits(&bits, (uint32_t)value >> run->lowest_bit, run->count);
    }
    put_bits(&bits, chosen->split.number, chosen->split.subsets == 2 ? BC6H_PARTITION_BITS : 0);
    put_indices(&bits, chosen->fits, chosen->split, index_bits_of(chosen->split));
    finish_bits(&bits, encoded);
}

static void encode_bc6h(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    // The decoder's last step scales by 31/64 and rounds down, so aim at the middle of each half.
    block half_bits = {.weights = texels->weights};
    for (int c = 0; c < 3; c++) {
        for (uint32_t i = 0; i < 16; i++) {
            uint16_t half = half_from_float(clamp1(plane_at(&texels->channels[c], i), 0, MAX_HALF));
            half_bits.channels[c].rows[i / 4][i % 4] = ((float)half + 0.5f) * (64.0f / 31);
        }
    }
    int effort = quality == QUALITY_FAST ? 0 : quality == QUALITY_NORMAL ? 1 : 2;
    candidate best = {.mode = &kiln_bc6h_modes[BC6H_FIRST_ONE_SUBSET_MODE],
                      .split.subsets = 1,
                      .error = INFINITY};
    try_partition(&half_bits, best.split, effort, &best);
    if (quality == QUALITY_BEST || (quality == QUALITY_NORMAL && best.error > GOOD_ENOUGH)) {
        float scores[64];
        score_partitions(&half_bits, 2, PARTITIONS, scores);
        for (int tries = quality == QUALITY_BEST ? 8 : 2; tries > 0; tries--)
            try_partition(&half_bits, (partitioning){2, pop_best_partition(scores, PARTITIONS)},
                          effort, &best);
    }
    write_block(&best, encoded);
}

void encode_bc6h_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc6h);
}
