// Compares every collision query with brute force over all triangles, using different algorithms.
#include "tests/support/models.h"

typedef struct test_model {
    kiln_collider collider;
    vec3 (*triangles)[3]; // in the world, by number
    size_t count;
    kiln_bounds bounds;
    double size;      // the typical size of a query's shape
    double tolerance; // for rounding errors
    rng source;
} test_model;

// The Möller-Trumbore test. Returns the fraction along the segment, or 2 for a miss. `margin`
// widens or narrows the triangle.
static double intersect_segment(vec3 from, vec3 to, const vec3 t[3], double margin) {
    vec3 direction = vec3_subtract(to, from), e1 = vec3_subtract(t[1], t[0]),
         e2 = vec3_subtract(t[2], t[0]), offset = vec3_subtract(from, t[0]);
    vec3 p = vec3_cross(direction, e2), q = vec3_cross(offset, e1);
    double det = vec3_dot(e1, p), u = vec3_dot(offset, p) / det, v = vec3_dot(direction, q) / det,
           f = vec3_dot(e2, q) / det;
    return u >= -margin && v >= -margin && u + v <= 1 + margin && f >= 0 && f <= 1 ? f : 2;
}

static double distance_to_edge(vec3 p, vec3 a, vec3 b) {
    vec3 line = vec3_subtract(b, a);
    return vec3_distance(
        p,
        vec3_add_scaled(
            a, line, fmin(fmax(vec3_dot(vec3_subtract(p, a), line) / vec3_dot(line, line), 0), 1)));
}

static double distance_to_triangle(vec3 p, const vec3 t[3]) {
    double nearest = fmin(distance_to_edge(p, t[0], t[1]),
                          fmin(distance_to_edge(p, t[1], t[2]), distance_to_edge(p, t[2], t[0])));
    vec3 n = vec3_scale(
        vec3_normalize(vec3_cross(vec3_subtract(t[1], t[0]), vec3_subtract(t[2], t[0]))), nearest);
    double f = intersect_segment(vec3_subtract(p, n), vec3_add(p, n), t, 0);
    return f <= 1 ? fabs(2 * f - 1) * nearest : nearest;
}

// Returns the distance from a segment to a triangle, by ternary search, since it is convex along
// the segment. If it is certainly above `enough`, the result is only an estimate.
static double segment_to_triangle(vec3 a, vec3 b, const vec3 t[3], double enough) {
    double rough = distance_to_triangle(vec3_lerp(a, b, 0.5), t), low = 0, high = 1;
    if (rough - vec3_distance(a, b) / 2 > enough || vec3_distance(a, b) == 0) return rough;
    for (int i = 0; i < 45; i++) {
        double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
        if (distance_to_triangle(vec3_lerp(a, b, left), t) <
            distance_to_triangle(vec3_lerp(a, b, right), t))
            high = right;
        else
            low = left;
    }
    return distance_to_triangle(vec3_lerp(a, b, low), t);
}

// Returns the distance from a capsule, moved by `shift`, to the nearest triangle. It is negative if
// they overlap.
static double clearance(const test_model *model, const kiln_capsule *c, vec3 shift) {
    double min_distance = INFINITY;
    for (size_t i = 0; i < model->count; i++)
        min_distance =
            fmin(min_distance,
                 segment_to_triangle(vec3_add(widen(c->a), shift), vec3_add(widen(c->b), shift),
                                     model->triangles[i], fmin(min_distance, 2 * c->radius)));
    return min_distance - c->radius;
}

// Returns a random point, usually near a triangle, so that a tiny part of a huge model is tested
// too.
static kiln_vec3 pick_point(test_model *model) {
    if (random_below(&model->source, 4) == 0) return random_point(&model->source, model->bounds);
    const vec3 *t = model->triangles[random_below(&model->source, (uint32_t)model->count)];
    vec3 direction = widen(random_direction(&model->source));
    return narrow(vec3_add_scaled(vec3_lerp(t[0], t[1], 0.3), direction,
                                  random_between(&model->source, 0, model->size)));
}

// Checks that a hit's position, barycentric coordinates, normal and material are consistent.
static void check_hit(const test_model *model, const kiln_hit *hit) {
    const vec3 *t = model->triangles[hit->triangle];
    vec3 mixed = vec3_add_scaled(
        vec3_add_scaled(vec3_scale(t[0], hit->barycentric.x), t[1], hit->barycentric.y), t[2],
        hit->barycentric.z);
    assert_near(vec3_distance(mixed, widen(hit->position)), 0, model->tolerance);
    assert_near(distance_to_triangle(widen(hit->position), t), 0, model->tolerance);
    assert_near(kiln_length(hit->normal), 1, 1e-5);
    assert_true(hit->material < model->collider.asset->materials.count);
}

