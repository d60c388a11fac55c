// One channel: BC4, each half of BC5, and the alpha of BC3.
//
// The endpoints are two bytes, so they are searched directly, four pairs at a time.
#include "pipeline/texture/encode/ramp.h"

#include <math.h>
#include <string.h>

typedef struct ramp {
    float low, high, steps, error;
} ramp;

typedef struct channel_search {
    channel_texels texels;
    ramp_measure *measure;
} channel_search;

static inline float nearest(float value) { return round4(splat(value))[0]; }

// Tries the ramps from each `low` to each `high`, and keeps any that beats `best`.
static inline void try_ramps(const channel_search *own, float4 low, float4 high, float steps,
                             ramp *best) {
    low = clamp4(low, 0, 254);
    high = max4(min4(high, splat(255)), low + 1);
    float4 errors = own->measure(own->texels, low, (high - low) / steps, steps);
    for (int i = 0; i < 4; i++)
        if (errors[i] < best->error) *best = (ramp){low[i], high[i], steps, errors[i]};
}

// Moves each end each way, and returns whether that helped.
static inline bool try_neighbours(const channel_search *own, float stride, ramp *best) {
    ramp from = *best;
    try_ramps(own, from.low + (float4){-1, 1, 0, 0} * stride,
              from.high + (float4){0, 0, -1, 1} * stride, from.steps, best);
    return best->error < from.error;
}

static inline ramp search(const channel_search *own, float low, float high, float steps,
                          texture_quality quality) {
    ramp best = {.error = INFINITY};
    low = nearest(low);
    high = nearest(high);
    // The extremes are rarely worth hitting exactly: drawing the ends in serves the other texels.
    float inset = nearest((high - low) / 28 + 0.51f);
    try_ramps(own, low + (float4){0, 1, 0, 1} * inset, high - (float4){0, 0, 1, 1} * inset, steps,
              &best);
    if (quality == QUALITY_FAST || best.error == 0) return best;
    if (quality == QUALITY_NORMAL) {
        try_neighbours(own, inset, &best);
        return best;
    }

    for (int up = -4; up <= 4; up++)
        for (int down = -3; down <= 1; down += 4)
            try_ramps(own, splat(low + (float)up * inset),
                      high - ((float4){0, 1, 2, 3} + (float)down) * inset, steps, &best);
    while (try_neighbours(own, 1, &best)) continue;
    return best;
}

static void write_ramp(const plane *values, ramp chosen, uint8_t encoded[8]) {
    static const uint8_t descending[] = {1, 7, 6, 5, 4, 3, 2, 0},
                         ascending[] = {0, 2, 3, 4, 5, 1, 6, 7};
    bool is_long = chosen.steps == LONG_RAMP;
    uint64_t low = (uint64_t)chosen.low, high = (uint64_t)chosen.high;
    uint64_t bits = is_long ? high | low << 8 : low | high << 8;
    float4 start = splat(chosen.low), unit = splat((chosen.high - chosen.low) / chosen.steps);
    for (int row = 0; row < 4; row++) {
        float4 value = values->rows[row], step = step_of(value, start, 1 / unit, chosen.steps);
        if (!is_long)
            step = select4(extreme_miss(value) < abs4(value_of(step, start, unit) - value),
                           select4(value < 128, splat(6), splat(7)), step);
        int4 places = truncate4(step);
        for (int i = 0; i < 4; i++)
            bits |= (uint64_t)(is_long ? descending : ascending)[places[i]]
                    << (16 + 3 * (4 * row + i));
    }
    memcpy(encoded, &bits, sizeof bits);
}

void encode_bc4(const block *texels, int channel, texture_quality quality, uint8_t encoded[8]) {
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
    if (nearest(high) - nearest(low) <= LONG_RAMP) {
        float start = clamp1(nearest(low), 0, 255 - LONG_RAMP);
        write_ramp(values, (ramp){start, start + LONG_RAMP, LONG_RAMP, 0}, encoded);
        return;
    }
    channel_search own = {{values, &texels->weights}, choose_ramp_measure()};
    ramp best = search(&own, low, high, LONG_RAMP, quality);

    // The short ramp pays where 0 or 255 can take texels off it.
    float margin = (high - low) / 14;
    if (best.error > 0 && (low < margin || high > 255 - margin || quality == QUALITY_BEST)) {
        float4 inner_low = splat(high), inner_high = splat(low);
        for (int row = 0; row < 4; row++) {
            int4 inner = extreme_miss(rows[row]) >= margin;
            inner_low = select4(inner, min4(inner_low, rows[row]), inner_low);
            inner_high = select4(inner, max4(inner_high, rows[row]), inner_high);
        }
        ramp other = search(&own, min_lane(inner_low),
                            fmaxf(min_lane(inner_low), max_lane(inner_high)), SHORT_RAMP, quality);
        if (other.error < best.error) best = other;
    }
    write_ramp(values, best, encoded);
}
