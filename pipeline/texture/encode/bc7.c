// BC7. One line is tried first, and a block that it serves well ends there. The others go on to the
// modes with a separate channel, and to the few partitions that promise most.
#include "pipeline/texture/encode/partition.h"
#include "runtime/core/texels/bptc.h"

#include <math.h>

enum { ANY_PARITIES = 0xf, EQUAL_PARITIES = 0x9, BOTH_EVEN = 0x1, BOTH_ODD = 0x8 };

typedef struct search_plan {
    int effort;
    // Squared errors of a block: at which the search ends, and below which three subsets, which
    // have the coarsest endpoints, seldom win.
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
    line_fit fits[3]; // by subset; or else the colours, then the separate channel
    float error;
} candidate;

typedef struct search {
    const block *texels;
    const search_plan *plan;
    float least_alpha, greatest_alpha;
    candidate best;
} search;

static line_problem problem_for(const bc7_mode *mode, const plane *channels, int channel_count,
                                uint32_t index_bits) {
    int extra = mode->parity != PARITY_NONE;
    int bits = (channel_count == 1 ? mode->alpha_bits : mode->color_bits) + extra;
    line_problem problem = {.channels = channels,
                            .channel_count = channel_count,
                            .ends = byte_lattice((int4){bits, bits, bits, bits}),
                            .steps = (float)((1u << index_bits) - 1),
                            .fraction = 64,
                            .rounding = 1.0f / 256};
    if (extra)
        problem.ends.parities = mode->parity == PARITY_SHARED ? EQUAL_PARITIES : ANY_PARITIES;
    return problem;
}

static bool is_done(const search *state) { return state->best.error <= state->plan->good_enough; }

// Modes whose lines take in every channel. `starts` has a segment for each subset.
static void try_lines(search *state, uint32_t number, uint32_t partition, const segment *starts) {
    const bc7_mode *mode = &kiln_bc7_modes[number];
    bool is_opaque = state->least_alpha == 255;
    line_problem problem =
        problem_for(mode, state->texels->channels, is_opaque ? 3 : 4, mode->index_bits[0]);
    // Opaque has to stay exactly opaque, and clear exactly clear.
    if (mode->alpha_bits && is_opaque) problem.ends.parities = BOTH_ODD;
    if (state->greatest_alpha == 0) problem.ends.parities = BOTH_EVEN;

    candidate tried = {.mode = number, .partition = partition};
    float error = 0;
    for (uint32_t subset = 0; subset < mode->subsets; subset++) {
        problem.weights = subset_weights(&state->texels->weights,
                                         (partitioning){mode->subsets, partition}, subset);
        line_fit *fit = &tried.fits[subset];
        *fit = line_solve(&problem, starts[subset], state->plan->effort);
        if (is_opaque) fit->codes[0][3] = fit->codes[1][3] = 255;
        error += fit->error;
        if (error >= state->best.error) return;
    }
    tried.error = error;
    state->best = tried;
}

static void estimate_lines(const search *state, partitioning split, segment *starts) {
    line_problem problem = {.channels = state->texels->channels,
                            .channel_count = state->least_alpha == 255 ? 3 : 4};
    for (uint32_t subset = 0; subset < split.subsets; subset++) {
        problem.weights = subset_weights(&state->texels->weights, split, subset);
        starts[subset] = line_estimate(&problem);
    }
}

// Modes 4 and 5, in which one channel has indices of its own.
static void try_separate(search *state, uint32_t number, uint32_t rotation, uint32_t swapped) {
    const bc7_mode *mode = &kiln_bc7_modes[number];
    block turned = *state->texels;
    if (rotation) {
        turned.channels[3] = state->texels->channels[rotation - 1];
        turned.channels[rotation - 1] = state->texels->channels[3];
    }
    candidate tried = {.mode = number, .rotation = rotation, .swapped = swapped};
    for (uint32_t part = 0; part < 2; part++) {
        line_problem problem = problem_for(mode, &turned.channels[3 * part], part ? 1 : 3,
                                           mode->index_bits[part ^ swapped]);
        problem.weights = turned.weights;
        tried.fits[part] = line_solve(&problem, line_estimate(&problem), state->plan->effort);
        tried.error += tried.fits[part].error;
        if (tried.error >= state->best.error) return;
    }
    state->best = tried;
}