// Each of the check functions from here on compares one random query with brute force, and returns
// whether it hit.
static bool check_segment(test_model *model) {
    kiln_segment segment = {pick_point(model), {0, 0, 0}};
    segment.to = random_below(&model->source, 4)
                     ? pick_point(model)
                     : kiln_add(segment.from, kiln_v3(0, (float)(-3 * model->size), 0));
    vec3 from = widen(segment.from), to = widen(segment.to);
    double certain = 2;
    for (size_t i = 0; i < model->count; i++) {
        const vec3 *t = model->triangles[i];
        double f = intersect_segment(from, to, t, 0);
        vec3 at = vec3_lerp(from, to, f);
        // Within rounding of an edge or of the segment's ends, either answer is right.
        if (f < certain &&
            fmin(distance_to_edge(at, t[0], t[1]),
                 fmin(distance_to_edge(at, t[1], t[2]), distance_to_edge(at, t[2], t[0]))) >
                8 * model->tolerance &&
            fmin(distance_to_triangle(from, t), distance_to_triangle(to, t)) > model->tolerance)
            certain = f;
    }
    kiln_hit hit;
    bool found = kiln_cast_segment(&model->collider, &segment, &hit);
    assert_int_equal(found, kiln_cast_segment(&model->collider, &segment, NULL));
    assert_true(found || certain > 1);
    if (!found) return false;
    check_hit(model, &hit);
    assert_true((hit.fraction - certain) * vec3_distance(from, to) <= 8 * model->tolerance);
    assert_near(vec3_distance(vec3_lerp(from, to, hit.fraction), widen(hit.position)), 0,
                model->tolerance);
    assert_true(kiln_dot(hit.normal, kiln_normalize(kiln_subtract(segment.to, segment.from))) <=
                1e-3);
    return true;
}

static kiln_capsule pick_capsule(test_model *model) {
    kiln_capsule c = kiln_sphere(pick_point(model), 0);
    c.radius = (float)random_between(&model->source, 0.05, 0.4) * (float)model->size;
    if (random_below(&model->source, 2))
        c.b = kiln_add_scaled(c.a, random_direction(&model->source), (float)model->size / 2);
    return c;
}

static bool check_sweep(test_model *model) {
    kiln_capsule c = pick_capsule(model);
    kiln_vec3 move = kiln_scale(random_direction(&model->source), (float)(2 * model->size));
    kiln_hit hit;
    bool found = kiln_sweep(&model->collider, &c, move, &hit);
    assert_int_equal(found, kiln_sweep(&model->collider, &c, move, NULL));
    double end = found ? hit.fraction : 1;
    for (int i = 0; end > 0 && i <= 12; i++)
        assert_true(clearance(model, &c, vec3_scale(widen(move), end * i / 12)) >=
                    -model->tolerance);
    if (!found) return false;
    check_hit(model, &hit);
    assert_near(clearance(model, &c, vec3_scale(widen(move), end)), hit.distance, model->tolerance);
    return true;
}

static bool check_capsule(test_model *model) {
    kiln_capsule c = pick_capsule(model);
    size_t certain = 0, possible = 0;
    for (size_t i = 0; i < model->count; i++) {
        double gap =
            segment_to_triangle(widen(c.a), widen(c.b), model->triangles[i], 2 * c.radius) -
            c.radius;
        certain += gap < -model->tolerance;
        possible += gap < model->tolerance;
    }
    kiln_hit hits[3];
    size_t count = kiln_overlap_capsule(&model->collider, &c, hits, 3);
    assert_in_range(count, certain, possible);
    assert_int_equal(kiln_overlap_capsule(&model->collider, &c, NULL, 0), count > 0);
    if (count) check_hit(model, hits);
    if (count) assert_near(hits->distance, clearance(model, &c, (vec3){0}), model->tolerance);
    return count;
}

