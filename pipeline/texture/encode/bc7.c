// The BC7 encoder. It tries mode 6 (one subset) first, and stops if the error is low enough.
// Otherwise it tries the modes with a separate channel, and then the partitions with the best
// scores.
#include "pipeline/texture/encode/partition.h"
#include "runtime/core/texels/bptc.h"

#include <math.h>

enum { ANY_P_BITS = 0xf, EQUAL_P_BITS = 0x9, BOTH_EVEN = 0x1, BOTH_ODD = 0x8 };

typedef struct search_plan {
    int effort;
    // Two thresholds on a block's squared error. The search ends at `good_enough`. Three subsets
    // have the coarsest endpoints, so they are tried only above `needs_three`.
    float good_enough, needs_three;
    uint32_t partitions[2]; // how many to try of those with two subsets, and with three
    bool exhaustive;        // every rotation, and partitions that do not look promising
} search_plan;

static const search_plan PLANS[] = {
    [QUALITY_FAST] = {0, 96, 0, {1, 0}, false},
    [QUALITY_NORMAL] = {1, 12, 96, {2, 1}, false},
    [QUALITY_BEST] = {2, 0, 0, {8, 4}, true},
};

typedef struct candidate {
    uint32_t mode, partition, rotation, swapped;
    endpoint_fit fits[3]; // by subset; or else the colours, then the separate channel
    float error;
} candidate;

typedef struct bc7_search {
    const block *texels;
    const search_plan *plan;
    float min_alpha, max_alpha;
    candidate best;
} bc7_search;

// Sets up an endpoint fit with a mode's endpoint precision, p-bits and index count.
static endpoint_problem make_problem(const bc7_mode *mode, const plane *channels, int channel_count,
                                     uint32_t index_bits) {
    int extra = mode->p_bit != P_BIT_NONE;
    int bits = (channel_count == 1 ? mode->alpha_bits : mode->color_bits) + extra;
    endpoint_problem problem = {.channels = channels,
                                .channel_count = channel_count,
                                .ends = byte_quantizer((int4){bits, bits, bits, bits}),
                                .steps = (float)((1u << index_bits) - 1),
                                .fraction = 64,
                                .rounding = 1.0f / 256};
    if (extra) problem.ends.p_bit_pairs = mode->p_bit == P_BIT_SHARED ? EQUAL_P_BITS : ANY_P_BITS;
    return problem;
}

static bool is_done(const bc7_search *state) {
    return state->best.error <= state->plan->good_enough;
}

// Tries a mode in which all channels share their indices, and keeps it if it is the best so far.
// `starts` has the estimated endpoints of each subset.
static void try_mode(bc7_search *state, uint32_t number, uint32_t partition,
                     const endpoint_pair *starts) {
    const bc7_mode *mode = &kiln_bc7_modes[number];
    bool is_opaque = state->min_alpha == 255;
    endpoint_problem problem =
        make_problem(mode, state->texels->channels, is_opaque ? 3 : 4, mode->index_bits[0]);
    // The p-bits must keep an alpha of 255 or 0 exact.
    if (mode->alpha_bits && is_opaque) problem.ends.p_bit_pairs = BOTH_ODD;
    if (state->max_alpha == 0) problem.ends.p_bit_pairs = BOTH_EVEN;

    candidate trial = {.mode = number, .partition = partition};
    float error = 0;
    for (uint32_t subset = 0; subset < mode->subsets; subset++) {
        problem.weights = subset_weights(&state->texels->weights,
                                         (partitioning){mode->subsets, partition}, subset);
        endpoint_fit *fit = &trial.fits[subset];
        *fit = fit_endpoints(&problem, starts[subset], state->plan->effort);
        if (is_opaque) fit->codes[0][3] = fit->codes[1][3] = 255;
        error += fit->error;
        if (error >= state->best.error) return;
    }
    trial.error = error;
    state->best = trial;
}

static void estimate_subsets(const bc7_search *state, partitioning split, endpoint_pair *starts) {
    endpoint_problem problem = {.channels = state->texels->channels,
                                .channel_count = state->min_alpha == 255 ? 3 : 4};
    for (uint32_t subset = 0; subset < split.subsets; subset++) {
        problem.weights = subset_weights(&state->texels->weights, split, subset);
        starts[subset] = estimate_endpoints(&problem);
    }
}

// Tries mode 4 or 5, in which one channel has its own indices. `rotation` selects that channel, and
// `swapped` exchanges the sizes of the two sets of indices.
static void try_separate(bc7_search *state, uint32_t number, uint32_t rotation, uint32_t swapped) {
    const bc7_mode *mode = &kiln_bc7_modes[number];
    block rotated = *state->texels;
    if (rotation) {
        rotated.channels[3] = state->texels->channels[rotation - 1];
        rotated.channels[rotation - 1] = state->texels->channels[3];
    }
    candidate trial = {.mode = number, .rotation = rotation, .swapped = swapped};
    for (uint32_t part = 0; part < 2; part++) {
        endpoint_problem problem = make_problem(mode, &rotated.channels[3 * part], part ? 1 : 3,
                                                mode->index_bits[part ^ swapped]);
        problem.weights = rotated.weights;
        trial.fits[part] =
            fit_endpoints(&problem, estimate_endpoints(&problem), state->plan->effort);
        trial.error += trial.fits[part].error;
        if (trial.error >= state->best.error) return;
    }
    state->best = trial;
}

