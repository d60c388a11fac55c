// Checks foot IK and sync groups on the sample character.
#include "pipeline/base/open_blob.h"
#include "tests/support/models.h"

#include <string.h>

typedef struct walker {
    const kiln_asset *asset;
    kiln_pose pose, animated;
    kiln_foot_ik feet;
    kiln_world *world;
    kiln_body ground;
} walker;

static const kiln_asset *cook_warden(job *work) {
    return cook_file(
        work, PROJECT_FOLDER "/assets_src/warden/warden.md5mesh",
        "no-textures no-lods no-collision no-shadow no-tangents root-motion=run_forward "
        "event=run_forward:step@5 event=walk:step@16");
}

static walker make_walker(job *work, soup ground) {
    walker w = {.asset = cook_warden(work), .world = kiln_world_create(NULL, NULL)};
    w.pose = make_pose(work, w.asset);
    w.animated = make_pose(work, w.asset);
    w.feet = (kiln_foot_ik){.pelvis = kiln_find_node(w.asset, "pelvis", NULL),
                            .leg_count = 2,
                            .max_step = 0.5f,
                            .max_tilt = 0.7f};
    const kiln_vec3 forward = {0, 0, 1};
    assert_true(
        kiln_limb_init(w.asset, "hip.l", "knee.l", "foot.l", forward, &w.feet.legs[0], NULL));
    assert_true(
        kiln_limb_init(w.asset, "hip.r", "knee.r", "foot.r", forward, &w.feet.legs[1], NULL));
    w.ground =
        kiln_world_add(w.world, &(kiln_body_options){.asset = cook_soup(work, ground, NULL)}, NULL);
    return w;
}

// Samples a clip into both poses, and applies foot IK to the first.
static void place_feet(walker *w, const char *clip, float time, const kiln_affine *to_world) {
    uint32_t index = kiln_find_clip(w->asset, clip, NULL);
    kiln_pose_sample(w->asset, index, time, &w->animated);
    kiln_pose_sample(w->asset, index, time, &w->pose);
    kiln_foot_ik_update(w->asset, &w->pose, &w->feet, w->world, to_world, 1 / 60.0f);
    kiln_foot_ik_apply(w->asset, &w->pose, &w->feet, 1);
    kiln_pose_resolve(w->asset, &w->pose);
    kiln_pose_resolve(w->asset, &w->animated);
}

static kiln_vec3 get_movement(const walker *w, uint32_t node) {
    return kiln_subtract(kiln_affine_column(&w->pose.model[node], 3),
                         kiln_affine_column(&w->animated.model[node], 3));
}

static kiln_affine at(float x, float y, float z) {
    return kiln_affine_from((kiln_transform){{x, y, z}, {0, 0, 0, 1}, {1, 1, 1}});
}

// A point of a foot that is at some height in the animation must be that far from the slope.
TEST(soles_lie_on_a_slope_at_any_scale_and_mirrored) {
    soup slope = {0};
    soup_quad(work, &slope, kiln_v3(-40, -16, 0), kiln_v3(0, 8, 40), kiln_v3(40, 16, 0),
              kiln_v3(0, -8, -40));
    const kiln_vec3 normal = kiln_normalize(kiln_v3(-0.4f, 1, -0.2f));
    walker w = make_walker(work, slope);
    w.feet.smoothing_seconds = 0.1f;
    w.feet.toe = kiln_v3(0, 0, 0.2f);
    rng source = {1};
    for (int i = 0; i < 40; i++) {
        float size = (float)random_between(&source, 0.5, 2),
              x = (float)random_between(&source, -9, 9);
        kiln_affine to_world =
            kiln_affine_from((kiln_transform){{x, 0.4f * x, 0},
                                              kiln_quat_from_axis(kiln_v3(0, 1, 0), x),
                                              {i % 2 ? size : -size, size, size}});
        for (int frame = 0; frame < 90; frame++) place_feet(&w, "walk", (float)i / 40, &to_world);
        for (int leg = 0; leg < 2; leg++) {
            uint32_t foot = w.feet.legs[leg].end;
            kiln_vec3 point = kiln_scale(random_direction(&source), 0.2f),
                      placed = kiln_affine_point(&to_world,
                                                 kiln_affine_point(&w.pose.model[foot], point)),
                      movement = get_movement(&w, foot);
            assert_near(kiln_dot(placed, normal),
                        size * kiln_affine_point(&w.animated.model[foot], point).y, 1e-4);
            assert_near(hypotf(movement.x, movement.z), 0, 1e-5);
        }
    }
    kiln_world_destroy(w.world);
}

// A floor, with a step 0.25 m high where x is positive and a drop where z is over 5.
static soup make_step(job *work) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(-5, -1, -5), kiln_v3(0, 0, 5));
    soup_box(work, &s, kiln_v3(0, -1, -5), kiln_v3(5, 0.25f, 5));
    return s;
}

TEST(the_pelvis_drops_to_the_lower_foot) {
    walker w = make_walker(work, make_step(work));
    kiln_affine astride = at(0, 0.25f, 0);
    place_feet(&w, "idle", 0, &astride);
    assert_near(get_movement(&w, w.feet.pelvis).y, -0.25, 1e-5);
    assert_near(kiln_length(get_movement(&w, w.feet.legs[0].end)), 0, 1e-5);
    assert_near(get_movement(&w, w.feet.legs[1].end).y, -0.25, 1e-5);
    assert_true(get_movement(&w, w.feet.legs[0].middle).z > 0.1f);

    // Over the drop, and with the ground filtered out, nothing moves.
    kiln_affine beyond = at(0, 0.25f, 6);
    place_feet(&w, "idle", 0, &beyond);
    assert_near(kiln_length(get_movement(&w, w.feet.legs[1].end)), 0, 1e-5);
    w.feet.filter.ignored = w.ground;
    place_feet(&w, "idle", 0, &astride);
    assert_near(kiln_length(get_movement(&w, w.feet.legs[1].end)), 0, 1e-5);

    // A toe over the step lifts the whole foot.
    w.feet.filter = (kiln_filter){0};
    w.feet.toe = kiln_v3(0.5f, 0, 0);
    place_feet(&w, "idle", 0, &astride);
    assert_near(get_movement(&w, w.feet.pelvis).y, 0, 1e-5);
    kiln_world_destroy(w.world);
}

