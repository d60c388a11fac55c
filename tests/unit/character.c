// Tests the character controller on scripted walks. It must not penetrate the scene after any step.
#include "tests/support/models.h"

static const float STEP = 1.0f / 60;

static void *allocate_from_job(void *work, size_t size) {
    return arena_alloc(((job *)work)->memory, size, 1);
}

// Creates a collision world of the given triangles and a floor at y = 0.
static kiln_world *make_world(job *work, soup triangles) {
    soup_box(work, &triangles, kiln_v3(-40, -1, -40), kiln_v3(40, 0, 40));
    kiln_world *world = kiln_world_create(
        &(kiln_world_options){.capacity = 4, .allocator = {allocate_from_job, NULL, work}}, NULL);
    kiln_world_add(world, &(kiln_body_options){.asset = cook_soup(work, triangles, NULL)}, NULL);
    return world;
}

// Moves the character at a velocity, and checks after each step that it overlaps nothing. Returns
// how many of the steps ended in the air.
static int walk(const kiln_world *world, kiln_character *character, kiln_vec3 velocity,
                float seconds) {
    int airborne = 0;
    for (int i = 0; i < (int)(seconds / STEP + 0.5f); i++) {
        kiln_character_move(world, character, velocity, 0, STEP);
        kiln_capsule capsule = kiln_character_capsule(character);
        assert_int_equal(kiln_world_overlap_capsule(world, &capsule, character->filter, NULL, 0),
                         0);
        airborne += !character->on_ground;
    }
    return airborne;
}

static kiln_character spawn_on_ground(const kiln_world *world, kiln_vec3 at) {
    kiln_character character = kiln_character_make(at);
    walk(world, &character, kiln_v3(0, 0, 0), 0.5f);
    assert_true(character.on_ground);
    return character;
}

TEST(climbs_and_descends_stairs_without_leaving_the_ground) {
    soup triangles = {0};
    for (int i = 0; i < 8; i++)
        soup_box(work, &triangles, kiln_v3(1 + 0.3f * (float)i, 0, -2),
                 kiln_v3(20, 0.2f * (float)(i + 1), 2));
    const kiln_world *world = make_world(work, triangles);
    for (int speed = 1; speed <= 6; speed++) {
        kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
        assert_int_equal(walk(world, &character, kiln_v3((float)speed, 0, 0), 6 / (float)speed), 0);
        assert_near(character.position.y, 1.6, 0.02);
        assert_near(character.position.x, 6, 0.3);
        assert_int_equal(walk(world, &character, kiln_v3((float)-speed, 0, 0), 6 / (float)speed),
                         0);
        assert_near(character.position.y, 0, 0.02);
    }
}

TEST(a_ledge_stops_it_only_above_the_step_height) {
    static const float heights[] = {0.05f, 0.3f, 0.34f, 0.38f, 0.5f, 0.69f};
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        soup triangles = {0};
        soup_box(work, &triangles, kiln_v3(1, 0, -9), kiln_v3(9, heights[i], 9));
        const kiln_world *world = make_world(work, triangles);
        kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
        walk(world, &character, kiln_v3(2, 0, 0), 2);
        assert_near(character.position.y, heights[i] < character.step_height ? heights[i] : 0,
                    0.02);
        assert_near(character.position.x, heights[i] < character.step_height ? 4 : 0.65, 0.1);
    }
}

static kiln_world *make_ramp(job *work, float degrees) {
    soup triangles = {0};
    float top = 10 * tanf(degrees * 3.14159265f / 180);
    soup_quad(work, &triangles, kiln_v3(1, 0, -9), kiln_v3(1, 0, 9), kiln_v3(11, top, 9),
              kiln_v3(11, top, -9));
    return make_world(work, triangles);
}

TEST(walks_up_a_gentle_slope_and_stands_still_on_it) {
    const kiln_world *world = make_ramp(work, 40);
    kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
    assert_int_equal(walk(world, &character, kiln_v3(3, 0, 0), 2), 0);
    assert_near(character.position.x, 6, 0.05);
    kiln_vec3 stopped = character.position;
    walk(world, &character, kiln_v3(0, 0, 0), 2);
    assert_near(kiln_distance(character.position, stopped), 0, 1e-3);
    assert_int_equal(walk(world, &character, kiln_v3(-6, 0, 0), 1.5f), 0);
}

TEST(a_steep_slope_cannot_be_climbed_or_stood_on) {
    const kiln_world *world = make_ramp(work, 52);
    kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
    walk(world, &character, kiln_v3(3, 0, 1), 3);
    assert_true(character.position.y < 0.05f);
    assert_near(character.position.z, 3, 0.05);
    character = kiln_character_make(kiln_v3(5, 7, 0));
    walk(world, &character, kiln_v3(0, 0, 0), 4);
    assert_true(character.on_ground && character.position.y < 0.05f);
}

TEST(slides_along_a_wall_into_a_corner_and_rests_there) {
    soup triangles = {0};
    soup_quad(work, &triangles, kiln_v3(-9, 0, 1), kiln_v3(6, 0, 1), kiln_v3(6, 3, 1),
              kiln_v3(-9, 3, 1));
    soup_quad(work, &triangles, kiln_v3(6, 0, 1), kiln_v3(0, 0, -5), kiln_v3(0, 3, -5),
              kiln_v3(6, 3, 1));
    const kiln_world *world = make_world(work, triangles);
    kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
    walk(world, &character, kiln_v3(2, 0, 2), 1);
    assert_near(character.position.x, 2, 0.02);
    assert_near(character.position.z, 0.64, 0.01);
    walk(world, &character, kiln_v3(4, 0, 1), 2);
    kiln_vec3 cornered = character.position;
    assert_near(cornered.x, 6 - 0.36 / tan(3.14159265 / 8), 0.03);
    walk(world, &character, kiln_v3(4, 0, 1), 1);
    assert_near(kiln_distance(character.position, cornered), 0, 2e-3);
}

