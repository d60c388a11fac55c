// Shadows, against rays cast to the lights.
#include "tests/support/studio.h"

#define CASTERS                                                                                    \
    "- {model: {shape: box, layers: 1}, position: [1, 1.5, 0], rotation: [20, 30, 0], scale: [2, " \
    "0.5, 1]}\n"                                                                                   \
    "- {model: {shape: cylinder, layers: 1}, position: [-1.5, 1, 1], scale: [0.8, 2, 0.8]}\n"

static bool is_hidden(kiln_stage *stage, kiln_vec3 point, kiln_vec3 light) {
    return kiln_world_cast_segment(kiln_stage_world(stage),
                                   &(kiln_segment){kiln_add(point, kiln_v3(0, 0.01f, 0)), light},
                                   (kiln_filter){0}, NULL);
}

// Checks the floor's shadow from the light that has this colour channel against raycasts. It skips
// pixels within `blur` metres of a shadow's edge.
static void check_channel(job *work, kiln_stage *stage, int channel, kiln_vec3 light, float blur) {
    kiln_frame frame = studio_frame(stage);
    frame.quality.shadow_map_size = 2048;
    screenshot shadowed = render_frame(work, stage, frame);
    frame.quality.no_shadows = true;
    screenshot plain = render_frame(work, stage, frame);
    int counts[2] = {0};
    EACH_PIXEL(x, y) {
        kiln_vec3 point = floor_point(&plain, x, y);
        bool hidden = is_hidden(stage, point, light), is_sure = kiln_length(point) < 12;
        for (int i = 0; i < 8 && is_sure; i++) {
            kiln_vec3 near = kiln_add_scaled(
                point, kiln_v3(cosf((float)i * 0.785f), 0, sinf((float)i * 0.785f)), blur);
            is_sure =
                is_hidden(stage, near, light) == hidden && !is_hidden(stage, near, frame.view.eye);
        }
        double whole = kiln_component(pixel_color(&plain, x, y), channel);
        if (!is_sure || whole < 0.02) continue;
        counts[hidden]++;
        assert_light(kiln_component(pixel_color(&shadowed, x, y), channel), hidden ? 0 : whole);
    }
    assert_true(counts[false] > 1000 && counts[true] > 50);
}

#define CAMERA_ASKEW "- {position: [2, 8, 6], look-at: [0, 0, 0], camera: {}}\n"

TEST(volumes_of_several_lights_each_hide_their_own_light) {
    kiln_stage *stage = stage_scene(
        work,
        "nodes:\n" WHITE_FLOOR CASTERS CAMERA_ASKEW
        "- {position: [-1, 4, -2], light: {color: [9, 0, 0], range: 9, shadows: volumes}}\n"
        "- {position: [4, 5, 1], look-at: [0, 0, 0], light: {type: spot, color: [0, 20, 0], "
        "shadows: volumes}}\n"
        "- light: {type: directional, direction: [1, -2, -1], color: [0, 0, 1], shadows: volumes}");
    check_channel(work, stage, 0, kiln_v3(-1, 4, -2), 0.03f);
    check_channel(work, stage, 1, kiln_v3(4, 5, 1), 0.03f);
    check_channel(work, stage, 2, kiln_v3(-1000, 2000, 1000), 0.03f);
}

TEST(maps_of_each_type_of_light_match_rays) {
    kiln_stage *stage = stage_scene(
        work, "nodes:\n" WHITE_FLOOR CASTERS CAMERA_ASKEW
              "- {position: [-0.5, 3.5, -1], light: {color: [9, 0, 0], range: 12, shadows: map}}\n"
              "- {position: [4, 5, 1], look-at: [0, 0, 0], light: {type: spot, color: [0, 20, 0], "
              "shadows: map}}\n"
              "- light: {type: directional, direction: [1, -2, -1], color: [0, 0, 1], range: 30, "
              "shadows: map}");
    check_channel(work, stage, 0, kiln_v3(-0.5f, 3.5f, -1), 0.2f);
    check_channel(work, stage, 1, kiln_v3(4, 5, 1), 0.2f);
    check_channel(work, stage, 2, kiln_v3(-1000, 2000, 1000), 0.2f);
}

// Returns how many pixels are partly shadowed at this softness.
static int count_penumbra(job *work, int softness) {
    screenshot image = render_stage(
        work, stage_scene(work,
                          "nodes:\n" WHITE_FLOOR CAMERA_ABOVE
                          "- {model: box, position: [-20, 20, 0], scale: 4}\n"
                          "- light: {type: directional, direction: [1, -1, 0], intensity: "
                          "1.41421, range: 12, shadows: map, softness: %d}",
                          softness));
    int count = 0;
    EACH_PIXEL(x, y)
    count += pixel_color(&image, x, y).x > 0.05f && pixel_color(&image, x, y).x < 0.95f;
    assert_light(color_at_point(&image, kiln_v3(0, 0, 0)).x, 0);
    return count;
}

TEST(softness_widens_the_edge_of_a_shadow_from_out_of_view) {
    assert_true(count_penumbra(work, 6) > 3 * count_penumbra(work, 0));
}

TEST(light_passes_through_the_holes_of_an_alpha_tested_surface) {
    uint8_t texels[16][16][4] = {0};
    for (int i = 0; i < 256; i++) texels[i / 16][i % 16][3] = i % 16 < 8 ? 255 : 0;
    scratch_image(work, "half.png", 16, 16, **texels);
    screenshot image = render_stage(
        work,
        stage_scene(
            work, "nodes:\n" WHITE_FLOOR CAMERA_ABOVE
                  "- {model: {shape: plane, material: {blend: cutout, textures: {color: "
                  "half.png}}}, position: [-20, 20, 0], scale: 8}\n"
                  "- light: {type: directional, direction: [1, -1, 0], range: 12, shadows: map}"));
    assert_light(color_at_point(&image, kiln_v3(-2, 0, 0)).x, 0);
    assert_light(color_at_point(&image, kiln_v3(2, 0, 0)).x, sqrt(0.5));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(volumes_of_several_lights_each_hide_their_own_light),
        cmocka_unit_test(maps_of_each_type_of_light_match_rays),
        cmocka_unit_test(softness_widens_the_edge_of_a_shadow_from_out_of_view),
        cmocka_unit_test(light_passes_through_the_holes_of_an_alpha_tested_surface),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
