// Tests the rendering of terrain and water.
#include "pipeline/base/string.h"
#include "tests/support/studio.h"

static void write_terrain(job *work, int side, uint8_t (*height)(int x, int z, rng *source),
                          const char *keys) {
    rng source = {3};
    uint8_t *texels = ALLOC(work->memory, uint8_t, (size_t)4 * (size_t)(side * side));
    for (int i = 0; i < side * side; i++) {
        texels[4 * i] = texels[4 * i + 1] = texels[4 * i + 2] = height(i % side, i / side, &source);
        texels[4 * i + 3] = 255;
    }
    scratch_image(work, "heights.png", side, side, texels);
    scratch_text(work, "land.terrain.yaml",
                 string_format(work->memory, "heightmap: heights.png\n%s", keys));
}

static uint8_t rugged_height(int x, int z, rng *source) {
    return (uint8_t)(120 + 70 * sin(x / 23.0) * cos(z / 17.0) + 35 * sin(x / 5.0 + z / 7.0) +
                     random_below(source, 12));
}

// The terrain is black and the sky is white. A ray from above that reaches the lowest height within
// the terrain's bounds must have hit it, so a white pixel there is a crack.
TEST(no_sky_shows_through_from_a_hundred_viewpoints) {
    write_terrain(work, 300, rugged_height,
                  "size: [600, 600]\nheight-range: [0, 60]\nlayers: [{color: 0, roughness: 1}]");
    kiln_stage *stage =
        stage_scene(work, "ambient: {color: 1}\nnodes: [terrain: land.terrain.yaml, camera: {}]");
    rng source = {11};
    int checked_pixels = 0;
    for (int view = 0; view < 100; view++) {
        kiln_frame frame = studio_frame(stage);
        frame.quality.lod_pixels = view % 2 ? 0.5f : 3;
        frame.view.eye =
            random_point(&source, (kiln_bounds){{-290, 61, -290}, {290, view % 4 ? 70 : 200, 290}});
        frame.view.target = random_point(&source, (kiln_bounds){{-200, -50, -200}, {200, 0, 200}});
        screenshot image = render_frame(work, stage, frame);
        EACH_PIXEL(x, y) {
            kiln_segment ray = kiln_frame_segment(&frame, (float)x + 0.5f, (float)y + 0.5f, 1);
            kiln_vec3 lowest = floor_point(&image, x, y);
            if (ray.to.y >= ray.from.y || fabsf(lowest.x) > 299 || fabsf(lowest.z) > 299) continue;
            if (image.pixels[4 * (y * IMAGE_WIDTH + x)] != 0)
                fail_msg("view %d shows sky at %d, %d", view, x, y);
            checked_pixels++;
        }
    }
    assert_true(checked_pixels > 100 * IMAGE_WIDTH * IMAGE_HEIGHT / 3);
}

// A plain at 0, with a cliff up to 1 where x is below -4, and a slope down beyond 4.
static uint8_t shelf_height(int x, int z, rng *source) {
    (void)z, (void)source;
    return x < 32 ? 255 : x < 96 ? 128 : (uint8_t)(128 - 4 * (x - 96));
}

#define SHELF "size: [16, 16]\nheight-range: [-2.008, 1.992]\n"

TEST(layers_follow_elevation_and_a_cliff_casts_its_shadow) {
    write_terrain(work, 129, shelf_height,
                  SHELF "layers: [{color: [0.5, 0, 0], roughness: 1}, {color: [0, 0.5, 0], "
                        "roughness: 1, elevation: [1, 9]}]");
    screenshot image = render_stage(
        work,
        stage_scene(
            work, "nodes:\n- terrain: land.terrain.yaml\n" CAMERA_ABOVE
                  "- light: {type: directional, direction: [2, -1, 0], range: 14, shadows: map}"));
    assert_light(color_at_point(&image, kiln_v3(-6, 2, 0)).y, 0.5 / sqrt(5));
    assert_light(color_at_point(&image, kiln_v3(-6, 2, 0)).x, 0);
    assert_light(color_at_point(&image, kiln_v3(-0.6f, 0, 0)).x, 0);
    assert_light(color_at_point(&image, kiln_v3(0.5f, 0, 0)).x, 0.5 / sqrt(5));
}

TEST(water_hides_its_bed_by_depth_and_mirrors_what_stands_over_it) {
    write_terrain(work, 129, shelf_height,
                  SHELF "layers: [{color: [1, 0, 0], roughness: 1}]\nwater: {level: 0.5, color: 0, "
                        "clarity: 2, waves: 0}");
    kiln_stage *stage = stage_scene(work, "ambient: {+y: [1, 0, 0], +x: [1, 0, 0]}\nnodes:\n- "
                                          "terrain: land.terrain.yaml\n" CAMERA_ABOVE
                                          "- {model: {shape: box, material: {shading: unlit, "
                                          "color: [0, 1, 0]}}, position: [0, 2, -7.5]}");
    screenshot above = render_stage(work, stage);
    // Light is absorbed on its way down and up again. The surface reflects 3% of the sky, which is
    // red too.
    assert_light(color_at_point(&above, kiln_v3(-6, 2, 0)).x, 1);
    assert_near(color_at_point(&above, kiln_v3(0, 0, 0)).x, 0.97 * exp(-2 * 0.5 / 2) + 0.03, 0.015);
    assert_near(color_at_point(&above, kiln_v3(6, -1, 0)).x, 0.97 * exp(-2 * 1.5 / 2) + 0.03,
                0.015);

    kiln_frame frame = studio_frame(stage);
    frame.view = (kiln_view){.eye = {0, 2, 7.5f}, .target = {0, 0.5f, 0}};
    screenshot across = render_frame(work, stage, frame);
    assert_near(color_at_point(&across, kiln_v3(0, -1, -7.5f)).y,
                0.03 + 0.97 * pow(1 - 3 / hypot(3, 15), 5), 0.03);
    assert_light(color_at_point(&across, kiln_v3(2, -1, -7.5f)).y, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sky_shows_through_from_a_hundred_viewpoints),
        cmocka_unit_test(layers_follow_elevation_and_a_cliff_casts_its_shadow),
        cmocka_unit_test(water_hides_its_bed_by_depth_and_mirrors_what_stands_over_it),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
