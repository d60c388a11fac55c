// Culling, LODs, blending, views, and post-processing.
#include "tests/support/studio.h"

#include <string.h>

#define UNLIT(shape, color)                                                                        \
    "model: {shape: " shape ", material: {shading: unlit, color: " color "}}"

TEST(frustum_culling_keeps_exactly_what_is_in_view) {
    kiln_stage *stage = stage_scene(
        work,
        "nodes:\n" CAMERA_ABOVE "- {" UNLIT(
            "plane",
            "1") ", position: [-49.5, 0, -49.5], repeat: {count: [100, 1, 100], step: [1, 0, 1]}}");
    screenshot image = render_stage(work, stage);
    EACH_PIXEL(x, y) assert_light(pixel_color(&image, x, y).x, 1);
    // The view covers 16 by 12 tiles, and touches one more on each side. The sky and the tone
    // mapping pass count as two more instances.
    assert_in_range(kiln_last_frame_stats(studio_renderer()).instances, 16 * 12 + 2, 18 * 14 + 2);
}

TEST(the_lod_coarsens_with_distance_and_the_outline_stays_within_a_pixel) {
    kiln_stage *stage =
        stage_scene(work, "nodes:\n- {" UNLIT("sphere", "1") ", scale: 2}\n- camera: {}");
    uint64_t max_triangles = 0, triangles = UINT32_MAX;
    for (int step = 0; step < 5; step++) {
        float distance = 2.5f * (float)(1 << step);
        kiln_frame frame = studio_frame(stage);
        frame.view = (kiln_view){.eye = {0, 0, distance}, .vertical_fov = 1};
        screenshot image = render_frame(work, stage, frame);
        assert_true(kiln_last_frame_stats(studio_renderer()).triangles <= triangles);
        triangles = kiln_last_frame_stats(studio_renderer()).triangles;
        if (step == 0) max_triangles = triangles;
        double radius = IMAGE_HEIGHT / 2.0 / tan(0.5) / sqrt(distance * distance - 1.0);
        EACH_PIXEL(x, y) {
            double beyond =
                hypot(x + 0.5 - IMAGE_WIDTH / 2.0, y + 0.5 - IMAGE_HEIGHT / 2.0) - radius;
            if (fabs(beyond) > 1) assert_light(pixel_color(&image, x, y).x, beyond < 0);
        }
    }
    assert_true(triangles < max_triangles / 3);
}

TEST(glass_blends_from_far_to_near_in_whatever_order_it_comes) {
    for (int first = 1; first <= 3; first += 2) {
        screenshot image = render_stage(
            work,
            stage_scene(
                work,
                "nodes:\n" CAMERA_ABOVE "- {" UNLIT(
                    "plane",
                    "[1, 0, 0, 0.5]") ", position: [0, %d, 0], scale: 4}\n"
                                      "- {" UNLIT(
                                          "plane",
                                          "[0, 1, 0, 0.5]") ", position: [0, 2, 0], scale: 4}\n"
                                                            "- {model: {shape: plane, tint: [0, 0, "
                                                            "1, 0.5], material: {shading: unlit, "
                                                            "color: 1}}, position: [0, %d, 0], "
                                                            "scale: 4}",
                first, 4 - first));
        kiln_vec3 light = color_at_point(&image, kiln_v3(0, 0, 0));
        assert_light(light.x, first == 1 ? 0.125 : 0.5);
        assert_light(light.y, 0.25);
        assert_light(light.z, first == 1 ? 0.5 : 0.125);
    }
}

TEST(further_cameras_draw_into_viewports_and_render_targets) {
    screenshot image = render_stage(
        work,
        stage_scene(
            work,
            "nodes:\n" CAMERA_ABOVE "- {model: {shape: plane, material: {shading: unlit, color: 1, "
            "color-from-camera: far}}, scale: 4}\n"
            "- position: [100, 0, 0]\n  children:\n"
            "  - {" UNLIT(
                "plane",
                "[0.5, 0, 0]") ", position: [-1, 0, -1], scale: 2}\n"
                               "  - {model: {shape: plane, layers: 3, material: {shading: unlit, "
                               "color: [0, 0.25, 0]}}, position: [1, 0, 1], scale: 2}\n"
                               "  - {name: far, position: [0, 5, 0], rotation: [-90, 0, 0], "
                               "camera: {height: 4, render-target: [32, 32]}}\n"
                               "  - {position: [0, 5, 0], rotation: [-90, 0, 0], camera: {height: "
                               "4, viewport: [0.75, 0, 0.25, 0.3333], hide-layers: 3}}"));
    assert_light(color_at_point(&image, kiln_v3(-1, 0, -1)).x, 0.5);
    assert_light(color_at_point(&image, kiln_v3(1, 0, 1)).y, 0.25);
    assert_light(kiln_length(color_at_point(&image, kiln_v3(-1, 0, 1))), 0);
    EACH_PIXEL(x, y) {
        if (x >= 90)
            assert_light(kiln_length(pixel_color(&image, x, y)),
                         x >= 96 && x < 112 && y < 16 ? 0.5 : 0);
    }
}

