// Rigid bodies against the formulas of mechanics.
#include "tests/support/models.h"

#include <kiln/physics.h>

static void simulate(kiln_physics *physics, float seconds) {
    for (int i = 0; i < (int)(seconds * 60 + 0.5f); i++) kiln_physics_step(physics, 1.0f / 60);
}

static kiln_rigid_body add_body(kiln_physics *physics, kiln_rigid_body_options options) {
    kiln_error error;
    kiln_rigid_body body = kiln_physics_add(physics, &options, &error);
    if (!body.generation) fail_msg("%s", error.message);
    return body;
}

static kiln_rigid_body_state state_of(const kiln_physics *physics, kiln_rigid_body body) {
    kiln_rigid_body_state state;
    assert_true(kiln_physics_get(physics, body, &state));
    return state;
}

static void add_floor(kiln_physics *physics) {
    add_body(physics, (kiln_rigid_body_options){.motion = KILN_STATIC,
                                                .half_size = {50, 1, 50},
                                                .state = {.position = {0, -1, 0}}});
}

static void add_mesh_floor(job *work, kiln_physics *physics) {
    soup triangles = {0};
    for (int i = 0; i < 64; i++) {
        float x = (float)(i % 8) - 4.3f, z = floorf((float)i / 8) - 4.2f;
        soup_quad(work, &triangles, kiln_v3(x, 0, z), kiln_v3(x, 0, z + 1),
                  kiln_v3(x + 1, 0, z + 1), kiln_v3(x + 1, 0, z));
    }
    add_body(physics, (kiln_rigid_body_options){.shape = KILN_COLLISION_MESH,
                                                .motion = KILN_STATIC,
                                                .asset = cook_soup(work, triangles, NULL),
                                                .scale = 2});
}

// The stack is made of boxes, of hulls, or of both alternately. Each stands on a box and then on a
// mesh.
TEST(a_stack_of_crates_comes_to_rest) {
    enum { CRATES = 5 };
    soup triangles = {0};
    soup_box(work, &triangles, kiln_v3(-0.5f, 0, -0.5f), kiln_v3(0.5f, 1, 0.5f));
    const kiln_asset *crate = cook_soup(work, triangles, NULL);
    for (int kind = 0; kind < 6; kind++) {
        kiln_physics *physics = kiln_physics_create(NULL, NULL);
        (kind < 3 ? add_floor(physics) : add_mesh_floor(work, physics));
        kiln_rigid_body crates[CRATES];
        kiln_vec3 places[CRATES];
        for (int i = 0; i < CRATES; i++) {
            bool is_hull = kind % 3 == 2 ? i % 2 : kind % 3;
            places[i] =
                kiln_v3(0.04f * (float)(i % 2), (float)i + (is_hull ? 0 : 0.5f), 0.02f * (float)i);
            kiln_rigid_body_state start = {
                .position = kiln_add(places[i], kiln_v3(0, 0.02f * (float)(i + 1), 0)),
                .rotation = kiln_quat_from_axis(kiln_v3(0, 1, 0), 0.2f * (float)i)};
            crates[i] =
                add_body(physics, (kiln_rigid_body_options){.shape = is_hull ? KILN_COLLISION_HULLS
                                                                             : KILN_COLLISION_BOX,
                                                            .half_size = {0.5f, 0.5f, 0.5f},
                                                            .asset = crate,
                                                            .state = start});
        }
        simulate(physics, 5);
        for (int i = 0; i < CRATES; i++) {
            kiln_rigid_body_state state = state_of(physics, crates[i]);
            if (!state.asleep || kiln_distance(state.position, places[i]) > 0.03f)
                fail_msg("crate %d of stack %d is %g m off, and %s", i, kind,
                         kiln_distance(state.position, places[i]),
                         state.asleep ? "asleep" : "awake");
        }
        kiln_physics_remove(physics, crates[0]);
        simulate(physics, 3);
        assert_near(state_of(physics, crates[CRATES - 1]).position.y, places[CRATES - 1].y - 1,
                    0.05);
        kiln_physics_destroy(physics);
    }
}

