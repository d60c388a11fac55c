// Lights, ambient light, fog and tone mapping, against their formulas.
#include "tests/support/studio.h"

#include <string.h>

// Returns the expected brightness of a point on a white diffuse floor, under a point light of
// intensity 1.
static double falloff(kiln_vec3 point, kiln_vec3 light, double range) {
    double distance = kiln_distance(point, light), window = fmax(1 - pow(distance / range, 4), 0);
    return window * window * light.y / pow(distance, 3);
}

TEST(a_point_light_falls_with_the_square_of_distance_to_its_range) {
    screenshot image = render_stage(
        work, stage_scene(work, "nodes:\n" WHITE_FLOOR CAMERA_ABOVE
                                "- {position: [1, 2, -1], light: {intensity: 3, range: 6}}"));
    EACH_PIXEL(x, y)
    assert_light(pixel_color(&image, x, y).y,
                 3 * falloff(floor_point(&image, x, y), kiln_v3(1, 2, -1), 6));
}

TEST(a_spot_is_whole_within_its_inner_cone_and_dark_beyond_its_outer) {
    screenshot image = render_stage(
        work, stage_scene(work, "nodes:\n" WHITE_FLOOR CAMERA_ABOVE
                                "- {position: [0, 5, 0], look-at: [1, 0, 0], light: {type: spot, "
                                "angle: 35, inner-angle: 25, intensity: 20, range: 100}}"));
    int counts[3] = {0};
    EACH_PIXEL(x, y) {
        kiln_vec3 point = floor_point(&image, x, y), light = {0, 5, 0};
        double degrees = acosf(kiln_dot(kiln_normalize(kiln_subtract(point, light)),
                                        kiln_normalize(kiln_v3(1, -5, 0)))) /
                         RADIANS_PER_DEGREE;
        double got = pixel_color(&image, x, y).x, whole = 20 * falloff(point, light, 100);
        if (degrees < 25) assert_light(got, whole), counts[0]++;
        if (degrees > 35) assert_light(got, 0), counts[1]++;
        if (degrees > 27 && degrees < 33) assert_true(got > 0 && got < 0.9 * whole), counts[2]++;
    }
    assert_true(counts[0] > 500 && counts[1] > 500 && counts[2] > 500);
}

TEST(each_of_many_objects_gets_the_lights_near_it) {
    screenshot image = render_stage(
        work,
        stage_scene(
            work,
            "nodes:\n" CAMERA_ABOVE
            "- position: [-7, 0, -5]\n  repeat: {count: [8, 1, 6], step: [2, 0, 2]}\n  children:\n"
            "  - {model: {shape: plane, material: {color: 1}}, scale: 2}\n"
            "  - {position: [0, 1, 0], light: {intensity: 0.5, range: 2.2}}\n"));
    assert_int_equal(kiln_last_frame_stats(studio_renderer()).instances, 48 + 2);
    for (int tile = 0; tile < 48; tile++) {
        int x = 16 * (tile % 8) + 10, y = 16 * (tile / 8) + 8;
        double sum = 0;
        for (int row = 0; row < 6; row++)
            for (int column = 0; column < 8; column++)
                sum +=
                    0.5 * falloff(floor_point(&image, x, y),
                                  kiln_v3((float)(2 * column - 7), 1, (float)(2 * row - 5)), 2.2);
        assert_light(pixel_color(&image, x, y).x, sum);
    }
}

TEST(each_kind_of_fog_follows_its_formula) {
    static const char *const kinds[] = {"end: 30", "density: 0.08", "type: squared, density: 0.08"};
    for (int kind = 0; kind < 3; kind++) {
        screenshot image = render_stage(
            work, stage_scene(work,
                              "fog: {color: [0, 0, 0.5], start: 4, %s}\nnodes:\n"
                              "- {model: {shape: plane, material: {color: [1, 0, 0], "
                              "shading: unlit}}, scale: 500}\n"
                              "- {position: [0, 2, 0], rotation: [-28, 0, 0], camera: {}}",
                              kinds[kind]));
        EACH_PIXEL(x, y) {
            double depth =
                fmax(kiln_distance(floor_point(&image, x, y), image.frame.view.eye) - 4, 0);
            double clear = kind == 0 ? fmax(1 - depth / 26, 0) : exp(-pow(0.08 * depth, kind));
            assert_light(pixel_color(&image, x, y).x, clear);
            assert_light(pixel_color(&image, x, y).z, 0.5 * (1 - clear));
        }
    }
}

