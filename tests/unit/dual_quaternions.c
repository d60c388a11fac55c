// Checks dual-quaternion skinning on the CPU against formulas, and clips against their sources.
#include "pipeline/base/open_blob.h"
#include "pipeline/scene/track.h"
#include "tests/support/poses.h"

static const kiln_asset *cook_elbow(job *work) {
    scene model = make_elbow(work, 0.3f);
    use_dual_quaternions(work, NULL, &model);
    // The tests derive a vertex's weights from its position, which fitting a LOD would change.
    model_options options = default_model_options();
    options.no_lods = true;
    return cook_test_scene(work, &model, &options);
}

static kiln_vec3 *get_positions(job *work, const kiln_asset *asset, kiln_pose *pose) {
    kiln_vec3 *positions = ALLOC(work->memory, kiln_vec3, asset->meshes.items->vertex_count);
    kiln_pose_resolve(asset, pose);
    kiln_posed_positions(asset, asset->instances.items, pose, positions);
    return positions;
}

// Blending the identity with a screw motion gives a screw motion about the same axis. Scale is
// interpolated linearly, and applies first.
TEST(a_twist_is_a_screw_motion_after_the_blended_scale) {
    const kiln_asset *asset = cook_elbow(work);
    kiln_pose pose = make_pose(work, asset);
    const double angle = 2.9;
    const vec3 shift = {0.4, 0, 0}, scale = {0.5, 1, 2};
    // The motion is a rotation about a vertical line through this point.
    const vec3 centre = {shift.x / 2, 0, -shift.x / 2 / tan(angle / 2)};
    pose.local[2] = (kiln_transform){
        {(float)shift.x, 1, 0}, kiln_quat_from_axis(kiln_v3(0, 1, 0), (float)angle), narrow(scale)};
    const kiln_vec3 *posed = get_positions(work, asset, &pose);
    for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++) {
        vec3 p = widen(kiln_mesh_vertex(asset, asset->meshes.items, v).position);
        double w = fmin(fmax(0.5 + 2 * p.y, 0), 1),
               turn = 2 * atan2(w * sin(angle / 2), 1 - w + w * cos(angle / 2));
        p = vec3_subtract(vec3_lerp(p, vec3_multiply(p, scale), w), centre);
        vec3 want = vec3_add(centre, quat_rotate(quat_from_axis((vec3){0, 1, 0}, turn), p));
        assert_near(vec3_distance(want, widen(posed[v])), 0, 3e-4);
        kiln_vec3 single = kiln_posed_vertex(asset, asset->instances.items, &pose, v).position;
        assert_memory_equal(&single, &posed[v], sizeof single);
    }
}

TEST(moving_scaling_or_mirroring_the_root_transforms_the_result) {
    rng source = {3};
    scene model = make_skinned_bar(work, &source, 90, 8);
    use_dual_quaternions(work, &source, &model);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    kiln_pose pose = make_pose(work, asset);
    jitter_pose(&source, asset, 0.2f, &pose);
    pose.local[1] = kiln_transform_identity();
    const kiln_vec3 *plain = get_positions(work, asset, &pose);
    const kiln_vec3 scales[] = {{100, 100, 100}, {0.01f, 0.01f, 0.01f}, {-1, 1, 1}, {2, 2, -2}};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        pose.local[1] = (kiln_transform){kiln_scale(random_direction(&source), scales[i].y),
                                         random_rotation(&source), scales[i]};
        const kiln_vec3 *moved = get_positions(work, asset, &pose);
        for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++)
            assert_near(kiln_distance(kiln_affine_point(&pose.model[1], plain[v]), moved[v]), 0,
                        2e-5 * scales[i].y);
    }
}

