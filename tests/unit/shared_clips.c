// Binds clips that were cooked without a mesh, and compares them with their sources and with a
// model's own clips.
#include "pipeline/base/open_blob.h"
#include "pipeline/base/string.h"
#include "tests/support/poses.h"
#include "tests/support/scratch.h"

#include <string.h>

enum { JOINTS = 9 };

// The same seed gives the same skeleton, mesh and clip.
static scene make_animated_bar(job *work, uint32_t seed) {
    rng source = {seed};
    scene model = make_skinned_bar(work, &source, JOINTS, 4);
    add_random_clip(work, &source, &model, "wild");
    return model;
}

static const kiln_asset *cook_clips(job *work, scene model) {
    model_options options = default_model_options();
    options.clips_only = true;
    return cook_test_scene(work, &model, &options);
}

static const kiln_asset *cook_mesh_only(job *work, scene model) {
    model.clips.count = 0;
    return cook_test_scene(work, &model, NULL);
}

static kiln_asset *bind_one(const kiln_asset *model, const kiln_asset *shared) {
    kiln_error error;
    kiln_asset *bound = kiln_bind_clips(model, &shared, 1, NULL, &error);
    if (!bound) fail_msg("%s", error.message);
    return bound;
}

TEST(a_bound_clip_keeps_its_stated_error_and_bounds_on_any_mesh) {
    for (uint32_t seed = 0; seed < 12; seed++) {
        rng source = {seed};
        const kiln_asset *shared = cook_clips(work, make_animated_bar(work, seed));
        assert_int_equal(shared->meshes.count + shared->vertex_data.count, 0);
        scene model = make_animated_bar(work, seed);
        // Some meshes are far wider than the cooker assumed.
        float width = seed % 2 ? 40 : 1;
        for (uint32_t p = 0; p < model.meshes.items->point_count; p++)
            model.meshes.items->points[p].x *= width;
        kiln_asset *bound = bind_one(cook_mesh_only(work, model), shared);
        assert_ptr_equal(bound->clip_keys.items->data, shared->key_data.items);
        double error = measure_playback_error(work, &source, bound, 0, &model, model.clips.items);
        assert_near(error, 0, bound->clips.items->error);
        if (width > 1) assert_true(error > shared->clips.items->error);
        kiln_close(bound);
    }
}

static void assert_same_pose(const kiln_asset *asset, kiln_pose *a, kiln_pose *b) {
    kiln_pose_resolve(asset, a);
    kiln_pose_resolve(asset, b);
    for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v += 7)
        assert_near(kiln_distance(kiln_posed_vertex(asset, asset->instances.items, a, v).position,
                                  kiln_posed_vertex(asset, asset->instances.items, b, v).position),
                    0, 0.004);
}

// Plays the same script on either model: a crossfade with root motion and events, and two additive
// layers. Returns the number of footsteps.
static int play_script(job *work, const kiln_asset *asset, kiln_pose *pose, kiln_vec3 *travel) {
    kiln_pose scratch = make_pose(work, asset);
    kiln_crossfader fader = {0};
    kiln_crossfade_to(&fader, kiln_play(asset, kiln_find_clip(asset, "idle", NULL), KILN_LOOP, 1),
                      0);
    kiln_crossfade_to(
        &fader, kiln_play(asset, kiln_find_clip(asset, "run_forward", NULL), KILN_LOOP, 1), 3);
    int steps = 0;
    for (int frame = 0; frame < 90; frame++) {
        kiln_playback_step step = kiln_crossfader_advance(asset, &fader, 1 / 60.0f);
        *travel = kiln_add(*travel, step.displacement);
        for (const kiln_event *event; (event = kiln_next_event(asset, &step));)
            steps += strcmp(kiln_string(asset, event->name), "step") == 0;
    }
    kiln_crossfader_sample(asset, &fader, pose, &scratch);
    kiln_pose_add(asset, pose, (kiln_clip_weight){kiln_find_clip(asset, "pain", NULL), 0.2f, 1},
                  NULL);
    kiln_pose_add(asset, pose, (kiln_clip_weight){kiln_find_clip(asset, "aim", NULL), 0.1f, 0.5f},
                  NULL);
    return steps;
}

