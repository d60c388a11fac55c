// AVX2 ray traversal of the octree. It tests a cell's eight boxes at once, and four triangles at
// once. Both tests are conservative: they reject only what intersect_triangle would reject.
#include "runtime/core/collision/ray.h"

#include "formats/compiler.h"

#ifdef KILN_WITH_AVX2

#include <immintrin.h>
#include <stddef.h>
#include <string.h>

// Fractions are ordered by 16 bits of their floats: 12 of the mantissa, from 2^-15 up to 1.
enum { RANK_SHIFT = 11, RANK_ZERO = (127 - 15) << 23, RANK_NONE = 0xFFFF };

typedef struct wide_ray {
    __m256 from[3], inverse[3];
    __m256 margin[3];       // by which boxes grow, as a fraction
    float min_step;         // a cell with a finer grid than this needs a smaller margin
    size_t near[3], far[3]; // offsets in a cell of the entry and exit planes
    __m128 start;
    __m128i axes;
    __m128 shear_x, shear_y;
} wide_ray;

// A cell, and the rank of each child that is still to be visited.
typedef struct stack_entry {
    __m128i ranks;
    const kiln_cell *cell;
} stack_entry;

// Returns a distance above the rounding here and in the triangle test, anywhere in the cell.
static inline float compute_margin(const ray *r, const kiln_cell *cell) {
    float size = 0;
    for (int axis = 0; axis < 3; axis++)
        size = kiln_max(size, fabsf(cell->origin[axis] - r->from[axis]) + 255 * cell->step[axis]);
    return size * 0x1p-19f;
}

KILN_AVX2 static inline wide_ray widen_ray(const ray *r, const kiln_cell *root) {
    float margin = compute_margin(r, root);
    wide_ray wide;
    wide.min_step = margin / 8;
    for (int axis = 0; axis < 3; axis++) {
        size_t low = offsetof(kiln_cell, low) + 8 * (size_t)axis, to_high = sizeof root->low;
        size_t backward = r->inverse[axis] < 0;
        wide.from[axis] = _mm256_set1_ps(r->from[axis]);
        wide.inverse[axis] = _mm256_set1_ps(r->inverse[axis]);
        wide.margin[axis] = _mm256_set1_ps(margin * fabsf(r->inverse[axis]));
        wide.near[axis] = low + to_high * backward;
        wide.far[axis] = low + to_high * (1 - backward);
    }
    wide.start = _mm_setr_ps(r->from[0], r->from[1], r->from[2], 0);
    wide.axes = _mm_setr_epi32(r->x, r->y, r->z, 3);
    wide.shear_x = _mm_set1_ps(r->shear_x);
    wide.shear_y = _mm_set1_ps(r->shear_y);
    return wide;
}

KILN_AVX2 static inline __m256 load_planes(const kiln_cell *cell, size_t offset) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadu_si64((const char *)cell + offset)));
}

KILN_AVX2 static inline uint32_t rank_of(float fraction) {
    int32_t bits;
    memcpy(&bits, &fraction, sizeof bits);
    return bits > RANK_ZERO ? (uint32_t)(bits - RANK_ZERO) >> RANK_SHIFT : 0;
}

// Where the ray enters each child before `limit`, or RANK_NONE.
KILN_AVX2 static inline __m128i rank_children(const ray *scalar, const wide_ray *r,
                                              const kiln_cell *cell, __m256 limit) {
    // The root's margin saves computing one for each cell, but in a wide model it would swamp the
    // boxes of fine detail.
    __m256 margin[3] = {r->margin[0], r->margin[1], r->margin[2]};
    if (cell->step[0] + cell->step[1] + cell->step[2] < r->min_step) {
        float own = compute_margin(scalar, cell);
        for (int axis = 0; axis < 3; axis++)
            margin[axis] = _mm256_set1_ps(own * fabsf(scalar->inverse[axis]));
    }
    __m256 enter = _mm256_setzero_ps(), leave = limit;
    for (int axis = 0; axis < 3; axis++) {
        __m256 offset = _mm256_set1_ps(cell->origin[axis]) - r->from[axis];
        __m256 step = _mm256_set1_ps(cell->step[axis]) * r->inverse[axis];
        __m256 first = _mm256_fmsub_ps(offset, r->inverse[axis], margin[axis]);
        __m256 last = _mm256_fmadd_ps(offset, r->inverse[axis], margin[axis]);
        enter =
            _mm256_max_ps(_mm256_fmadd_ps(load_planes(cell, r->near[axis]), step, first), enter);
        leave = _mm256_min_ps(_mm256_fmadd_ps(load_planes(cell, r->far[axis]), step, last), leave);
    }
    // A miss sets bits that saturate, when packed, to RANK_NONE.
    __m256i missed = _mm256_srli_epi32((__m256i)_mm256_cmp_ps(enter, leave, _CMP_GT_OQ), 1);
    __m256i ranks = _mm256_sub_epi32((__m256i)enter, _mm256_set1_epi32(RANK_ZERO));
    ranks = _mm256_max_epi32(_mm256_srai_epi32(ranks, RANK_SHIFT), missed);
    return _mm_packus_epi32(_mm256_castsi256_si128(ranks), _mm256_extracti128_si256(ranks, 1));
}

// Its fourth lane is never used, and is not read, since the last point may end the mapping.
KILN_AVX2 static inline __m128 load_point(const kiln_vec3 *point) {
    return _mm_insert_ps(_mm_castsi128_ps(_mm_loadu_si64(point)), _mm_load_ss(&point->z), 0x20);
}

