// Tests inputs that once took quadratic time. Each test checks the result and bounds the work done,
// and none is timed.
#include "pipeline/animation/clip_subset.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/process/triangulate.h"
#include "pipeline/process/vertex_cache.h"
#include "pipeline/scene/track.h"
#include "runtime/core/collision/ray.h"
#include "tests/support/models.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

enum { CORNERS = 20000 };

static kiln_vec3 polar(double radius, double angle) {
    return kiln_v3((float)(radius * cos(angle)), (float)(radius * sin(angle)), 0);
}

// Rounding makes many of its corners concave.
static kiln_vec3 disc_corner(uint32_t i) { return polar(1, 2 * PI * i / CORNERS); }
static kiln_vec3 star_corner(uint32_t i) { return polar(i % 2 ? 1 : 0.5, 2 * PI * i / CORNERS); }

// A strip that, once its outer side is clipped, has ears only at its ends.
static kiln_vec3 spiral_corner(uint32_t i) {
    bool is_outer = i < CORNERS / 2;
    double angle = 0.05 * (is_outer ? i : CORNERS - 1 - i);
    return polar(angle + (is_outer ? 8 : 7), angle);
}

// A square with collinear corners along its sides.
static kiln_vec3 square_corner(uint32_t i) {
    const uint32_t side = CORNERS / 4, along = i % side, edge = i / side;
    const uint32_t x[] = {along, side, side - along, 0}, y[] = {0, along, side, side - along};
    return kiln_v3((float)x[edge], (float)y[edge], 0);
}

TEST(large_polygons_are_covered_in_few_steps) {
    kiln_vec3 (*const shapes[])(uint32_t) = {disc_corner, star_corner, spiral_corner,
                                             square_corner};
    for (size_t shape = 0; shape < COUNT_OF(shapes); shape++) {
        scene_mesh mesh = {.point_count = CORNERS, .corner_count = CORNERS, .face_count = 1};
        scene_mesh_allocate(work, &mesh);
        mesh.face_starts[1] = CORNERS;
        double area = 0, covered = 0;
        for (uint32_t i = 0; i < CORNERS; i++) {
            kiln_vec3 p = shapes[shape](i), q = shapes[shape]((i + 1) % CORNERS);
            mesh.points[i] = p;
            mesh.corners[i] = i;
            area += (double)p.x * q.y - (double)p.y * q.x;
        }
        uint64_t steps;
        const uint32_t *t = triangulate(work->memory, &mesh, &steps);
        for (uint32_t i = 0; i + 2 < CORNERS; i++, t += 3)
            covered += vec3_length(
                triangle_area_vector(mesh.points[t[0]], mesh.points[t[1]], mesh.points[t[2]]));
        assert_near(covered, area, 1e-9 * area);
        assert_in_range(steps, CORNERS - 3, 150 * CORNERS);
    }
}

static int compare_triangles(const void *a, const void *b) {
    return memcmp(a, b, 3 * sizeof(uint32_t));
}

// Checks that the optimizer sees a bounded valence, and that the same triangles come out. Returns
// the cache misses for each triangle.
static float check_cache_order(job *work, uint32_t *indices, uint32_t triangles,
                               uint32_t vertices) {
    const uint32_t count = 3 * triangles;
    index_list originals = {0};
    const uint32_t *split = limit_valence(work->memory, indices, count, vertices, &originals);
    uint32_t *valences = ALLOC(work->memory, uint32_t, vertices + originals.count);
    for (uint32_t i = 0; i < count; i++) assert_true(++valences[split[i]] <= MAX_VERTEX_VALENCE);

    uint32_t *ordered = ALLOC(work->memory, uint32_t, count);
    optimize_vertex_cache(work->memory, ordered, indices, count, vertices);
    float misses = meshopt_analyzeVertexCache(ordered, count, vertices, 16, 0, 0).acmr;
    qsort(ordered, triangles, 3 * sizeof *ordered, compare_triangles);
    qsort(indices, triangles, 3 * sizeof *indices, compare_triangles);
    assert_memory_equal(ordered, indices, count * sizeof *indices);
    return misses;
}

TEST(fans_and_coincident_triangles_are_ordered_with_a_bounded_valence) {
    enum { TRIANGLES = 5000 };
    index_list fan = {0}, pile = {0};
    for (uint32_t i = 0; i < TRIANGLES; i++) {
        uint32_t shuffled = i * 2003 % TRIANGLES;
        APPEND(work->memory, fan, ((uint32_t[]){TRIANGLES, shuffled, (shuffled + 1) % TRIANGLES}),
               3);
        APPEND(work->memory, pile, ((uint32_t[]){0, 1, 2}), 3);
    }
    // In order, each triangle of a fan has one new vertex. Shuffled, it has two.
    assert_near(check_cache_order(work, fan.items, TRIANGLES, TRIANGLES + 1), 1, 0.2);
    assert_near(check_cache_order(work, pile.items, TRIANGLES, 3), 0, 0.001);
}

