// Checks two-bone IK and look-at against formulas and brute force.
#include "pipeline/base/open_blob.h"
#include "tests/support/poses.h"

#include <string.h>

enum { BASE, HIP, TWIST, KNEE, ANKLE, NODES };

// A straight leg that hangs from the origin, with a thigh of 0.5 m and a shin of 0.4 m.
static const kiln_asset *make_leg(job *work) {
    static const char names[] = "\0base\0hip\0twist\0knee\0ankle";
    static const float drops[NODES] = {0, 0, 0.2f, 0.3f, 0.4f};
    kiln_node *nodes = ALLOC(work->memory, kiln_node, NODES);
    for (uint32_t i = 0, name = 1; i < NODES; i++, name += (uint32_t)strlen(names + name) + 1) {
        nodes[i] = (kiln_node){.name = name, .parent = i - 1, .rest = kiln_transform_identity()};
        nodes[i].rest.translation.y = -drops[i];
    }
    kiln_asset leg = {.strings = {names, sizeof names}, .nodes = {nodes, NODES}};
    return COPY(work->memory, &leg, 1);
}

static kiln_limb get_limb(const kiln_asset *leg) {
    kiln_limb limb;
    assert_true(kiln_limb_init(leg, "hip", "knee", "ankle", kiln_v3(0, 0, 1), &limb, NULL));
    return limb;
}

static kiln_vec3 position_of(const kiln_asset *leg, kiln_pose *pose, uint32_t node) {
    kiln_pose_resolve(leg, pose);
    return kiln_affine_column(&pose->model[node], 3);
}

TEST(the_knee_is_where_the_law_of_cosines_puts_it) {
    const kiln_asset *leg = make_leg(work);
    const kiln_limb limb = get_limb(leg);
    kiln_pose pose = make_pose(work, leg);
    rng source = {1};
    for (int i = 0; i < 2000; i++) {
        // It starts straight, fully folded, or at random. Some targets are too near or too far.
        kiln_pose_rest(leg, &pose);
        if (i % 4 == 1) pose.local[KNEE].rotation = (kiln_quat){1, 0, 0, 0};
        if (i % 4 > 1) pose.local[KNEE].rotation = random_rotation(&source);
        if (i % 8 > 3) pose.local[HIP].rotation = random_rotation(&source);
        kiln_vec3 direction = i % 5 ? random_direction(&source) : kiln_v3(0, i % 2 ? 1 : -1, 0),
                  pole = random_direction(&source);
        double distance = random_between(&source, 0.02, 1.1), span = fmin(fmax(distance, 0.1), 0.9);
        kiln_two_bone_ik(leg, &pose, &limb, kiln_scale(direction, (float)distance), &pole, 1);
        assert_near(
            kiln_distance(position_of(leg, &pose, ANKLE), kiln_scale(direction, (float)span)), 0,
            1e-5);
        double along = (span * span + 0.25 - 0.16) / (2 * span);
        kiln_vec3 side =
                      kiln_normalize(kiln_add_scaled(pole, direction, -kiln_dot(pole, direction))),
                  knee = kiln_add_scaled(kiln_scale(direction, (float)along), side,
                                         (float)sqrt(fmax(0.25 - along * along, 0)));
        assert_near(kiln_distance(position_of(leg, &pose, KNEE), knee), 0, 2e-4);
    }
}