// One corner of four triangles, in the space where the ray is the z axis.
KILN_AVX2 static inline void shear_corners(const wide_ray *r, const kiln_vec3 *points,
                                           const kiln_triangle *const four[4], int corner,
                                           __m128 *x, __m128 *y) {
    __m128 p[4];
    for (int i = 0; i < 4; i++)
        p[i] = _mm_permutevar_ps(load_point(&points[four[i]->points[corner]]) - r->start, r->axes);
    __m128 first = _mm_unpacklo_ps(p[0], p[1]), second = _mm_unpacklo_ps(p[2], p[3]);
    __m128 depth = _mm_movelh_ps(_mm_unpackhi_ps(p[0], p[1]), _mm_unpackhi_ps(p[2], p[3]));
    *x = _mm_movelh_ps(first, second) - r->shear_x * depth;
    *y = _mm_movehl_ps(second, first) - r->shear_y * depth;
}

// A bit for each of up to four triangles that the ray's line may cross. Rounding keeps the order of
// two products or makes them equal, so where they differ, the sign of the exact difference is
// known.
KILN_AVX2 static inline uint32_t cull_triangles(const wide_ray *r, const kiln_vec3 *points,
                                                const kiln_triangle *triangles, uint32_t count) {
    const kiln_triangle *four[4];
    for (uint32_t i = 0; i < 4; i++) four[i] = triangles + (i < count - 1 ? i : count - 1);
    __m128 x[3], y[3], below = _mm_setzero_ps(), above = below;
    for (int corner = 0; corner < 3; corner++)
        shear_corners(r, points, four, corner, &x[corner], &y[corner]);
    for (int a = 0; a < 3; a++) {
        __m128 left = x[a] * y[(a + 1) % 3], right = y[a] * x[(a + 1) % 3];
        below = _mm_or_ps(below, _mm_cmplt_ps(left, right));
        above = _mm_or_ps(above, _mm_cmpgt_ps(left, right));
    }
    return _bzhi_u32(~(uint32_t)_mm_movemask_ps(_mm_and_ps(below, above)) & 15, count);
}

KILN_AVX2 static inline bool intersect_leaf(const ray *r, const wide_ray *wide,
                                            const kiln_vec3 *points, const kiln_triangle *triangles,
                                            uint32_t count, ray_hit *best) {
    bool improved = false;
    for (uint32_t first = 0; first < count; first += 4)
        for (uint32_t left = cull_triangles(wide, points, triangles + first, count - first); left;
             left &= left - 1)
            improved |= intersect_triangle(r, points, &triangles[first + _tzcnt_u32(left)], best);
    return improved;
}

// A cell's triangles lie together, and most cells have about this many.
KILN_AVX2 static inline void prefetch_triangles(const kiln_asset *asset, const kiln_cell *cell) {
    enum { TYPICAL_COUNT = 16, PER_CACHE_LINE = 4 };
    if (asset->triangles.count - cell->first_triangle < TYPICAL_COUNT) return;
    for (uint32_t i = 0; i < TYPICAL_COUNT; i += PER_CACHE_LINE)
        KILN_PREFETCH(&asset->triangles.items[cell->first_triangle + i]);
}

KILN_AVX2 void kiln_raycast_avx2(const kiln_asset *asset, const ray *r, bool any, ray_hit *best) {
    const kiln_cell *cells = asset->cells.items, *cell = cells;
    const wide_ray wide = widen_ray(r, cells);
    const __m128i none = _mm_set1_epi8(-1), lane_indices = _mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7);
    stack_entry stack[KILN_OCTREE_MAX_DEPTH];
    uint32_t height = 0, last_rank = rank_of(best->fraction);
    __m256 limit = _mm256_set1_ps(best->fraction);
    __m128i ranks = rank_children(r, &wide, cell, limit);
    for (;;) {
        uint32_t nearest = (uint32_t)_mm_cvtsi128_si32(_mm_minpos_epu16(ranks));
        if ((nearest & RANK_NONE) > last_rank) {
            if (height == 0) return;
            ranks = stack[--height].ranks;
            cell = stack[height].cell;
            continue;
        }
        uint32_t child = nearest >> 16, count = cell->children[child];
        ranks = _mm_or_si128(ranks, _mm_cmpeq_epi16(lane_indices, _mm_set1_epi16((short)child)));
        __m128i kinds = _mm_loadu_si64(cell->children);
        uint32_t inner = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(kinds, none));
        uint32_t cells_before = (uint32_t)_mm_popcnt_u32(_bzhi_u32(inner, child));
        if (count == KILN_CHILD_CELL) {
            stack[height] = (stack_entry){ranks, cell};
            height += !_mm_test_all_ones(ranks);
            cell = &cells[cell->first_cell + cells_before];
            prefetch_triangles(asset, cell);
            ranks = rank_children(r, &wide, cell, limit);
            continue;
        }
        __m128i before =
            _mm_cvtsi64_si128((int64_t)_bzhi_u64((uint64_t)_mm_cvtsi128_si64(kinds), 8 * child));
        uint32_t skipped = (uint32_t)_mm_cvtsi128_si32(_mm_sad_epu8(before, _mm_setzero_si128())) -
                           cells_before * KILN_CHILD_CELL;
        if (!intersect_leaf(r, &wide, asset->points.items,
                            asset->triangles.items + cell->first_triangle + skipped, count, best))
            continue;
        if (any) return;
        limit = _mm256_set1_ps(best->fraction);
        last_rank = rank_of(best->fraction);
    }
}

#endif