TEST(only_glowing_materials_bloom_and_bloom_conserves_energy) {
    kiln_stage *stage = stage_scene(
        work, "nodes:\n" CAMERA_ABOVE "- {model: {shape: plane, material: {color: 0, emissive: "
              "[0.3, 0, 0], glow: 1}}, position: [-3, 0, 0], scale: 3}\n"
              "- {model: {shape: plane, material: {color: 0, emissive: [0, 9, 0]}}, position: [4, "
              "0, 0], scale: 3}");
    for (uint32_t samples = 1; samples <= 4; samples += 3) {
        kiln_frame frame = studio_frame(stage);
        frame.quality.samples = samples;
        screenshot image = render_frame(work, stage, frame);
        double red = 0, green = 0;
        EACH_PIXEL(x, y) red += pixel_color(&image, x, y).x, green += pixel_color(&image, x, y).y;
        assert_near(red, 2 * 0.3 * 24 * 24, 5);
        assert_near(green, 24 * 24, 0.5);
        assert_true(color_at_point(&image, kiln_v3(-1, 0, 0)).x > 0.01);
    }
}

TEST(the_bloom_of_a_small_spot_fades_steadily_with_no_stripes) {
    kiln_stage *stage =
        stage_scene(work, "nodes:\n" CAMERA_ABOVE
                          "- {model: {shape: plane, material: {color: 0, emissive: [200, 0, 0], "
                          "glow: 1}}, position: [0.25, 0, 0.25], scale: 0.25}");
    kiln_frame frame = studio_frame(stage);
    frame.render_settings.bloom_radius = 0.15f;
    screenshot image = render_frame(work, stage, frame);
    int x = IMAGE_WIDTH / 2 + 2, y = IMAGE_HEIGHT / 2 + 2;
    for (int away = 3; away < 36; away++) {
        assert_true(pixel_color(&image, x, y + away + 1).x <= pixel_color(&image, x, y + away).x);
        assert_true(pixel_color(&image, x + away + 1, y).x <= pixel_color(&image, x + away, y).x);
    }
    assert_true(pixel_color(&image, x, y + 20).x > 0.02);
}

// Returns the squared error of the image against the exact coverage of each pixel by a slanted
// edge. FXAA works on sRGB values, so its error is measured in sRGB.
static double edge_error(job *work, kiln_stage *stage, kiln_quality quality) {
    kiln_frame frame = studio_frame(stage);
    frame.quality = quality;
    screenshot image = render_frame(work, stage, frame);
    double sum = 0;
    EACH_PIXEL(x, y) {
        kiln_vec3 point = floor_point(&image, x, y);
        double covered = fmin(fmax(0.5 + 8 * (point.z * cos(0.25) + point.x * sin(0.25)), 0), 1),
               light = pixel_color(&image, x, y).x;
        sum += pow((quality.post_antialiasing ? linear_to_srgb(light) : light) - covered, 2);
    }
    return sum;
}

TEST(msaa_and_fxaa_bring_an_edge_nearer_its_coverage) {
    kiln_stage *stage =
        stage_scene(work, "nodes:\n" CAMERA_ABOVE "- {rotation: 14.32394, children: [{" UNLIT(
                              "plane", "1") ", position: [0, 0, 20], scale: 40}]}");
    double rough = edge_error(work, stage, (kiln_quality){.samples = 1});
    assert_true(edge_error(work, stage, (kiln_quality){.samples = 4}) < rough / 4);
    assert_true(edge_error(work, stage, (kiln_quality){.samples = 1, .post_antialiasing = true}) <
                rough / 2);
}

TEST(a_material_brings_its_own_shader_and_passes) {
    scratch_text(work, "half.glsl", "float half_of(float x) { return x / 2.0; }\n");
    scratch_text(work, "own.glsl",
                 "#include \"half.glsl\"\n#ifdef VERTEX\n"
                 "void change_vertex(inout vertex v) { v.position.x += material.parameters.x * "
                 "view.seconds; }\n#else\n"
                 "void change_surface(inout surface s) { s.color.r = "
                 "half_of(material.parameters.y); }\n#endif\n");
    kiln_stage *stage = stage_scene(
        work, "nodes:\n" CAMERA_ABOVE
              "- position: [-20, 0, 0]\n  model:\n    shape: plane\n    material:\n"
              "      {shading: unlit, color: 0, shader: own.glsl, parameters: [11, 0.8], "
              "bounds-margin: 22,\n"
              "       passes: [{shading: unlit, blend: add, color: [1, 0.3, 0], shader: own.glsl, "
              "parameters: [11, 0.2]}]}");
    kiln_stage_step(stage, 2);
    screenshot image = render_stage(work, stage);
    assert_light(color_at_point(&image, kiln_v3(2, 0, 0)).x, 0.4 + 0.1);
    assert_light(color_at_point(&image, kiln_v3(2, 0, 0)).y, 0.3);
}

