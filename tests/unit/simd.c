// Compares AVX2 code with its scalar equivalent. Crowds and texture blocks have their own tests.
#include "formats/largest.h"
#include "runtime/core/collision/ray.h"
#include "tests/support/models.h"

TEST(the_largest_word_is_found_wherever_it_is) {
    for (size_t count = 1; count < 300; count += 7) {
        uint32_t *words = ALLOC(work->memory, uint32_t, count);
        for (size_t at = 0; at < count; at++) {
            words[at] = 0x80000000 + (uint32_t)at;
            kiln_largest found = kiln_largest_words(words, count);
            for (size_t field = 0; field < 4; field++)
                assert_int_equal(found.of[field], field == at % 4 ? words[at] : 0);
            words[at] = 0;
        }
    }
}

#ifdef KILN_WITH_AVX2
static kiln_vec3 random_corner(const kiln_asset *asset, rng *source) {
    return asset->points.items[random_below(source, (uint32_t)asset->points.count)];
}

// Returns a random segment. Many pass exactly through vertices, run along an axis, or start far
// away.
static kiln_segment edge_case_segment(const kiln_asset *asset, rng *source) {
    kiln_bounds bounds = asset->model.items->bounds;
    kiln_vec3 from = random_point(source, bounds), corner = random_corner(asset, source);
    switch (random_below(source, 6)) {
    case 0: return (kiln_segment){from, corner};
    case 1: return (kiln_segment){corner, random_corner(asset, source)};
    case 2: return (kiln_segment){{corner.x, from.y, corner.z}, {corner.x, -1e6f, corner.z}};
    case 3: return (kiln_segment){kiln_lerp(corner, from, 1e4f), kiln_lerp(corner, from, -1)};
    default: return (kiln_segment){from, random_point(source, bounds)};
    }
}

static void check_searches(const kiln_asset *asset, int segments) {
    rng source = {1};
    int hits = 0;
    for (int i = 0; i < segments; i++) {
        kiln_segment segment = edge_case_segment(asset, &source);
        ray r;
        if (!make_ray(&segment, &r)) continue;
        ray_hit want = {.fraction = 1}, got = want, any = want;
        kiln_raycast_scalar(asset, &r, false, &want);
        kiln_raycast_avx2(asset, &r, false, &got);
        kiln_raycast_avx2(asset, &r, true, &any);
        assert_ptr_equal(got.triangle, want.triangle);
        assert_near(got.fraction, want.fraction, 0);
        assert_int_equal(any.triangle != NULL, want.triangle != NULL);
        hits += want.triangle != NULL;
    }
    assert_in_range(hits, segments / 4, segments - segments / 20);
}

TEST(rays_find_the_same_triangle) {
    if (!kiln_has_avx2()) skip();
    soup ball = {0}, far_boxes = {0};
    soup_ball(work, &ball, 20, 1, 0.2f);
    rng source = {2};
    for (int i = 0; i < 300; i++) {
        kiln_vec3 low = random_point(&source, (kiln_bounds){{5000, 0, 0}, {5040, 40, 40}});
        soup_box(work, &far_boxes, low, kiln_add(low, kiln_v3(i % 9 ? 2 : 0.01f, 3, 1)));
    }
    model_options options = default_model_options();
    options.no_lods = options.no_shadow = true;
    for (uint32_t leaf_size = 0; leaf_size <= 30; leaf_size += 30) {
        options.octree.leaf_size = leaf_size;
        check_searches(cook_soup(work, ball, &options), 30000);
        check_searches(cook_soup(work, far_boxes, &options), 30000);
    }
}
#else
TEST(rays_find_the_same_triangle) { skip(); }
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_largest_word_is_found_wherever_it_is),
        cmocka_unit_test(rays_find_the_same_triangle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