TEST(a_ball_falls_and_bounces_by_its_restitution) {
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    add_floor(physics);
    kiln_rigid_body ball =
        add_body(physics, (kiln_rigid_body_options){.shape = KILN_COLLISION_SPHERE,
                                                    .radius = 0.5f,
                                                    .restitution = 0.7f,
                                                    .state = {.position = {0, 5.5f, 0}}});
    simulate(physics, 0.5f);
    assert_near(state_of(physics, ball).position.y, 5.5 - 9.81 / 8, 0.03);
    simulate(physics, 0.7f);
    float peak = 0;
    for (int i = 0; i < 60; i++) {
        simulate(physics, 1.0f / 60);
        peak = fmaxf(peak, state_of(physics, ball).position.y - 0.5f);
    }
    assert_near(peak, 5 * 0.7 * 0.7, 0.15);
    kiln_physics_destroy(physics);
}

TEST(friction_stops_a_sliding_box_and_a_capsule_lies_down) {
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    add_floor(physics);
    kiln_rigid_body box = add_body(
        physics,
        (kiln_rigid_body_options){.half_size = {1, 0.2f, 1},
                                  .friction = 0.15f,
                                  .state = {.position = {0, 0.2f, 0}, .velocity = {6, 0, 0}}});
    kiln_rigid_body_state leaning = {.position = {0, 1.3f, 9},
                                     .rotation = kiln_quat_from_axis(kiln_v3(0, 0, 1), 0.3f)};
    kiln_rigid_body capsule = add_body(
        physics,
        (kiln_rigid_body_options){
            .shape = KILN_COLLISION_CAPSULE, .radius = 0.25f, .length = 2, .state = leaning});
    simulate(physics, 4);
    assert_near(state_of(physics, box).position.x, 36 / (2 * sqrt(0.15 * 0.6) * 9.81), 0.15);
    assert_near(state_of(physics, capsule).position.y, 0.25, 0.01);
    assert_near(kiln_quat_rotate(state_of(physics, capsule).rotation, kiln_v3(0, 1, 0)).y, 0, 0.01);
    kiln_physics_destroy(physics);
}

TEST(forces_and_impulses_follow_newton) {
    kiln_physics *physics =
        kiln_physics_create(&(kiln_physics_options){.gravity = &(kiln_vec3){0, 0, 0}}, NULL);
    kiln_rigid_body ball = add_body(
        physics,
        (kiln_rigid_body_options){
            .shape = KILN_COLLISION_SPHERE, .radius = 1, .mass = 5, .state = {.asleep = true}});
    kiln_physics_force(physics, ball, kiln_v3(10, 0, 0), NULL);
    kiln_physics_step(physics, 0.25f);
    kiln_physics_step(physics, 0.25f);
    assert_near(state_of(physics, ball).velocity.x, 0.5, 1e-4);
    kiln_vec3 rim = kiln_add(state_of(physics, ball).position, kiln_v3(0, 1, 0));
    kiln_physics_impulse(physics, ball, kiln_v3(0, 0, 4), &rim);
    assert_near(state_of(physics, ball).velocity.z, 0.8, 1e-4);
    assert_near(state_of(physics, ball).angular_velocity.x, 4 / (0.4 * 5), 1e-4);
    kiln_physics_torque(physics, ball, kiln_v3(-40, 0, 0));
    kiln_physics_step(physics, 0.1f);
    assert_near(state_of(physics, ball).angular_velocity.x, 0, 0.03);
    assert_false(kiln_physics_force(physics, ball, kiln_v3(NAN, 0, 0), NULL));
    kiln_physics_destroy(physics);
}

typedef struct contact_log {
    kiln_contact contacts[16];
    int count;
} contact_log;

static void log_contact(void *context, const kiln_contact *contact) {
    contact_log *events = context;
    assert_true(events->count < 16);
    events->contacts[events->count++] = *contact;
}

