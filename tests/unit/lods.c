// Tests generated LODs against brute force, in poses and at places that the cooker did not sample.
#include "pipeline/base/open_blob.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/process/lod/borders.h"
#include "tests/support/models.h"

#include <kiln/custom_data.h>
#include <string.h>

// ---- Generated meshes

// A grid of quads with a UV for each point. `place` gives the position for a UV.
static scene make_grid(job *work, uint32_t columns, uint32_t rows,
                       kiln_vec3 (*place)(kiln_vec2 uv, const float *numbers),
                       const float *numbers) {
    scene model = scene_make("grid");
    scene_mesh mesh = {.name = "grid",
                       .where = in_file("grid"),
                       .point_count = (columns + 1) * (rows + 1),
                       .corner_count = 4 * columns * rows,
                       .face_count = columns * rows};
    scene_mesh_allocate(work, &mesh);
    mesh.uvs[0] = ALLOC(work->memory, kiln_vec2, mesh.corner_count);
    for (uint32_t corner = 0; corner < mesh.corner_count; corner++) {
        uint32_t x = corner / 4 % columns + ((corner + 1) / 2 % 2),
                 y = corner / 4 / columns + corner / 2 % 2;
        kiln_vec2 uv = {(float)x / (float)columns, (float)y / (float)rows};
        mesh.corners[corner] = y * (columns + 1) + x;
        mesh.points[mesh.corners[corner]] = place(uv, numbers);
        mesh.uvs[0][corner] = uv;
        mesh.face_starts[corner / 4 + 1] = corner + 1;
    }
    PUSH(work->memory, model.meshes, mesh);
    uint32_t node = scene_add_node(work, &model, "grid", KILN_NONE, TRANSFORM_IDENTITY);
    PUSH(work->memory, model.instances, (kiln_instance){.node = node});
    return model;
}

// A tube from y = 0 to 2, whose radius ripples. It has a UV seam down one side.
static kiln_vec3 place_on_tube(kiln_vec2 uv, const float *numbers) {
    double angle = uv.x < 1 ? -2 * PI * uv.x : 0;
    double radius = 0.25 + numbers[0] * sin(numbers[1] * uv.y + 2 * angle);
    return narrow((vec3){radius * cos(angle), 2 * uv.y, radius * sin(angle)});
}

// A unit square at z = 0, whose grid lines are bent by numbers[0].
static kiln_vec3 place_on_sheet(kiln_vec2 uv, const float *numbers) {
    float bend = numbers[0] * 16 * uv.x * (1 - uv.x) * uv.y * (1 - uv.y);
    return kiln_v3(uv.x + bend * sinf(7 * uv.y), uv.y + bend * cosf(5 * uv.x), 0);
}

enum { TUBE_JOINTS = 4, TUBE_MORPHS = 3 };

static scene make_deformed_tube(job *work, rng *source) {
    const float numbers[] = {(float)random_between(source, 0, 0.04),
                             (float)random_between(source, 3, 12)};
    scene model = make_grid(work, 14, 22, place_on_tube, numbers);
    scene_mesh *mesh = model.meshes.items;
    for (uint32_t j = 0; j < TUBE_JOINTS; j++) {
        transform rest = TRANSFORM_IDENTITY;
        rest.translation.y = j ? 0.5 : 0;
        scene_binding binding = {scene_add_node(work, &model, "joint", j, rest), AFFINE_IDENTITY};
        binding.mesh_to_joint.m[1][3] = -0.5 * j;
        PUSH(work->memory, mesh->bindings, binding);
    }
    double width = random_between(source, 0.3, 0.6);
    for (uint32_t p = 0; p < mesh->point_count; p++)
        for (uint32_t j = 0; j < TUBE_JOINTS; j++) {
            double weight = width - fabs(mesh->points[p].y - 0.5 * j - 0.25);
            if (weight > 0) PUSH(work->memory, mesh->weights, (scene_weight){p, j, (float)weight});
        }
    for (uint32_t m = 0; m < TUBE_MORPHS; m++) {
        kiln_vec3 center = mesh->points[random_below(source, mesh->point_count)];
        kiln_vec3 push = kiln_scale(random_direction(source), 0.5f);
        scene_morph_target target = {.morph = m, .peak = 1};
        for (uint32_t p = 0; p < mesh->point_count; p++) {
            float amount = 0.4f - kiln_distance(mesh->points[p], center);
            if (amount > 0)
                PUSH(work->memory, target.offsets, (scene_offset){p, kiln_scale(push, amount)});
        }
        PUSH(work->memory, mesh->morph_targets, target);
        PUSH(work->memory, model.morphs, (scene_morph){"dent", 0});
    }
    return model;
}