// Mode 6 cannot make every opaque colour, and where a block is nearly flat the slightest tint
// shows, as a band. Mode 5 can make any colour, and can follow a second channel's steps exactly.
static void try_flat_modes(search *state) {
    for (uint32_t rotation = 0; rotation < 4 && state->best.error > 0.5f; rotation++)
        try_separate(state, 5, rotation, 0);
}

static void try_separate_modes(search *state) {
    bool is_opaque = state->least_alpha == 255;
    for (uint32_t rotation = 0; rotation < (state->plan->exhaustive ? 4 : 1); rotation++) {
        try_separate(state, 5, rotation, 0);
        if (is_done(state) || (is_opaque && !rotation)) continue;
        try_separate(state, 4, rotation, 0);
        try_separate(state, 4, rotation, 1);
    }
}

// A partition's score is about the least error that it can have, so one that scores worse than the
// best so far is not worth fitting, and nor are those after it.
static void try_partitions(search *state, uint32_t subsets) {
    uint32_t tries = state->plan->partitions[subsets - 2];
    if (!tries || is_done(state)) return;
    float scores[64], ranking[64];
    score_partitions(state->texels, subsets, 64, scores);
    memcpy(ranking, scores, sizeof ranking);
    while (tries-- && !is_done(state)) {
        uint32_t partition = take_best_partition(ranking, 64);
        if (!state->plan->exhaustive && scores[partition] > state->best.error) return;
        segment starts[3];
        estimate_lines(state, (partitioning){subsets, partition}, starts);
        for (uint32_t number = 0; number < BC7_MODES; number++) {
            const bc7_mode *mode = &kiln_bc7_modes[number];
            if (mode->subsets == subsets && !(partition >> mode->partition_bits) &&
                (mode->alpha_bits == 0) == (state->least_alpha == 255))
                try_lines(state, number, partition, starts);
        }
    }
}

static void write_block(candidate *chosen, uint8_t encoded[16]) {
    const bc7_mode *mode = &kiln_bc7_modes[chosen->mode];
    partitioning split = {mode->subsets, chosen->partition};
    line_fit *fits = chosen->fits;
    uint32_t sets = mode->index_bits[1] ? 2 : 1, extra = mode->parity != PARITY_NONE;
    for (uint32_t set = 0; set < sets; set++)
        orient_lines(&fits[set ^ chosen->swapped], split, mode->index_bits[set]);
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
    for (uint32_t end = 0; end < 2 * split.subsets; end += mode->parity == PARITY_SHARED ? 2 : 1)
        put_bits(&bits, (uint32_t)fits[end / 2].codes[end % 2][0], extra);
    for (uint32_t set = 0; set < sets; set++)
        put_indices(&bits, &fits[set ^ chosen->swapped], split, mode->index_bits[set]);
    finish_bits(&bits, encoded);
}

void encode_bc7(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    search state = {.texels = texels, .plan = &PLANS[quality], .best.error = INFINITY};
    plane_range(&texels->channels[3], &state.least_alpha, &state.greatest_alpha);
    if (state.least_alpha >= 254.5f) state.least_alpha = 255;

    segment start;
    estimate_lines(&state, (partitioning){1, 0}, &start);
    try_lines(&state, 6, 0, &start);
    if (max_lane(abs4(start.ends[1] - start.ends[0])) < 4) try_flat_modes(&state);
    if (!is_done(&state) && (state.least_alpha < 255 || state.plan->exhaustive))
        try_separate_modes(&state);
    try_partitions(&state, 2);
    if (state.least_alpha == 255 && state.best.error > state.plan->needs_three)
        try_partitions(&state, 3);
    write_block(&state.best, encoded);
}
