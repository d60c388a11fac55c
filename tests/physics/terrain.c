// Rigid bodies on terrains.
#include "tests/support/terrains.h"

#include <kiln/physics.h>

static kiln_rigid_body_state simulate_body(kiln_physics *physics, kiln_rigid_body body, int steps) {
    for (int i = 0; i < steps; i++) kiln_physics_step(physics, 1.0f / 60);
    kiln_rigid_body_state state;
    assert_true(kiln_physics_get(physics, body, &state));
    return state;
}

static kiln_rigid_body_options terrain_options(const kiln_asset *asset) {
    return (kiln_rigid_body_options){
        .shape = KILN_COLLISION_MESH, .motion = KILN_STATIC, .asset = asset};
}

// The terrain is moved, turned and scaled, and is added both before the body and after it.
TEST(each_shape_lands_on_hills_and_stays_on_them) {
    soup triangles = {0};
    soup_box(work, &triangles, kiln_v3(-0.5f, -0.5f, -0.5f), kiln_v3(0.5f, 0.5f, 0.5f));
    const kiln_asset *crate = cook_soup(work, triangles, NULL);
    kiln_rigid_body_options ground =
        terrain_options(cook_relief(work, RELIEF_HILLS, 200, 200, (kiln_vec2){1.5f, 1.5f}));
    ground.scale = 0.5f;
    ground.state = (kiln_rigid_body_state){.position = {3, 1, -2},
                                           .rotation = kiln_quat_from_axis(kiln_v3(0, 1, 0), 0.7f)};
    kiln_affine to_world = kiln_affine_from(
        (kiln_transform){ground.state.position, ground.state.rotation, {0.5f, 0.5f, 0.5f}});
    kiln_collider collider = kiln_collider_make(ground.asset, &to_world);
    for (int n = 0; n < 16; n++) {
        kiln_rigid_body_options options = {
            .shape = (kiln_collision_shape)(n % 4),
            .half_size = {0.5f, 0.5f, 0.5f},
            .radius = 0.5f,
            .length = 0.2f,
            .asset = crate,
            .state = {.position = {(float)n * 1.3f - 10, 6.5f, (float)n * 0.4f}}};
        kiln_physics *physics = kiln_physics_create(NULL, NULL);
        if (n < 8) kiln_physics_add(physics, &ground, NULL);
        kiln_rigid_body body = kiln_physics_add(physics, &options, NULL);
        if (n >= 8) kiln_physics_add(physics, &ground, NULL);
        kiln_rigid_body_state state = simulate_body(physics, body, 360);
        kiln_hit hit;
        assert_true(kiln_closest_point(&collider, state.position, 1, &hit) && !hit.back_face);
        assert_near(hit.distance, 0.54, 0.07);
        if (options.shape == KILN_COLLISION_BOX || options.shape == KILN_COLLISION_HULLS)
            assert_true(state.asleep);
        kiln_physics_destroy(physics);
    }
}

TEST(a_ball_rolls_down_a_ramp_as_a_solid_sphere_should) {
    kiln_rigid_body_options ground =
        terrain_options(cook_relief(work, RELIEF_RAMP, 101, 21, (kiln_vec2){0.25f, 0.25f}));
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    kiln_physics_add(physics, &ground, NULL);
    kiln_vec3 normal = kiln_terrain_normal(ground.asset, 10, 0);
    kiln_vec3 start =
        kiln_add_scaled(kiln_v3(10, kiln_terrain_height(ground.asset, 10, 0), 0.1f), normal, 0.3f);
    kiln_rigid_body ball = kiln_physics_add(
        physics,
        &(kiln_rigid_body_options){
            .shape = KILN_COLLISION_SPHERE, .radius = 0.3f, .state = {.position = start}},
        NULL);
    assert_near(simulate_body(physics, ball, 120).velocity.x,
                2 * 9.81 * 5 / 7 * normal.x * normal.y, 0.15);
    kiln_physics_destroy(physics);
}

TEST(a_fast_ball_is_stopped_and_one_past_the_edge_falls) {
    kiln_rigid_body_options ground =
        terrain_options(cook_relief(work, RELIEF_CLIFF, 21, 21, (kiln_vec2){1, 1}));
    for (int beside = 0; beside < 2; beside++) {
        kiln_physics *physics = kiln_physics_create(NULL, NULL);
        kiln_physics_add(physics, &ground, NULL);
        kiln_rigid_body_state start = {.position = {beside ? 10.2f : 9, 0.4f, 0},
                                       .velocity = {0, -120, 0}};
        kiln_rigid_body ball =
            kiln_physics_add(physics,
                             &(kiln_rigid_body_options){
                                 .shape = KILN_COLLISION_SPHERE, .radius = 0.1f, .state = start},
                             NULL);
        float y = simulate_body(physics, ball, 180).position.y;
        assert_true(beside ? y < -50 : fabsf(y + 3.9f) < 0.01f);
        kiln_physics_destroy(physics);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_shape_lands_on_hills_and_stays_on_them),
        cmocka_unit_test(a_ball_rolls_down_a_ramp_as_a_solid_sphere_should),
        cmocka_unit_test(a_fast_ball_is_stopped_and_one_past_the_edge_falls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
