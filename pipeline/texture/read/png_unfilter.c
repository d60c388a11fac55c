#include "pipeline/texture/read/png_unfilter.h"

#ifdef __SSE2__

#include "pipeline/base/inflate.h"

#include <emmintrin.h>
#include <string.h>

enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH };

// Loads four bytes into the four lowest 16-bit lanes.
static inline __m128i load_texel(const uint8_t *at) {
    int32_t texel;
    memcpy(&texel, at, sizeof texel);
    return _mm_unpacklo_epi8(_mm_cvtsi32_si128(texel), _mm_setzero_si128());
}

static inline __m128i absolute(__m128i value) {
    return _mm_max_epi16(value, _mm_sub_epi16(_mm_setzero_si128(), value));
}

static inline __m128i select_lanes(__m128i mask, __m128i yes, __m128i no) {
    return _mm_or_si128(_mm_and_si128(mask, yes), _mm_andnot_si128(mask, no));
}

// Returns what a filter predicts for a texel from its neighbours.
static inline __m128i predict(uint8_t filter, __m128i left, __m128i up, __m128i up_left) {
    if (filter == FILTER_NONE) return _mm_setzero_si128();
    if (filter == FILTER_SUB) return left;
    if (filter == FILTER_UP) return up;
    if (filter == FILTER_AVERAGE) return _mm_srli_epi16(_mm_add_epi16(left, up), 1);
    // Paeth takes the neighbour that is nearest to left + up - up_left.
    __m128i from_left = _mm_sub_epi16(up, up_left), from_up = _mm_sub_epi16(left, up_left);
    __m128i from_corner = absolute(_mm_add_epi16(from_left, from_up));
    from_left = absolute(from_left), from_up = absolute(from_up);
    __m128i above = select_lanes(_mm_cmpgt_epi16(from_up, from_corner), up_left, up);
    return select_lanes(_mm_cmpgt_epi16(from_left, _mm_min_epi16(from_up, from_corner)), above,
                        left);
}

bool png_inflate_and_unfilter(arena *scratch, bytes stream, uint32_t channels,
                              image_buffer *image) {
    size_t width = image->width, size = (1 + width * channels) * image->height;
    // One spare byte, because the last RGB texel is loaded as four bytes.
    uint8_t *in = arena_resize(scratch, NULL, size + 1, 1), *out = image->samples;
    in[size] = 0;
    if (!inflate_exactly(stream, true, in, size)) return false;
    const uint8_t *previous_row = ALLOC(scratch, uint8_t, 4 * width);
    const uint32_t opaque = channels == 3 ? 0xff000000u : 0;
    for (uint32_t y = 0; y < image->height; y++, previous_row = out, out += 4 * width) {
        uint8_t filter = *in++;
        if (filter > FILTER_PAETH) return false;
        __m128i left = _mm_setzero_si128(), up_left = left;
        for (size_t x = 0; x < width; x++, in += channels) {
            __m128i up = load_texel(previous_row + 4 * x);
            left = _mm_add_epi8(load_texel(in), predict(filter, left, up, up_left));
            up_left = up;
            uint32_t texel = (uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(left, left)) | opaque;
            memcpy(out + 4 * x, &texel, sizeof texel);
        }
    }
    return true;
}

#else

bool png_inflate_and_unfilter(arena *scratch, bytes stream, uint32_t channels,
                              image_buffer *image) {
    (void)scratch, (void)stream, (void)channels, (void)image;
    return false;
}

#endif