TEST(a_clip_is_compressed_against_only_the_nodes_that_it_moves) {
    enum { OBJECTS = 300 };
    soup box = {0};
    soup_box(work, &box, kiln_v3(0, 0, 0), kiln_v3(1, 1, 1));
    scene model = scene_of_soup(work, box);
    // Each object is a moving node under the root, with a box on a child.
    for (uint32_t i = 0; i < OBJECTS; i++) {
        transform pose = TRANSFORM_IDENTITY;
        pose.translation.x = i;
        uint32_t node = scene_add_node(work, &model, "moving", 0, pose);
        kiln_instance instance = model.instances.items[0];
        instance.node = scene_add_node(work, &model, "box", node, TRANSFORM_IDENTITY);
        PUSH(work->memory, model.instances, instance);
        scene_clip clip = {.name = "lift", .duration = 1, .frame_rate = 10};
        scene_track *tracks = clip_add_node_tracks(work, &clip, node);
        node_tracks_push(work, tracks, 0, pose);
        pose.translation.y = 20;
        node_tracks_push(work, tracks, 1, pose);
        PUSH(work->memory, model.clips, clip);
    }
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    influence_bounds influence = {ALLOC(work->memory, kiln_bounds, model.nodes.count),
                                  .diagonal = 1};
    animated_model whole = animated_model_make(work->memory, &model, asset, influence);
    for (uint32_t i = 0; i < OBJECTS; i++) {
        clip_subset subset = clip_subset_make(work->memory, &whole, &model.clips.items[i]);
        assert_int_equal(subset.model.nodes.count, 3);
        assert_int_equal(subset.influence.left_out.count, model.nodes.count - 3);
        const kiln_clip *clip = &asset->clips.items[i];
        assert_int_equal(clip->track_count, 1);
        assert_int_equal(asset->tracks.items[clip->first_track].target, 1 + 2 * i);
        // The bounds hold the objects that stay still too.
        assert_near(kiln_distance(clip->bounds.min, kiln_v3(0, 0, 0)), 0, 0.5);
        assert_near(kiln_distance(clip->bounds.max, kiln_v3(OBJECTS, 21, 1)), 0, 0.5);
    }
}

// Returns 10 km of ground, with 6 cm by 6 cm of bumps in 1 mm steps above its centre.
static const kiln_asset *cook_detail_on_ground(job *work) {
    enum { SIDE = 60 };
    soup all = {0};
    const float half = 5000;
    soup_quad(work, &all, kiln_v3(-half, 0, -half), kiln_v3(-half, 0, half), kiln_v3(half, 0, half),
              kiln_v3(half, 0, -half));
    for (int i = 0; i < SIDE * SIDE; i++) {
        kiln_vec3 p[4];
        for (int c = 0; c < 4; c++) {
            int x = i % SIDE + c / 2, z = i / SIDE + (c == 1 || c == 2);
            p[c] = kiln_scale(kiln_v3((float)x, 10 + (float)(x * z % 3) / 4, (float)z), 0.001f);
        }
        soup_quad(work, &all, p[0], p[1], p[2], p[3]);
    }
    model_options options = default_model_options();
    options.no_lods = options.no_shadow = true;
    options.position_error = 1e-6;
    return cook_soup(work, all, &options);
}

// Returns a copy in which each small triangle over 5 mm from a vertical line is replaced by one
// that covers everything from above. The octree stays, so a ray hits that only if it tests such a
// triangle.
static kiln_asset replace_distant_triangles(arena *memory, kiln_asset asset, kiln_vec3 line) {
    soup points = {0};
    APPEND(memory, points, asset.points.items, asset.points.count);
    uint32_t cover =
        APPEND(memory, points, ((kiln_vec3[]){{-1, 0.5f, -1}, {0, 0.5f, 2}, {2, 0.5f, 0}}), 3);
    kiln_triangle *triangles = COPY(memory, asset.triangles.items, asset.triangles.count);
    for (kiln_triangle *t = triangles; t < triangles + asset.triangles.count; t++) {
        kiln_vec3 p = points.items[t->points[0]];
        if (p.y > 0.005f && hypotf(p.x - line.x, p.z - line.z) > 0.005f)
            *t = (kiln_triangle){.points = {cover, cover + 1, cover + 2}, .number = t->number};
    }
    asset.points.items = points.items;
    asset.triangles.items = triangles;
    return asset;
}

TEST(rays_at_fine_detail_on_a_wide_ground_test_only_nearby_triangles) {
    const kiln_asset *asset = cook_detail_on_ground(work);
    rng source = {1};
    for (int i = 0; i < 200; i++) {
        // Every other ray is aimed at a vertex.
        kiln_vec3 at = random_point(&source, (kiln_bounds){{0, 0, 0}, {0.06f, 0, 0.06f}});
        if (i % 2) at = kiln_scale(kiln_v3(floorf(at.x * 1000), 0, floorf(at.z * 1000)), 0.001f);
        const kiln_segment segment = {{at.x, 1, at.z}, {at.x, -1, at.z}};
        ray r = {0};
        ray_hit nearest = {.fraction = 1};
        assert_true(make_ray(&segment, &r));
        EACH(const kiln_triangle, triangle, asset->triangles) {
            intersect_triangle(&r, asset->points.items, triangle, &nearest);
        }
        arena *scratch = arena_begin(work->memory);
        kiln_asset altered = replace_distant_triangles(scratch, *asset, at);
        kiln_hit hit;
        assert_true(kiln_raycast(&altered, &segment, &hit));
        assert_near(hit.fraction, nearest.fraction, 0);
        arena_end(scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(large_polygons_are_covered_in_few_steps),
        cmocka_unit_test(fans_and_coincident_triangles_are_ordered_with_a_bounded_valence),
        cmocka_unit_test(a_clip_is_compressed_against_only_the_nodes_that_it_moves),
        cmocka_unit_test(rays_at_fine_detail_on_a_wide_ground_test_only_nearby_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
