// Tests that the octree is watertight, has a bounded size and handles invalid queries. It also
// tests convex hulls and hit capsules.
#include "pipeline/base/open_blob.h"
#include "pipeline/base/parallel.h"
#include "tests/support/models.h"

#include <stdatomic.h>

typedef struct edge_ray_test {
    const kiln_asset *asset;
    atomic_int escaped;
} edge_ray_test;

// Casts rays from inside a closed mesh at its vertices and edges, and counts those that miss.
static void cast_at_shared_edges(void *context, size_t first, size_t end) {
    edge_ray_test *s = context;
    rng source = {first};
    for (size_t i = first; i < end; i++) {
        const uint32_t *corners =
            s->asset->triangles.items[random_below(&source, (uint32_t)s->asset->triangles.count)]
                .points;
        kiln_vec3 a = s->asset->points.items[corners[i % 3]],
                  b = s->asset->points.items[corners[(i + 1) % 3]];
        kiln_vec3 target =
            i % 2 ? a : kiln_lerp(a, b, i % 4 ? 0.5f : (float)random_between(&source, 0, 1));
        // From the origin, twice the way is exactly in line with the target.
        kiln_vec3 from = kiln_scale(random_direction(&source), i % 5 ? 0.5f : 0);
        kiln_hit hit;
        if (!kiln_raycast(s->asset, &(kiln_segment){from, kiln_lerp(from, target, 4)}, &hit))
            s->escaped++;
    }
}

TEST(no_ray_escapes_a_closed_mesh) {
    soup ball = {0}, box = {0};
    soup_ball(work, &ball, 24, 1, 0.2f);
    soup_box(work, &box, kiln_v3(-1, -1, -1), kiln_v3(1, 1, 1));
    edge_ray_test on_ball = {cook_soup(work, ball, NULL), 0},
                  on_box = {cook_soup(work, box, NULL), 0};
    parallel_for(work, 1000000, 10000, cast_at_shared_edges, &on_ball);
    parallel_for(work, 100000, 10000, cast_at_shared_edges, &on_box);
    assert_int_equal(on_ball.escaped, 0);
    assert_int_equal(on_box.escaped, 0);
}

static double bytes_per_triangle(job *work, soup s) {
    model_options options = default_model_options();
    options.no_lods = options.no_shadow = true;
    const kiln_asset *asset = cook_soup(work, s, &options);
    assert_int_equal(asset->triangles.count, s.count / 3);
    return sizeof(kiln_triangle) +
           (double)(asset->cells.count * sizeof(kiln_cell)) / (double)asset->triangles.count;
}

TEST(slivers_and_piles_do_not_blow_up_the_tree) {
    soup ball = {0}, slivers = {0}, pile = {0}, fan = {0};
    rng source = {3};
    soup_ball(work, &ball, 50, 1, 0.2f);
    for (int i = 0; i < 5000; i++) {
        kiln_vec3 end = kiln_scale(random_direction(&source), 50),
                  other = kiln_scale(random_direction(&source), 50);
        soup_triangle(work, &slivers, end, other, kiln_add(other, kiln_v3(0.01f, 0.01f, 0)));
        soup_triangle(work, &pile, kiln_v3(0, 0, 0), kiln_v3(1, 0, 0), kiln_v3(0, 1, 1));
        float size = powf(1.005f, (float)i) * 1e-4f; // each a little larger than the last
        soup_triangle(work, &fan, kiln_v3(size, 0, 0), kiln_v3(0, size, 0), kiln_v3(0, 0, size));
    }
    const soup all[] = {ball, slivers, pile, fan};
    for (size_t i = 0; i < COUNT_OF(all); i++) assert_true(bytes_per_triangle(work, all[i]) <= 32);
}

TEST(triangles_of_no_area_are_dropped_and_counted) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(0, 0, 0), kiln_v3(1, 1, 1));
    soup_triangle(work, &s, kiln_v3(0, 0, 0), kiln_v3(1, 0, 0), kiln_v3(2, 0, 0));
    soup_triangle(work, &s, kiln_v3(0, 0, 0), kiln_v3(0, 0, 0), kiln_v3(2, 0, 0));
    const kiln_asset *asset = cook_soup(work, s, NULL);
    assert_int_equal(asset->triangles.count, 12);
    assert_int_equal(asset->model.items->dropped_triangles, 2);
}

