// Draws models at the distances where their LODs change, and compares the images with LOD 0's. With
// model files as arguments, it checks those instead of the usual few.
#include "tests/support/models.h"
#include "tests/support/studio.h"

static const float FIELD_OF_VIEW = 0.8f;
static string_list sources;

static screenshot draw_model(job *work, const kiln_draw_desc *desc, kiln_vec3 target,
                             kiln_vec3 direction, float distance) {
    kiln_frame frame = {.width = IMAGE_WIDTH,
                        .height = IMAGE_HEIGHT,
                        .view = {.eye = kiln_add_scaled(target, direction, distance),
                                 .target = target,
                                 .vertical_fov = FIELD_OF_VIEW}};
    kiln_begin_frame(studio_renderer(), &frame);
    kiln_draw_light(studio_renderer(),
                    &(kiln_light_desc){.direction = {0.4f, -1, -0.5f}, .color = {2, 2, 2}});
    kiln_draw(studio_renderer(), desc);
    return finish_frame(work, frame);
}

static uint64_t count_triangles(void) { return kiln_last_frame_stats(studio_renderer()).triangles; }

// Counts the pixels that are more than 40/255 outside the range of the 3 x 3 around them in `full`.
static int count_changed_pixels(const screenshot *image, const screenshot *full) {
    int count = 0;
    EACH_PIXEL(x, y) {
        if (x == 0 || y == 0 || x == IMAGE_WIDTH - 1 || y == IMAGE_HEIGHT - 1) continue;
        bool has_changed = false;
        for (int channel = 0; channel < 3; channel++) {
            int at = 4 * (y * IMAGE_WIDTH + x) + channel, min = 255, max = 0;
            for (int i = 0; i < 9; i++) {
                int value = full->pixels[at + 4 * ((i / 3 - 1) * IMAGE_WIDTH + i % 3 - 1)];
                min = value < min ? value : min;
                max = value > max ? value : max;
            }
            has_changed |= image->pixels[at] < min - 40 || image->pixels[at] > max + 40;
        }
        count += has_changed;
    }
    return count;
}

// Approaches the model in steps that are too large for hysteresis, each with a new direction and
// pose. Returns the number of images that used a coarser LOD, and adds to the changed pixels.
static int check_model(job *work, const char *path, int *changed) {
    const kiln_asset *asset = cook_file(work, path, "no-collision no-shadow max-size=128");
    if (asset->lods.count == asset->meshes.count) return 0;
    kiln_gpu_asset *gpu = kiln_upload(studio_renderer(), asset, NULL);
    kiln_bounds bounds = asset->model.items->bounds;
    kiln_pose pose = kiln_pose_make(asset, ALLOC(work->memory, char, kiln_pose_size(asset)));
    rng source = {1};
    int compared = 0, max = 0;
    for (int step = 18; step >= 0; step--) {
        uint32_t clip =
            asset->clips.count ? random_below(&source, (uint32_t)asset->clips.count) : KILN_NONE;
        float duration = clip == KILN_NONE ? 0 : asset->clips.items[clip].duration;
        kiln_pose_sample(asset, clip, (float)random_between(&source, 0, duration), &pose);
        kiln_pose_resolve(asset, &pose);
        float distance = 0.7f * kiln_distance(bounds.min, bounds.max) * powf(1.27f, (float)step);
        kiln_vec3 direction = random_direction(&source), target = kiln_bounds_centre(bounds);
        kiln_draw_desc desc = {.asset = gpu, .pose = &pose};
        screenshot image = draw_model(work, &desc, target, direction, distance);
        uint64_t triangles = count_triangles();
        desc.lod = 1;
        screenshot full = draw_model(work, &desc, target, direction, distance);
        compared += triangles < count_triangles();
        int count = count_changed_pixels(&image, &full);
        *changed += count;
        max = count > max ? count : max;
    }
    kiln_unload(gpu);
    print_message("%s: %d images with LODs, at most %d changed pixels\n", path, compared, max);
    return compared;
}

TEST(the_selected_lod_is_within_a_pixel_of_lod_0) {
    int compared = 0, changed = 0;
    EACH(const char *, path, sources) {
        compared += check_model(work, *path, &changed);
    }
    assert_true(compared > 0);
    assert_int_equal(changed, 0);
}

TEST(an_object_that_hovers_at_a_boundary_keeps_its_lod) {
    soup s = {0};
    soup_ball(work, &s, 10, 1, 0.1f);
    kiln_gpu_asset *gpu = kiln_upload(studio_renderer(), cook_soup(work, s, NULL), NULL);
    const kiln_draw_desc desc = {.asset = gpu};
    const kiln_vec3 origin = {0, 0, 0}, front = {0, 0, 1};
    // Finds a boundary from the far side, where there is no hysteresis.
    float distance = 40;
    draw_model(work, &desc, origin, front, distance);
    uint64_t coarse = count_triangles();
    while (count_triangles() == coarse && distance > 2)
        draw_model(work, &desc, origin, front, distance *= 0.96f);
    uint64_t fine = count_triangles();
    assert_true(fine > coarse);
    for (int frame = 0; frame < 6; frame++) {
        draw_model(work, &desc, origin, front, distance * (frame % 2 ? 1 : 1.08f));
        assert_int_equal(count_triangles(), fine);
    }
    for (int frame = 1; frame <= 4; frame++)
        draw_model(work, &desc, origin, front, distance *= 1.08f);
    assert_true(count_triangles() <= coarse);
    kiln_unload(gpu);
}

int main(int argc, char **argv) {
    static const char *usual[] = {PROJECT_FOLDER "/assets_src/crypt/cinder/cinder.md5mesh",
                                  PROJECT_FOLDER "/assets_src/valley/rock_a.x",
                                  PROJECT_FOLDER "/assets_src/valley/column.fbx"};
    sources = argc > 1 ? (string_list){(const char **)argv + 1, (uint32_t)argc - 1, 0}
                       : (string_list){usual, COUNT_OF(usual), 0};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_selected_lod_is_within_a_pixel_of_lod_0),
        cmocka_unit_test(an_object_that_hovers_at_a_boundary_keeps_its_lod),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
