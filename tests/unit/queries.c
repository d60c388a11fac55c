// Compares every collision query with brute force over all triangles, using different algorithms.
#include "tests/support/models.h"

typedef struct test_model {
    kiln_collider collider;
    vec3 (*triangles)[3]; // in the world, by number
    size_t count;
    kiln_bounds bounds;
    double size, slack; // of the queries, and of their rounding
    rng source;
} test_model;

// Möller and Trumbore. Returns the fraction, or 2. `margin` widens or narrows the triangle.
static double intersect_segment(vec3 from, vec3 to, const vec3 t[3], double margin) {
    vec3 way = vec3_subtract(to, from), e1 = vec3_subtract(t[1], t[0]),
         e2 = vec3_subtract(t[2], t[0]), s = vec3_subtract(from, t[0]);
    vec3 p = vec3_cross(way, e2), q = vec3_cross(s, e1);
    double det = vec3_dot(e1, p), u = vec3_dot(s, p) / det, v = vec3_dot(way, q) / det,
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

// By ternary search along the segment, since the distance is convex. Gives up above `enough`.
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

static double clearance(const test_model *s, const kiln_capsule *c, vec3 shift) {
    double least = INFINITY;
    for (size_t i = 0; i < s->count; i++)
        least = fmin(least,
                     segment_to_triangle(vec3_add(widen(c->a), shift), vec3_add(widen(c->b), shift),
                                         s->triangles[i], fmin(least, 2 * c->radius)));
    return least - c->radius;
}

// Near some triangle, so that a tiny part of a huge model gets its share.
static kiln_vec3 pick_point(test_model *s) {
    if (random_below(&s->source, 4) == 0) return random_point(&s->source, s->bounds);
    const vec3 *t = s->triangles[random_below(&s->source, (uint32_t)s->count)];
    vec3 way = widen(random_direction(&s->source));
    return narrow(
        vec3_add_scaled(vec3_lerp(t[0], t[1], 0.3), way, random_between(&s->source, 0, s->size)));
}

static void check_hit(const test_model *s, const kiln_hit *hit) {
    const vec3 *t = s->triangles[hit->triangle];
    vec3 mixed = vec3_add_scaled(
        vec3_add_scaled(vec3_scale(t[0], hit->barycentric.x), t[1], hit->barycentric.y), t[2],
        hit->barycentric.z);
    assert_near(vec3_distance(mixed, widen(hit->position)), 0, s->slack);
    assert_near(distance_to_triangle(widen(hit->position), t), 0, s->slack);
    assert_near(kiln_length(hit->normal), 1, 1e-5);
    assert_true(hit->material < s->collider.asset->materials.count);
}

static bool check_segment(test_model *s) {
    kiln_segment segment = {pick_point(s), {0, 0, 0}};
    segment.to = random_below(&s->source, 4)
                     ? pick_point(s)
                     : kiln_add(segment.from, kiln_v3(0, (float)(-3 * s->size), 0));
    vec3 from = widen(segment.from), to = widen(segment.to);
    double surely = 2;
    for (size_t i = 0; i < s->count; i++) {
        const vec3 *t = s->triangles[i];
        double f = intersect_segment(from, to, t, 0);
        vec3 at = vec3_lerp(from, to, f);
        // Within rounding of an edge or of the segment's ends, either answer is right.
        if (f < surely &&
            fmin(distance_to_edge(at, t[0], t[1]),
                 fmin(distance_to_edge(at, t[1], t[2]), distance_to_edge(at, t[2], t[0]))) >
                8 * s->slack &&
            fmin(distance_to_triangle(from, t), distance_to_triangle(to, t)) > s->slack)
            surely = f;
    }
    kiln_hit hit;
    bool found = kiln_cast_segment(&s->collider, &segment, &hit);
    assert_int_equal(found, kiln_cast_segment(&s->collider, &segment, NULL));
    assert_true(found || surely > 1);
    if (!found) return false;
    check_hit(s, &hit);
    assert_true((hit.fraction - surely) * vec3_distance(from, to) <= 8 * s->slack);
    assert_near(vec3_distance(vec3_lerp(from, to, hit.fraction), widen(hit.position)), 0, s->slack);
    assert_true(kiln_dot(hit.normal, kiln_normalize(kiln_subtract(segment.to, segment.from))) <=
                1e-3);
    return true;
}

static kiln_capsule pick_capsule(test_model *s) {
    kiln_capsule c = kiln_sphere(pick_point(s), 0);
    c.radius = (float)random_between(&s->source, 0.05, 0.4) * (float)s->size;
    if (random_below(&s->source, 2))
        c.b = kiln_add_scaled(c.a, random_direction(&s->source), (float)s->size / 2);
    return c;
}

static bool check_sweep(test_model *s) {
    kiln_capsule c = pick_capsule(s);
    kiln_vec3 move = kiln_scale(random_direction(&s->source), (float)(2 * s->size));
    kiln_hit hit;
    bool found = kiln_sweep(&s->collider, &c, move, &hit);
    assert_int_equal(found, kiln_sweep(&s->collider, &c, move, NULL));
    double end = found ? hit.fraction : 1;
    for (int i = 0; end > 0 && i <= 12; i++)
        assert_true(clearance(s, &c, vec3_scale(widen(move), end * i / 12)) >= -s->slack);
    if (!found) return false;
    check_hit(s, &hit);
    assert_near(clearance(s, &c, vec3_scale(widen(move), end)), hit.distance, s->slack);
    return true;
}

static bool check_capsule(test_model *s) {
    kiln_capsule c = pick_capsule(s);
    size_t surely = 0, maybe = 0;
    for (size_t i = 0; i < s->count; i++) {
        double gap =
            segment_to_triangle(widen(c.a), widen(c.b), s->triangles[i], 2 * c.radius) - c.radius;
        surely += gap < -s->slack;
        maybe += gap < s->slack;
    }
    kiln_hit hits[3];
    size_t count = kiln_overlap_capsule(&s->collider, &c, hits, 3);
    assert_in_range(count, surely, maybe);
    assert_int_equal(kiln_overlap_capsule(&s->collider, &c, NULL, 0), count > 0);
    if (count) check_hit(s, hits);
    if (count) assert_near(hits->distance, clearance(s, &c, (vec3){0}), s->slack);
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

static bool check_box(test_model *s) {
    kiln_box box = {.centre = pick_point(s)};
    box.half_size = kiln_scale(
        random_point(&s->source, (kiln_bounds){{0.02f, 0.02f, 0.02f}, {0.5f, 0.5f, 0.5f}}),
        (float)s->size);
    box.rotation = random_below(&s->source, 3) ? random_rotation(&s->source) : kiln_quat_identity();
    size_t surely = 0, maybe = 0;
    for (size_t i = 0; i < s->count; i++) {
        surely += survives_clipping(s->triangles[i], &box, -s->slack);
        maybe += survives_clipping(s->triangles[i], &box, s->slack);
    }
    kiln_hit hit;
    size_t count = kiln_overlap_box(&s->collider, &box, &hit, 1);
    assert_in_range(count, surely, maybe);
    if (count) check_hit(s, &hit);
    return count;
}

static bool check_point(test_model *s) {
    kiln_capsule point = kiln_sphere(pick_point(s), 0);
    double nearest = clearance(s, &point, (vec3){0});
    kiln_hit hit;
    assert_true(kiln_closest_point(&s->collider, point.a, INFINITY, &hit));
    check_hit(s, &hit);
    assert_near(hit.distance, nearest, s->slack);
    assert_near(kiln_distance(hit.position, point.a), nearest, s->slack);
    assert_true(nearest < 4 * s->slack ||
                !kiln_closest_point(&s->collider, point.a, (float)(nearest / 2), &hit));
    return true;
}

static test_model make_test_model(job *work, const kiln_asset *asset, kiln_transform placement,
                                  double part) {
    kiln_affine matrix = kiln_affine_from(placement);
    test_model s = {.collider = kiln_collider_make(asset, &matrix),
                    .count = asset->triangles.count,
                    .bounds = kiln_bounds_empty(),
                    .source = {asset->triangles.count}};
    s.triangles = arena_alloc(work->memory, s.count, sizeof *s.triangles);
    affine exact;
    for (int i = 0; i < 12; i++) exact.m[i / 4][i % 4] = matrix.m[i / 4][i % 4];
    EACH(const kiln_triangle, t, asset->triangles) {
        for (int c = 0; c < 3; c++) {
            s.triangles[t->number][c] =
                affine_point(&exact, widen(asset->points.items[t->points[c]]));
            s.bounds = kiln_bounds_include(s.bounds, narrow(s.triangles[t->number][c]));
        }
    }
    s.size = part * kiln_distance(s.bounds.min, s.bounds.max);
    s.slack = 1e-6 * fmaxf(kiln_length(s.bounds.min), kiln_length(s.bounds.max));
    return s;
}

// As it is, and then turned, stretched unevenly, mirrored and moved. `part` sizes the queries.
static void check_model(job *work, const kiln_asset *asset, double part) {
    static bool (*const checks[])(test_model *) = {check_segment, check_sweep, check_capsule,
                                                   check_box, check_point};
    const kiln_transform places[] = {
        kiln_transform_identity(),
        {{3, -2, 1}, kiln_quat_from_axis(kiln_normalize(kiln_v3(1, 2, 3)), 1), {2, 0.5f, -1.2f}}};
    for (size_t p = 0; p < COUNT_OF(places); p++) {
        test_model s = make_test_model(work, asset, places[p], part);
        for (size_t c = 0; c < COUNT_OF(checks); c++) {
            int found = 0;
            for (int i = 0; i < (c == 0 ? 200 : c == 1 ? 16 : 30); i++) found += checks[c](&s);
            assert_true(found > 0);
        }
    }
}

static soup shifted_ball(job *work, float radius, kiln_vec3 shift) {
    soup s = {0};
    soup_ball(work, &s, 6, radius, 0.3f);
    EACH(kiln_vec3, p, s) {
        *p = kiln_add(*p, shift);
    }
    return s;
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
    soup s = shifted_ball(work, 0.05f, kiln_v3(0, 0.1f, 0));
    soup_quad(work, &s, kiln_v3(-200, 0, -200), kiln_v3(-200, 0, 200), kiln_v3(200, 0, 200),
              kiln_v3(200, 0, -200));
    check_model(work, cook_soup(work, s, NULL), 1e-4);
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
    soup s = {0};
    soup_ball(work, &s, 3, 1, 0.3f);
    const kiln_asset *ball = cook_soup(work, s, NULL);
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
