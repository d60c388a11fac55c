// Rigid bodies against meshes: resting, sliding, and never passing through.
#include "tests/support/models.h"

#include <kiln/physics.h>

// Cooks a floor 80 m square in the plane y = 0, with `squares` quads along each side.
static const kiln_asset *cook_floor(job *work, int squares, bool faces_down) {
    soup triangles = {0};
    float side = 80.0f / (float)squares;
    for (int row = 0; row < squares; row++)
        for (int column = 0; column < squares; column++) {
            float x = side * (float)column - 40, z = side * (float)row - 40;
            const kiln_vec3 others[2] = {{x, 0, z + side}, {x + side, 0, z}};
            soup_quad(work, &triangles, kiln_v3(x, 0, z), others[faces_down],
                      kiln_v3(x + side, 0, z + side), others[!faces_down]);
        }
    return cook_soup(work, triangles, NULL);
}

static const kiln_asset *cook_box(job *work, kiln_vec3 half) {
    soup triangles = {0};
    soup_box(work, &triangles, kiln_scale(half, -1), half);
    return cook_soup(work, triangles, NULL);
}

// Returns a body's state after a number of 1/60 s steps against a static mesh.
static kiln_rigid_body_state simulate_body(const kiln_asset *ground_model,
                                           kiln_rigid_body_options options, int steps) {
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    kiln_physics_add(physics,
                     &(kiln_rigid_body_options){.shape = KILN_COLLISION_MESH,
                                                .motion = KILN_STATIC,
                                                .asset = ground_model},
                     NULL);
    kiln_rigid_body body = kiln_physics_add(physics, &options, NULL);
    for (int i = 0; i < steps; i++) kiln_physics_step(physics, 1.0f / 60);
    kiln_rigid_body_state state;
    assert_true(kiln_physics_get(physics, body, &state));
    kiln_physics_destroy(physics);
    return state;
}

TEST(dropped_cubes_sleep_on_either_side_of_a_floor) {
    rng source = {7};
    const kiln_asset *crate = cook_box(work, kiln_v3(0.5f, 0.5f, 0.5f)),
                     *floors[] = {cook_floor(work, 1, false), cook_floor(work, 1, true),
                                  cook_floor(work, 200, false)};
    for (int n = 0; n < 96; n++) {
        kiln_rigid_body_state start = {.position = {(float)(n % 5), 0.9f + (float)n / 12, 0}};
        if (n % 4 > 1) start.rotation = random_rotation(&source);
        kiln_rigid_body_state end = simulate_body(
            floors[n % 3],
            (kiln_rigid_body_options){.shape = n % 2 ? KILN_COLLISION_HULLS : KILN_COLLISION_BOX,
                                      .half_size = {0.5f, 0.5f, 0.5f},
                                      .asset = crate,
                                      .state = start},
            480);
        if (!end.asleep || fabsf(end.position.y - 0.5f) > 0.003f)
            fail_msg("cube %d is at %g, and %s", n, end.position.y,
                     end.asleep ? "asleep" : "awake");
    }
}

TEST(a_hull_slides_and_a_ball_rolls_over_seams) {
    const kiln_asset *ground_model = cook_floor(work, 100, false);
    kiln_rigid_body_options options = {
        .shape = KILN_COLLISION_HULLS,
        .asset = cook_box(work, kiln_v3(0.5f, 0.5f, 0.5f)),
        .radius = 0.5f,
        .friction = 0.15f,
        .state = {.position = {0, 0.5f, 0.1f}, .velocity = {6, 0, 0}}};
    kiln_rigid_body_state end = simulate_body(ground_model, options, 240);
    assert_near(end.position.x, 36 / (2 * sqrt(0.15 * 0.6) * 9.81), 0.15);
    assert_near(end.position.z, 0.1, 0.1);
    options.shape = KILN_COLLISION_SPHERE;
    for (int steps = 60; steps < 90; steps += 3) {
        end = simulate_body(ground_model, options, steps);
        assert_near(end.position.y, 0.5, 0.002);
        assert_near(end.velocity.y, 0, 0.01);
    }
}

TEST(a_plank_stays_on_a_ledge_only_while_its_middle_does) {
    const kiln_asset *ledge = cook_box(work, kiln_v3(2, 2, 2));
    kiln_rigid_body_options plank = {.shape = KILN_COLLISION_HULLS,
                                     .asset = cook_box(work, kiln_v3(1, 0.1f, 0.3f)),
                                     .state = {.position = {1.9f, 2.2f, 0}}};
    kiln_rigid_body_state end = simulate_body(ledge, plank, 240);
    assert_true(end.asleep);
    assert_near(kiln_distance(end.position, kiln_v3(1.9f, 2.1f, 0)), 0, 0.01);
    plank.state.position.x = 2.1f;
    end = simulate_body(ledge, plank, 240);
    assert_true(end.position.y < -2 && end.position.x > 2.1f);
}