TEST(invalid_queries_hit_nothing) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(-1, -1, -1), kiln_v3(1, 1, 1));
    const kiln_asset *asset = cook_soup(work, s, NULL);
    kiln_collider box = kiln_collider_make(asset, NULL);
    kiln_hit hit;
    const kiln_vec3 on_face = {1, 0, 0}, bad[] = {{NAN, 0, 0}, {0, INFINITY, 0}, {0, 0, -INFINITY}};
    assert_false(kiln_raycast(asset, &(kiln_segment){on_face, on_face}, &hit));
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(kiln_cast_segment(&box, &(kiln_segment){{0, 0, 0}, bad[i]}, &hit));
        assert_false(kiln_sweep(&box, &(kiln_capsule){on_face, on_face, 1}, bad[i], &hit));
        assert_false(kiln_overlap_capsule(&box, &(kiln_capsule){on_face, bad[i], 1}, &hit, 1));
        assert_false(
            kiln_overlap_box(&box, &(kiln_box){.centre = on_face, .half_size = bad[i]}, &hit, 1));
        assert_false(kiln_closest_point(&box, bad[i], INFINITY, &hit));
    }
    assert_false(kiln_overlap_capsule(&box, &(kiln_capsule){on_face, on_face, -1}, &hit, 1));
    assert_false(kiln_closest_point(&box, on_face, NAN, &hit));
    // A sweep of no length is an overlap test.
    assert_true(kiln_sweep(&box, &(kiln_capsule){on_face, on_face, 0.5f}, kiln_v3(0, 0, 0), &hit));
    assert_near(hit.distance, -0.5, 1e-6);

    kiln_affine flat = kiln_affine_from((kiln_transform){{0, 0, 0}, {0, 0, 0, 1}, {1, 0, 1}});
    kiln_collider singular = kiln_collider_make(asset, &flat);
    assert_false(kiln_cast_segment(&singular, &(kiln_segment){{0, 5, 0}, {0, -5, 0}}, &hit));
    assert_false(kiln_closest_point(&singular, on_face, INFINITY, &hit));
    assert_false(kiln_overlap_models(&box, &singular, NULL) ||
                 kiln_overlap_models(&singular, &box, NULL));
}

TEST(a_hull_has_the_mass_of_its_formula) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(1, 2, 3), kiln_v3(3, 6, 9));
    soup_box(work, &s, kiln_v3(2, 3, 4), kiln_v3(2.5f, 4, 5)); // inside it
    const kiln_asset *asset = cook_soup(work, s, NULL);
    const kiln_hull *hull = asset->hulls.items;
    assert_int_equal(hull->point_count, 8);
    assert_near(hull->volume, 48, 1e-4);
    assert_near(kiln_distance(hull->centre, kiln_v3(2, 4, 6)), 0, 1e-5);
    const double inertia[6] = {48 * (16 + 36) / 12.0, 48 * (4 + 36) / 12.0, 48 * (4 + 16) / 12.0};
    for (int i = 0; i < 6; i++) assert_near(hull->inertia[i], inertia[i], 1e-3);
}

TEST(a_hull_is_convex_and_within_its_budget) {
    soup s = {0};
    soup_ball(work, &s, 12, 1, 0);
    model_options options = default_model_options();
    double earlier = 0;
    for (options.hull_vertices = 4; options.hull_vertices <= 256; options.hull_vertices *= 4) {
        const kiln_asset *asset = cook_soup(work, s, &options);
        assert_int_equal(asset->hulls.count, 1);
        assert_in_range(asset->hull_points.count, options.hull_vertices * 3 / 4,
                        options.hull_vertices);
        EACH(const kiln_hull_face, face, asset->hull_faces) {
            EACH(const kiln_vec3, p, asset->hull_points) {
                assert_true(kiln_dot(face->normal, *p) <= face->distance + 1e-4);
            }
        }
        assert_true(asset->hulls.items->volume > earlier);
        earlier = asset->hulls.items->volume;
    }
    assert_near(earlier, 4.1888, 0.15);
}

TEST(hit_capsules_hold_the_model_and_follow_its_pose) {
    const kiln_asset *asset =
        cook_file(work, PROJECT_FOLDER "/assets_src/warden/warden.md5mesh", "no-textures");
    kiln_pose pose = make_pose(work, asset);
    rng source = {9};
    int struck = 0;
    for (int i = 0; i < 300; i++) {
        kiln_segment segment = {kiln_scale(random_direction(&source), 5), {0, 0, 0}};
        segment.to = asset->points.items[random_below(&source, (uint32_t)asset->points.count)];
        segment.to = kiln_lerp(segment.from, segment.to, 1.001f);
        struck += kiln_cast_hit_capsules(asset, &pose, NULL, &segment, NULL);
    }
    assert_int_equal(struck, 300);

    kiln_pose_sample(asset, kiln_find_clip(asset, "aim", NULL), 0, &pose);
    kiln_pose_resolve(asset, &pose);
    uint32_t hand = kiln_find_node(asset, "hand.r", NULL);
    kiln_vec3 grip = kiln_affine_column(&pose.model[kiln_find_node(asset, "grip.r", NULL)], 3);
    kiln_hit hit;
    assert_true(kiln_cast_hit_capsules(
        asset, &pose, NULL, &(kiln_segment){kiln_add(grip, kiln_v3(0, 0, 2)), grip}, &hit));
    assert_int_equal(hit.node, hand);
    assert_false(
        kiln_cast_hit_capsules(asset, &pose, NULL, &(kiln_segment){{2, 0, 0}, {2, 3, 0}}, &hit));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_ray_escapes_a_closed_mesh),
        cmocka_unit_test(slivers_and_piles_do_not_blow_up_the_tree),
        cmocka_unit_test(triangles_of_no_area_are_dropped_and_counted),
        cmocka_unit_test(invalid_queries_hit_nothing),
        cmocka_unit_test(a_hull_has_the_mass_of_its_formula),
        cmocka_unit_test(a_hull_is_convex_and_within_its_budget),
        cmocka_unit_test(hit_capsules_hold_the_model_and_follow_its_pose),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
