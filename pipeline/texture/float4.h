// Four floats in one register: a texel's channels, or one channel of four texels.
//
// Every operation here is one that IEEE 754 defines exactly, in a fixed order, so the results are
// the same on any processor.
#ifndef PIPELINE_TEXTURE_FLOAT4_H
#define PIPELINE_TEXTURE_FLOAT4_H

#include <stdint.h>

typedef float float4 __attribute__((vector_size(16)));
typedef int32_t int4 __attribute__((vector_size(16)));

// The lanes of `value` in the order that four constant indices give.
#define SHUFFLE4(value, ...) __builtin_shufflevector(value, value, __VA_ARGS__)

static inline float4 splat(float value) { return (float4){value, value, value, value}; }

// `mask` is the result of a comparison.
static inline float4 select4(int4 mask, float4 yes, float4 no) {
    return (float4)((mask & (int4)yes) | (~mask & (int4)no));
}

#ifdef __SSE2__
static inline float4 min4(float4 a, float4 b) { return __builtin_ia32_minps(a, b); }
static inline float4 max4(float4 a, float4 b) { return __builtin_ia32_maxps(a, b); }
static inline float4 sqrt4(float4 value) { return __builtin_ia32_sqrtps(value); }
#else
static inline float4 min4(float4 a, float4 b) { return select4(a < b, a, b); }
static inline float4 max4(float4 a, float4 b) { return select4(a > b, a, b); }
static inline float4 sqrt4(float4 value) {
    for (int i = 0; i < 4; i++) value[i] = __builtin_sqrtf(value[i]);
    return value;
}
#endif

static inline float4 clamp4(float4 value, float low, float high) {
    return min4(max4(value, splat(low)), splat(high));
}

static inline float4 abs4(float4 value) { return max4(value, -value); }
static inline int4 truncate4(float4 value) { return __builtin_convertvector(value, int4); }
static inline float4 to_float4(int4 value) { return __builtin_convertvector(value, float4); }

// For magnitudes below 2^22: the sum has no bits left for a fraction.
static inline float4 round4(float4 value) { return (value + 0x1.8p23f) - 0x1.8p23f; }

static inline float4 mix4(float4 from, float4 to, float share) {
    return from + (to - from) * share;
}

static inline float sum4(float4 value) { return (value[0] + value[2]) + (value[1] + value[3]); }

static inline float dot3(float4 a, float4 b) {
    float4 product = a * b;
    return product[0] + product[1] + product[2];
}

static inline float min_lane(float4 value) {
    value = min4(value, __builtin_shufflevector(value, value, 2, 3, 0, 1));
    return value[0] < value[1] ? value[0] : value[1];
}

static inline float max_lane(float4 value) {
    value = max4(value, __builtin_shufflevector(value, value, 2, 3, 0, 1));
    return value[0] > value[1] ? value[0] : value[1];
}

static inline float clamp1(float value, float low, float high) {
    value = value > low ? value : low;
    return value < high ? value : high;
}

// Rec. 709. Written around green, so that a grey gives exactly its own value.
static inline float luminance(float4 color) {
    return color[1] + 0.2126f * (color[0] - color[1]) + 0.0722f * (color[2] - color[1]);
}

#endif