static void add_bending_clip(job *work, rng *source, scene *model) {
    scene_clip clip = {.name = "bend", .duration = 6, .frame_rate = 30};
    for (uint32_t node = 2; node <= TUBE_JOINTS; node++) {
        scene_track track = {.kind = KILN_TRACK_ROTATION, .target = node};
        for (int key = 0; key <= 12; key++) {
            quat q =
                quat_from_axis(widen(random_direction(source)), random_between(source, 0, 1.8));
            PUSH(work->memory, track.keys, (scene_key){key / 2.0, {q.x, q.y, q.z, q.w}});
        }
        PUSH(work->memory, clip.tracks, track);
    }
    PUSH(work->memory, model->clips, clip);
}

// ---- Brute force

typedef LIST(kiln_vertex) corner_list;

static corner_list pose_lod(job *work, const kiln_asset *asset, const kiln_pose *pose,
                            uint32_t index) {
    const kiln_mesh *mesh = asset->meshes.items;
    const kiln_lod *lod = &asset->lods.items[index];
    corner_list corners = {0};
    for (uint32_t p = lod->first_part; p < lod->first_part + lod->part_count; p++)
        for (uint32_t i = 0; i < asset->parts.items[p].index_count; i++)
            PUSH(work->memory, corners,
                 kiln_posed_vertex(asset, asset->instances.items, pose,
                                   kiln_part_vertex(asset, mesh, &asset->parts.items[p], i)));
    return corners;
}

static double distance_to_triangle(vec3 p, const kiln_vertex *corners) {
    vec3 normal = vec3_normalize(
        triangle_area_vector(corners[0].position, corners[1].position, corners[2].position));
    bool is_inside = vec3_length(normal) > 0;
    double to_edges = INFINITY;
    for (int c = 0; c < 3; c++) {
        vec3 from = widen(corners[c].position), offset = vec3_subtract(p, from);
        vec3 edge = vec3_subtract(widen(corners[(c + 1) % 3].position), from);
        is_inside &= vec3_dot(vec3_cross(edge, offset), normal) >= 0;
        double along = vec3_dot(offset, edge) / (vec3_dot(edge, edge) + 1e-300);
        along = along < 0 ? 0 : along > 1 ? 1 : along;
        double distance = vec3_distance(offset, vec3_scale(edge, along));
        if (distance < to_edges) to_edges = distance;
    }
    return is_inside ? fabs(vec3_dot(vec3_subtract(p, widen(corners[0].position)), normal))
                     : to_edges;
}

// Returns a random place in a triangle. Half of them are on an edge, where the errors peak.
static kiln_vertex pick_place(rng *source, const kiln_vertex *corners) {
    uint32_t first = random_below(source, 3);
    kiln_vertex place = corners[first];
    for (uint32_t step = 1, steps = 1 + random_below(source, 2); step <= steps; step++) {
        const kiln_vertex *other = &corners[(first + step) % 3];
        float amount = (float)random_between(source, 0, 1.0 / step);
        place.position = kiln_lerp(place.position, other->position, amount);
        place.uvs[0].x += (other->uvs[0].x - place.uvs[0].x) * amount;
        place.uvs[0].y += (other->uvs[0].y - place.uvs[0].y) * amount;
        place.color.y += (other->color.y - place.color.y) * amount;
    }
    return place;
}

