// Compares compressed clips with their sources, which are evaluated in double precision.
#include "pipeline/base/open_blob.h"
#include "pipeline/kinds/model/sources.h"
#include "pipeline/scene/track.h"
#include "tests/support/models.h"

// Maps each cooked vertex to its source point, by comparing their positions in the bind pose and in
// one animated pose.
static uint32_t *match_vertices(job *work, const kiln_asset *asset, const scene *model,
                                kiln_pose *pose, kiln_vec3 *posed) {
    const vec3 *wanted = reference_points(work->memory, model, model->clips.items, 0.3);
    kiln_pose_sample(asset, 0, 0.3f, pose);
    kiln_pose_resolve(asset, pose);
    kiln_posed_positions(asset, asset->instances.items, pose, posed);
    uint32_t *points = ALLOC(work->memory, uint32_t, asset->meshes.items->vertex_count);
    for (uint32_t v = 0; v < kiln_mesh_lod_vertex_count(asset, asset->meshes.items, 0); v++) {
        kiln_vec3 stored = kiln_mesh_vertex(asset, asset->meshes.items, v).position;
        double best = INFINITY;
        for (uint32_t p = 0; p < model->meshes.items->point_count; p++) {
            double gap = vec3_distance(wanted[p], widen(posed[v])) +
                         10 * kiln_distance(stored, model->meshes.items->points[p]);
            if (gap < best) points[v] = p;
            best = fmin(best, gap);
        }
    }
    return points;
}

// Returns the largest vertex error at every frame and at random times, as a fraction of the model's
// diagonal. Also checks that the clip's bounds contain every vertex. The vertices that were added
// for LODs are left out, because the source has no counterpart to them.
static double measure_max_error(job *work, const kiln_asset *asset, const scene *model,
                                rng *source) {
    kiln_pose pose = make_pose(work, asset);
    uint32_t count = kiln_mesh_lod_vertex_count(asset, asset->meshes.items, 0);
    kiln_vec3 *posed = ALLOC(work->memory, kiln_vec3, asset->meshes.items->vertex_count);
    const uint32_t *points = match_vertices(work, asset, model, &pose, posed);
    const scene_clip *clip = model->clips.items;
    kiln_bounds bounds = asset->clips.items->bounds;
    double worst = 0;
    for (uint32_t i = 0; i < 3 * clip->duration * clip->frame_rate; i++) {
        float time =
            (float)(i % 3 ? random_between(source, 0, clip->duration) : i / 3.0 / clip->frame_rate);
        kiln_pose_sample(asset, 0, time, &pose);
        kiln_pose_resolve(asset, &pose);
        kiln_posed_positions(asset, asset->instances.items, &pose, posed);
        arena *scratch = arena_begin(work->memory);
        const vec3 *wanted = reference_points(scratch, model, clip, time);
        kiln_bounds reached = bounds;
        for (uint32_t v = 0; v < count; v++) {
            worst = fmax(worst, vec3_distance(wanted[points[v]], widen(posed[v])));
            reached = kiln_bounds_include(reached, posed[v]);
        }
        assert_memory_equal(&reached, &bounds, sizeof bounds);
        arena_end(scratch);
    }
    return worst / kiln_distance(asset->model.items->bounds.min, asset->model.items->bounds.max);
}

TEST(random_skeletons_stay_within_the_error) {
    static const double percents[] = {0.05, 0.05, 0.5, 0.02};
    for (uint32_t seed = 0; seed < 24; seed++) {
        rng source = {seed};
        scene model = make_skinned_bar(work, &source, 1 + seed, 1 + seed % 8);
        add_random_clip(work, &source, &model, "wild");
        model_options options = default_model_options();
        options.clip_error = percents[seed % COUNT_OF(percents)];
        const kiln_asset *asset = cook_test_scene(work, &model, &options);
        double percent = 100 * measure_max_error(work, asset, &model, &source);
        if (!(percent <= options.clip_error && percent > options.clip_error / 20))
            fail_msg("seed %u: %g%% of an allowed %g%%", seed, percent, options.clip_error);
    }
    assert_int_equal(work->diagnostics.count, 0);
}

