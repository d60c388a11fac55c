// Tests mesh processing, by cooking a model and reading it back through libkiln.
#include "pipeline/base/hash_table.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/base/text.h"
#include "pipeline/import/scanner.h"
#include "pipeline/process/triangulate.h"
#include "tests/support/models.h"

static float next_number(const char **at) {
    double value = 0;
    *at = skip_space_and_comments(text_read_number(*at, &value));
    return (float)value;
}

static kiln_vec3 next_vector(const char **at) {
    float x = next_number(at), y = next_number(at);
    return kiln_v3(x, y, next_number(at));
}

static double degrees_between(kiln_vec3 a, kiln_vec3 b) {
    return vec3_angle(widen(a), widen(b)) / RADIANS_PER_DEGREE;
}

TEST(tangents_match_blenders_to_a_degree) {
    enum { CAPACITY = 3000 };
    const char *at =
        (const char *)file_read(work, work->memory, PROJECT_FOLDER "/tests/fixtures/tangents.txt")
            .data;
    scene model =
        scene_of_soup(work, (soup){ALLOC(work->memory, kiln_vec3, CAPACITY), CAPACITY, CAPACITY});
    scene_mesh *mesh = model.meshes.items;
    kiln_vertex *wanted = ALLOC(work->memory, kiln_vertex, CAPACITY);
    mesh->normals = ALLOC(work->memory, kiln_vec3, CAPACITY);
    mesh->uvs[0] = ALLOC(work->memory, kiln_vec2, CAPACITY);
    uint32_t count = 0, mirrored = 0;
    for (mesh->face_count = 0; *at; mesh->face_starts[++mesh->face_count] = count)
        for (int left = (int)next_number(&at); left > 0; left--, count++) {
            kiln_vertex *v = &wanted[count];
            mesh->points[count] = v->position = narrow(widen(next_vector(&at)));
            mesh->normals[count] = v->normal = next_vector(&at);
            v->uvs[0].x = next_number(&at);
            v->uvs[0].y = 1 - next_number(&at);
            mesh->uvs[0][count] = v->uvs[0];
            kiln_vec3 t = next_vector(&at);
            v->tangent = (kiln_vec4){t.x, t.y, t.z, next_number(&at)};
            mirrored += v->tangent.w < 0;
        }
    mesh->corner_count = mesh->point_count = count;
    assert_in_range(mirrored, count / 3, 2 * count / 3);

    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    for (const kiln_vertex *want = wanted; want < wanted + count; want++) {
        double best = 180;
        for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++) {
            kiln_vertex got = kiln_mesh_vertex(asset, asset->meshes.items, v);
            if (kiln_distance(got.position, want->position) < 1e-4 &&
                kiln_distance(got.normal, want->normal) < 1e-3 &&
                hypotf(got.uvs[0].x - want->uvs[0].x, got.uvs[0].y - want->uvs[0].y) < 1e-4 &&
                got.tangent.w == want->tangent.w)
                best = fmin(best, degrees_between(
                                      kiln_v3(got.tangent.x, got.tangent.y, got.tangent.z),
                                      kiln_v3(want->tangent.x, want->tangent.y, want->tangent.z)));
        }
        assert_near(best, 0, 1);
    }
}

// Triangulates a rotated polygon, and checks that the triangles' areas add up to its own, so that
// they neither overlap nor stick out.
static void check_polygon(job *work, const kiln_vec2 *outline, uint32_t count, kiln_quat turn) {
    scene_mesh mesh = {.point_count = count, .corner_count = count, .face_count = 1};
    scene_mesh_allocate(work, &mesh);
    double area = 0, covered = 0;
    for (uint32_t i = 0; i < count; i++) {
        mesh.points[i] = kiln_quat_rotate(turn, kiln_v3(outline[i].x, outline[i].y, 0));
        mesh.corners[i] = i;
        area +=
            outline[i].x * outline[(i + 1) % count].y - outline[i].y * outline[(i + 1) % count].x;
    }
    mesh.face_starts[1] = count;
    const uint32_t *t = triangulate(work->memory, &mesh, NULL);
    for (uint32_t i = 0; i + 2 < count; i++, t += 3)
        covered += vec3_length(
            triangle_area_vector(mesh.points[t[0]], mesh.points[t[1]], mesh.points[t[2]]));
    assert_near(covered, area, 1e-4 * area);
}