// Returns the largest distance to `to` from a corner and a random place in each triangle of `from`.
static double measure_distance(rng *source, corner_list from, corner_list to) {
    double max = 0;
    for (uint32_t i = 0, start = 0; i < 2 * from.count / 3; i++) {
        const kiln_vertex *corners = from.items + (size_t)3 * (i / 2);
        vec3 p = widen(i % 2 ? pick_place(source, corners).position : corners[i % 3].position);
        double min = INFINITY;
        for (uint32_t k = 0, first = start; k < to.count && min > max; k += 3) {
            double distance = distance_to_triangle(p, to.items + (first + k) % to.count);
            if (distance < min) min = distance, start = (first + k) % to.count;
        }
        max = fmax(max, min);
    }
    return max;
}

// Checks every LOD in a pose, and returns the largest ratio of a distance to a stated error.
static double check_distances(job *work, rng *source, const kiln_asset *asset,
                              const kiln_pose *pose) {
    corner_list full = pose_lod(work, asset, pose, 0);
    double max_ratio = 0;
    for (uint32_t index = 1; index < asset->lods.count; index++) {
        corner_list coarse = pose_lod(work, asset, pose, index);
        double distance =
            fmax(measure_distance(source, full, coarse), measure_distance(source, coarse, full));
        assert_near(distance, 0, asset->lods.items[index].error);
        max_ratio = fmax(max_ratio, distance / asset->lods.items[index].error);
    }
    return max_ratio;
}

static double check_rest_distances(job *work, const kiln_asset *asset) {
    kiln_pose rest = make_pose(work, asset);
    return check_distances(work, &(rng){1}, asset, &rest);
}

// ---- Tests

// Smooth and faceted alike.
TEST(lods_halve_and_state_an_error_near_the_true_one) {
    for (int faceted = 0; faceted < 2; faceted++) {
        soup s = {0};
        soup_ball(work, &s, 10, 1, 0.1f);
        model_options options = default_model_options();
        options.crease_angle = faceted ? 0 : 60;
        const kiln_asset *asset = cook_soup(work, s, &options);
        assert_true(asset->lods.count >= 5);
        for (const kiln_lod *lod = asset->lods.items + 1; lod < asset->lods.items + 5; lod++) {
            assert_in_range(lod->triangle_count, lod[-1].triangle_count / 2 - 2,
                            lod[-1].triangle_count / 2);
            assert_true(lod->error >= lod[-1].error);
        }
        assert_true(check_rest_distances(work, asset) > 0.3);
    }
}

TEST(the_error_holds_in_poses_that_were_not_sampled) {
    for (uint64_t seed = 1; seed <= 8; seed++) {
        rng source = {seed};
        scene model = make_deformed_tube(work, &source);
        if (seed % 2) add_bending_clip(work, &source, &model);
        scene_mesh *mesh = model.meshes.items;
        if (seed > 6) mesh->dual_quaternion_blends = ALLOC(work->memory, float, mesh->point_count);
        for (uint32_t p = 0; seed > 6 && p < mesh->point_count; p++)
            mesh->dual_quaternion_blends[p] = 1;
        model_options options = default_model_options();
        options.lod_borders = BORDERS_NONE;
        const kiln_asset *asset = cook_test_scene(work, &model, &options);
        assert_true(asset->lods.count >= 4);
        kiln_pose pose = make_pose(work, asset);
        double max_ratio = 0;
        for (int round = 0; round < 8; round++) {
            kiln_pose_sample(asset, 0, (float)random_between(&source, 0, 6), &pose);
            for (uint32_t node = 2; node <= TUBE_JOINTS && !asset->clips.count; node++)
                pose.local[node].rotation =
                    kiln_quat_from_axis(random_direction(&source), (float)(PI / 3));
            for (int m = 0; m < TUBE_MORPHS; m++)
                pose.morphs[m] = kiln_clamp((float)random_between(&source, -0.5, 2), 0, 1);
            kiln_pose_resolve(asset, &pose);
            max_ratio = fmax(max_ratio, check_distances(work, &source, asset, &pose));
        }
        assert_true(max_ratio > 0.25);
    }
}

