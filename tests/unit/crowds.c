// Tests that the AVX2 code for crowds and for single poses gives the same results as the scalar
// code.
#include "pipeline/base/open_blob.h"
#include "runtime/core/animation/pose.h"
#include "tests/support/models.h"

#include <string.h>

static void pose_scalar(const kiln_asset *asset, uint32_t clip, float time, kiln_pose *pose) {
    kiln_pose_rest(asset, pose);
    if (clip < asset->clips.count) {
        kiln_moment moment = kiln_moment_at(asset, &asset->clips.items[clip], time);
        kiln_sample_scalar(asset, &asset->clips.items[clip], 0, &moment, pose);
    }
    kiln_resolve_scalar(asset, pose);
}

// A pose is all floats, and starts with `model`.
static void assert_same_pose(const kiln_pose *got, const kiln_pose *want, size_t size) {
    for (size_t at = 0; at < size / sizeof(float); at++)
        assert_near(((const float *)got->model)[at], ((const float *)want->model)[at], 0);
}

static void check_crowd(job *work, const kiln_asset *asset, uint32_t clip, const float *times,
                        size_t count) {
    size_t size = kiln_pose_size(asset), scratch_size = kiln_crowd_scratch_size(asset, count);
    kiln_pose *poses = ALLOC(work->memory, kiln_pose, count), wanted = make_pose(work, asset);
    for (size_t i = 0; i < count; i++) {
        poses[i] = make_pose(work, asset);
        memset(poses[i].model, 0xFF, size);
    }
    char *scratch = memset(ALLOC(work->memory, char, 1 + scratch_size), 0xFF, 1 + scratch_size);
    kiln_pose_crowd(asset, clip, times, poses, count, scratch + 1);
    for (size_t i = 0; i < count; i++) {
        pose_scalar(asset, clip, times[i], &wanted);
        assert_same_pose(&poses[i], &wanted, size);
        memset(poses[i].model, 0xFF, size);
        kiln_pose_sample(asset, clip, times[i], &poses[i]);
        kiln_pose_resolve(asset, &poses[i]);
        assert_same_pose(&poses[i], &wanted, size);
    }
}

TEST(any_number_of_poses_at_any_times) {
    static const size_t counts[] = {0, 1, 7, 8, 9, 23, 400};
    for (uint32_t seed = 0; seed < 2 * COUNT_OF(counts); seed++) {
        rng source = {seed};
        scene model = make_skinned_bar(work, &source, 1 + seed, 2);
        add_random_clip(work, &source, &model, "first");
        add_random_clip(work, &source, &model, "second");
        const kiln_asset *asset = cook_test_scene(work, &model, NULL);
        size_t count = counts[seed % COUNT_OF(counts)];
        float *times = ALLOC(work->memory, float, count);
        for (size_t i = 0; i < count; i++) {
            float key =
                asset->key_times.items[random_below(&source, (uint32_t)asset->key_times.count)];
            const float odd[] = {key, nextafterf(key, 0), NAN, -1, INFINITY};
            times[i] = i % 3 ? (float)random_between(&source, 0, asset->clips.items->duration)
                             : odd[random_below(&source, COUNT_OF(odd))];
        }
        for (uint32_t clip = 0; clip <= asset->clips.count; clip++)
            check_crowd(work, asset, clip, times, count);
    }
}

TEST(a_real_model_in_each_of_its_clips) {
    enum { COUNT = 100 };
    const kiln_asset *asset = cook_file(work, PROJECT_FOLDER "/assets_src/warden/warden.md5mesh",
                                        "no-textures no-lods no-collision no-shadow");
    rng source = {1};
    for (uint32_t clip = 0; clip < asset->clips.count; clip++) {
        float times[COUNT];
        for (size_t i = 0; i < COUNT; i++)
            times[i] = (float)random_between(&source, 0, asset->clips.items[clip].duration);
        check_crowd(work, asset, clip, times, COUNT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_poses_at_any_times),
        cmocka_unit_test(a_real_model_in_each_of_its_clips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
