// Encodes one channel of a block: BC4, each half of BC5, and the alpha of BC3.
//
// The endpoints are two bytes, so they are searched directly, four pairs at a time.
#include "pipeline/texture/encode/bc4_palette.h"

#include <math.h>
#include <string.h>

typedef struct palette {
    float low, high, steps, error;
} palette;

typedef struct channel_search {
    channel_texels texels;
    palette_error_function *measure_error;
} channel_search;

static inline float round1(float value) { return round4(splat(value))[0]; }

// Tries the palettes from each `low` to each `high`, and keeps any that beats `best`.
static inline void try_palettes(const channel_search *state, float4 low, float4 high, float steps,
                                palette *best) {
    low = clamp4(low, 0, 254);
    high = max4(min4(high, splat(255)), low + 1);
    float4 errors = state->measure_error(state->texels, low, (high - low) / steps, steps);
    for (int i = 0; i < 4; i++)
        if (errors[i] < best->error) *best = (palette){low[i], high[i], steps, errors[i]};
}

// Moves each end each way, and returns whether that helped.
static inline bool try_neighbors(const channel_search *state, float stride, palette *best) {
    palette from = *best;
    try_palettes(state, from.low + (float4){-1, 1, 0, 0} * stride,
                 from.high + (float4){0, 0, -1, 1} * stride, from.steps, best);
    return best->error < from.error;
}

// Searches for the best endpoints near `low` and `high`. A higher quality tries more pairs.
static inline palette search_palette(const channel_search *state, float low, float high,
                                     float steps, texture_quality quality) {
    palette best = {.error = INFINITY};
    low = round1(low);
    high = round1(high);
    // Moving the endpoints slightly inside the block's range usually lowers the total error.
    float inset = round1((high - low) / 28 + 0.51f);
    try_palettes(state, low + (float4){0, 1, 0, 1} * inset, high - (float4){0, 0, 1, 1} * inset,
                 steps, &best);
    if (quality == QUALITY_FAST || best.error == 0) return best;
    if (quality == QUALITY_NORMAL) {
        try_neighbors(state, inset, &best);
        return best;
    }

    for (int up = -4; up <= 4; up++)
        for (int down = -3; down <= 1; down += 4)
            try_palettes(state, splat(low + (float)up * inset),
                         high - ((float4){0, 1, 2, 3} + (float)down) * inset, steps, &best);
    while (try_neighbors(state, 1, &best)) continue;
    return best;
}

// Writes the two endpoints, and each texel's 3-bit index. The order of the endpoints selects the
// palette of eight values or of six.
static void write_palette(const plane *values, palette chosen, uint8_t encoded[8]) {
    static const uint8_t descending[] = {1, 7, 6, 5, 4, 3, 2, 0},
                         ascending[] = {0, 2, 3, 4, 5, 1, 6, 7};
    bool has_eight_values = chosen.steps == EIGHT_VALUE_STEPS;
    uint64_t low = (uint64_t)chosen.low, high = (uint64_t)chosen.high;
    uint64_t bits = has_eight_values ? high | low << 8 : low | high << 8;
    float4 start = splat(chosen.low), unit = splat((chosen.high - chosen.low) / chosen.steps);
    for (int row = 0; row < 4; row++) {
        float4 value = values->rows[row], step = step_of(value, start, 1 / unit, chosen.steps);
        if (!has_eight_values)
            step = select4(distance_to_extreme(value) < abs4(value_of(step, start, unit) - value),
                           select4(value < 128, splat(6), splat(7)), step);
        int4 positions = truncate4(step);
        for (int i = 0; i < 4; i++)
            bits |= (uint64_t)(has_eight_values ? descending : ascending)[positions[i]]
                    << (16 + 3 * (4 * row + i));
    }
    memcpy(encoded, &bits, sizeof bits);
}

void encode_bc4_channel(const block *texels, int channel, texture_quality quality,
                        uint8_t encoded[8]) {
    const plane *values = &texels->channels[channel];
    const float4 *rows = values->rows;
    float low, high;
    plane_range(values, &low, &high);
    if (high - low < 0.25f) {
        uint8_t value = (uint8_t)((low + high + 1) / 2);
        memcpy(encoded, (uint8_t[8]){value, value}, 8);
        return;
    }
    // Eight values cover every whole number of a short span, and nothing can do better.
    if (round1(high) - round1(low) <= EIGHT_VALUE_STEPS) {
        float start = clamp1(round1(low), 0, 255 - EIGHT_VALUE_STEPS);
        write_palette(values, (palette){start, start + EIGHT_VALUE_STEPS, EIGHT_VALUE_STEPS, 0},
                      encoded);
        return;
    }
    channel_search state = {{values, &texels->weights}, select_palette_error_function()};
    palette best = search_palette(&state, low, high, EIGHT_VALUE_STEPS, quality);

    // The six-value palette helps where some texels can use its exact 0 or 255.
    float margin = (high - low) / 14;
    if (best.error > 0 && (low < margin || high > 255 - margin || quality == QUALITY_BEST)) {
        float4 inner_low = splat(high), inner_high = splat(low);
        for (int row = 0; row < 4; row++) {
            int4 inner = distance_to_extreme(rows[row]) >= margin;
            inner_low = select4(inner, min4(inner_low, rows[row]), inner_low);
            inner_high = select4(inner, max4(inner_high, rows[row]), inner_high);
        }
        palette other = search_palette(&state, min_lane(inner_low),
                                       fmaxf(min_lane(inner_low), max_lane(inner_high)),
                                       SIX_VALUE_STEPS, quality);
        if (other.error < best.error) best = other;
    }
    write_palette(values, best, encoded);
}

static void encode_bc4(const block *texels, texture_quality quality, uint8_t *encoded) {
    encode_bc4_channel(texels, 0, quality, encoded);
}

static void encode_bc5(const block *texels, texture_quality quality, uint8_t *encoded) {
    encode_bc4_channel(texels, 0, quality, encoded);
    encode_bc4_channel(texels, 1, quality, encoded + 8);
}

void encode_bc4_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc4);
}

void encode_bc5_rows(const surface_task *task, uint32_t first, uint32_t end) {
    encode_4x4_blocks(task, first, end, encode_bc5);
}
