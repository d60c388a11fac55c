// Compares skinning on the GPU with skinning on the CPU, on OpenGL 3.3 and OpenGL ES 3.0.
#include "pipeline/base/open_blob.h"
#include "runtime/render/renderer.h"
#include "tests/render/context.h"
#include "tests/support/poses.h"

enum { WIDTH = 160, HEIGHT = 120 };

static const kiln_view OUTSIDE = {.eye = {2, 2.5f, 4}, .target = {0, -0.3f, 0}};

static kiln_renderer *create_renderer(bool is_es) {
    if (!open_context(is_es)) skip();
    kiln_renderer *renderer =
        kiln_renderer_create(&(kiln_renderer_options){.find_function = find_real}, NULL);
    assert_non_null(renderer);
    return renderer;
}

static uint8_t *render(job *work, kiln_renderer *renderer, const kiln_asset *asset,
                       const kiln_pose *pose, kiln_shadow_kind shadows, kiln_view view) {
    kiln_error error;
    kiln_gpu_asset *gpu = kiln_upload(renderer, asset, NULL);
    kiln_begin_frame(renderer,
                     &(kiln_frame){.width = WIDTH,
                                   .height = HEIGHT,
                                   .view = view,
                                   .quality = {.samples = 1, .shadow_map_size = 512, .cascades = 1},
                                   .ground = {{0, -1.1f, 0}, 8}});
    kiln_draw(renderer, &(kiln_draw_desc){.asset = gpu, .pose = pose});
    kiln_draw_light(renderer, &(kiln_light_desc){.shadows = shadows,
                                                 .direction = {0.8f, -1, 0.2f},
                                                 .color = {3, 3, 3},
                                                 .range = 10});
    if (!kiln_end_frame(renderer, &error)) fail_msg("%s", error.message);
    uint8_t *pixels = ALLOC(work->memory, uint8_t, (size_t)4 * WIDTH * HEIGHT);
    kiln_read_pixels(renderer, pixels);
    kiln_unload(gpu);
    return pixels;
}

static void check_vertices(job *work, kiln_renderer *renderer, const kiln_asset *asset,
                           const kiln_pose *pose) {
    render(work, renderer, asset, pose, KILN_SHADOWS_NONE, OUTSIDE);
    gl.BindBuffer(GL_COPY_READ_BUFFER, renderer->posed.id);
    uint32_t count = asset->meshes.items->vertex_count;
    const posed_vertex *posed = gl.MapBufferRange(
        GL_COPY_READ_BUFFER, 0, (GLsizeiptr)(count * sizeof *posed), GL_MAP_READ_BIT);
    assert_non_null(posed);
    for (uint32_t v = 0; v < count; v++) {
        kiln_vertex want = kiln_posed_vertex(asset, asset->instances.items, pose, v);
        assert_near(kiln_distance(want.position, posed[v].position), 0, 1e-5);
        float x = posed[v].normal.x, y = posed[v].normal.y, z = 1 - fabsf(x) - fabsf(y);
        kiln_vec3 normal = z >= 0
                               ? kiln_v3(x, y, z)
                               : kiln_v3(copysignf(1 - fabsf(y), x), copysignf(1 - fabsf(x), y), z);
        assert_near(kiln_distance(want.normal, kiln_normalize(normal)), 0, 1e-3);
    }
    gl.UnmapBuffer(GL_COPY_READ_BUFFER);
}

