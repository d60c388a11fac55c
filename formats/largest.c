// Finds the maximum of an array of 32-bit words, with AVX2 where it is available.
#include "formats/largest.h"

#include "formats/compiler.h"
#include "formats/processor.h"

static inline void update_max(kiln_largest *largest, size_t field, uint32_t word) {
    largest->of[field] = word > largest->of[field] ? word : largest->of[field];
}

#ifdef KILN_WITH_AVX2
#include <immintrin.h>

// The words are not in the cache, so this reads several parts of the array at once to keep more
// loads in flight. Returns how many words it processed, which is a multiple of 4.
KILN_AVX2 static size_t update_max_avx2(kiln_largest *largest, const uint32_t *words,
                                        size_t count) {
    enum { STREAMS = 4, LINE = 16, AHEAD = 16 * LINE };
    size_t part = count / STREAMS / LINE * LINE;
    __m256i found = _mm256_setzero_si256();
    for (size_t at = 0; at < part; at += LINE)
        for (size_t stream = 0; stream < STREAMS; stream++) {
            const uint32_t *line = words + stream * part + at;
            if (at + AHEAD < part) KILN_PREFETCH(line + AHEAD);
            found = _mm256_max_epu32(
                found, _mm256_max_epu32(_mm256_loadu_si256((const __m256i *)line),
                                        _mm256_loadu_si256((const __m256i *)line + 1)));
        }
    _mm_storeu_si128((__m128i *)largest->of, _mm_max_epu32(_mm256_castsi256_si128(found),
                                                           _mm256_extracti128_si256(found, 1)));
    return STREAMS * part;
}
#endif

// Returns four maxima: `of[i]` is the largest of the words whose index is i modulo 4.
kiln_largest kiln_largest_words(const uint32_t *words, size_t count) {
    kiln_largest largest = {{0}};
    size_t at = 0;
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) at = update_max_avx2(&largest, words, count);
#endif
    for (; at + 4 <= count; at += 4)
        for (size_t field = 0; field < 4; field++) update_max(&largest, field, words[at + field]);
    for (; at < count; at++) update_max(&largest, at % 4, words[at]);
    return largest;
}