TEST(the_rotation_of_a_matrix_is_its_polar_factor) {
    rng source = {4};
    for (int i = 0; i < 2000; i++) {
        // A rotation times a symmetric matrix, which may have one axis of zero or be negated.
        kiln_quat rotation = random_rotation(&source), axes = random_rotation(&source);
        kiln_vec3 scale = random_point(&source, (kiln_bounds){{0.01f, 0.1f, 0.1f}, {9, 9, 9}});
        if (i % 4 == 0) scale.x = 0;
        scale = kiln_scale(scale, (i % 4 == 1 ? -1.0f : 1.0f) * powf(10, (float)(i % 7 - 3)));
        kiln_affine outer = kiln_affine_from(
                        (kiln_transform){{1, 2, 3}, kiln_quat_multiply(rotation, axes), scale}),
                    inner = kiln_affine_from(
                        (kiln_transform){.rotation = kiln_quat_inverse(axes), .scale = {1, 1, 1}}),
                    matrix = kiln_affine_multiply(&outer, &inner);
        assert_near(fabsf(kiln_quat_dot(kiln_skin_rotation(&matrix), rotation)), 1, 1e-6);
    }
    assert_near(kiln_skin_rotation(&(kiln_affine){0}).w, 1, 0);
}

TEST(a_joint_scaled_to_nothing_collapses_its_vertices) {
    const kiln_asset *asset = cook_elbow(work);
    kiln_pose pose = make_pose(work, asset);
    pose.local[2].scale = kiln_v3(0, 0, 0);
    const kiln_vec3 *posed = get_positions(work, asset, &pose);
    for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++) {
        kiln_vec3 p = kiln_mesh_vertex(asset, asset->meshes.items, v).position;
        float kept = kiln_clamp(0.5f - 2 * p.y, 0, 1);
        assert_near(kiln_distance(posed[v], kiln_scale(p, kept)), 0, 1e-4);
    }
}

// Keeps the joints well under half a turn apart, where the blend would flip.
static void limit_rotations(scene *model, double fraction) {
    EACH(scene_track, track, model->clips.items->tracks) {
        if (track->kind != KILN_TRACK_ROTATION) continue;
        scene_key rest = key_from(0, track->kind, TRANSFORM_IDENTITY);
        EACH(scene_key, key, track->keys) {
            rest.time = key->time;
            *key = key_interpolate(&rest, key, track->kind, fraction);
            key->time = rest.time;
        }
    }
}

TEST(clips_keep_their_error_and_bounds) {
    for (uint32_t seed = 0; seed < 8; seed++) {
        rng source = {seed};
        scene model = make_skinned_bar(work, &source, 3 + seed, 2 + seed % 7);
        use_dual_quaternions(work, &source, &model);
        const scene_clip *clip = add_random_clip(work, &source, &model, "wild");
        limit_rotations(&model, 0.6);
        const kiln_asset *asset = cook_test_scene(work, &model, NULL);
        kiln_bounds rest = asset->model.items->bounds;
        assert_near(measure_playback_error(work, &source, asset, 0, &model, clip), 0,
                    0.0005 * kiln_distance(rest.min, rest.max));
    }
    assert_int_equal(work->diagnostics.count, 0);
}

// The upper joint is far to one side as it twists, so the middle of the bar leaves both joints'
// boxes, and an error in the twist moves it much further than it moves either end.
TEST(clips_account_for_a_bulge) {
    rng source = {9};
    scene model = make_elbow(work, 0.05f);
    use_dual_quaternions(work, NULL, &model);
    scene_clip clip = {.name = "twist", .duration = 2, .frame_rate = 30};
    scene_track *tracks = clip_add_node_tracks(work, &clip, 2);
    for (int frame = 0; frame <= 60; frame++)
        node_tracks_push(work, tracks, frame / 30.0,
                         (transform){{4, 1, 0},
                                     quat_from_axis((vec3){0, 1, 0}, 2.8 * sin(frame / 9.0)),
                                     {1, 1, 1}});
    PUSH(work->memory, model.clips, clip);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    assert_near(measure_playback_error(work, &source, asset, 0, &model, &clip), 0, 0.0005 * 2);
    assert_true(asset->clips.items->bounds.max.z > 1.5f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_twist_is_a_screw_motion_after_the_blended_scale),
        cmocka_unit_test(moving_scaling_or_mirroring_the_root_transforms_the_result),
        cmocka_unit_test(the_rotation_of_a_matrix_is_its_polar_factor),
        cmocka_unit_test(a_joint_scaled_to_nothing_collapses_its_vertices),
        cmocka_unit_test(clips_keep_their_error_and_bounds),
        cmocka_unit_test(clips_account_for_a_bulge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
