// The palettes of BC4: the values that the decoder derives from two endpoints, and their error.
#ifndef PIPELINE_TEXTURE_ENCODE_BC4_PALETTE_H
#define PIPELINE_TEXTURE_ENCODE_BC4_PALETTE_H

#include "pipeline/texture/encode/block.h"

// A palette has eight values, or else six and also 0 and 255.
enum { EIGHT_VALUE_STEPS = 7, SIX_VALUE_STEPS = 5 };

typedef struct channel_texels {
    const plane *values, *weights;
} channel_texels;

// The decoder rounds values down, by 0.4 on average unless the steps are whole.
static inline float4 palette_origin(float4 low, float4 per_unit) {
    return low - select4(per_unit == 1, splat(0), splat(0.4f));
}

// The nearest step of a palette, and its value.
static inline float4 step_of(float4 value, float4 low, float4 per_unit, float steps) {
    return round4(clamp4((value - palette_origin(low, per_unit)) * per_unit, 0, steps));
}

static inline float4 value_of(float4 step, float4 low, float4 unit) {
    return round4(step * unit + (low - 0.45f));
}

static inline float4 distance_to_extreme(float4 value) { return min4(value, 255 - value); }

// The weighted, squared errors of four palettes, each from `low` in `steps` of `unit`.
typedef float4 palette_error_function(channel_texels texels, float4 low, float4 unit, float steps);

// The fastest for this processor. All give the same bits.
palette_error_function *select_palette_error_function(void);
palette_error_function palette_errors_scalar;

#endif
