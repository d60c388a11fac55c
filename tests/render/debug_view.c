// Tests the renderer's debug views, by checking the pixels that each one draws.
#include "tests/support/studio.h"

#include <kiln/debug_view.h>

static screenshot render_debug_view(job *work, kiln_stage *stage, kiln_debug_view debug_view) {
    kiln_frame frame = studio_frame(stage);
    frame.debug_view = &debug_view;
    screenshot image = render_frame(work, stage, frame);
    image.frame.debug_view = NULL;
    return image;
}

// Renders with a debug view, and returns the linear colour at the world's origin.
static kiln_vec3 centre_color(job *work, kiln_stage *stage, kiln_debug_view debug_view) {
    screenshot image = render_debug_view(work, stage, debug_view);
    return color_at_point(&image, kiln_v3(0, 0, 0));
}

// An unlit square, 8 m a side, seen from above.
static kiln_stage *stage_square(job *work, const char *material, int degrees_about_x) {
    return stage_scene(work,
                       "nodes:\n" CAMERA_ABOVE "- model: {shape: plane, material: {%s, "
                       "shading: unlit}}\n  scale: 8\n  rotation: [%d, 0, 0]\n",
                       material, degrees_about_x);
}

TEST(normals_are_shown_as_numbers) {
    kiln_vec3 light = centre_color(work, stage_square(work, "color: 0", 30),
                                   (kiln_debug_view){.mode = KILN_DEBUG_NORMALS});
    assert_light(light.x, srgb_to_linear(0.5));
    assert_light(light.y, srgb_to_linear(0.5 + sqrt(0.75) / 2));
    assert_light(light.z, srgb_to_linear(0.75));
}

TEST(culling_overrides_the_material) {
    for (int is_flipped = 0; is_flipped < 2; is_flipped++) {
        kiln_stage *stage = stage_square(work, "color: 1", 180 * is_flipped);
        const bool shows[] = {[KILN_CULL_BY_MATERIAL] = !is_flipped,
                              [KILN_CULL_NONE] = true,
                              [KILN_CULL_BACK] = !is_flipped,
                              [KILN_CULL_FRONT] = is_flipped};
        for (uint32_t culling = 0; culling < 4; culling++)
            assert_light(centre_color(work, stage, (kiln_debug_view){.culling = culling}).x,
                         shows[culling]);
    }
}

TEST(each_clip_plane_cuts_away_its_own_side) {
    screenshot image = render_debug_view(
        work, stage_square(work, "color: 1", 0),
        (kiln_debug_view){.clip_planes = {{1, 0, 0, 1}, {0, 0, -1, 2}, {-1, 0, 0, 3}}});
    EACH_PIXEL(x, y) {
        kiln_vec3 at = floor_point(&image, x, y);
        assert_light(pixel_color(&image, x, y).x, at.x > -1 && at.x < 3 && at.z > -4 && at.z < 2);
    }
}

TEST(masked_channels_are_not_written) {
    kiln_stage *stage = stage_square(work, "color: 0.5", 0);
    for (uint32_t mask = 0; mask < 8; mask++) {
        kiln_vec3 light = centre_color(work, stage, (kiln_debug_view){.masked_channels = mask});
        for (int channel = 0; channel < 3; channel++)
            assert_light(kiln_component(light, channel), mask >> channel & 1 ? 0 : 0.5);
    }
}

TEST(the_alpha_test_and_blending_can_be_switched_off) {
    kiln_stage *stage = stage_square(work, "color: [1, 1, 1, 0.25], blend: cutout", 0);
    assert_light(centre_color(work, stage, (kiln_debug_view){.no_blending = true}).x, 0);
    assert_light(centre_color(work, stage, (kiln_debug_view){.no_alpha_test = true}).x, 1);
    stage = stage_square(work, "color: [1, 1, 1, 0.25], blend: alpha", 0);
    assert_light(centre_color(work, stage, (kiln_debug_view){.no_alpha_test = true}).x, 0.25);
    assert_light(centre_color(work, stage, (kiln_debug_view){.no_blending = true}).x, 1);
}

TEST(the_wireframe_darkens_edges_and_nothing_else) {
    screenshot image = render_debug_view(work, stage_square(work, "color: 1", 0),
                                         (kiln_debug_view){.wireframe = true});
    int on_diagonal = 0;
    EACH_PIXEL(x, y) {
        kiln_vec3 at = floor_point(&image, x, y);
        if (fabsf(at.x) > 3.75f || fabsf(at.z) > 3.75f) continue;
        if (fabsf(fabsf(at.x) - fabsf(at.z)) > 0.2f)
            assert_light(pixel_color(&image, x, y).x, 1);
        else
            on_diagonal += pixel_color(&image, x, y).x < 0.1f;
    }
    // Those 7.5 m are 60 pixels.
    assert_in_range(on_diagonal, 59, 61);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normals_are_shown_as_numbers),
        cmocka_unit_test(culling_overrides_the_material),
        cmocka_unit_test(each_clip_plane_cuts_away_its_own_side),
        cmocka_unit_test(masked_channels_are_not_written),
        cmocka_unit_test(the_alpha_test_and_blending_can_be_switched_off),
        cmocka_unit_test(the_wireframe_darkens_edges_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