TEST(no_speed_passes_a_thin_wall) {
    soup triangles = {0};
    soup_quad(work, &triangles, kiln_v3(3, 0, -39), kiln_v3(3, 0, 39), kiln_v3(3, 4, 39),
              kiln_v3(3, 4, -39));
    const kiln_world *world = make_world(work, triangles);
    for (int power = 1; power <= 5; power++) {
        kiln_character character = spawn_on_ground(world, kiln_v3(0, 0.1f, 0));
        walk(world, &character, kiln_v3(powf(10, (float)power), 0, 0), 1);
        assert_near(character.position.x, 2.64, 0.01);
    }
    kiln_character character = kiln_character_make(kiln_v3(0, 30, 0));
    character.velocity.y = -5000;
    walk(world, &character, kiln_v3(0, 0, 0), 0.1f);
    assert_near(character.position.y, 0, 0.02);
}

TEST(jumps_as_high_as_the_formula_says_or_to_the_ceiling) {
    soup triangles = {0};
    soup_box(work, &triangles, kiln_v3(5, 2.3f, -2), kiln_v3(9, 3, 2));
    const kiln_world *world = make_world(work, triangles);
    for (int under = 0; under < 2; under++) {
        kiln_character character = spawn_on_ground(world, kiln_v3(7 * (float)under, 0.1f, 0));
        kiln_character_move(world, &character, kiln_v3(0, 0, 0), 5, STEP);
        float peak = 0;
        for (int i = 0; i < 70; i++) {
            walk(world, &character, kiln_v3(0, 0, 0), STEP);
            peak = fmaxf(peak, character.position.y);
        }
        assert_near(peak, under ? 0.5 : 25 / (2 * 9.81), 0.02);
        assert_true(character.on_ground);
    }
}

TEST(rides_a_platform_that_rises_sinks_and_turns) {
    soup deck = {0};
    soup_box(work, &deck, kiln_v3(-3, -0.2f, -3), kiln_v3(3, 0, 3));
    kiln_world *world = make_world(work, (soup){0});
    kiln_transform placement = {{0, 4, 0}, {0, 0, 0, 1}, {1, 1, 1}};
    kiln_affine matrix = kiln_affine_from(placement);
    kiln_body platform = kiln_world_add(
        world, &(kiln_body_options){.asset = cook_soup(work, deck, NULL), .transform = &matrix},
        NULL);
    kiln_character character = spawn_on_ground(world, kiln_v3(2, 4.1f, 0));
    float turned = 0;
    for (int i = 1; i <= 240; i++) {
        float time = (float)i * STEP;
        placement.translation = kiln_v3(2 * time, 4 + 2 * sinf(3 * time), 0);
        placement.rotation = kiln_quat_from_axis(kiln_v3(0, 1, 0), time / 2);
        matrix = kiln_affine_from(placement);
        kiln_world_move(world, platform, &matrix);
        assert_int_equal(walk(world, &character, kiln_v3(0, 0, 0), STEP), 0);
        turned += character.ground_turn;
    }
    assert_near(kiln_distance(character.position, kiln_affine_point(&matrix, kiln_v3(2, 0, 0))), 0,
                0.02);
    assert_near(turned, 2, 1e-3);
}

TEST(a_random_walk_through_rubble_never_enters_it) {
    soup triangles = {0};
    rng source = {11};
    for (int i = 0; i < 80; i++) {
        kiln_vec3 at = random_point(&source, (kiln_bounds){{-6, 0, -6}, {6, 1.2f, 6}}), corners[3];
        for (int k = 0; k < 3; k++) corners[k] = kiln_add(at, random_direction(&source));
        soup_triangle(work, &triangles, corners[0], corners[1], corners[2]);
    }
    const kiln_world *world = make_world(work, triangles);
    kiln_character character = kiln_character_make(kiln_v3(0, 3, 0));
    float travelled = 0;
    for (int i = 0; i < 200; i++) {
        kiln_vec3 before = character.position,
                  wish = kiln_add_scaled(kiln_scale(random_direction(&source), 6),
                                         character.position, -0.5f);
        kiln_character_move(world, &character, wish, i % 3 ? 0 : 5, STEP);
        walk(world, &character, wish, 0.3f);
        assert_true(character.position.y >= 0);
        travelled += kiln_distance(before, character.position);
    }
    assert_true(travelled > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(climbs_and_descends_stairs_without_leaving_the_ground),
        cmocka_unit_test(a_ledge_stops_it_only_above_the_step_height),
        cmocka_unit_test(walks_up_a_gentle_slope_and_stands_still_on_it),
        cmocka_unit_test(a_steep_slope_cannot_be_climbed_or_stood_on),
        cmocka_unit_test(slides_along_a_wall_into_a_corner_and_rests_there),
        cmocka_unit_test(no_speed_passes_a_thin_wall),
        cmocka_unit_test(jumps_as_high_as_the_formula_says_or_to_the_ceiling),
        cmocka_unit_test(rides_a_platform_that_rises_sinks_and_turns),
        cmocka_unit_test(a_random_walk_through_rubble_never_enters_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