TEST(vertices_agree_for_both_methods_and_up_to_1024_joints) {
    static const struct {
        uint32_t joints, influences;
        bool has_dual_quaternions, is_mirrored;
    } cases[] = {{1100, 8, false, false}, {1100, 8, true, false}, {12, 3, true, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rng source = {5 + i};
        scene model = make_skinned_bar(work, &source, cases[i].joints, cases[i].influences);
        if (cases[i].has_dual_quaternions) use_dual_quaternions(work, &source, &model);
        model_options options = default_model_options();
        options.no_lods = options.no_collision = options.no_shadow = true;
        const kiln_asset *asset = cook_test_scene(work, &model, &options);
        assert_int_equal(asset->meshes.items->binding_count, cases[i].joints);
        kiln_pose pose = make_pose(work, asset);
        pose.morphs[0] = 0.7f;
        pose.local[1].scale.x = cases[i].is_mirrored ? -1 : 1;
        jitter_pose(&source, asset, 0.1f, &pose);
        for (int is_es = 0; is_es < 2; is_es++) {
            kiln_renderer *renderer = create_renderer(is_es);
            check_vertices(work, renderer, asset, &pose);
            kiln_renderer_destroy(renderer);
        }
    }
}

// Cooks an elbow whose vertices are stored as floats, without LODs.
static const kiln_asset *cook_elbow(job *work, float radius, bool has_dual_quaternions) {
    scene model = make_elbow(work, radius);
    if (has_dual_quaternions) use_dual_quaternions(work, NULL, &model);
    model_options options = default_model_options();
    options.no_lods = true;
    options.position_error = 0;
    return cook_test_scene(work, &model, &options);
}

// Returns a copy of the model with the CPU's posed positions stored in it, for the rest pose.
static const kiln_asset *bake_pose(job *work, const kiln_asset *asset, const kiln_pose *pose) {
    kiln_asset *baked = COPY(work->memory, asset, 1);
    uint8_t *data = COPY(work->memory, asset->vertex_data.items, asset->vertex_data.count);
    kiln_mesh *mesh = COPY(work->memory, asset->meshes.items, 1);
    kiln_posed_positions(asset, asset->instances.items, pose,
                         (kiln_vec3 *)(data + mesh->streams[KILN_ATTRIBUTE_POSITION].offset));
    mesh->position_offset = kiln_v3(0, 0, 0);
    mesh->position_step = 1;
    baked->vertex_data.items = data;
    baked->meshes.items = mesh;
    return baked;
}

static int count_differences(const uint8_t *a, const uint8_t *b) {
    int count = 0;
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i += 4) count += abs(a[i] - b[i]) > 20;
    return count;
}

TEST(both_kinds_of_shadow_follow_dual_quaternions) {
    const kiln_asset *dual = cook_elbow(work, 0.4f, true), *linear = cook_elbow(work, 0.4f, false);
    kiln_pose pose = make_pose(work, dual);
    pose.local[2].rotation = kiln_quat_from_axis(kiln_v3(0, 1, 0), 2.9f);
    pose.local[2].scale = kiln_v3(1.2f, 0.9f, 1);
    kiln_pose_resolve(dual, &pose);
    const kiln_asset *baked = bake_pose(work, dual, &pose);
    // It looks down at the shadow, with the model out of view.
    const kiln_view ground = {
        .eye = {0.9f, -0.3f, 0.3f}, .target = {0.9f, -1.1f, 0.2f}, .vertical_fov = 1};
    for (int is_es = 0; is_es < 2; is_es++) {
        kiln_renderer *renderer = create_renderer(is_es);
        for (kiln_shadow_kind kind = KILN_SHADOWS_VOLUMES; kind <= KILN_SHADOWS_MAP; kind++) {
            const uint8_t *want = render(work, renderer, baked, NULL, kind, ground);
            assert_in_range(
                count_differences(render(work, renderer, dual, &pose, kind, ground), want), 0, 40);
            assert_true(
                count_differences(render(work, renderer, linear, &pose, kind, ground), want) > 400);
        }
        kiln_renderer_destroy(renderer);
    }
}

// With the upper joint moved aside and twisted, the middle of the bar swings out of both joints'
// boxes.
TEST(frustum_culling_keeps_a_bulge) {
    const kiln_asset *asset = cook_elbow(work, 0.1f, true);
    kiln_pose pose = make_pose(work, asset);
    pose.local[2].rotation = kiln_quat_from_axis(kiln_v3(0, 1, 0), 3);
    pose.local[2].translation.x = 4;
    kiln_pose_resolve(asset, &pose);
    const kiln_view view = {.eye = {2, 2, 1.8f}, .target = {2, 0, 1.9f}, .vertical_fov = 0.5f};
    kiln_renderer *renderer = create_renderer(false);
    assert_true(count_differences(render(work, renderer, asset, &pose, KILN_SHADOWS_NONE, view),
                                  render(work, renderer, asset, NULL, KILN_SHADOWS_NONE, view)) >
                100);
    kiln_renderer_destroy(renderer);
}

int main(void) {
    if (!init_video()) return fprintf(stderr, "%s\n", SDL_GetError()), 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertices_agree_for_both_methods_and_up_to_1024_joints),
        cmocka_unit_test(both_kinds_of_shadow_follow_dual_quaternions),
        cmocka_unit_test(frustum_culling_keeps_a_bulge),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    close_context();
    SDL_Quit();
    return failed;
}
