// Compares terrain queries with brute force over all triangles.
#include "tests/support/terrains.h"

#include "formats/validate.h"
#include "pipeline/base/string.h"
#include "runtime/core/collision/traversal.h"

// What trying all the triangles finds for a capsule.
typedef struct brute_force_result {
    double distance;    // of its axis
    double first_touch; // INFINITY for none
    size_t touch_count;
} brute_force_result;

static brute_force_result brute_force_capsule(soup triangles, const kiln_affine *to_world,
                                              kiln_capsule capsule, kiln_vec3 move) {
    brute_force_result found = {INFINITY, INFINITY, 0};
    for (uint32_t i = 0; i < triangles.count; i += 3) {
        vec3 corners[3], normal, a = widen(capsule.a), b = widen(capsule.b);
        for (uint32_t c = 0; c < 3; c++)
            corners[c] = kiln_transform_point_double(to_world, widen(triangles.items[i + c]));
        kiln_closest_points approach = kiln_closest_segment_triangle(a, b, corners);
        found.distance = fmin(found.distance, approach.distance);
        found.touch_count += approach.distance <= capsule.radius;
        double fraction;
        if (kiln_time_of_impact(a, b, capsule.radius, widen(move), corners,
                                fmin(found.first_touch, 1), &fraction, &approach, &normal))
            found.first_touch = fraction;
    }
    return found;
}

static double brute_force_segment(soup triangles, kiln_segment segment) {
    double first = INFINITY;
    for (const kiln_vec3 *t = triangles.items; t < triangles.items + triangles.count; t += 3) {
        vec3 normal = triangle_area_vector(t[0], t[1], t[2]);
        double before = vec3_dot(normal, vec3_subtract(widen(segment.from), widen(t[0])));
        double fraction =
            before / (before - vec3_dot(normal, vec3_subtract(widen(segment.to), widen(t[0]))));
        if (!(fraction >= 0 && fraction <= 1 && fraction < first)) continue;
        kiln_vec3 at = narrow(vec3_lerp(widen(segment.from), widen(segment.to), fraction));
        if (triangle_area_vector(t[0], t[1], at).y >= 0 &&
            triangle_area_vector(t[1], t[2], at).y >= 0 &&
            triangle_area_vector(t[2], t[0], at).y >= 0)
            first = fraction;
    }
    return first;
}

TEST(segments_match_brute_force) {
    rng source = {1};
    int hits = 0;
    for (relief kind = 0; kind < RELIEF_COUNT; kind++) {
        const kiln_asset *asset = cook_relief(work, kind, 67, 35, (kiln_vec2){0.7f, 1.3f});
        soup triangles = soup_of_terrain(work, asset);
        kiln_bounds around = kiln_bounds_pad(asset->terrain.items->bounds, 3);
        for (int n = 0; n < 400; n++) {
            kiln_segment segment = {.from = random_point(&source, around)};
            segment.to = random_point(&source, around);
            double want = brute_force_segment(triangles, segment);
            kiln_hit hit;
            assert_int_equal(kiln_raycast(asset, &segment, NULL), want <= 1);
            assert_int_equal(kiln_raycast(asset, &segment, &hit), want <= 1);
            if (want > 1) continue;
            hits++;
            assert_near(hit.fraction, want, 1e-4);
            assert_near(kiln_terrain_height(asset, hit.position.x, hit.position.z), hit.position.y,
                        1e-3);
            const kiln_vec3 *t = triangles.items + (size_t)3 * hit.triangle;
            assert_near(
                vec3_dot(vec3_normalize(triangle_area_vector(t[0], t[1], t[2])), widen(hit.normal)),
                hit.back_face ? -1 : 1, 1e-6);
            assert_true(kiln_dot(hit.normal, kiln_subtract(segment.to, segment.from)) < 0);
            assert_true(hit.material == KILN_NONE && hit.node == KILN_NONE);
        }
    }
    assert_true(hits > 500);
}

TEST(no_segment_slips_through_a_corner_or_an_edge) {
    rng source = {2};
    const kiln_asset *asset = cook_relief(work, RELIEF_NOISE, 131, 70, (kiln_vec2){0.7f, 1.3f});
    for (int n = 0; n < 60000; n++) {
        uint32_t x = 4 + random_below(&source, 120), z = 4 + random_below(&source, 60),
                 way = random_below(&source, 4);
        kiln_vec3 sample = kiln_lerp(kiln_terrain_sample(asset, x, z),
                                     kiln_terrain_sample(asset, x + way % 2, z + way / 2), 0.5f);
        kiln_vec3 target = kiln_terrain_point(asset->terrain.items, sample),
                  arm = random_direction(&source);
        arm = kiln_scale(kiln_v3(n % 3 ? arm.x : 0, 1, n % 5 ? arm.z : 0), n % 2 ? 2 : 3000);
        kiln_hit hit;
        assert_true(kiln_raycast(
            asset, &(kiln_segment){kiln_add(target, arm), kiln_subtract(target, arm)}, &hit));
    }
}