TEST(concave_polygons_are_triangulated) {
    rng source = {2};
    kiln_vec2 star[40];
    for (int round = 0; round < 300; round++) {
        uint32_t count = 4 + random_below(&source, round % 2 ? 2 : 36);
        for (uint32_t i = 0; i < count; i++) {
            double radius = random_between(&source, 0.05, 1),
                   angle = 2 * PI * (i + random_between(&source, 0, 0.9)) / count;
            star[i] = (kiln_vec2){(float)(radius * cos(angle)), (float)(radius * sin(angle))};
        }
        check_polygon(work, star, count, random_rotation(&source));
    }
    const kiln_vec2 holed[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0},
                               {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}};
    const kiln_vec2 comb[] = {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 2}, {2, 2},
                              {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}};
    check_polygon(work, holed, COUNT_OF(holed), kiln_quat_identity());
    check_polygon(work, comb, COUNT_OF(comb), kiln_quat_identity());
}

TEST(missing_normals_respect_the_crease_angle) {
    soup box = {0};
    soup_box(work, &box, kiln_v3(-1, -1, -1), kiln_v3(1, 1, 1));
    assert_int_equal(cook_soup(work, box, NULL)->meshes.items->vertex_count, 24);
    model_options options = default_model_options();
    options.crease_angle = 91;
    const kiln_asset *round = cook_soup(work, box, &options);
    assert_int_equal(round->meshes.items->vertex_count, 8);
    // Weighted by angle, a corner's normal does not depend on how its faces were split.
    for (uint32_t v = 0; v < 8; v++) {
        kiln_vertex vertex = kiln_mesh_vertex(round, round->meshes.items, v);
        assert_near(degrees_between(vertex.normal, vertex.position), 0, 0.01);
    }
}

TEST(vertices_weld_only_if_their_weights_agree) {
    rng source = {1};
    scene alike = make_skinned_bar(work, &source, 1, 1),
          unlike = make_skinned_bar(work, &source, 7, 1);
    assert_true(cook_test_scene(work, &unlike, NULL)->meshes.items->vertex_count >
                cook_test_scene(work, &alike, NULL)->meshes.items->vertex_count);
}

TEST(eight_weights_are_kept_and_more_are_a_warning) {
    rng source = {1};
    scene eight = make_skinned_bar(work, &source, 40, 8),
          twelve = make_skinned_bar(work, &source, 40, 12);
    const kiln_asset *asset = cook_test_scene(work, &eight, NULL);
    int max_influences = 0;
    for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++) {
        kiln_vertex vertex = kiln_mesh_vertex(asset, asset->meshes.items, v);
        float sum = 0;
        for (int i = 0; i < KILN_MAX_INFLUENCES && vertex.weights[i] > 0;
             i++, max_influences = i > max_influences ? i : max_influences)
            sum += vertex.weights[i];
        assert_near(sum, 1, 1e-6);
    }
    assert_int_equal(max_influences, 8);
    assert_int_equal(work->diagnostics.count, 0);
    cook_test_scene(work, &twelve, NULL);
    assert_true(job_said(work, "over 8 joints"));
}

TEST(positions_are_16_bit_only_within_the_allowed_error) {
    for (int large = 0; large < 2; large++) {
        soup s = {0};
        soup_ball(work, &s, 4, large ? 100 : 1, 0.2f);
        const kiln_asset *asset = cook_soup(work, s, NULL);
        assert_int_equal(asset->meshes.items->streams[KILN_ATTRIBUTE_POSITION].format,
                         large ? KILN_VERTEX_FLOAT3 : KILN_VERTEX_UNORM16X4);
        EACH(const kiln_vec3, p, s) {
            float nearest = INFINITY;
            EACH(const kiln_vec3, q, asset->points) {
                nearest = fminf(nearest, kiln_distance(*p, *q));
            }
            assert_near(nearest, 0, large ? 0 : 1e-4);
        }
    }
}