// Clips the triangle by the six planes, and sees whether anything is left.
static bool survives_clipping(const vec3 t[3], const kiln_box *box, double margin) {
    vec3 polygon[16] = {t[0], t[1], t[2]}, kept[16];
    int count = 3;
    for (int plane = 0; plane < 6; plane++) {
        vec3 n =
            vec3_scale(widen(kiln_quat_rotate(
                           box->rotation, kiln_v3(plane % 3 == 0, plane % 3 == 1, plane % 3 == 2))),
                       plane < 3 ? 1 : -1);
        double limit =
            vec3_dot(n, widen(box->centre)) + kiln_component(box->half_size, plane % 3) + margin;
        int left = 0;
        for (int i = 0; i < count; i++) {
            double here = vec3_dot(n, polygon[i]) - limit,
                   next = vec3_dot(n, polygon[(i + 1) % count]) - limit;
            if (here <= 0) kept[left++] = polygon[i];
            if (here * next < 0)
                kept[left++] =
                    vec3_lerp(polygon[i], polygon[(i + 1) % count], here / (here - next));
        }
        for (count = 0; count < left; count++) polygon[count] = kept[count];
    }
    return count > 0;
}

static bool check_box(test_model *model) {
    kiln_box box = {.centre = pick_point(model)};
    box.half_size = kiln_scale(
        random_point(&model->source, (kiln_bounds){{0.02f, 0.02f, 0.02f}, {0.5f, 0.5f, 0.5f}}),
        (float)model->size);
    box.rotation =
        random_below(&model->source, 3) ? random_rotation(&model->source) : kiln_quat_identity();
    size_t certain = 0, possible = 0;
    for (size_t i = 0; i < model->count; i++) {
        certain += survives_clipping(model->triangles[i], &box, -model->tolerance);
        possible += survives_clipping(model->triangles[i], &box, model->tolerance);
    }
    kiln_hit hit;
    size_t count = kiln_overlap_box(&model->collider, &box, &hit, 1);
    assert_in_range(count, certain, possible);
    if (count) check_hit(model, &hit);
    return count;
}

static bool check_point(test_model *model) {
    kiln_capsule point = kiln_sphere(pick_point(model), 0);
    double nearest = clearance(model, &point, (vec3){0});
    kiln_hit hit;
    assert_true(kiln_closest_point(&model->collider, point.a, INFINITY, &hit));
    check_hit(model, &hit);
    assert_near(hit.distance, nearest, model->tolerance);
    assert_near(kiln_distance(hit.position, point.a), nearest, model->tolerance);
    assert_true(nearest < 4 * model->tolerance ||
                !kiln_closest_point(&model->collider, point.a, (float)(nearest / 2), &hit));
    return true;
}

static test_model make_test_model(job *work, const kiln_asset *asset, kiln_transform placement,
                                  double part) {
    kiln_affine matrix = kiln_affine_from(placement);
    test_model model = {.collider = kiln_collider_make(asset, &matrix),
                        .count = asset->triangles.count,
                        .bounds = kiln_bounds_empty(),
                        .source = {asset->triangles.count}};
    model.triangles = arena_alloc(work->memory, model.count, sizeof *model.triangles);
    affine exact;
    for (int i = 0; i < 12; i++) exact.m[i / 4][i % 4] = matrix.m[i / 4][i % 4];
    EACH(const kiln_triangle, t, asset->triangles) {
        for (int c = 0; c < 3; c++) {
            model.triangles[t->number][c] =
                affine_point(&exact, widen(asset->points.items[t->points[c]]));
            model.bounds = kiln_bounds_include(model.bounds, narrow(model.triangles[t->number][c]));
        }
    }
    model.size = part * kiln_distance(model.bounds.min, model.bounds.max);
    model.tolerance = 1e-6 * fmaxf(kiln_length(model.bounds.min), kiln_length(model.bounds.max));
    return model;
}

// Runs every kind of query on a model, first untransformed and then rotated, scaled unevenly,
// mirrored and moved. `part` is the size of the queries, as a fraction of the model's diagonal.
static void check_model(job *work, const kiln_asset *asset, double part) {
    static bool (*const checks[])(test_model *) = {check_segment, check_sweep, check_capsule,
                                                   check_box, check_point};
    const kiln_transform places[] = {
        kiln_transform_identity(),
        {{3, -2, 1}, kiln_quat_from_axis(kiln_normalize(kiln_v3(1, 2, 3)), 1), {2, 0.5f, -1.2f}}};
    for (size_t p = 0; p < COUNT_OF(places); p++) {
        test_model model = make_test_model(work, asset, places[p], part);
        for (size_t c = 0; c < COUNT_OF(checks); c++) {
            int found = 0;
            for (int i = 0; i < (c == 0 ? 200 : c == 1 ? 16 : 30); i++) found += checks[c](&model);
            assert_true(found > 0);
        }
    }
}

static soup shifted_ball(job *work, float radius, kiln_vec3 shift) {
    soup ball = {0};
    soup_ball(work, &ball, 6, radius, 0.3f);
    EACH(kiln_vec3, p, ball) {
        *p = kiln_add(*p, shift);
    }
    return ball;
}