TEST(shapes_match_brute_force) {
    rng source = {3};
    int touching = 0, stopped = 0;
    for (relief kind = 0; kind < RELIEF_COUNT; kind++) {
        const kiln_asset *asset = cook_relief(work, kind, 43, 19, (kiln_vec2){0.7f, 1.3f});
        soup triangles = soup_of_terrain(work, asset);
        for (int n = 0; n < 40; n++) {
            kiln_affine to_world = kiln_affine_from((kiln_transform){
                {5, -2, 9}, random_rotation(&source), {n % 2 ? -1 : 1, 1.5f, 0.8f}});
            kiln_collider collider = kiln_collider_make(asset, &to_world);
            kiln_vec3 a = kiln_affine_point(
                &to_world, random_point(&source, kiln_bounds_pad(asset->terrain.items->bounds, 2)));
            kiln_capsule capsule = {a, kiln_add(a, random_direction(&source)), 0.8f};
            kiln_vec3 move = kiln_scale(random_direction(&source), 10);
            brute_force_result want = brute_force_capsule(triangles, &to_world, capsule, move);
            kiln_hit hit;
            assert_int_equal(kiln_overlap_capsule(&collider, &capsule, &hit, 1), want.touch_count);
            assert_int_equal(kiln_sweep(&collider, &capsule, move, &hit), want.first_touch <= 1);
            if (want.first_touch <= 1) assert_near(hit.fraction, want.first_touch, 1e-6);
            touching += want.touch_count > 0;
            stopped += want.first_touch > 0 && want.first_touch <= 1;
            assert_true(kiln_closest_point(&collider, a, INFINITY, &hit));
            assert_near(
                hit.distance,
                brute_force_capsule(triangles, &to_world, kiln_sphere(a, 0), kiln_v3(0, 0, 0))
                    .distance,
                1e-5);
        }
    }
    assert_true(touching > 20 && stopped > 20);
}

TEST(boxes_and_models_meet_a_terrain_as_they_meet_its_mesh) {
    rng source = {4};
    const kiln_asset *asset = cook_relief(work, RELIEF_HILLS, 40, 21, (kiln_vec2){1, 1});
    kiln_collider terrain = kiln_collider_make(asset, NULL),
                  mesh =
                      kiln_collider_make(cook_soup(work, soup_of_terrain(work, asset), NULL), NULL);
    soup triangles = {0};
    soup_ball(work, &triangles, 2, 1, 0);
    const kiln_asset *ball = cook_soup(work, triangles, NULL);
    int meetings = 0;
    for (int n = 0; n < 300; n++) {
        kiln_box box = {random_point(&source, asset->terrain.items->bounds),
                        .half_size = {1, 0.5f, 2}};
        box.rotation = random_rotation(&source);
        kiln_hit hits[2];
        assert_int_equal(kiln_overlap_box(&terrain, &box, hits, 2),
                         kiln_overlap_box(&mesh, &box, hits, 2));
        kiln_affine to_world =
            kiln_affine_from((kiln_transform){box.centre, box.rotation, box.half_size});
        kiln_collider model = kiln_collider_make(ball, &to_world);
        bool meets = kiln_overlap_models(&mesh, &model, hits);
        assert_int_equal(kiln_overlap_models(&terrain, &model, hits), meets);
        assert_int_equal(kiln_overlap_models(&model, &terrain, hits), meets);
        meetings += meets;
    }
    assert_in_range(meetings, 50, 250);
}

TEST(heights_and_normals_are_right_to_the_edge_and_beyond) {
    const kiln_asset *ramp = cook_relief(work, RELIEF_RAMP, 21, 2, (kiln_vec2){0.5f, 3});
    double slope = 200 * 0x1p-12 / 0.5;
    for (int i = -70; i <= 70; i++) {
        float x = (float)i / 10;
        assert_near(kiln_terrain_height(ramp, x, x), -4 + slope * (kiln_clamp(x, -5, 5) + 5), 1e-5);
        assert_near(vec3_distance(widen(kiln_terrain_normal(ramp, x, x)),
                                  vec3_normalize((vec3){-slope, 1, 0})),
                    0, 1e-6);
    }
    assert_true(isfinite(kiln_terrain_height(ramp, NAN, INFINITY)) &&
                kiln_is_finite(kiln_terrain_normal(ramp, -INFINITY, NAN)));

    rng source = {5};
    const kiln_asset *hills = cook_relief(work, RELIEF_HILLS, 90, 60, (kiln_vec2){0.7f, 1.3f});
    for (int n = 0; n < 500; n++) {
        kiln_vec3 at = random_point(&source, hills->terrain.items->bounds);
        kiln_hit hit;
        assert_true(
            kiln_raycast(hills, &(kiln_segment){{at.x, 20, at.z}, {at.x, -20, at.z}}, &hit));
        assert_near(kiln_distance(kiln_terrain_normal(hills, at.x, at.z), hit.normal), 0, 0.12);
    }
}