// The sheet is flat, so only its UVs can give it an error.
TEST(a_texture_slides_by_no_more_than_the_error) {
    const float bend = 0.04f;
    scene model = make_grid(work, 32, 32, place_on_sheet, &bend);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    kiln_pose rest = make_pose(work, asset);
    rng source = {2};
    assert_true(asset->lods.count >= 4);
    for (uint32_t index = 1; index < asset->lods.count; index++) {
        corner_list coarse = pose_lod(work, asset, &rest, index);
        float max = 0, error = asset->lods.items[index].error;
        for (size_t i = 0; i < 5000; i++) {
            kiln_vertex place = pick_place(&source, coarse.items + 3 * i % coarse.count);
            max = fmaxf(max, kiln_distance(place.position, place_on_sheet(place.uvs[0], &bend)));
        }
        const float grid_error = 4e-4f; // of the full mesh, against the formula
        assert_near(max, 0, error + grid_error);
        assert_true(error < 3 * max);
    }
}

TEST(colours_and_custom_attributes_stay_in_place) {
    const float radius = 0.3f, cell = 1.0f / 24;
    scene model = make_grid(work, 24, 24, place_on_sheet, &(float){0});
    scene_mesh *mesh = model.meshes.items;
    mesh->colors = ALLOC(work->memory, kiln_vec4, mesh->corner_count);
    scene_attribute side = {"_SIDE", KILN_COMPONENT_UINT32, 1,
                            ALLOC(work->memory, uint32_t, mesh->corner_count)};
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        kiln_vec3 p = mesh->points[mesh->corners[i]];
        mesh->colors[i] = (kiln_vec4){1, kiln_distance(p, kiln_v3(0.5f, 0.5f, 0)) > radius, 1, 1};
        side.words[i] = i / 4 % 24 < 12 ? 7 : 9;
    }
    PUSH(work->memory, mesh->attributes, side);
    const kiln_asset *asset = cook_test_scene(work, &model, NULL);
    const uint32_t *sides = (const uint32_t *)(asset->custom_vertex_data.items +
                                               asset->custom_attributes.items->offset);
    kiln_pose rest = make_pose(work, asset);
    rng source = {3};
    assert_true(asset->lods.count >= 4 && asset->lods.items[1].error < 2 * cell);
    for (uint32_t index = 1; index < asset->lods.count; index++) {
        corner_list coarse = pose_lod(work, asset, &rest, index);
        float error = asset->lods.items[index].error;
        for (uint32_t i = 0; i < 10 * coarse.count; i += 3) {
            kiln_vertex place = pick_place(&source, coarse.items + i % coarse.count);
            float outside = kiln_distance(place.position, kiln_v3(0.5f, 0.5f, 0)) - radius;
            if (fabsf(outside) > error + 1.5f * cell) assert_near(place.color.y, outside > 0, 0.25);
            uint32_t vertex = kiln_part_vertex(asset, asset->meshes.items,
                                               &asset->parts.items[index], i % coarse.count);
            if (fabsf(place.position.x - 0.5f) > error)
                assert_int_equal(sides[vertex], place.position.x < 0.5f ? 7 : 9);
        }
    }
}

// Every face has a normal of its own, and one of six small squares of an atlas.
TEST(a_faceted_mesh_with_an_atlas_reaches_a_fifth_and_never_mixes_islands) {
    soup s = {0};
    soup_ball(work, &s, 10, 1, 0.2f);
    scene model = scene_of_soup(work, s);
    kiln_vec2 *uvs = model.meshes.items->uvs[0] = ALLOC(work->memory, kiln_vec2, s.count);
    for (uint32_t i = 0; i < s.count; i++) {
        float island = floorf(s.items[i - i % 3].y * 2.4f + 3);
        uvs[i] = (kiln_vec2){(island + 0.4f + 0.2f * (i % 3 == 1)) / 6, 0.03f * (i % 3 == 2)};
    }
    model_options options = default_model_options();
    options.crease_angle = 0;
    const kiln_asset *asset = cook_test_scene(work, &model, &options);
    assert_true(asset->lods.count > 3 && asset->lods.items[3].triangle_count <= s.count / 15);
    check_rest_distances(work, asset);
    kiln_pose rest = make_pose(work, asset);
    corner_list coarse = pose_lod(work, asset, &rest, 3);
    for (uint32_t i = 0; i < coarse.count; i++)
        assert_int_equal((int)(6 * coarse.items[i].uvs[0].x),
                         (int)(6 * coarse.items[i - i % 3].uvs[0].x));
}