TEST(on_a_bumpy_ball) {
    check_model(work, cook_soup(work, shifted_ball(work, 1, kiln_v3(0, 0, 0)), NULL), 0.2);
}

TEST(far_from_the_origin) {
    check_model(work, cook_soup(work, shifted_ball(work, 5, kiln_v3(9000, -4000, 7000)), NULL),
                0.2);
}

TEST(on_flat_and_axis_aligned_models) {
    soup flat = {0}, boxes = {0};
    for (int i = 0; i < 144; i++) {
        float x = (float)(i % 12), z = floorf((float)i / 12);
        soup_quad(work, &flat, kiln_v3(x, 0, z), kiln_v3(x, 0, z + 1), kiln_v3(x + 1, 0, z + 1),
                  kiln_v3(x + 1, 0, z));
        if (i % 5 == 0)
            soup_box(work, &boxes, kiln_v3(x, 0, z), kiln_v3(x + 1, 1 + (float)(i % 3), z + 1));
    }
    check_model(work, cook_soup(work, flat, NULL), 0.1);
    check_model(work, cook_soup(work, boxes, NULL), 0.1);
}

TEST(tiny_beside_huge) {
    soup model = shifted_ball(work, 0.05f, kiln_v3(0, 0.1f, 0));
    soup_quad(work, &model, kiln_v3(-200, 0, -200), kiln_v3(-200, 0, 200), kiln_v3(200, 0, 200),
              kiln_v3(200, 0, -200));
    check_model(work, cook_soup(work, model, NULL), 1e-4);
}

TEST(with_any_leaf_size_and_depth) {
    model_options options = default_model_options();
    options.octree = (octree_settings){.leaf_size = 1};
    const kiln_asset *fine = cook_soup(work, shifted_ball(work, 1, kiln_v3(0, 0, 0)), &options);
    EACH(const kiln_cell, cell, fine->cells) {
        for (int i = 0; i < 8; i++)
            assert_true(cell->children[i] <= 1 || cell->children[i] == KILN_CHILD_CELL);
    }
    check_model(work, fine, 0.2);
    options.octree = (octree_settings){.max_depth = 1};
    const kiln_asset *shallow = cook_soup(work, shifted_ball(work, 1, kiln_v3(0, 0, 0)), &options);
    assert_int_equal(shallow->cells.count, 1);
    check_model(work, shallow, 0.2);
}

TEST(on_the_corpus) {
    static const char *const names[] = {"md5/Bob.md5mesh", "x/Testwuson.X",
                                        "fbx/blender_282_suzanne_7400_binary.fbx"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = corpus_path(work, names[i]);
        if (!path) skip();
        check_model(work, cook_file(work, path, "no-textures no-clips"), 0.05);
    }
}

static bool any_edge_crosses(const test_model *a, const test_model *b) {
    for (size_t i = 0; i < 3 * a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            if (intersect_segment(a->triangles[i / 3][i % 3], a->triangles[i / 3][(i + 1) % 3],
                                  b->triangles[j], 0) <= 1)
                return true;
    return false;
}

TEST(model_against_model) {
    soup model = {0};
    soup_ball(work, &model, 3, 1, 0.3f);
    const kiln_asset *ball = cook_soup(work, model, NULL);
    rng source = {5};
    int met = 0;
    for (int round = 0; round < 60; round++) {
        test_model both[2];
        for (int i = 0; i < 2; i++) {
            kiln_transform placement = {.translation = random_direction(&source)};
            placement.rotation = random_rotation(&source);
            placement.scale =
                random_point(&source, (kiln_bounds){{0.2f, 0.2f, -1.3f}, {1.3f, 1.3f, -0.2f}});
            both[i] = make_test_model(work, ball, placement, 1);
        }
        kiln_hit hits[2];
        bool found = kiln_overlap_models(&both[0].collider, &both[1].collider, hits);
        assert_int_equal(found, any_edge_crosses(&both[0], &both[1]) ||
                                    any_edge_crosses(&both[1], &both[0]));
        for (int i = 0; found && i < 2; i++) check_hit(&both[i], &hits[i]);
        met += found;
    }
    assert_in_range(met, 10, 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_a_bumpy_ball),
        cmocka_unit_test(far_from_the_origin),
        cmocka_unit_test(on_flat_and_axis_aligned_models),
        cmocka_unit_test(tiny_beside_huge),
        cmocka_unit_test(with_any_leaf_size_and_depth),
        cmocka_unit_test(on_the_corpus),
        cmocka_unit_test(model_against_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