TEST(a_capsule_lies_on_the_back_of_a_floor) {
    kiln_rigid_body_state start = {.position = {0, 2, 0},
                                   .rotation = kiln_quat_from_axis(kiln_v3(0, 0, 1), 0.3f)};
    kiln_rigid_body_state end = simulate_body(
        cook_floor(work, 1, true),
        (kiln_rigid_body_options){
            .shape = KILN_COLLISION_CAPSULE, .radius = 0.25f, .length = 2, .state = start},
        360);
    assert_true(end.asleep);
    assert_near(end.position.y, 0.25, 0.003);
}

// The room's faces point outward, so this is against their backs.
TEST(nothing_small_and_fast_leaves_a_closed_room) {
    rng source = {11};
    const kiln_asset *room = cook_box(work, kiln_v3(2, 2, 2)),
                     *chip = cook_box(work, kiln_v3(0.1f, 0.01f, 0.05f));
    for (int n = 0; n < 400; n++) {
        kiln_rigid_body_options options = {
            .shape = (kiln_collision_shape)(n % 4),
            .half_size = {0.025f, 0.025f, 0.025f},
            .radius = 0.025f,
            .length = 0.3f,
            .asset = chip,
            .restitution = n % 3 ? 0 : 0.9f,
            .state = {.rotation = random_rotation(&source),
                      .velocity = kiln_scale(random_direction(&source), 20 + (float)n)}};
        kiln_vec3 end = simulate_body(room, options, 90).position;
        if (!(fmaxf(fabsf(end.x), fmaxf(fabsf(end.y), fabsf(end.z))) < 2))
            fail_msg("body %d got out, to %g %g %g", n, end.x, end.y, end.z);
    }
}

TEST(a_fast_ball_bounces_and_skims_without_being_held_back) {
    const kiln_asset *ground_model = cook_floor(work, 1, false);
    kiln_rigid_body_options ball = {.shape = KILN_COLLISION_SPHERE,
                                    .radius = 0.025f,
                                    .restitution = 0.5f,
                                    .friction = -1,
                                    .state = {.position = {0, 1, 0}, .velocity = {0, -50, 0}}};
    assert_near(simulate_body(ground_model, ball, 3).velocity.y, 25, 0.5);
    ball.state = (kiln_rigid_body_state){.position = {-30, 0.025f, 0}, .velocity = {50, 0, 0}};
    assert_near(simulate_body(ground_model, ball, 60).position.x, 20, 0.01);
}

static void count_begin_events(void *count, const kiln_contact *contact) {
    *(int *)count += contact->began;
}

TEST(a_mesh_that_is_a_trigger_or_on_another_layer_stops_nothing) {
    const kiln_asset *sheet = cook_floor(work, 1, false);
    int beginnings = 0;
    kiln_physics *physics = kiln_physics_create(
        &(kiln_physics_options){.on_contact = count_begin_events, .context = &beginnings}, NULL);
    kiln_rigid_body_options mesh = {
        .shape = KILN_COLLISION_MESH, .motion = KILN_STATIC, .asset = sheet, .layers = 2};
    kiln_physics_add(physics, &mesh, NULL);
    mesh.layers = 1, mesh.is_trigger = true;
    kiln_physics_add(physics, &mesh, NULL);
    kiln_rigid_body ball = kiln_physics_add(
        physics,
        &(kiln_rigid_body_options){.shape = KILN_COLLISION_SPHERE,
                                   .radius = 0.5f,
                                   .mask = 1,
                                   .state = {.position = {0, 2, 0}, .velocity = {0, -80, 0}}},
        NULL);
    kiln_physics_add(
        physics,
        &(kiln_rigid_body_options){.shape = KILN_COLLISION_MESH,
                                   .motion = KILN_KINEMATIC,
                                   .asset = cook_box(work, kiln_v3(1, 1, 1)),
                                   .state = {.position = {9, 2, 0}, .velocity = {0, -8, 0}}},
        NULL);
    kiln_physics_step(physics, 0.25f);
    kiln_rigid_body_state state;
    kiln_physics_get(physics, ball, &state);
    assert_near(state.position.y, 2 - 20 - 9.81 / 32, 0.02);
    assert_int_equal(beginnings, 2);
    kiln_physics_destroy(physics);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dropped_cubes_sleep_on_either_side_of_a_floor),
        cmocka_unit_test(a_hull_slides_and_a_ball_rolls_over_seams),
        cmocka_unit_test(a_plank_stays_on_a_ledge_only_while_its_middle_does),
        cmocka_unit_test(a_capsule_lies_on_the_back_of_a_floor),
        cmocka_unit_test(nothing_small_and_fast_leaves_a_closed_room),
        cmocka_unit_test(a_fast_ball_bounces_and_skims_without_being_held_back),
        cmocka_unit_test(a_mesh_that_is_a_trigger_or_on_another_layer_stops_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
