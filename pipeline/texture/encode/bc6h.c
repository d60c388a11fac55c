// BC6H. The decoder mixes the bits of half floats, which is close to mixing their logarithms, so
// the error that is minimised here is a relative one.
//
// The modes trade the precision of the endpoints against how far apart they may lie. The lines are
// estimated first, and then fitted in the most precise mode that can hold them.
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
    line_fit fits[2];
    float error;
} candidate;

static uint32_t index_bits_of(partitioning split) { return 5 - split.subsets; }

static lattice lattice_of(const bc6h_mode *mode) {
    float count = (float)(1u << mode->bits), step = 65536 / count;
    return (lattice){.step = splat(step),
                     .offset = splat(step / 2),
                     .last_code = splat(count - 1),
                     .top = 65535};
}

// Whether the mode can hold endpoints that lie so many codes from the first.
static bool holds_difference(const bc6h_mode *mode, float4 difference) {
    for (int c = 0; c < 3 && mode->other_bits[0] < mode->bits; c++) {
        float reach = (float)(1u << (mode->other_bits[c] - 1));
        if (difference[c] < -reach || difference[c] > reach - 1) return false;
    }
    return true;
}

// Either end of the first line may turn out to be the first endpoint.
static bool may_hold(const bc6h_mode *mode, const segment *starts, uint32_t subsets) {
    float scale = (float)(1u << mode->bits) / 65536;
    for (int first = 0; first < 2; first++) {
        bool holds = true;
        for (uint32_t end = 0; end < 2 * subsets; end++)
            holds &= holds_difference(mode, (starts[end / 2].ends[end % 2] - starts->ends[first]) *
                                                scale);
        if (holds) return true;
    }
    return false;
}

static bool holds_fits(const candidate *tried) {
    for (uint32_t end = 1; end < 2 * tried->split.subsets; end++)
        if (!holds_difference(tried->mode, to_float4(tried->fits[end / 2].codes[end % 2] -
                                                     tried->fits->codes[0])))
            return false;
    return true;
}

static void try_partition(const block *texels, partitioning split, int effort, candidate *best) {
    // Most precise first. The last of each holds any endpoints.
    static const uint8_t whole[] = {13, 12, 11, 10}, halved[] = {2, 3, 4, 0, 5, 6, 7, 8, 1, 9};
    line_problem problems[2];
    segment starts[2];
    for (uint32_t subset = 0; subset < split.subsets; subset++) {
        problems[subset] =
            (line_problem){.channels = texels->channels,
                           .channel_count = 3,
                           .weights = subset_weights(&texels->weights, split, subset),
                           .steps = (float)((1u << index_bits_of(split)) - 1),
                           .fraction = 64};
        starts[subset] = line_estimate(&problems[subset]);
    }
    for (size_t i = 0; i < (split.subsets == 1 ? COUNT_OF(whole) : COUNT_OF(halved)); i++) {
        candidate tried = {.mode = &kiln_bc6h_modes[split.subsets == 1 ? whole[i] : halved[i]],
                           .split = split};
        if (!may_hold(tried.mode, starts, split.subsets)) continue;
        float error = 0;
        for (uint32_t subset = 0; subset < split.subsets; subset++) {
            problems[subset].ends = lattice_of(tried.mode);
            tried.fits[subset] = line_solve(&problems[subset], starts[subset], effort);
            error += tried.fits[subset].error;
        }
        if (error >= best->error) return;
        tried.error = error;
        orient_lines(tried.fits, split, index_bits_of(split));
        if (!holds_fits(&tried)) continue;
        *best = tried;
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
        if (end > 0 && mode->other_bits[0] < mode->bits) value -= chosen->fits->codes[0][c];
        put_bits(&bits, (uint32_t)value >> run->lowest_bit, run->count);
    }
    put_bits(&bits, chosen->split.number, chosen->split.subsets == 2 ? BC6H_PARTITION_BITS : 0);
    put_indices(&bits, chosen->fits, chosen->split, index_bits_of(chosen->split));
    finish_bits(&bits, encoded);
}

void encode_bc6h(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    // The decoder's last step scales by 31/64 and rounds down, so aim at the middle of each half.
    block words = {.weights = texels->weights};
    for (int c = 0; c < 3; c++) {
        for (uint32_t i = 0; i < 16; i++) {
            uint16_t half = half_from_float(clamp1(plane_at(&texels->channels[c], i), 0, MAX_HALF));
            words.channels[c].rows[i / 4][i % 4] = ((float)half + 0.5f) * (64.0f / 31);
        }
    }
    int effort = quality == QUALITY_FAST ? 0 : quality == QUALITY_NORMAL ? 1 : 2;
    candidate best = {
        .mode = &kiln_bc6h_modes[BC6H_FIRST_WHOLE_MODE], .split.subsets = 1, .error = INFINITY};
    try_partition(&words, best.split, effort, &best);
    if (quality == QUALITY_BEST || (quality == QUALITY_NORMAL && best.error > GOOD_ENOUGH)) {
        float scores[64];
        score_partitions(&words, 2, PARTITIONS, scores);
        for (int tries = quality == QUALITY_BEST ? 8 : 2; tries > 0; tries--)
            try_partition(&words, (partitioning){2, take_best_partition(scores, PARTITIONS)},
                          effort, &best);
    }
    write_block(&best, encoded);
}
