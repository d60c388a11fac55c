// One pose. A track's two keys are decoded together, one in each half of a register, and a matrix
// is three registers. The arithmetic is that of track.c, pose.c and math.h, in the same order.
#include "runtime/core/animation/pose.h"

#ifdef KILN_WITH_AVX2

#include "runtime/core/animation/keys.h"

#include <immintrin.h>

// The most bytes that are read from the start of a run of indices or of a key.
enum { LONGEST_LOAD = 32 };

#define PICK(v, a, b, c, d) _mm_permute_ps(v, _MM_SHUFFLE(d, c, b, a))
#define LANE(v, i) PICK(v, i, i, i, i)

// Indices of one byte rise strictly, so the key is the number of them that are not too late,
// less 1.
KILN_AVX2 static inline uint32_t find_key(const kiln_keys *keys, uint32_t time_index) {
    if (keys->index_size != 1) return kiln_key_before(keys, time_index);
    __m256i limit = _mm256_set1_epi8((char)time_index);
    uint32_t count_before = 0;
    for (uint32_t first = 0, count = keys->track->key_count; first < count; first += 32) {
        __m256i indices = _mm256_loadu_si256((const __m256i *)(keys->indices + first));
        int found = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(indices, limit), limit));
        count_before += (uint32_t)_mm_popcnt_u32(_bzhi_u32((uint32_t)found, count - first));
    }
    return count_before - (count_before > 0);
}

// In every lane of each half.
KILN_AVX2 static inline __m256 sum_lanes(__m256 v) {
    return _mm256_permute_ps(v, 0x00) + _mm256_permute_ps(v, 0x55) + _mm256_permute_ps(v, 0xAA) +
           _mm256_permute_ps(v, 0xFF);
}

KILN_AVX2 static inline __m128 dot(__m128 a, __m128 b) {
    __m128 v = a * b;
    return LANE(v, 0) + LANE(v, 1) + LANE(v, 2) + LANE(v, 3);
}

KILN_AVX2 static inline __m256i bytes_in_both_halves(uint32_t bytes) {
    return _mm256_cvtepu8_epi32(_mm_set1_epi32((int)bytes));
}

KILN_AVX2 static inline __m256 decode_pair(const kiln_keys *keys, uint32_t key, uint32_t next) {
    const kiln_track *track = keys->track;
    uint32_t widths;
    memcpy(&widths, track->bits, sizeof widths);
    uint64_t low = (uint64_t)key * keys->key_bits, high = (uint64_t)next * keys->key_bits;
    __m256i stream = _mm256_loadu2_m128i((const __m128i *)(keys->values + high / 8),
                                         (const __m128i *)(keys->values + low / 8));
    // The product sums the widths before each component.
    uint64_t before = widths * 0x01010100u, ones = 0x01010101;
    __m256i starts = _mm256_cvtepu8_epi32(
        _mm_cvtsi64_si128((int64_t)((before + low % 8 * ones) | (before + high % 8 * ones) << 32)));
    const __m256i spread = _mm256_setr_epi32(0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0, 0x04040404,
                                             0x08080808, 0x0C0C0C0C);
    __m256i byte_indices = _mm256_add_epi32(
        _mm256_shuffle_epi8(_mm256_srli_epi32(starts, 3), spread), _mm256_set1_epi32(0x03020100));
    __m256i words = _mm256_srlv_epi32(_mm256_shuffle_epi8(stream, byte_indices),
                                      _mm256_and_si256(starts, _mm256_set1_epi32(7)));
    __m256i beyond = _mm256_sllv_epi32(_mm256_set1_epi32(-1), bytes_in_both_halves(widths));
    __m256 values = _mm256_loadu2_m128(track->base, track->base) +
                    _mm256_loadu2_m128(track->step, track->step) *
                        _mm256_cvtepi32_ps(_mm256_andnot_si256(beyond, words));
    if (track->rebuilt == KILN_TRACK_ALL_STORED) return values;
    __m256 rest =
        _mm256_sqrt_ps(_mm256_max_ps(1 - sum_lanes(values * values), _mm256_setzero_ps()));
    __m256i is_rebuilt = _mm256_cmpeq_epi32(_mm256_set1_epi32(track->rebuilt),
                                            _mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3));
    return _mm256_blendv_ps(values, rest, (__m256)is_rebuilt);
}

KILN_AVX2 static inline __m128 sample_track(const kiln_keys *keys, const kiln_moment *moment) {
    uint32_t key = find_key(keys, moment->index), next = key + (key + 1 < keys->track->key_count);
    __m256 pair = decode_pair(keys, key, next);
    __m128 a = _mm256_castps256_ps128(pair), b = _mm256_extractf128_ps(pair, 1);
    __m128 start = _mm_set1_ps(kiln_key_time(keys, key)),
           end = _mm_set1_ps(kiln_key_time(keys, next));
    __m128 amount = _mm_max_ps((moment->time - start) / (end - start), _mm_setzero_ps());
    amount = _mm_and_ps(_mm_min_ps(amount, _mm_set1_ps(1)), _mm_cmpgt_ps(end, start));
    if (keys->track->kind != KILN_TRACK_ROTATION) return a + (b - a) * amount;
    __m128 q = a * (1 - amount) + b * _mm_blendv_ps(amount, -amount, (__m128)(dot(a, b) < 0));
    __m128 square = dot(q, q);
    return _mm_blendv_ps(_mm_setr_ps(0, 0, 0, 1), q * (1 / _mm_sqrt_ps(square)),
                         (__m128)(square > 1e-30f));
}