#define WARDEN PROJECT_FOLDER "/assets_src/warden/"
#define MOTION "root-motion=run_forward event=run_forward:step@5"

TEST(md5_clips_from_several_blobs_play_as_the_models_own_do) {
    const kiln_asset *own =
        cook_file(work, WARDEN "warden.md5mesh",
                  "no-textures no-lods no-collision no-shadow additive=pain " MOTION);
    kiln_asset bare = *own;
    bare.clips.count = bare.key_data.count = 0;
    const kiln_asset *blobs[] = {cook_file(work, WARDEN "idle.md5anim", NULL),
                                 cook_file(work, WARDEN "run_forward.md5anim", MOTION),
                                 cook_file(work, WARDEN "pain.md5anim", "additive=pain"),
                                 cook_file(work, WARDEN "aim.md5anim", NULL)};
    // Binding twice adds to the clips that are already bound.
    kiln_asset *first = bind_one(&bare, blobs[0]),
               *bound = kiln_bind_clips(first, blobs + 1, 3, NULL, NULL);
    assert_int_equal(bound->clips.count, 4);
    kiln_pose want = make_pose(work, own), got = make_pose(work, own);
    kiln_vec3 wanted_travel = {0}, travel = {0};
    assert_int_equal(play_script(work, own, &want, &wanted_travel), 3);
    assert_int_equal(play_script(work, bound, &got, &travel), 3);
    assert_true(travel.z > 1);
    assert_near(kiln_distance(travel, wanted_travel), 0, 1e-3);
    assert_same_pose(own, &got, &want);

    // This mesh is within the skin radii, so the error is as small as a model's own.
    kiln_bounds rest = own->model.items->bounds;
    assert_near(bound->clips.items[1].error, 0, 0.0005 * kiln_distance(rest.min, rest.max));

    enum { CROWD = 16 };
    kiln_pose crowd[CROWD];
    float times[CROWD];
    for (int i = 0; i < CROWD; i++) crowd[i] = make_pose(work, own), times[i] = (float)i / 30;
    kiln_pose_crowd(bound, 1, times, crowd, CROWD,
                    ALLOC(work->memory, char, kiln_crowd_scratch_size(bound, CROWD)));
    for (int i = 0; i < CROWD; i++) {
        kiln_pose_sample(own, kiln_find_clip(own, "run_forward", NULL), times[i], &want);
        assert_same_pose(own, &crowd[i], &want);
    }
    kiln_close(bound);
    kiln_close(first);
}

// Puts a new node before all the others, with no parent.
static void prepend_node(job *work, scene *model, const char *name) {
    scene_add_node(work, model, name, KILN_NONE, TRANSFORM_IDENTITY);
    scene_node added = LAST(model->nodes), *nodes = model->nodes.items;
    memmove(nodes + 1, nodes, (model->nodes.count - 1) * sizeof *nodes);
    nodes[0] = added;
    EACH(scene_node, node, model->nodes) {
        node->parent += node->parent != KILN_NONE;
    }
    EACH(scene_track, track, model->clips.items->tracks) {
        track->target += track->kind != KILN_TRACK_MORPH;
    }
}

TEST(joints_match_across_namespaces_orders_and_extra_roots) {
    scene clips = make_animated_bar(work, 1), model = make_animated_bar(work, 1);
    prepend_node(work, &clips, "Armature");
    clips.nodes.items[2].parent = 0;
    EACH(scene_node, node, clips.nodes) {
        node->name = string_format(work->memory, "mixamorig1:%s", node->name);
    }
    // The model's own clip comes first.
    kiln_asset *bound = bind_one(cook_test_scene(work, &model, NULL), cook_clips(work, clips));
    for (uint32_t clip = 0; clip < 2; clip++)
        assert_near(measure_playback_error(work, &(rng){1}, bound, clip, &model, model.clips.items),
                    0, 0.002);
    kiln_close(bound);
}

static void assert_refused(job *work, const kiln_asset *shared, scene model, bool skip_missing,
                           const char *message) {
    kiln_error error = {0};
    assert_null(kiln_bind_clips(cook_mesh_only(work, model), &shared, 1,
                                &(kiln_bind_options){.skip_missing = skip_missing}, &error));
    assert_int_equal(error.code, KILN_ERROR_MISMATCH);
    if (!strstr(error.message, message)) fail_msg("%s", error.message);
}