// The target is where the ankle is in another pose, so it can be reached.
TEST(scaled_and_mirrored_limbs_reach_their_targets) {
    const kiln_asset *leg = make_leg(work);
    const kiln_limb limb = get_limb(leg);
    kiln_pose pose = make_pose(work, leg);
    rng source = {2};
    for (int i = 0; i < 2000; i++) {
        kiln_pose_rest(leg, &pose);
        // Otherwise the longest span is at some bend, which is found only approximately.
        bool is_uniform = i % 3 == 0;
        for (uint32_t node = BASE; node <= KNEE; node++) {
            kiln_vec3 scale =
                random_point(&source, (kiln_bounds){{0.7f, 0.7f, 0.7f}, {1.4f, 1.4f, 1.4f}});
            if (is_uniform && node != BASE) scale = kiln_v3(scale.x, scale.x, scale.x);
            if (random_below(&source, 3) == 0) scale.x = -scale.x;
            pose.local[node].scale = kiln_scale(scale, node == BASE && i % 2 ? 0.01f : 1);
        }
        pose.local[BASE].rotation = random_rotation(&source);
        pose.local[HIP].rotation = random_rotation(&source);
        pose.local[KNEE].rotation =
            kiln_quat_from_axis(kiln_v3(1, 0, 0), (float)random_between(&source, 0.3, 2.6));
        kiln_vec3 target = position_of(leg, &pose, ANKLE), pole = random_direction(&source);
        pose.local[HIP].rotation = random_rotation(&source);
        pose.local[KNEE].rotation =
            kiln_quat_from_axis(kiln_v3(1, 0, 0), (float)random_between(&source, 0, 2));
        kiln_two_bone_ik(leg, &pose, &limb, target, &pole, 1);
        assert_near(kiln_distance(position_of(leg, &pose, ANKLE), target) / kiln_length(target), 0,
                    is_uniform ? 1e-5 : 1e-3);
        kiln_vec3 wanted = kiln_normalize(kiln_cross(target, pole)),
                  plane = kiln_normalize(kiln_cross(target, position_of(leg, &pose, KNEE)));
        assert_near(kiln_dot(plane, wanted), 1, 1e-4);
    }
}

TEST(without_a_pole_a_straight_leg_bends_forwards_and_a_bent_one_keeps_its_pose) {
    const kiln_asset *leg = make_leg(work);
    const kiln_limb limb = get_limb(leg);
    kiln_pose pose = make_pose(work, leg);
    const kiln_vec3 target = {0, -0.3f, 0}, in_line = {0, -5, 0};
    for (int i = 0; i < 3; i++) {
        // The last starts bent slightly backwards.
        kiln_pose_rest(leg, &pose);
        pose.local[KNEE].rotation = kiln_quat_from_axis(kiln_v3(1, 0, 0), i == 2 ? -0.03f : 0);
        kiln_two_bone_ik(leg, &pose, &limb, target, i == 1 ? &in_line : NULL, 1);
        assert_near(kiln_distance(position_of(leg, &pose, KNEE), kiln_v3(0, -0.3f, 0.4f)), 0, 1e-5);
        assert_near(pose.model[HIP].m[0][0], 1, 1e-5);
    }
    pose.local[HIP].rotation = random_rotation(&(rng){3});
    kiln_vec3 knee = position_of(leg, &pose, KNEE);
    kiln_two_bone_ik(leg, &pose, &limb, position_of(leg, &pose, ANKLE), NULL, 1);
    assert_near(kiln_distance(position_of(leg, &pose, KNEE), knee), 0, 1e-5);

    // Half the weight gives half the knee's angle.
    kiln_pose_rest(leg, &pose);
    kiln_two_bone_ik(leg, &pose, &limb, kiln_v3(0, -hypotf(0.5f, 0.4f), 0), NULL, 0.5f);
    assert_near(2 * acosf(fabsf(pose.local[KNEE].rotation.w)), M_PI / 4, 1e-5);
}

static void assert_at_rest(const kiln_pose *pose) {
    for (uint32_t i = 0; i < NODES; i++) assert_near(pose->local[i].rotation.w, 1, 0);
}

TEST(invalid_input_changes_nothing) {
    const kiln_asset *leg = make_leg(work);
    kiln_limb limb = get_limb(leg), wrong;
    kiln_pose pose = make_pose(work, leg);
    kiln_error error;
    const kiln_vec3 target = {0.3f, 0, 0}, not_finite = {NAN, 0, INFINITY};
    assert_false(kiln_limb_init(leg, "hip", "ankle", "knee", target, &wrong, &error));
    assert_non_null(strstr(error.message, "not a limb"));
    kiln_two_bone_ik(leg, &pose, &wrong, target, NULL, 1);
    assert_false(kiln_limb_init(leg, "hip", "kne", "ankle", target, &wrong, &error));
    assert_int_equal(error.code, KILN_ERROR_NOT_FOUND);
    kiln_two_bone_ik(leg, &pose, &wrong, target, NULL, 1);
    kiln_two_bone_ik(leg, &pose, &limb, not_finite, NULL, 1);
    kiln_two_bone_ik(leg, &pose, &limb, target, &not_finite, 1);
    kiln_two_bone_ik(leg, &pose, &limb, target, NULL, NAN);
    kiln_look_at look_at;
    assert_false(kiln_look_at_init(leg, "head", target, &look_at, NULL));
    kiln_look_at_apply(leg, &pose, &look_at, target, 1);
    assert_false(kiln_look_at_init(leg, "hip", kiln_v3(0, 0, 0), &look_at, NULL));
    kiln_look_at_apply(leg, &pose, &look_at, target, 1);
    assert_true(kiln_look_at_init(leg, "hip", kiln_v3(0, 0, 1), &look_at, NULL));
    kiln_look_at_apply(leg, &pose, &look_at, not_finite, 1);
    kiln_look_at_apply(leg, &pose, &look_at, kiln_v3(0, 0, 0), 1);
    for (uint32_t node = BASE; node <= KNEE; node++) {
        pose.local[node].scale = kiln_v3(0, 0, 0);
        kiln_two_bone_ik(leg, &pose, &limb, target, NULL, 1);
        pose.local[node].scale = kiln_v3(1, 1, 1);
        assert_at_rest(&pose);
    }
    // A target at the hip folds the leg.
    kiln_two_bone_ik(leg, &pose, &limb, kiln_v3(0, 0, 0), &target, 1);
    assert_near(kiln_length(position_of(leg, &pose, ANKLE)), 0.1, 1e-6);
}