// Checks that the shadow-volume mesh is closed: each edge appears once in each direction. Returns
// how many faces it has.
static uint32_t check_closed(job *work, const kiln_asset *asset) {
    const kiln_shadow_mesh *shadow = kiln_mesh_shadow(asset, 0);
    const uint32_t *indices = asset->shadow_indices.items + shadow->first_index;
    const kiln_shadow_face *faces = asset->shadow_faces.items + shadow->first_face;
    hash_table edges = {.memory = work->memory};
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < shadow->index_count; i++) {
            uint32_t from = indices[i], to = indices[i % 3 == 2 ? i - 2 : i + 1];
            if (pass == 0)
                assert_int_equal(hash_table_add(&edges, (uint32_t[]){from, to}, 8, i), i);
            if (pass == 1)
                assert_int_not_equal(hash_table_find(&edges, (uint32_t[]){to, from}, 8), KILN_NONE);
        }
    // Each triangle is a face, or has no area in any pose, since two of its corners are one vertex.
    for (uint32_t i = 0; i < shadow->index_count; i += 3) {
        uint32_t v[3];
        for (uint32_t c = 0; c < 3; c++)
            v[c] = faces[indices[i + c] / 3].vertices[indices[i + c] % 3];
        bool is_face = indices[i] / 3 == indices[i + 1] / 3 && indices[i] / 3 == indices[i + 2] / 3;
        int alike = (v[0] == v[1]) + (v[1] == v[2]) + (v[2] == v[0]);
        assert_int_equal(alike, i >= shadow->drawn_count ? 3 : !is_face);
    }
    return shadow->face_count;
}

TEST(every_edge_of_a_shadow_mesh_has_its_opposite) {
    soup closed = {0}, touching = {0}, tangle = {0};
    soup_ball(work, &closed, 4, 1, 0.2f);
    assert_int_equal(check_closed(work, cook_soup(work, closed, NULL)), 192);
    closed.count -= 30;
    assert_int_equal(check_closed(work, cook_soup(work, closed, NULL)), 2 * 182);
    soup_box(work, &touching, kiln_v3(0, 0, 0), kiln_v3(1, 1, 1));
    soup_box(work, &touching, kiln_v3(1, 1, 0), kiln_v3(2, 2, 1));
    assert_int_equal(check_closed(work, cook_soup(work, touching, NULL)), 24);
    // Random triangles on a few points: non-manifold, repeated, and wound every way.
    rng source = {8};
    for (int i = 0; i < 600; i++) {
        uint32_t point = random_below(&source, 12);
        PUSH(work->memory, tangle,
             kiln_v3((float)point, (float)(point * point % 7), (float)(point * point * point % 5)));
    }
    check_closed(work, cook_soup(work, tangle, NULL));
    scene bar = make_skinned_bar(work, &source, 5, 3);
    check_closed(work, cook_test_scene(work, &bar, NULL));
}

TEST(over_the_budget_a_shadow_comes_from_a_lod) {
    soup s = {0};
    soup_ball(work, &s, 14, 1, 0.1f);
    model_options options = default_model_options();
    options.shadow_budget = 700;
    for (int none = 0; none < 2; none++) {
        options.no_lods = none;
        const kiln_asset *asset = cook_soup(work, s, &options);
        assert_in_range(check_closed(work, asset), 350, 700);
        assert_true(asset->shadows.items->error > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tangents_match_blenders_to_a_degree),
        cmocka_unit_test(concave_polygons_are_triangulated),
        cmocka_unit_test(missing_normals_respect_the_crease_angle),
        cmocka_unit_test(vertices_weld_only_if_their_weights_agree),
        cmocka_unit_test(eight_weights_are_kept_and_more_are_a_warning),
        cmocka_unit_test(positions_are_16_bit_only_within_the_allowed_error),
        cmocka_unit_test(every_edge_of_a_shadow_mesh_has_its_opposite),
        cmocka_unit_test(over_the_budget_a_shadow_comes_from_a_lod),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
