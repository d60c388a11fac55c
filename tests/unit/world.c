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

static void change_random_body(test_world *c) {
    uint32_t i = random_below(&c->source, BODIES), what = random_below(&c->source, 8);
    kiln_transform stance = {.translation = random_point(&c->source, WORLD_BOUNDS),
                             .scale = {1, 2, 0.5f}};
    stance.rotation = random_rotation(&c->source);
    kiln_affine matrix = kiln_affine_from(stance);
    if (!c->colliders[i].asset) {
        c->layers[i] = 1 + random_below(&c->source, 7);
        c->bodies[i] = kiln_world_add(c->world,
                                      &(kiln_body_options){.asset = c->asset,
                                                           .transform = &matrix,
                                                           .layers = c->layers[i],
                                                           .user = &c->layers[i]},
                                      NULL);
        assert_ptr_equal(kiln_world_user(c->world, c->bodies[i]), &c->layers[i]);
    } else if (what == 0) {
        assert_true(kiln_world_remove(c->world, c->bodies[i]));
        assert_false(kiln_world_move(c->world, c->bodies[i], &matrix));
        c->colliders[i].asset = NULL;
        return;
    } else {
        if (what > 3) {
            matrix = c->colliders[i].to_world;
            matrix.m[0][3] += 0.2f;
        }
        assert_true(kiln_world_move(c->world, c->bodies[i], &matrix));
        if (what == 1) assert_true(kiln_world_set_layers(c->world, c->bodies[i], c->layers[i] = 4));
    }
    c->colliders[i] = kiln_collider_make(c->asset, &matrix);
}

static void compare_with_brute_force(test_world *c) {
    uint32_t ignored = random_below(&c->source, BODIES);
    kiln_filter filter = {random_below(&c->source, 8), c->bodies[ignored]};
    kiln_segment segment = {random_point(&c->source, WORLD_BOUNDS), {0, 0, 0}};
    segment.to = random_point(&c->source, WORLD_BOUNDS);
    kiln_capsule ball = kiln_sphere(segment.from, 0.8f);
    kiln_box box = {.centre = segment.to, .half_size = {2, 1, 1}};
    kiln_vec3 move = kiln_subtract(segment.to, segment.from);
    const kiln_collider *model = &c->colliders[ignored];

    float ray = 2, sweep = 2, nearest = INFINITY;
    size_t touching = 0, boxed = 0, crossed = 0;
    kiln_hit hit, hits[BODIES];
    for (uint32_t i = 0; i < BODIES; i++) {
        const kiln_collider *one = &c->colliders[i];
        if (i == ignored || (filter.mask && !(filter.mask & c->layers[i]))) continue;
        if (kiln_cast_segment(one, &segment, &hit)) ray = fminf(ray, hit.fraction);
        if (kiln_sweep(one, &ball, move, &hit)) sweep = fminf(sweep, hit.fraction);
        if (kiln_closest_point(one, ball.a, INFINITY, &hit)) nearest = fminf(nearest, hit.distance);
        touching += kiln_overlap_capsule(one, &ball, NULL, 0);
        boxed += kiln_overlap_box(one, &box, NULL, 0);
        crossed += kiln_overlap_models(model, one, NULL);
    }
    assert_near(kiln_world_cast_segment(c->world, &segment, filter, &hit) ? hit.fraction : 2, ray,
                0);
    if (ray <= 1)
        assert_true(kiln_cast_segment(kiln_world_collider(c->world, hit.body), &segment, NULL));
    assert_near(kiln_world_sweep(c->world, &ball, move, filter, &hit) ? hit.fraction : 2, sweep, 0);
    assert_true(kiln_world_closest_point(c->world, ball.a, INFINITY, filter, &hit));
    assert_near(hit.distance, nearest, 1e-6);
    assert_int_equal(kiln_world_overlap_capsule(c->world, &ball, filter, hits, BODIES), touching);
    assert_int_equal(kiln_world_overlap_box(c->world, &box, filter, hits, BODIES), boxed);
    assert_int_equal(kiln_world_overlap_model(c->world, model, filter, hits, BODIES), crossed);
}

TEST(matches_brute_force) {
    soup s = {0};
    soup_ball(work, &s, 2, 1, 0.2f);
    test_world c = {.world = kiln_world_create(&(kiln_world_options){.capacity = BODIES}, NULL),
                    .asset = cook_soup(work, s, NULL),
                    .source = {4}};
    for (int round = 0; round < 150; round++) {
        for (int i = 0; i < (round ? 20 : 300); i++) change_random_body(&c);
        compare_with_brute_force(&c);
    }
    kiln_world_destroy(c.world);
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