TEST(a_ball_passes_a_trigger_and_another_layer_and_lands) {
    contact_log events = {0};
    kiln_physics *physics = kiln_physics_create(
        &(kiln_physics_options){.on_contact = log_contact, .context = &events}, NULL);
    add_floor(physics);
    add_body(physics, (kiln_rigid_body_options){.motion = KILN_STATIC,
                                                .half_size = {1, 0.2f, 1},
                                                .is_trigger = true,
                                                .state = {.position = {0, 4, 0}}});
    add_body(physics, (kiln_rigid_body_options){.motion = KILN_STATIC,
                                                .half_size = {1, 0.2f, 1},
                                                .layers = 2,
                                                .state = {.position = {0, 2, 0}}});
    kiln_rigid_body ball =
        add_body(physics, (kiln_rigid_body_options){.shape = KILN_COLLISION_SPHERE,
                                                    .radius = 0.25f,
                                                    .mask = 1,
                                                    .state = {.position = {0, 5.25f, 0}}});
    simulate(physics, 4);
    assert_true(state_of(physics, ball).asleep);
    assert_int_equal(events.count, 3);
    assert_true(events.contacts[0].is_trigger && events.contacts[0].began &&
                events.contacts[1].is_trigger && !events.contacts[1].began);
    assert_true(events.contacts[2].began && !events.contacts[2].is_trigger);
    assert_near(events.contacts[2].speed, sqrt(2 * 9.81 * 5), 0.2);
    assert_near(events.contacts[2].normal.y, -1, 1e-6);
    kiln_physics_remove(physics, ball);
    simulate(physics, 0.1f);
    assert_true(events.count == 4 && !events.contacts[3].began);
    assert_false(kiln_physics_remove(physics, ball));
    kiln_physics_destroy(physics);
}

TEST(a_kinematic_lift_wakes_and_carries_a_crate) {
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    kiln_rigid_body lift = add_body(
        physics, (kiln_rigid_body_options){.motion = KILN_KINEMATIC, .half_size = {2, 0.5f, 2}});
    kiln_rigid_body crate =
        add_body(physics, (kiln_rigid_body_options){.half_size = {0.5f, 0.5f, 0.5f},
                                                    .state = {.position = {0, 1, 0}}});
    simulate(physics, 2);
    assert_true(state_of(physics, crate).asleep);
    kiln_physics_set(physics, lift, &(kiln_rigid_body_state){.velocity = {0, 1, 0}});
    simulate(physics, 2);
    assert_near(state_of(physics, crate).position.y, 3, 0.01);
    kiln_physics_destroy(physics);
}

TEST(invalid_bodies_are_rejected) {
    kiln_physics *physics = kiln_physics_create(NULL, NULL);
    const kiln_rigid_body_options bad[] = {
        {.shape = KILN_COLLISION_BOX},
        {.shape = KILN_COLLISION_SPHERE, .radius = -1},
        {.shape = KILN_COLLISION_HULLS},
        {.shape = KILN_COLLISION_MESH},
        {.half_size = {1, 1, 1}, .state = {.position = {NAN, 0, 0}}}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        kiln_error error;
        assert_int_equal(kiln_physics_add(physics, &bad[i], &error).generation, 0);
        assert_int_equal(error.code, KILN_ERROR_ARGUMENT);
    }
    kiln_physics_destroy(physics);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stack_of_crates_comes_to_rest),
        cmocka_unit_test(a_ball_falls_and_bounces_by_its_restitution),
        cmocka_unit_test(friction_stops_a_sliding_box_and_a_capsule_lies_down),
        cmocka_unit_test(forces_and_impulses_follow_newton),
        cmocka_unit_test(a_ball_passes_a_trigger_and_another_layer_and_lands),
        cmocka_unit_test(a_kinematic_lift_wakes_and_carries_a_crate),
        cmocka_unit_test(invalid_bodies_are_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
