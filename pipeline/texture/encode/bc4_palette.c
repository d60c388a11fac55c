// Computes the error of candidate BC4 palettes, in a portable version and one for AVX2.
#include "pipeline/texture/encode/bc4_palette.h"

#include "formats/processor.h"

// Returns the weighted squared errors of four palettes, one in each lane. The two halves of the
// block are summed separately, so that the result matches the AVX2 version bit for bit.
float4 palette_errors_scalar(channel_texels texels, float4 low, float4 unit, float steps) {
    float4 per_unit = 1 / unit, errors[2] = {{0}};
    for (uint32_t half = 0; half < 2; half++)
        for (uint32_t i = 8 * half; i < 8 * half + 8; i++) {
            float4 value = splat(plane_at(texels.values, i));
            float4 difference = value_of(step_of(value, low, per_unit, steps), low, unit) - value;
            if (steps == SIX_VALUE_STEPS)
                difference = min4(abs4(difference), distance_to_extreme(value));
            errors[half] += difference * difference * plane_at(texels.weights, i);
        }
    return errors[0] + errors[1];
}

#ifdef KILN_WITH_AVX2
#include <immintrin.h>

KILN_AVX2 static inline __m256 duplicate_halves(float4 value) {
    return _mm256_set_m128(value, value);
}

KILN_AVX2 static inline __m256 round8(__m256 value) { return (value + 0x1.8p23f) - 0x1.8p23f; }

// Texel i in the lower half, and texel i + 8 in the upper.
KILN_AVX2 static inline __m256 texel_pair(const plane *values, int i) {
    return _mm256_permutevar_ps(_mm256_set_m128(values->rows[i / 4 + 2], values->rows[i / 4]),
                                _mm256_set1_epi32(i % 4));
}

KILN_AVX2 static float4 palette_errors_avx2(channel_texels texels, float4 low, float4 unit,
                                            float steps) {
    float4 per_unit = 1 / unit;
    __m256 origin = duplicate_halves(palette_origin(low, per_unit)),
           base = duplicate_halves(low - 0.45f);
    __m256 zero = _mm256_setzero_ps(), errors = zero;
    for (int i = 0; i < 8; i++) {
        __m256 value = texel_pair(texels.values, i),
               step = (value - origin) * duplicate_halves(per_unit);
        step = round8(_mm256_min_ps(_mm256_max_ps(step, zero), _mm256_set1_ps(steps)));
        __m256 difference = round8(step * duplicate_halves(unit) + base) - value;
        if (steps == SIX_VALUE_STEPS)
            difference = _mm256_min_ps(_mm256_max_ps(difference, -difference),
                                       _mm256_min_ps(value, 255 - value));
        errors += difference * difference * texel_pair(texels.weights, i);
    }
    return _mm256_castps256_ps128(errors) + _mm256_extractf128_ps(errors, 1);
}
#endif

palette_error_function *select_palette_error_function(void) {
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) return palette_errors_avx2;
#endif
    return palette_errors_scalar;
}