#define BALL_FROM_THE_FRONT(material)                                                              \
    "- {model: {shape: sphere, material: " material "}, scale: 2}\n"                               \
    "- {position: [0, 0, 5], camera: {height: 2.4}}\n"

// Computes the ball's normal at a pixel. Returns false unless the pixel is well inside its outline.
static bool find_normal(const screenshot *image, int x, int y, kiln_vec3 *normal) {
    *normal = kiln_frame_segment(&image->frame, (float)x + 0.5f, (float)y + 0.5f, 1).from;
    float squared = normal->x * normal->x + normal->y * normal->y;
    normal->z = sqrtf(kiln_max(1 - squared, 0));
    return squared < 0.8f;
}

TEST(an_ambient_cube_mixes_by_the_squares_of_the_normal) {
    kiln_stage *stage = stage_scene(
        work, "ambient: {+x: [0.9, 0, 0], -x: [0.2, 0, 0], +y: [0, 0.8, 0], +z: [0, 0, 0.6]}\n"
              "nodes:\n" BALL_FROM_THE_FRONT("{color: 1}"));
    kiln_frame frame = studio_frame(stage);
    frame.quality.lod_pixels = 0.01f; // for the mesh that collides
    screenshot image = render_frame(work, stage, frame);
    kiln_vec3 n;
    EACH_PIXEL(x, y) {
        kiln_segment ray = kiln_frame_segment(&frame, (float)x + 0.5f, (float)y + 0.5f, 10);
        kiln_hit hit;
        if (!find_normal(&image, x, y, &n)) continue;
        assert_true(kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){0}, &hit));
        n = kiln_normalize(hit.position);
        kiln_vec3 want = {(n.x > 0 ? 0.9f : 0.2f) * n.x * n.x, n.y > 0 ? 0.8f * n.y * n.y : 0,
                          0.6f * n.z * n.z};
        assert_near(kiln_distance(pixel_color(&image, x, y), want), 0, 0.008);
    }
}

// A sky that is red above and black below lights a matt ball by (1 + y) / 2, and shows in a mirror.
TEST(the_sky_lights_matt_surfaces_and_shows_in_metal) {
    uint8_t texels[32][64][4] = {0};
    for (int i = 0; i < 32 * 64; i++)
        texels[i / 64][i % 64][0] = i < 16 * 64 ? 255 : 0, texels[i / 64][i % 64][3] = 255;
    scratch_image(work, "half.png", 64, 32, **texels);
    screenshot matt = render_stage(
        work, stage_scene(work, "sky: half.png\nnodes:\n" BALL_FROM_THE_FRONT("{color: 1}")));
    screenshot metal = render_stage(
        work, stage_scene(
                  work, "sky: half.png\nnodes:\n" BALL_FROM_THE_FRONT(
                            "{color: 0.5, shading: metal-roughness, metallic: 1, roughness: 0}")));
    kiln_vec3 n;
    EACH_PIXEL(x, y) {
        if (!find_normal(&matt, x, y, &n)) continue;
        assert_near(pixel_color(&matt, x, y).x, (1 + n.y) / 2, 0.02);
        if (fabsf(n.y * n.z) > 0.15f)
            assert_near(pixel_color(&metal, x, y).x, n.y > 0 ? 0.5 + 0.5 * pow(1 - n.z, 5) : 0,
                        0.02);
    }
}

// Head on, with the light behind the eye, GGX gives F / (4 alpha²).
TEST(highlights_follow_ggx_and_blinn) {
    const char *form = "nodes:\n- {model: {shape: plane, material: %s}, scale: 200}\n" CAMERA_ABOVE
                       "- light: {type: directional, direction: %s, intensity: 0.2}";
    screenshot metal = render_stage(
        work, stage_scene(work, form,
                          "{color: 0.8, shading: metal-roughness, metallic: 1, roughness: 0.6}",
                          "[0, -1, 0]"));
    assert_light(pixel_color(&metal, 5, 5).x, 0.2 * 0.8 / (4 * pow(0.6, 4)));
    screenshot phong = render_stage(
        work, stage_scene(work, form, "{color: 0.5, specular: 2, shininess: 10}", "[1, -1, 0]"));
    assert_light(pixel_color(&phong, 5, 5).x, 0.2 * (0.5 * cos(PI / 4) + 2 * pow(cos(PI / 8), 10)));
}