TEST(another_skeleton_or_rest_pose_is_refused) {
    const kiln_asset *shared = cook_clips(work, make_animated_bar(work, 2));
    scene model = make_animated_bar(work, 2);
    model.nodes.items[3].rest.translation.y *= 1.1;
    assert_refused(work, shared, model, false,
                   "the offsets of \"joint2\" from its parent are 0.0222 m");
    model = make_animated_bar(work, 2);
    transform *rest = &model.nodes.items[3].rest;
    rest->rotation = quat_multiply(rest->rotation, quat_from_axis((vec3){0, 1, 0}, M_PI / 2));
    assert_refused(work, shared, model, false,
                   "rest poses differ: \"joint2\" is rotated by 90 degrees");
    model = make_animated_bar(work, 2);
    model.nodes.items[1].rest.scale = (vec3){0.01, 0.01, 0.01};
    assert_refused(work, shared, model, false, "\"joint0\" has another scale");
    model = make_animated_bar(work, 2);
    model.nodes.items[1].parent = 0;
    model.nodes.items[0].rest.scale = (vec3){100, 100, 100};
    assert_refused(work, shared, model, false, "differ above \"joint0\"");
    model = make_animated_bar(work, 2);
    model.nodes.items[4].parent = KILN_NONE;
    assert_refused(work, shared, model, false, "differ above \"joint3\"");
    model = make_animated_bar(work, 2);
    model.nodes.items[1].name = "hips";
    assert_refused(work, shared, model, true, "lacks the joint \"joint0\"");
    model = make_animated_bar(work, 2);
    model.morphs.items->name = "smile";
    assert_refused(work, shared, model, false, "lacks the morph \"bulge\"");
}

TEST(a_missing_leaf_is_skipped_only_on_request) {
    const kiln_asset *shared = cook_clips(work, make_animated_bar(work, 2));
    scene model = make_animated_bar(work, 2);
    LAST(model.nodes).name = "other";
    assert_refused(work, shared, model, false, "lacks the joint \"joint8\"");
    model = make_animated_bar(work, 2);
    LAST(model.nodes).name = "other";
    kiln_asset *bound = kiln_bind_clips(cook_mesh_only(work, model), &shared, 1,
                                        &(kiln_bind_options){.skip_missing = true}, NULL);
    scene_clip *clip = model.clips.items;
    while (LAST(clip->tracks).target == JOINTS) clip->tracks.count--;
    assert_near(measure_playback_error(work, &(rng){1}, bound, 0, &model, clip), 0, 0.002);
    kiln_close(bound);
}

TEST(wrong_arguments_are_errors) {
    scene model = make_animated_bar(work, 3);
    const kiln_asset *whole = cook_test_scene(work, &model, NULL), *none = NULL;
    kiln_error error;
    assert_null(kiln_bind_clips(whole, &whole, 1, NULL, &error));
    assert_non_null(strstr(error.message, "--clips-only"));
    assert_null(kiln_bind_clips(whole, &none, 1, NULL, &error));
    assert_null(kiln_bind_clips(NULL, NULL, 0, NULL, &error));
    assert_int_equal(error.code, KILN_ERROR_ARGUMENT);
    size_t allocations = 0;
    kiln_asset *same = kiln_bind_clips(
        whole, NULL, 0, &(kiln_bind_options){.allocator = counting_allocator(&allocations)}, NULL);
    assert_int_equal(same->clips.count, 1);
    assert_int_equal(allocations, 2);
    kiln_close(same);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bound_clip_keeps_its_stated_error_and_bounds_on_any_mesh),
        cmocka_unit_test(md5_clips_from_several_blobs_play_as_the_models_own_do),
        cmocka_unit_test(joints_match_across_namespaces_orders_and_extra_roots),
        cmocka_unit_test(another_skeleton_or_rest_pose_is_refused),
        cmocka_unit_test(a_missing_leaf_is_skipped_only_on_request),
        cmocka_unit_test(wrong_arguments_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