TEST(edges_are_smoothed_but_moving_ground_is_followed_exactly) {
    walker w = make_walker(work, make_step(work));
    w.feet.smoothing_seconds = 0.1f;
    kiln_affine below = at(-1, 0, 0), above = at(1, 0.25f, 0);
    place_feet(&w, "idle", 0, &below);
    for (int frame = 1; frame < 120; frame++) {
        place_feet(&w, "idle", 0, &above);
        assert_near(get_movement(&w, w.feet.pelvis).y, -0.25 * exp(-frame / 6.0), 1e-5);
    }
    for (int frame = 1; frame < 20; frame++) {
        // The ground rises, and the model walks along it.
        kiln_affine lift = at(0, 0.05f * (float)frame, 0),
                    rider = at(1, 0.2f + lift.m[1][3], 0.1f * (float)frame);
        kiln_world_move(w.world, w.ground, &lift);
        place_feet(&w, "idle", 0, &rider);
        assert_near(get_movement(&w, w.feet.legs[0].end).y, 0.05, 1e-5);
    }
    // Invalid input leaves the pose and the contacts as they are.
    kiln_foot_ik before = w.feet;
    kiln_foot_ik_update(w.asset, &w.pose, &w.feet, w.world, &(kiln_affine){0}, 1);
    kiln_foot_ik_update(w.asset, &w.pose, &w.feet, w.world, &below, NAN);
    assert_memory_equal(before.contacts, w.feet.contacts, sizeof before.contacts);
    w.feet.pelvis = KILN_NONE;
    place_feet(&w, "idle", 0, &below);
    assert_near(kiln_length(get_movement(&w, w.feet.legs[0].end)), 0, 0);
    kiln_world_destroy(w.world);
}

TEST(a_sync_group_keeps_its_clips_in_phase) {
    const kiln_asset *asset = cook_warden(work);
    uint32_t walk = kiln_find_clip(asset, "walk", NULL),
             run = kiln_find_clip(asset, "run_forward", NULL);
    const double walk_seconds = 32 / 30.0, run_seconds = 20 / 30.0, run_stride = 3.6 * run_seconds;
    kiln_sync_group group = {.clips = {{walk, 0, kiln_event_phase(asset, walk, "step")},
                                       {run, 0, kiln_event_phase(asset, run, "step")}},
                             .count = 2};
    kiln_pose got = make_pose(work, asset), want = make_pose(work, asset),
              scratch = make_pose(work, asset);
    rng source = {2};
    double phase = 0, travel = 0, wanted_travel = 0;
    int steps = 0;
    for (int frame = 0; frame < 3000; frame++) {
        // At first it only runs, and steps land exactly on frames.
        float amount = frame < 200 ? 1 : (float)random_between(&source, 0, 1),
              seconds = frame < 200 ? 1 / 60.0f
                                    : (float)random_between(&source, 0, frame % 50 ? 0.05 : 3);
        group.clips[0].weight = 3 * (1 - amount);
        group.clips[1].weight = 3 * amount;
        kiln_playback_step step = kiln_sync_group_advance(asset, &group, seconds);
        double cycles = seconds / (walk_seconds + amount * (run_seconds - walk_seconds));
        phase += cycles;
        wanted_travel += amount * cycles * run_stride;
        travel += step.displacement.z;
        while (kiln_next_event(asset, &step)) steps++;
        assert_near(group.phase, phase, 1e-4);
        if (fabs(phase - round(phase)) > 1e-3) assert_int_equal(steps, 1 + (int)phase);

        const kiln_clip_weight clips[] = {
            {walk, (float)(fmod(group.phase + 0.5, 1) * walk_seconds), 1 - amount},
            {run, (float)(fmod(group.phase + 0.25, 1) * run_seconds), amount}};
        kiln_pose_mix(asset, clips, 2, &want, &scratch);
        kiln_sync_group_sample(asset, &group, &got, &scratch);
        for (size_t i = 0; i < asset->nodes.count; i++)
            assert_near(fabsf(kiln_quat_dot(got.local[i].rotation, want.local[i].rotation)), 1,
                        1e-6);
    }
    assert_near(travel / wanted_travel, 1, 0.005);

    kiln_playback_step back = kiln_sync_group_advance(asset, &group, -0.1f);
    assert_true(back.displacement.z < 0);
    phase = group.phase;
    kiln_sync_group_advance(asset, &group, NAN);
    group.clips[0] = (kiln_synced_clip){KILN_NONE, 1, NAN};
    group.clips[1].weight = -1;
    kiln_playback_step still = kiln_sync_group_advance(asset, &group, 1);
    assert_null(kiln_next_event(asset, &still));
    assert_near(group.phase, phase, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(soles_lie_on_a_slope_at_any_scale_and_mirrored),
        cmocka_unit_test(the_pelvis_drops_to_the_lower_foot),
        cmocka_unit_test(edges_are_smoothed_but_moving_ground_is_followed_exactly),
        cmocka_unit_test(a_sync_group_keeps_its_clips_in_phase),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