static kiln_vec3 get_forward(const kiln_asset *leg, kiln_pose *pose, uint32_t node) {
    kiln_pose_resolve(leg, pose);
    return kiln_normalize(kiln_affine_column(&pose->model[node], 2));
}

TEST(look_at_faces_its_target_under_any_scale) {
    const kiln_asset *leg = make_leg(work);
    kiln_pose pose = make_pose(work, leg);
    kiln_look_at look_at;
    assert_true(kiln_look_at_init(leg, "ankle", kiln_v3(0, 0, 1), &look_at, NULL));
    look_at.max_angle = 4;
    rng source = {4};
    for (uint32_t i = 0; i < 1000; i++) {
        kiln_pose_rest(leg, &pose);
        pose.local[i % NODES].scale.x = -1;
        jitter_pose(&source, leg, 0.4f, &pose);
        look_at.joint_count = i % 12;
        kiln_vec3 target = kiln_scale(random_direction(&source), 3);
        kiln_look_at_apply(leg, &pose, &look_at, target, 1);
        kiln_vec3 wanted = kiln_normalize(kiln_subtract(target, position_of(leg, &pose, ANKLE)));
        assert_near(kiln_distance(get_forward(leg, &pose, ANKLE), wanted), 0, 1e-5);
    }
}

TEST(look_at_shares_limits_and_weights_the_angle_without_roll) {
    const kiln_asset *leg = make_leg(work);
    kiln_pose pose = make_pose(work, leg);
    kiln_look_at look_at;
    assert_true(kiln_look_at_init(leg, "ankle", kiln_v3(0, 0, 1), &look_at, NULL));
    look_at.joint_count = 3;
    look_at.max_angle = 1.2f;
    static const float cases[][3] = {{0.9f, 1, 0.9f}, {-2.5f, 1, -1.2f}, {0.9f, 0.5f, 0.45f}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kiln_pose_rest(leg, &pose);
        kiln_look_at_apply(leg, &pose, &look_at,
                           kiln_v3(sinf(cases[i][0]), -0.9f, cosf(cases[i][0])), cases[i][1]);
        for (uint32_t node = HIP; node <= ANKLE; node++) {
            kiln_vec3 forward = get_forward(leg, &pose, node);
            assert_near(atan2f(forward.x, forward.z), cases[i][2] * (float)(node - HIP) / 3, 1e-5);
        }
    }
    kiln_pose_rest(leg, &pose);
    kiln_look_at_apply(leg, &pose, &look_at, kiln_v3(2, 1, 2), 1);
    assert_true(get_forward(leg, &pose, ANKLE).y > 0.5f);
    assert_near(pose.model[ANKLE].m[1][0], 0, 1e-5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_knee_is_where_the_law_of_cosines_puts_it),
        cmocka_unit_test(scaled_and_mirrored_limbs_reach_their_targets),
        cmocka_unit_test(
            without_a_pole_a_straight_leg_bends_forwards_and_a_bent_one_keeps_its_pose),
        cmocka_unit_test(invalid_input_changes_nothing),
        cmocka_unit_test(look_at_faces_its_target_under_any_scale),
        cmocka_unit_test(look_at_shares_limits_and_weights_the_angle_without_roll),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
