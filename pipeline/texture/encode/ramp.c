#include "pipeline/texture/encode/ramp.h"

#include "formats/processor.h"

// The two halves of the block are summed apart, as the two halves of a wider register are.
float4 measure_ramps_plainly(channel_texels texels, float4 low, float4 unit, float steps) {
    float4 per_unit = 1 / unit, errors[2] = {{0}};
    for (uint32_t half = 0; half < 2; half++)
        for (uint32_t i = 8 * half; i < 8 * half + 8; i++) {
            float4 value = splat(plane_at(texels.values, i));
            float4 miss = value_of(step_of(value, low, per_unit, steps), low, unit) - value;
            if (steps == SHORT_RAMP) miss = min4(abs4(miss), extreme_miss(value));
            errors[half] += miss * miss * plane_at(texels.weights, i);
        }
    return errors[0] + errors[1];
}

#ifdef KILN_WITH_AVX2
#include <immintrin.h>

KILN_AVX2 static inline __m256 twice(float4 value) { return _mm256_set_m128(value, value); }

KILN_AVX2 static inline __m256 round8(__m256 value) { return (value + 0x1.8p23f) - 0x1.8p23f; }

// Texel i in the lower half, and texel i + 8 in the upper.
KILN_AVX2 static inline __m256 texel_pair(const plane *values, int i) {
    return _mm256_permutevar_ps(_mm256_set_m128(values->rows[i / 4 + 2], values->rows[i / 4]),
                                _mm256_set1_epi32(i % 4));
}

KILN_AVX2 static float4 measure_ramps_with_avx2(channel_texels texels, float4 low, float4 unit,
                                                float steps) {
    float4 per_unit = 1 / unit;
    __m256 origin = twice(ramp_origin(low, per_unit)), base = twice(low - 0.45f);
    __m256 zero = _mm256_setzero_ps(), errors = zero;
    for (int i = 0; i < 8; i++) {
        __m256 value = texel_pair(texels.values, i), step = (value - origin) * twice(per_unit);
        step = round8(_mm256_min_ps(_mm256_max_ps(step, zero), _mm256_set1_ps(steps)));
        __m256 miss = round8(step * twice(unit) + base) - value;
        if (steps == SHORT_RAMP)
            miss = _mm256_min_ps(_mm256_max_ps(miss, -miss), _mm256_min_ps(value, 255 - value));
        errors += miss * miss * texel_pair(texels.weights, i);
    }
    return _mm256_castps256_ps128(errors) + _mm256_extractf128_ps(errors, 1);
}
#endif

ramp_measure *choose_ramp_measure(void) {
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) return measure_ramps_with_avx2;
#endif
    return measure_ramps_plainly;
}