TEST(gouraud_lights_the_corners_and_flat_the_faces) {
    kiln_stage *stage = stage_scene(
        work, "nodes:\n- {model: {shape: plane, material: {color: 1}}, scale: 4}\n" CAMERA_ABOVE
              "- {position: [0, 2, 0], light: {intensity: 3, range: 100}}");
    kiln_frame frame = studio_frame(stage);
    frame.quality.shading = KILN_GOURAUD;
    screenshot gouraud = render_frame(work, stage, frame);
    assert_light(color_at_point(&gouraud, kiln_v3(0, 0, 0)).x,
                 3 * falloff(kiln_v3(2, 0, 2), kiln_v3(0, 2, 0), 100));

    stage = stage_scene(work, "nodes:\n- {model: {shape: cylinder, material: {color: 1}}, scale: "
                              "3}\n- {position: [0, 0, 5], camera: {height: 2}}\n"
                              "- light: {type: directional, direction: [-1, 0, 0]}");
    frame = studio_frame(stage);
    frame.quality.shading = KILN_FLAT;
    screenshot flat = render_frame(work, stage, frame);
    // Across each of its 32 sides, the light is that of the side's middle.
    for (int side = 0; side < 4; side++)
        for (int part = 1; part < 4; part += 2)
            assert_light(
                color_at_point(&flat,
                               kiln_v3(1.5f * sinf((float)(PI / 16 * (side + part / 4.0))), 0, 0))
                    .x,
                sin(PI / 16 * (side + 0.5)));
}

TEST(light_above_one_survives_until_it_is_exposed_and_tone_mapped) {
    const char *form = "tone-mapping: %s\nexposure: %d\nnodes:\n" WHITE_FLOOR CAMERA_ABOVE
                       "- light: {type: directional, direction: [0, -1, 0], color: [16, 4, 0.25]}";
    screenshot dimmed = render_stage(work, stage_scene(work, form, "none", -5)),
               mapped = render_stage(work, stage_scene(work, form, "neutral", 0));
    assert_light(pixel_color(&dimmed, 5, 5).x, 0.5);
    assert_light(pixel_color(&dimmed, 5, 5).y, 0.125);
    assert_light(pixel_color(&mapped, 5, 5).z, 0.25);
    screenshot filmic = render_stage(work, stage_scene(work, form, "filmic", 0));
    kiln_vec3 light = pixel_color(&filmic, 5, 5);
    assert_true(light.x < 1 && light.x > light.y && light.y > light.z);
}

// At the foot of a long, high wall a floor sees half of the sky, and so does what moves there.
TEST(the_occlusion_volume_shades_what_stands_by_a_wall) {
    screenshot image = render_stage(
        work,
        stage_scene(work, "ambient: {color: 1}\nocclusion: {min: [0, 0, -7], max: [1, 1, 7], cell: "
                          "0.5, distance: 2000, rays: 256}\nnodes:\n" WHITE_FLOOR CAMERA_ABOVE
                          "- {model: box, position: [-0.5, 0, 0], scale: [1, 400, 400]}\n"
                          "- {model: {shape: plane, material: {color: 1}}, position: [0.5, 0.5, "
                          "3], spin: [0, 1, 0]}"));
    assert_near(color_at_point(&image, kiln_v3(0.4f, 0, -3)).x, 0.5, 0.04);
    assert_near(color_at_point(&image, kiln_v3(0.4f, 0, 3)).x, 0.5, 0.04);
    assert_light(color_at_point(&image, kiln_v3(5, 0, 0)).x, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_light_falls_with_the_square_of_distance_to_its_range),
        cmocka_unit_test(a_spot_is_whole_within_its_inner_cone_and_dark_beyond_its_outer),
        cmocka_unit_test(each_of_many_objects_gets_the_lights_near_it),
        cmocka_unit_test(each_kind_of_fog_follows_its_formula),
        cmocka_unit_test(an_ambient_cube_mixes_by_the_squares_of_the_normal),
        cmocka_unit_test(the_sky_lights_matt_surfaces_and_shows_in_metal),
        cmocka_unit_test(highlights_follow_ggx_and_blinn),
        cmocka_unit_test(gouraud_lights_the_corners_and_flat_the_faces),
        cmocka_unit_test(light_above_one_survives_until_it_is_exposed_and_tone_mapped),
        cmocka_unit_test(the_occlusion_volume_shades_what_stands_by_a_wall),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
