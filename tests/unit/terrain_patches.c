// Tests terrain LOD selection, by building the selected patches as a vertex shader would.
#include "tests/support/terrains.h"

#include "formats/compiler.h"
#include "pipeline/base/string.h"

#include <string.h>

enum { MAX_PATCHES = 512 };

typedef struct terrain_mesh {
    const kiln_asset *asset;
    kiln_terrain_view view;
    kiln_terrain_patch patches[MAX_PATCHES];
    size_t count;
    soup triangles; // without the degenerate ones
} terrain_mesh;

static bool is_same_point(kiln_vec3 a, kiln_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static void build_mesh(job *work, terrain_mesh *mesh) {
    uint16_t indices[KILN_TERRAIN_PATCH_INDICES];
    kiln_terrain_indices(indices);
    mesh->count = kiln_terrain_select(mesh->asset, &mesh->view, mesh->patches, MAX_PATCHES);
    assert_in_range(mesh->count, 1, MAX_PATCHES);
    mesh->triangles.count = 0;
    for (const kiln_terrain_patch *patch = mesh->patches; patch < mesh->patches + mesh->count;
         patch++) {
        kiln_vec3 points[KILN_TERRAIN_PATCH_VERTICES];
        kiln_bounds bounds = patch->bounds;
        for (uint32_t i = 0; i < KILN_TERRAIN_PATCH_VERTICES; i++) {
            points[i] = kiln_terrain_vertex(mesh->asset, patch, i % (KILN_TERRAIN_PATCH + 1),
                                            i / (KILN_TERRAIN_PATCH + 1));
            bounds = kiln_bounds_include(bounds, points[i]);
        }
        assert_true(is_same_point(bounds.min, patch->bounds.min) &&
                    is_same_point(bounds.max, patch->bounds.max));
        for (int i = 0; i < KILN_TERRAIN_PATCH_INDICES; i += 3) {
            kiln_vec3 a = points[indices[i]], b = points[indices[i + 1]],
                      c = points[indices[i + 2]];
            if (!is_same_point(a, b) && !is_same_point(b, c) && !is_same_point(c, a))
                soup_triangle(work, &mesh->triangles, a, b, c);
        }
    }
}

static uint64_t hash_of_edge(kiln_vec3 from, kiln_vec3 to) {
    uint32_t words[6];
    memcpy(words, (kiln_vec3[]){from, to}, sizeof words);
    uint64_t hash = 0;
    for (int i = 0; i < 6; i++) {
        hash = (hash + words[i] + 1) * 0x9e3779b97f4a7c15u;
        hash ^= hash >> 29;
    }
    return hash;
}

static bool is_on_border(kiln_bounds border, kiln_vec3 a, kiln_vec3 b) {
    return (a.x == b.x && (a.x == border.min.x || a.x == border.max.x)) ||
           (a.z == b.z && (a.z == border.min.z || a.z == border.max.z));
}

// Every inner edge has its opposite, to the bit, so the hashes cancel. With no triangle facing
// down and the right total area, the mesh then covers the terrain exactly once.
static void check_is_watertight(const terrain_mesh *mesh) {
    kiln_bounds border = mesh->asset->terrain.items->bounds;
    uint64_t unmatched = 0;
    double area = 0;
    for (const kiln_vec3 *t = mesh->triangles.items;
         t < mesh->triangles.items + mesh->triangles.count; t += 3) {
        double own = triangle_area_vector(t[0], t[1], t[2]).y / 2;
        if (own < -1e-4) fail_msg("a triangle at %g, %g faces down", t->x, t->z);
        area += own;
        for (int i = 0; i < 3; i++) {
            kiln_vec3 from = t[i], to = t[(i + 1) % 3];
            if (!is_on_border(border, from, to))
                unmatched += hash_of_edge(from, to) - hash_of_edge(to, from);
        }
    }
    assert_int_equal(unmatched, 0);
    assert_near(area / (border.max.x - border.min.x) / (border.max.z - border.min.z), 1, 1e-6);
}

// Writes the height of the mesh at each sample of the height field.
static void rasterize(const terrain_mesh *mesh, double *heights) {
    const kiln_terrain *terrain = mesh->asset->terrain.items;
    for (size_t i = 0; i < mesh->asset->heights.count; i++) heights[i] = NAN;
    for (const kiln_vec3 *t = mesh->triangles.items;
         t < mesh->triangles.items + mesh->triangles.count; t += 3) {
        double area = triangle_area_vector(t[0], t[1], t[2]).y;
        if (area <= 0) continue;
        kiln_bounds box =
            kiln_bounds_include(kiln_bounds_include((kiln_bounds){t[0], t[0]}, t[1]), t[2]);
        kiln_vec3 low = kiln_subtract(box.min, terrain->origin),
                  high = kiln_subtract(box.max, terrain->origin);
        for (uint32_t z = (uint32_t)(low.z / terrain->scale.z + 0.99f);
             z <= (uint32_t)(high.z / terrain->scale.z + 0.01f); z++) {
            for (uint32_t x = (uint32_t)(low.x / terrain->scale.x + 0.99f);
                 x <= (uint32_t)(high.x / terrain->scale.x + 0.01f); x++) {
                kiln_vec3 at = kiln_terrain_point(terrain, kiln_v3((float)x, 0, (float)z));
                double u = triangle_area_vector(at, t[1], t[2]).y / area,
                       v = triangle_area_vector(at, t[2], t[0]).y / area;
                if (u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9)
                    heights[z * terrain->width + x] =
                        u * t[0].y + v * t[1].y + (1 - u - v) * t[2].y;
            }
        }
    }
}

static double fraction_of_allowed_error(const terrain_mesh *mesh, kiln_vec3 truth, double drawn) {
    kiln_vec3 way = kiln_subtract(truth, mesh->view.eye);
    float distance = kiln_max(fabsf(way.x), kiln_max(fabsf(way.y), fabsf(way.z)));
    double fraction = fabs(drawn - truth.y) / (mesh->view.tolerance * distance + 1e-3);
    if (!(fraction <= 1))
        fail_msg("%g, %g has %g times the error allowed", truth.x, truth.z, fraction);
    return fraction;
}

// Checks the height error at every sample, and at the centre of every triangle, since a stitched
// edge can be wrong between samples. Returns the largest fraction of the allowed error.
static double check_error(const terrain_mesh *mesh, double *heights) {
    const kiln_terrain *terrain = mesh->asset->terrain.items;
    rasterize(mesh, heights);
    double worst = 0;
    for (uint32_t i = 0; i < mesh->asset->heights.count; i++) {
        kiln_vec3 sample = kiln_terrain_sample(mesh->asset, i % terrain->width, i / terrain->width);
        worst = fmax(worst, fraction_of_allowed_error(mesh, kiln_terrain_point(terrain, sample),
                                                      heights[i]));
    }
    for (const kiln_vec3 *t = mesh->triangles.items;
         t < mesh->triangles.items + mesh->triangles.count; t += 3) {
        kiln_vec3 middle = kiln_scale(kiln_add(kiln_add(t[0], t[1]), t[2]), 1.0f / 3),
                  truth = middle;
        truth.y = kiln_terrain_height(mesh->asset, middle.x, middle.z);
        worst = fmax(worst, fraction_of_allowed_error(mesh, truth, middle.y));
    }
    return worst;
}

static bool spans_meet(uint32_t a, uint32_t a_side, uint32_t b, uint32_t b_side) {
    return a < b + b_side && b < a + a_side;
}

// Checks that adjacent patches are within one LOD, and that exactly the edges next to a coarser
// patch are stitched. Returns how many edges are stitched.
static int check_neighbours(const terrain_mesh *mesh) {
    int stitches = 0;
    for (const kiln_terrain_patch *a = mesh->patches; a < mesh->patches + mesh->count; a++) {
        uint32_t side = a->step * KILN_TERRAIN_PATCH, coarser = 0;
        for (const kiln_terrain_patch *b = mesh->patches; b < mesh->patches + mesh->count; b++) {
            uint32_t other = b->step * KILN_TERRAIN_PATCH, edges = 0;
            if (spans_meet(a->z, side, b->z, other))
                edges |= (b->x + other == a->x ? 1u : 0) | (a->x + side == b->x ? 2u : 0);
            if (spans_meet(a->x, side, b->x, other))
                edges |= (b->z + other == a->z ? 4u : 0) | (a->z + side == b->z ? 8u : 0);
            assert_true(!edges || other <= 2 * side);
            if (other > side) coarser |= edges;
        }
        assert_int_equal(a->stitched, coarser);
        stitches += (int)kiln_popcount(coarser);
    }
    return stitches;
}

static kiln_terrain_view random_view(rng *source, const kiln_asset *asset) {
    kiln_vec3 eye = random_point(
        source, kiln_bounds_pad(asset->terrain.items->bounds, random_below(source, 2) ? 2 : 40));
    return (kiln_terrain_view){eye,
                               .tolerance = (float)exp(random_between(source, log(0.003), log(1)))};
}

TEST(every_view_gives_a_watertight_mesh_within_the_tolerance) {
    static const uint32_t sizes[][2] = {{2, 2},    {17, 18},   {33, 33},  {3, 300},
                                        {100, 67}, {130, 131}, {258, 47}, {200, 150}};
    rng source = {1};
    terrain_mesh *mesh = ALLOC(work->memory, terrain_mesh, 1);
    double worst = 0;
    int stitches = 0;
    for (size_t i = 0; i < COUNT_OF(sizes) * RELIEF_COUNT; i++) {
        const uint32_t *size = sizes[i / RELIEF_COUNT];
        mesh->asset = cook_relief(work, i % RELIEF_COUNT, size[0], size[1],
                                  i % 2 ? (kiln_vec2){1, 1} : (kiln_vec2){0.7f, 1.3f});
        double *heights = ALLOC(work->memory, double, mesh->asset->heights.count);
        for (int n = 0; n < 20; n++) {
            mesh->view = random_view(&source, mesh->asset);
            build_mesh(work, mesh);
            check_is_watertight(mesh);
            stitches += check_neighbours(mesh);
            worst = fmax(worst, check_error(mesh, heights));
        }
    }
    // Otherwise the meshes were finer than necessary, and the test proves little.
    assert_true(stitches > 1000 && worst > 0.7);
}

// Wherever the patches change, the two eyes that are closest on either side see the same surface.
TEST(the_surface_does_not_jump_when_patches_split) {
    rng source = {2};
    terrain_mesh *mesh = ALLOC(work->memory, terrain_mesh, 1);
    int splits = 0;
    for (relief kind = 0; kind < RELIEF_RAMP; kind++) {
        mesh->asset = cook_relief(work, kind, 139, 102, (kiln_vec2){1, 1});
        double *heights[2] = {ALLOC(work->memory, double, mesh->asset->heights.count),
                              ALLOC(work->memory, double, mesh->asset->heights.count)};
        for (int n = 0; n < 25; n++) {
            kiln_terrain_view ends[2] = {random_view(&source, mesh->asset),
                                         random_view(&source, mesh->asset)};
            ends[1].tolerance = ends[0].tolerance;
            size_t count = kiln_terrain_select(mesh->asset, &ends[0], NULL, 0);
            if (count == kiln_terrain_select(mesh->asset, &ends[1], NULL, 0)) continue;
            for (int halving = 0; halving < 30; halving++) {
                kiln_terrain_view middle = ends[0];
                middle.eye = kiln_lerp(ends[0].eye, ends[1].eye, 0.5f);
                ends[kiln_terrain_select(mesh->asset, &middle, NULL, 0) != count] = middle;
            }
            for (int side = 0; side < 2; side++) {
                mesh->view = ends[side];
                build_mesh(work, mesh);
                rasterize(mesh, heights[side]);
            }
            for (size_t i = 0; i < mesh->asset->heights.count; i++)
                assert_near(heights[0][i], heights[1][i], 2e-3);
            splits++;
        }
    }
    assert_true(splits > 30);
}

TEST(with_no_tolerance_the_triangles_are_those_that_collide) {
    terrain_mesh *mesh = ALLOC(work->memory, terrain_mesh, 1);
    mesh->asset = cook_relief(work, RELIEF_NOISE, 41, 70, (kiln_vec2){2, 1});
    build_mesh(work, mesh);
    assert_int_equal(mesh->triangles.count, 40 * 69 * 6);
    for (const kiln_vec3 *t = mesh->triangles.items;
         t < mesh->triangles.items + mesh->triangles.count; t += 3) {
        kiln_vec3 middle = kiln_scale(kiln_add(kiln_add(t[0], t[1]), t[2]), 1.0f / 3);
        assert_near(kiln_terrain_height(mesh->asset, middle.x, middle.z), middle.y, 1e-4);
    }
    mesh->asset = cook_relief(work, RELIEF_RAMP, 257, 129, (kiln_vec2){1, 1});
    assert_int_equal(kiln_terrain_select(mesh->asset, &mesh->view, NULL, 0), 1);
}

static bool has_a_corner_inside(kiln_bounds box, kiln_vec4 plane) {
    kiln_vec3 corner = {plane.x > 0 ? box.max.x : box.min.x, plane.y > 0 ? box.max.y : box.min.y,
                        plane.z > 0 ? box.max.z : box.min.z};
    return kiln_dot(corner, kiln_v3(plane.x, plane.y, plane.z)) + plane.w >= 0;
}

TEST(planes_and_a_short_array_only_leave_patches_out) {
    rng source = {3};
    const kiln_asset *asset = cook_relief(work, RELIEF_HILLS, 300, 200, (kiln_vec2){1, 1});
    kiln_terrain_patch *all = ALLOC(work->memory, kiln_terrain_patch, MAX_PATCHES);
    for (int n = 0; n < 200; n++) {
        kiln_terrain_view view = random_view(&source, asset);
        size_t count = kiln_terrain_select(asset, &view, all, MAX_PATCHES), kept = 0;
        kiln_vec4 planes[2];
        for (int i = 0; i < 2; i++) {
            kiln_vec3 normal = random_direction(&source);
            planes[i] = (kiln_vec4){normal.x, normal.y, normal.z, -kiln_dot(normal, view.eye)};
        }
        for (size_t i = 0; i < count; i++)
            if (has_a_corner_inside(all[i].bounds, planes[0]) &&
                has_a_corner_inside(all[i].bounds, planes[1]))
                all[kept++] = all[i];
        view.planes = planes;
        view.plane_count = 2;
        size_t capacity = n % 2 ? kept : kept / 2;
        kiln_terrain_patch *some = ALLOC(work->memory, kiln_terrain_patch, capacity + 1);
        assert_int_equal(kiln_terrain_select(asset, &view, some, capacity), kept);
        assert_memory_equal(some, all, capacity * sizeof *some);
        assert_int_equal(some[capacity].step, 0);
    }
    assert_int_equal(kiln_terrain_select(asset, &(kiln_terrain_view){.eye = {NAN, 0, 0}}, NULL, 0),
                     0);
}

TEST(the_patch_under_the_eye_comes_first) {
    rng source = {4};
    const kiln_asset *asset = cook_relief(work, RELIEF_HILLS, 300, 200, (kiln_vec2){1, 1});
    for (int n = 0; n < 100; n++) {
        kiln_vec3 eye = random_point(&source, asset->terrain.items->bounds);
        kiln_terrain_patch first;
        kiln_terrain_select(asset, &(kiln_terrain_view){eye, .tolerance = 0.01f}, &first, 1);
        assert_true(first.bounds.min.x <= eye.x && eye.x <= first.bounds.max.x &&
                    first.bounds.min.z <= eye.z && eye.z <= first.bounds.max.z);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_view_gives_a_watertight_mesh_within_the_tolerance),
        cmocka_unit_test(the_surface_does_not_jump_when_patches_split),
        cmocka_unit_test(with_no_tolerance_the_triangles_are_those_that_collide),
        cmocka_unit_test(planes_and_a_short_array_only_leave_patches_out),
        cmocka_unit_test(the_patch_under_the_eye_comes_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
