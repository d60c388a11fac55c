// Compares the broad phase with querying every body, while bodies are added, moved and removed.
#include "tests/support/models.h"

enum { BODIES = 120 };

typedef struct test_world {
    kiln_world *world;
    const kiln_asset *asset;
    kiln_body bodies[BODIES];
    kiln_collider colliders[BODIES];
    uint32_t layers[BODIES];
    rng source;
} test_world;

static const kiln_bounds WORLD_BOUNDS = {{-8, -8, -8}, {8, 8, 8}};

// Adds, removes or moves a random body, or changes its layers, and mirrors that in `colliders`.
static void change_random_body(test_world *test) {
    uint32_t i = random_below(&test->source, BODIES), action = random_below(&test->source, 8);
    kiln_transform placement = {.translation = random_point(&test->source, WORLD_BOUNDS),
                                .scale = {1, 2, 0.5f}};
    placement.rotation = random_rotation(&test->source);
    kiln_affine matrix = kiln_affine_from(placement);
    if (!test->colliders[i].asset) {
        test->layers[i] = 1 + random_below(&test->source, 7);
        test->bodies[i] = kiln_world_add(test->world,
                                         &(kiln_body_options){.asset = test->asset,
                                                              .transform = &matrix,
                                                              .layers = test->layers[i],
                                                              .user = &test->layers[i]},
                                         NULL);
        assert_ptr_equal(kiln_world_user(test->world, test->bodies[i]), &test->layers[i]);
    } else if (action == 0) {
        assert_true(kiln_world_remove(test->world, test->bodies[i]));
        assert_false(kiln_world_move(test->world, test->bodies[i], &matrix));
        test->colliders[i].asset = NULL;
        return;
    } else {
        if (action > 3) {
            matrix = test->colliders[i].to_world;
            matrix.m[0][3] += 0.2f;
        }
        assert_true(kiln_world_move(test->world, test->bodies[i], &matrix));
        if (action == 1)
            assert_true(kiln_world_set_layers(test->world, test->bodies[i], test->layers[i] = 4));
    }
    test->colliders[i] = kiln_collider_make(test->asset, &matrix);
}

static void compare_with_brute_force(test_world *test) {
    uint32_t ignored = random_below(&test->source, BODIES);
    kiln_filter filter = {random_below(&test->source, 8), test->bodies[ignored]};
    kiln_segment segment = {random_point(&test->source, WORLD_BOUNDS), {0, 0, 0}};
    segment.to = random_point(&test->source, WORLD_BOUNDS);
    kiln_capsule ball = kiln_sphere(segment.from, 0.8f);
    kiln_box box = {.centre = segment.to, .half_size = {2, 1, 1}};
    kiln_vec3 move = kiln_subtract(segment.to, segment.from);
    const kiln_collider *model = &test->colliders[ignored];

    float ray = 2, sweep = 2, nearest = INFINITY;
    size_t touching = 0, boxed = 0, crossed = 0;
    kiln_hit hit, hits[BODIES];
    for (uint32_t i = 0; i < BODIES; i++) {
        const kiln_collider *one = &test->colliders[i];
        if (i == ignored || (filter.mask && !(filter.mask & test->layers[i]))) continue;
        if (kiln_cast_segment(one, &segment, &hit)) ray = fminf(ray, hit.fraction);
        if (kiln_sweep(one, &ball, move, &hit)) sweep = fminf(sweep, hit.fraction);
        if (kiln_closest_point(one, ball.a, INFINITY, &hit)) nearest = fminf(nearest, hit.distance);
        touching += kiln_overlap_capsule(one, &ball, NULL, 0);
        boxed += kiln_overlap_box(one, &box, NULL, 0);
        crossed += kiln_overlap_models(model, one, NULL);
    }
    assert_near(kiln_world_cast_segment(test->world, &segment, filter, &hit) ? hit.fraction : 2,
                ray, 0);
    if (ray <= 1)
        assert_true(kiln_cast_segment(kiln_world_collider(test->world, hit.body), &segment, NULL));
    assert_near(kiln_world_sweep(test->world, &ball, move, filter, &hit) ? hit.fraction : 2, sweep,
                0);
    assert_true(kiln_world_closest_point(test->world, ball.a, INFINITY, filter, &hit));
    assert_near(hit.distance, nearest, 1e-6);
    assert_int_equal(kiln_world_overlap_capsule(test->world, &ball, filter, hits, BODIES),
                     touching);
    assert_int_equal(kiln_world_overlap_box(test->world, &box, filter, hits, BODIES), boxed);
    assert_int_equal(kiln_world_overlap_model(test->world, model, filter, hits, BODIES), crossed);
}

TEST(matches_brute_force) {
    soup s = {0};
    soup_ball(work, &s, 2, 1, 0.2f);
    test_world test = {.world = kiln_world_create(&(kiln_world_options){.capacity = BODIES}, NULL),
                       .asset = cook_soup(work, s, NULL),
                       .source = {4}};
    for (int round = 0; round < 150; round++) {
        for (int i = 0; i < (round ? 20 : 300); i++) change_random_body(&test);
        compare_with_brute_force(&test);
    }
    kiln_world_destroy(test.world);
}

TEST(a_full_world_reports_an_error) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(0, 0, 0), kiln_v3(1, 1, 1));
    const kiln_body_options options = {.asset = cook_soup(work, s, NULL)};
    kiln_world *world = kiln_world_create(&(kiln_world_options){.capacity = 1}, NULL);
    kiln_error error;
    kiln_body first = kiln_world_add(world, &options, &error);
    assert_null(kiln_world_collider(world, kiln_world_add(world, &options, &error)));
    assert_int_equal(error.code, KILN_ERROR_MEMORY);
    kiln_world_remove(world, first);
    assert_non_null(kiln_world_collider(world, kiln_world_add(world, &options, &error)));
    assert_null(kiln_world_collider(world, first));
    kiln_world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_brute_force),
        cmocka_unit_test(a_full_world_reports_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