// Each joint then has its errors measured at the keys of its own chain, and not at all keys.
TEST(a_wide_skeleton_with_no_shared_times_stays_within_the_error) {
    enum { JOINTS = 60, KEYS = 20 };
    rng source = {4};
    scene model = make_skinned_bar(work, &source, JOINTS, 1);
    scene_clip clip = {.name = "ripple", .duration = 2, .frame_rate = 30};
    for (uint32_t node = 1; node <= JOINTS; node++) {
        scene_node *joint = &model.nodes.items[node];
        if (node > 1) joint->parent = node % 3 == 2 ? 1 : node - 1;
        scene_track track = {.kind = KILN_TRACK_ROTATION, .target = node};
        for (int key = 0; key < KEYS; key++) {
            transform value = joint->rest;
            value.rotation =
                quat_from_axis(widen(random_direction(&source)), random_between(&source, 0, 0.3));
            double time = (key + random_between(&source, 0, 0.9)) * clip.duration / KEYS;
            PUSH(work->memory, track.keys, key_from(time, track.kind, value));
        }
        PUSH(work->memory, clip.tracks, track);
    }
    PUSH(work->memory, model.clips, clip);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    assert_true((double)asset->key_times.count > 10 * clip.duration * clip.frame_rate);
    assert_true(measure_max_error(work, asset, &model, &source) <= 5e-4);
    assert_int_equal(work->diagnostics.count, 0);
}

// Checks that a model's first clip compresses to a tenth of its raw size, within the default error.
static void check_tenfold(job *work, const char *path) {
    model_options options = default_model_options();
    options.no_textures = true;
    scene model = load_sources(work, (string_list){&path, 1, 1}, &options, NULL);
    model.clips.count = 1;
    const kiln_asset *asset = cook_test_scene(work, &model, &options);
    size_t stored = sizeof(kiln_clip) + asset->tracks.count * sizeof(kiln_track) +
                    asset->key_times.count * sizeof(float) + asset->key_data.count;
    size_t frames = (size_t)(model.clips.items->duration * model.clips.items->frame_rate + 1.5),
           joints = model.nodes.count - 1;
    assert_true(10 * stored <= frames * joints * 10 * sizeof(float));
    assert_near((double)asset->clips.items->packed_size, (double)stored, KILN_KEY_DATA_SLACK);
    assert_true(measure_max_error(work, asset, &model, &(rng){1}) <= 5e-4);
}

TEST(our_own_clip_shrinks_tenfold) {
    check_tenfold(work, PROJECT_FOLDER "/assets_src/warden/warden.md5mesh");
}

TEST(bob_shrinks_tenfold) {
    const char *path = corpus_path(work, "md5/Bob.md5mesh");
    if (!path) skip();
    check_tenfold(work, path);
}

TEST(steps_stay_steps_and_straight_runs_lose_their_keys) {
    rng source = {1};
    scene model = make_skinned_bar(work, &source, 2, 1);
    scene_clip clip = {.name = "jump", .duration = 2, .frame_rate = 30};
    scene_track *tracks = clip_add_node_tracks(work, &clip, 1);
    for (int frame = 0; frame <= 61; frame++) {
        transform value = model.nodes.items[1].rest;
        double time = (frame - (frame > 30)) / 30.0;
        value.translation.x = time + (frame > 30 ? 5 : 0);
        node_tracks_push(work, tracks, time, value);
    }
    PUSH(work->memory, model.clips, clip);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    assert_int_equal(asset->tracks.count, 1);
    assert_int_equal(asset->tracks.items->key_count, 4);
    kiln_pose pose = make_pose(work, asset);
    const float times[] = {nextafterf(1, 0), 1, -3, NAN, 7, INFINITY},
                wanted[] = {1, 6, 0, 0, 7, 7};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        kiln_pose_sample(asset, 0, times[i], &pose);
        assert_near(pose.local[1].translation.x, wanted[i], 1e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_skeletons_stay_within_the_error),
        cmocka_unit_test(a_wide_skeleton_with_no_shared_times_stays_within_the_error),
        cmocka_unit_test(our_own_clip_shrinks_tenfold),
        cmocka_unit_test(bob_shrinks_tenfold),
        cmocka_unit_test(steps_stay_steps_and_straight_runs_lose_their_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