TEST(a_character_walks_over_hills_and_is_stopped_by_a_cliff) {
    kiln_world *world = kiln_world_create(NULL, NULL);
    const kiln_asset *hills = cook_relief(work, RELIEF_HILLS, 120, 120, (kiln_vec2){1, 1});
    kiln_body body = kiln_world_add(world, &(kiln_body_options){.asset = hills}, NULL);
    kiln_character c = kiln_character_make(kiln_v3(-50, 12, -40));
    for (int i = 0; i < 120; i++) kiln_character_move(world, &c, kiln_v3(0, 0, 0), 0, 1.0f / 60);
    for (int i = 0; i < 1200; i++) {
        kiln_character_move(world, &c, kiln_v3(4, 0, 3), 0, 1.0f / 60);
        assert_true(c.on_ground);
        assert_near(c.position.y - kiln_terrain_height(hills, c.position.x, c.position.z), 0.05,
                    0.05);
    }
    assert_true(c.position.x > 20 && c.position.z > 10);

    kiln_world_remove(world, body);
    kiln_world_add(
        world,
        &(kiln_body_options){.asset = cook_relief(work, RELIEF_CLIFF, 81, 81, (kiln_vec2){1, 1})},
        NULL);
    c = kiln_character_make(kiln_v3(-25, -3.9f, -15));
    for (int i = 0; i < 400; i++) kiln_character_move(world, &c, kiln_v3(3, 0, 2), 0, 1.0f / 60);
    assert_near(3 * (c.position.x + 40) + 2 * (c.position.z + 40), 148, 3);
    assert_near(c.position.y, -4, 0.5);
    kiln_world_destroy(world);
}

TEST(damaged_records_are_refused_and_damaged_nodes_do_no_harm) {
    const kiln_asset *valid = cook_relief(work, RELIEF_HILLS, 70, 40, (kiln_vec2){1, 1});
    kiln_error error;
    assert_true(kiln_validate(valid, &error));
    for (int damage = 0; damage < 12; damage++) {
        kiln_asset asset = *valid;
        kiln_terrain terrain = *valid->terrain.items;
        kiln_terrain_layer layer = *valid->terrain_layers.items;
        asset.terrain.items = &terrain;
        asset.terrain_layers.items = &layer;
        switch (damage) {
        case 0: terrain.width++; break;
        case 1: terrain.width = 2800, terrain.depth = 1; break;
        case 2: asset.terrain_nodes.count--; break;
        case 3: terrain.scale.y = 0; break;
        case 4: terrain.origin.x = NAN; break;
        case 5: terrain.bounds.max.z = terrain.bounds.min.z; break;
        case 6: terrain.blend_map = KILN_NONE; break;
        case 7: terrain.flags = KILN_TERRAIN_WATER; break;
        case 8: layer.texture = 2; break;
        case 9: layer.tile = 0; break;
        case 10: asset.terrain_layers.count = 0; break;
        default: asset.terrain.count = 0; break;
        }
        if (kiln_validate(&asset, &error)) fail_msg("fault %d passed", damage);
    }

    rng source = {6};
    kiln_asset asset = *valid;
    uint8_t *nodes =
        ALLOC(work->memory, uint8_t, asset.terrain_nodes.count * sizeof(kiln_terrain_node));
    asset.terrain_nodes.items = (const kiln_terrain_node *)nodes;
    for (int n = 0; n < 100; n++) {
        for (size_t i = 0; i < asset.terrain_nodes.count * sizeof(kiln_terrain_node); i++)
            nodes[i] = (uint8_t)random_below(&source, 256);
        kiln_vec3 eye = random_point(&source, asset.terrain.items->bounds);
        assert_in_range(
            kiln_terrain_select(&asset, &(kiln_terrain_view){eye, .tolerance = 1e4f}, NULL, 0), 1,
            5 * 3);
        kiln_collider collider = kiln_collider_make(&asset, NULL);
        kiln_hit hit;
        assert_true(kiln_closest_point(&collider, eye, INFINITY, &hit) &&
                    hit.triangle < 2 * 69 * 39);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(segments_match_brute_force),
        cmocka_unit_test(no_segment_slips_through_a_corner_or_an_edge),
        cmocka_unit_test(shapes_match_brute_force),
        cmocka_unit_test(boxes_and_models_meet_a_terrain_as_they_meet_its_mesh),
        cmocka_unit_test(heights_and_normals_are_right_to_the_edge_and_beyond),
        cmocka_unit_test(a_character_walks_over_hills_and_is_stopped_by_a_cliff),
        cmocka_unit_test(damaged_records_are_refused_and_damaged_nodes_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