// It uses names that Kiln's shaders had in 0.1, and declares some that they have today.
TEST(a_material_shader_written_for_release_0_1_still_compiles) {
    scratch_text(
        work, "old.glsl",
        "#ifdef FRAGMENT\nconst float lights = 0.5;\n"
        "float environment() { return clearness(world_position) * look.reflection_scale; }\n"
        "void change_surface(inout surface s) {\n"
        "    lamp first = lamps[call.y - 1];\n"
        "    s.color.rgb = first.color * lights * environment();\n}\n#endif\n");
    screenshot image = render_stage(
        work,
        stage_scene(work, "nodes:\n" CAMERA_ABOVE "- light: {type: directional, intensity: 0.8}\n"
                          "- model: {shape: plane, material: {shading: unlit, shader: old.glsl}}"));
    assert_light(color_at_point(&image, kiln_v3(0, 0, 0)).x, 0.4);
}

TEST(an_override_keeps_the_textures_that_it_does_not_name) {
    scratch_image(work, "orange.png", 1, 1, (uint8_t[]){255, 188, 0, 255});
    scratch_text(work, "tile.mtl", "newmtl glaze\nKd 1 1 1\nmap_Kd orange.png\n");
    scratch_text(
        work, "tile.obj",
        "mtllib tile.mtl\nusemtl glaze\nv -2 0 2\nv 2 0 2\nv 0 0 -2\nvt 0 0\nf 1/1 2/1 3/1\n");
    screenshot image = render_stage(
        work, stage_scene(work, "ambient: {color: 1}\nnodes:\n" CAMERA_ABOVE
                                "- {model: tile.obj, position: [-4, 0, 0]}\n"
                                "- {model: {file: tile.obj, materials: {glaze: {color: 0.5}}}}\n"
                                "- {model: {file: tile.obj, material: {color: 0.2, textures: "
                                "{color: none}}}, position: [4, 0, 0]}"));
    assert_light(color_at_point(&image, kiln_v3(-4, 0, 0)).y, srgb_to_linear(188.0 / 255));
    assert_light(color_at_point(&image, kiln_v3(0, 0, 0)).y, srgb_to_linear(188.0 / 255) / 2);
    assert_light(color_at_point(&image, kiln_v3(4, 0, 0)).z, 0.2);
}

static const char *read_sky(void *text, const char *name) {
    return strcmp(name, "sky.glsl") == 0 ? text : NULL;
}

TEST(a_shader_that_fails_on_reload_leaves_the_last_good_one) {
    kiln_stage *stage = stage_scene(work, "nodes: [camera: {}]");
    char text[] = "#include \"common.glsl\"\n#ifdef VERTEX\nvoid main() { gl_Position = "
                  "vec4(cover_corner(gl_VertexID), 1.0, 1.0); }\n"
                  "#else\nvoid main() { emit(vec3(0.25), vec3(0.0), 1.0); }\n#endif\n";
    // The sky stays changed, so this test comes last.
    kiln_error error;
    render_stage(work, stage);
    assert_true(kiln_reload_shaders(studio_renderer(), read_sky, text, &error));
    *strstr(text, "emit") = 'o';
    assert_false(kiln_reload_shaders(studio_renderer(), read_sky, text, &error));
    if (!strstr(error.message, "sky.glsl:5")) fail_msg("%s", error.message);
    clear_driver_message();
    screenshot image = render_stage(work, stage);
    assert_light(pixel_color(&image, 5, 5).x, 0.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frustum_culling_keeps_exactly_what_is_in_view),
        cmocka_unit_test(the_lod_coarsens_with_distance_and_the_outline_stays_within_a_pixel),
        cmocka_unit_test(glass_blends_from_far_to_near_in_whatever_order_it_comes),
        cmocka_unit_test(further_cameras_draw_into_viewports_and_render_targets),
        cmocka_unit_test(only_glowing_materials_bloom_and_bloom_conserves_energy),
        cmocka_unit_test(the_bloom_of_a_small_spot_fades_steadily_with_no_stripes),
        cmocka_unit_test(msaa_and_fxaa_bring_an_edge_nearer_its_coverage),
        cmocka_unit_test(a_material_brings_its_own_shader_and_passes),
        cmocka_unit_test(a_material_shader_written_for_release_0_1_still_compiles),
        cmocka_unit_test(an_override_keeps_the_textures_that_it_does_not_name),
        cmocka_unit_test(a_shader_that_fails_on_reload_leaves_the_last_good_one),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