// Tries mode 5 for a nearly flat block. Mode 6 cannot represent every opaque colour, and in a flat
// area its error shows as banding. Mode 5 can represent any colour.
static void try_flat_modes(bc7_search *state) {
    for (uint32_t rotation = 0; rotation < 4 && state->best.error > 0.5f; rotation++)
        try_separate(state, 5, rotation, 0);
}

static void try_separate_modes(bc7_search *state) {
    bool is_opaque = state->min_alpha == 255;
    for (uint32_t rotation = 0; rotation < (state->plan->exhaustive ? 4 : 1); rotation++) {
        try_separate(state, 5, rotation, 0);
        if (is_done(state) || (is_opaque && !rotation)) continue;
        try_separate(state, 4, rotation, 0);
        try_separate(state, 4, rotation, 1);
    }
}

// Tries the best-scoring partitions in each mode that has this many subsets. A score is roughly a
// lower bound on the error, so the search stops at the first score that is above the best error.
static void try_partitions(bc7_search *state, uint32_t subsets) {
    uint32_t tries = state->plan->partitions[subsets - 2];
    if (!tries || is_done(state)) return;
    float scores[64], ranking[64];
    score_partitions(state->texels, subsets, 64, scores);
    memcpy(ranking, scores, sizeof ranking);
    while (tries-- && !is_done(state)) {
        uint32_t partition = pop_best_partition(ranking, 64);
        if (!state->plan->exhaustive && scores[partition] > state->best.error) return;
        endpoint_pair starts[3];
        estimate_subsets(state, (partitioning){subsets, partition}, starts);
        for (uint32_t number = 0; number < BC7_MODES; number++) {
            const bc7_mode *mode = &kiln_bc7_modes[number];
            if (mode->subsets == subsets && !(partition >> mode->partition_bits) &&
                (mode->alpha_bits == 0) == (state->min_alpha == 255))
                try_mode(state, number, partition, starts);
        }
    }
}

static void write_block(candidate *chosen, uint8_t encoded[16]) {
    const bc7_mode *mode = &kiln_bc7_modes[chosen->mode];
    partitioning split = {mode->subsets, chosen->partition};
    endpoint_fit *fits = chosen->fits;
    uint32_t sets = mode->index_bits[1] ? 2 : 1, extra = mode->p_bit != P_BIT_NONE;
    for (uint32_t set = 0; set < sets; set++)
        fix_anchor_indices(&fits[set ^ chosen->swapped], split, mode->index_bits[set]);
    for (int end = 0; sets == 2 && end < 2; end++) fits[0].codes[end][3] = fits[1].codes[end][0];

    bit_writer bits = {0};
    put_bits(&bits, 1u << chosen->mode, chosen->mode + 1);
    put_bits(&bits, chosen->partition, mode->partition_bits);
    put_bits(&bits, chosen->rotation, mode->rotation_bits);
    put_bits(&bits, chosen->swapped, mode->swap_bits);
    for (int c = 0; c < 4; c++)
        for (uint32_t end = 0; end < 2 * split.subsets; end++)
            put_bits(&bits, (uint32_t)fits[end / 2].codes[end % 2][c] >> extra,
                     c < 3 ? mode->color_bits : mode->alpha_bits);
    for (uint32_t end = 0; end < 2 * split.subsets; end += mode->p_bit == P_BIT_SHARED ? 2 : 1)
        put_bits(&bits, (uint32_t)fits[end / 2].codes[end % 2][0], extra);
    for (uint32_t set = 0; set < sets; set++)
        put_indices(&bits, &fits[set ^ chosen->swapped], split, mode->index_bits[set]);
    finish_bits(&bits, encoded);
}

static void encode_bc7(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    bc7_search state = {.texels = texels, .plan = &PLANS[quality], .best.error = INFINITY};
    plane_range(&texels->channels[3], &state.min_alpha, &state.max_alpha);
    if (state.min_alpha >= 254.5f) state.min_alpha = 255;

    endpoint_pair start;
    estimate_subsets(&state, (partitioning){1, 0}, &start);
    try_mode(&state, 6, 0, &start);
    if (max_lane(abs4(start.ends[1] - start.ends[0])) < 4) try_flat_modes(&state);
    if (!is_done(&state) && (state.min_alpha < 255 || state.plan->exhaustive))
        try_separate_modes(&state);
    try_partitions(&state, 2);
    if (state.min_alpha == 255 && state.best.error > state.plan->needs_three)
        try_partitions(&state, 3);
    write_block(&state.best, encoded);
}

void encode_bc7_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc7);
}