// Returns how many different places at y = 0 the last LOD has.
static uint32_t count_bottom_points(job *work, const kiln_asset *asset) {
    kiln_pose rest = make_pose(work, asset);
    corner_list coarse = pose_lod(work, asset, &rest, asset->meshes.items->lod_count - 1);
    soup places = {0};
    EACH(const kiln_vertex, corner, coarse) {
        if (corner->position.y == 0) PUSH(work->memory, places, corner->position);
    }
    return places.count ? weld(work->memory, places.items, places.count, sizeof(kiln_vec3)).count
                        : 0;
}

TEST(open_borders_stay_where_pieces_meet) {
    const float numbers[] = {0.02f, 5};
    model_options options = default_model_options();
    options.position_error = 0;
    // The bottom of the tube is in its bounds; or it is not, because of a triangle below; or it is
    // not, but a second mesh touches it.
    for (int setup = 0; setup < 3; setup++)
        for (border_mode mode = BORDERS_AUTO; mode <= BORDERS_NONE; mode++) {
            scene model = make_grid(work, 24, 12, place_on_tube, numbers);
            scene_mesh *mesh = model.meshes.items;
            if (setup > 0) mesh->points[25 * 6 + 3].y = -0.01f;
            if (setup == 2) {
                scene_mesh below = scene_mesh_copy(work, mesh);
                for (uint32_t p = 25; p < below.point_count; p++) below.points[p].y *= -1;
                PUSH(work->memory, model.meshes, below);
                PUSH(work->memory, model.instances, (kiln_instance){.mesh = 1});
            }
            options.lod_borders = mode;
            uint32_t count = count_bottom_points(work, cook_test_scene(work, &model, &options));
            assert_int_equal(count == 24,
                             mode == BORDERS_ALL || (mode == BORDERS_AUTO && setup != 1));
        }
}

TEST(small_parts_vanish_near_the_surface_and_stay_far_from_it) {
    soup s = {0};
    soup_ball(work, &s, 8, 1, 0);
    rng source = {4};
    for (int i = 0; i <= 60; i++) {
        kiln_vec3 at = i ? random_direction(&source) : kiln_v3(5, 0, 0);
        soup_box(work, &s, at, kiln_add(at, kiln_v3(0.01f, 0.01f, 0.01f)));
    }
    const kiln_asset *asset = cook_soup(work, s, NULL);
    const kiln_lod *last = &asset->lods.items[asset->lods.count - 1];
    assert_true(last->triangle_count < 60 && last->error < 1);
    check_rest_distances(work, asset);
}

TEST(the_options_steer_the_chain) {
    soup s = {0};
    soup_ball(work, &s, 10, 1, 0.1f);
    model_options options = default_model_options();
    options.lod_ratios = "0.7, 0.2,0.05";
    const kiln_asset *asset = cook_soup(work, s, &options);
    assert_int_equal(asset->lods.count, 4);
    for (int i = 0; i < 3; i++)
        assert_near(asset->lods.items[i + 1].triangle_count, ((int[]){839, 239, 59})[i], 1);
    kiln_bounds bounds = asset->meshes.items->bounds;
    options.lod_error = 101 * asset->lods.items[2].error / kiln_distance(bounds.min, bounds.max);
    assert_int_equal(cook_soup(work, s, &options)->lods.count, 3);
}

TEST(lods_leave_lod_0_and_collision_as_they_were) {
    model_options options = default_model_options();
    const kiln_asset *assets[2];
    for (int i = 0; i < 2; i++) {
        scene model = make_deformed_tube(work, &(rng){5});
        options.no_lods = i;
        assets[i] = cook_test_scene(work, &model, &options);
    }
    const kiln_mesh *with = assets[0]->meshes.items, *without = assets[1]->meshes.items;
    assert_int_equal(assets[1]->lod_details.count, 0);
    assert_true(with->vertex_count > without->vertex_count);
    assert_int_equal(kiln_mesh_lod_vertex_count(assets[0], with, 0), without->vertex_count);
    assert_int_equal(assets[0]->points.count, assets[1]->points.count);
    for (uint32_t v = 0; v < with->vertex_count; v++) {
        kiln_vertex vertex = kiln_mesh_vertex(assets[0], with, v);
        kiln_bounds bounds = kiln_bounds_include(with->bounds, vertex.position);
        assert_memory_equal(&bounds, &without->bounds, sizeof bounds);
        if (v >= without->vertex_count) continue;
        kiln_vertex original = kiln_mesh_vertex(assets[1], without, v);
        assert_memory_equal(&vertex, &original, sizeof vertex);
    }
}

