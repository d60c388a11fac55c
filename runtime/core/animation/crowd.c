// Samples one clip into many poses. It sorts them by time and passes them to the AVX2 code, or
// falls back to one pose at a time.
#include "runtime/core/animation/crowd.h"

#include <kiln/math.h>

#ifdef KILN_WITH_AVX2

size_t kiln_crowd_scratch_size(const kiln_asset *asset, size_t count) {
    return KILN_CROWD_ALIGNMENT + kiln_crowd_lanes_size(asset) + 3 * count * sizeof(uint32_t);
}

static void radix_sort_pass(const uint32_t *keys, int shift, const uint32_t *from, uint32_t *to,
                            uint32_t count) {
    uint32_t starts[257] = {0};
    for (uint32_t i = 0; i < count; i++) starts[(keys[i] >> shift & 255) + 1]++;
    for (int i = 1; i < 256; i++) starts[i] += starts[i - 1];
    for (uint32_t i = 0; i < count; i++) to[starts[keys[from[i]] >> shift & 255]++] = from[i];
}

// Sorts the indices by time, quantized to 16 bits. `order` must hold 3 * `count` values.
static void order_by_time(const float *times, float duration, uint32_t count, uint32_t *order) {
    uint32_t *temporary = order + count, *keys = temporary + count;
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = (uint32_t)(kiln_clamp(times[i] / duration, 0, 1) * UINT16_MAX);
        order[i] = i;
    }
    radix_sort_pass(keys, 0, order, temporary, count);
    radix_sort_pass(keys, 8, temporary, order, count);
}

static bool try_pose_avx2(const kiln_asset *asset, uint32_t clip, const float *times,
                          kiln_pose *poses, size_t count, char *scratch) {
    if (clip >= asset->clips.count || count < KILN_CROWD_LANES || count > INT32_MAX ||
        !kiln_has_avx2())
        return false;
    const kiln_clip *record = &asset->clips.items[clip];
    char *lanes = scratch + -(uintptr_t)scratch % KILN_CROWD_ALIGNMENT;
    uint32_t *order = (uint32_t *)(lanes + kiln_crowd_lanes_size(asset));
    order_by_time(times, record->duration, (uint32_t)count, order);
    kiln_crowd_pose_lanes(asset, record, times, poses, order, (uint32_t)count, lanes);
    return true;
}

#else

size_t kiln_crowd_scratch_size(const kiln_asset *asset, size_t count) {
    (void)asset, (void)count;
    return 1;
}

#endif

void kiln_pose_crowd(const kiln_asset *asset, uint32_t clip, const float *times, kiln_pose *poses,
                     size_t count, void *scratch) {
#ifdef KILN_WITH_AVX2
    if (try_pose_avx2(asset, clip, times, poses, count, scratch)) return;
#else
    (void)scratch;
#endif
    for (size_t i = 0; i < count; i++) {
        kiln_pose_sample(asset, clip, times[i], &poses[i]);
        kiln_pose_resolve(asset, &poses[i]);
    }
}