KILN_AVX2 uint32_t kiln_sample_avx2(const kiln_asset *asset, const kiln_clip *clip,
                                    const kiln_moment *moment, kiln_pose *pose) {
    if (!clip->track_count) return 0;
    const kiln_track *tracks = asset->tracks.items + clip->first_track;
    const uint8_t *end = moment->keys.data + moment->keys.data_size;
    for (uint32_t i = 0; i < clip->track_count; i++) {
        const kiln_track *track = &tracks[i];
        kiln_keys keys =
            kiln_keys_of(moment->keys.data, track, moment->keys.times, moment->time_count);
        if ((uint64_t)(end - keys.values) <
            (uint64_t)track->key_count * keys.key_bits / 8 + LONGEST_LOAD)
            return i;
        kiln_vec4 value;
        _mm_storeu_ps(&value.x, sample_track(&keys, moment));
        kiln_set_target(pose, track, value);
    }
    return clip->track_count;
}

typedef struct matrix {
    __m128 rows[3];
} matrix;

KILN_AVX2 static inline __m128 flip_signs(__m128 v, float x, float y, float z) {
    return _mm_xor_ps(v, _mm_setr_ps(x, y, z, 0));
}

// Each row is first + second, of three products; on the diagonal it is 1 - first - second.
KILN_AVX2 static inline matrix matrix_of(const kiln_transform *local) {
    const float *numbers = (const float *)local, plus = 0, minus = -0.0f;
    __m128 translation = _mm_loadu_ps(numbers), q = _mm_loadu_ps(numbers + 3), twice = 2 * q;
    __m128 scale = PICK(_mm_loadu_ps(numbers + 6), 1, 2, 3, 3), one = _mm_set1_ps(1);
    __m128 x = PICK(twice, 1, 0, 0, 0) * PICK(q, 1, 1, 2, 0);
    __m128 y = PICK(twice, 0, 0, 1, 0) * PICK(q, 1, 0, 2, 0);
    __m128 z = PICK(twice, 0, 1, 0, 0) * PICK(q, 2, 2, 0, 0);
    x = _mm_blend_ps(x, one - x, 1) +
        flip_signs(PICK(twice, 2, 3, 3, 0) * PICK(q, 2, 2, 1, 0), minus, minus, plus);
    y = _mm_blend_ps(y, one - y, 2) +
        flip_signs(PICK(twice, 3, 2, 3, 0) * PICK(q, 2, 2, 0, 0), plus, minus, minus);
    z = _mm_blend_ps(z, one - z, 4) +
        flip_signs(PICK(twice, 3, 3, 1, 0) * PICK(q, 1, 0, 1, 0), minus, plus, minus);
    return (matrix){{_mm_insert_ps(x * scale, translation, 0x30),
                     _mm_insert_ps(y * scale, translation, 0x70),
                     _mm_insert_ps(z * scale, translation, 0xB0)}};
}

KILN_AVX2 static inline void multiply(const kiln_affine *a, matrix b, kiln_affine *product) {
    for (int r = 0; r < 3; r++) {
        const float *row = a->m[r];
        __m128 moved = _mm_blend_ps(_mm_setzero_ps(), _mm_loadu_ps(row), 8);
        _mm_storeu_ps(product->m[r],
                      row[0] * b.rows[0] + row[1] * b.rows[1] + row[2] * b.rows[2] + moved);
    }
}

KILN_AVX2 void kiln_resolve_avx2(const kiln_asset *asset, kiln_pose *pose) {
    const kiln_pose arrays = *pose;
    const kiln_node *nodes = asset->nodes.items;
    for (size_t i = 0, count = asset->nodes.count; i < count; i++) {
        matrix local = matrix_of(&arrays.local[i]);
        if (nodes[i].parent == KILN_NONE)
            memcpy(&arrays.model[i], &local, sizeof local);
        else
            multiply(&arrays.model[nodes[i].parent], local, &arrays.model[i]);
    }
    const kiln_binding *bindings = asset->bindings.items;
    for (size_t i = 0, count = asset->bindings.count; i < count; i++) {
        const kiln_affine *b = &bindings[i].mesh_to_joint;
        matrix to_joint = {{_mm_loadu_ps(b->m[0]), _mm_loadu_ps(b->m[1]), _mm_loadu_ps(b->m[2])}};
        multiply(&arrays.model[bindings[i].node], to_joint, &arrays.skin[i]);
    }
}

#endif