static soup make_bad_geometry(job *work, rng *source, int kind) {
    const kiln_bounds cube = {{-1, -1, -1}, {1, 1, 1}};
    soup s = {0};
    kiln_vec3 pool[12];
    for (int i = 0; i < 12; i++) pool[i] = random_point(source, cube);
    for (int i = 0; i < 300; i++) {
        kiln_vec3 a = pool[random_below(source, 12)], b = pool[random_below(source, 12)];
        if (kind == 0) soup_triangle(work, &s, a, b, pool[random_below(source, 12)]); // a tangle
        if (kind == 1)
            soup_triangle(work, &s, pool[0], pool[1], random_point(source, cube)); // fins
        if (kind == 2) soup_triangle(work, &s, a, b, kiln_lerp(a, b, 0.25f));      // no area
        if (kind == 3) soup_triangle(work, &s, pool[0], pool[1 + i % 2], pool[2 - i % 2]); // copies
    }
    for (int copy = 0; kind == 4 && copy < 3; copy++) soup_ball(work, &s, 4, 1, 0.1f);
    for (int size = -12; kind == 5 && size <= 12; size += 12)
        soup_ball(work, &s, 4, powf(10, (float)size), 0.1f);
    if (kind == 6) soup_ball(work, &s, 6, 1e-12f, 0.1f);
    return s;
}

TEST(bad_geometry_never_gives_a_wrong_lod) {
    rng source = {6};
    model_options options = default_model_options();
    options.no_collision = true;
    options.lod_error = 1000;
    for (int kind = 0; kind < 7; kind++)
        check_rest_distances(work,
                             cook_soup(work, make_bad_geometry(work, &source, kind), &options));
}

TEST(selection_never_exceeds_the_error_and_does_not_flicker) {
    soup s = {0};
    soup_ball(work, &s, 8, 1, 0.1f);
    const kiln_asset *asset = cook_soup(work, s, NULL);
    const kiln_mesh *mesh = asset->meshes.items;
    float boundary = asset->lods.items[2].error;
    uint32_t lod = KILN_NONE, changes = 0;
    for (int frame = 0; frame < 20; frame++) {
        float max_error = boundary * (frame % 2 ? 0.95f : 1.05f);
        uint32_t next = kiln_mesh_select_lod(asset, mesh, max_error, 1, lod);
        assert_true(asset->lods.items[next].error < max_error);
        changes += frame > 0 && next != lod;
        lod = next;
    }
    assert_int_equal(changes, 1);
    assert_int_equal(kiln_mesh_select_lod(asset, mesh, boundary * 1.26f, 1, lod), 2);
    assert_int_equal(kiln_mesh_select_lod(asset, mesh, NAN, NAN, lod), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lods_halve_and_state_an_error_near_the_true_one),
        cmocka_unit_test(the_error_holds_in_poses_that_were_not_sampled),
        cmocka_unit_test(a_texture_slides_by_no_more_than_the_error),
        cmocka_unit_test(colours_and_custom_attributes_stay_in_place),
        cmocka_unit_test(a_faceted_mesh_with_an_atlas_reaches_a_fifth_and_never_mixes_islands),
        cmocka_unit_test(open_borders_stay_where_pieces_meet),
        cmocka_unit_test(small_parts_vanish_near_the_surface_and_stay_far_from_it),
        cmocka_unit_test(the_options_steer_the_chain),
        cmocka_unit_test(lods_leave_lod_0_and_collision_as_they_were),
        cmocka_unit_test(bad_geometry_never_gives_a_wrong_lod),
        cmocka_unit_test(selection_never_exceeds_the_error_and_does_not_flicker),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
