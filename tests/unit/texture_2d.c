// Roles, mips, alpha and the settings of 2D textures.
#include "tests/support/images.h"

#include <math.h>

enum {
    ALPHA_FLAGS = KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND | KILN_TEXTURE_ALPHA_SPECULAR
};

static const float4 GREY = {0.4f, 0.4f, 0.4f, 1}, FLAT = {0.5f, 0.5f, 1, 1};

static float4 last_texel(job *work, const cooked_texture *cooked) {
    return texel_at(decode_mip(work, cooked, cooked->record.mip_count - 1, 0), 0, 0);
}

TEST(names_and_content_give_the_role) {
    image_buffer colors = noise_image(work, 8, 8, 1), grey = flat_color(work, 8, 8, GREY),
                 normals = flat_color(work, 8, 8, FLAT);
    const struct {
        const char *name;
        image_buffer image;
        kiln_role role;
        kiln_texel_format format;
    } cases[] = {
        {"wall.png", colors, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"wall.png", grey, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"wall.png", normals, KILN_ROLE_NORMAL, KILN_TEXELS_BC5},
        {"wall.png", noise_image(work, 16, 8, 1), KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"wall.png", noise_image(work, 16, 12, 1), KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"wall.png", flat_color(work, 16, 12, GREY), KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"wall.png", flat_color(work, 8, 8, (float4){0.4f, 0.7f, 1, 1}), KILN_ROLE_COLOR,
         KILN_TEXELS_BC7},
        {"wall.exr", colors, KILN_ROLE_COLOR, KILN_TEXELS_BC6H},
        {"wall.exr", noise_image(work, 16, 8, 1), KILN_ROLE_CUBEMAP, KILN_TEXELS_BC6H},
        {"wall_albedo.png", normals, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"WallNormal_2k.png", colors, KILN_ROLE_NORMAL, KILN_TEXELS_BC5},
        {"wall_n.png", colors, KILN_ROLE_NORMAL, KILN_TEXELS_BC5},
        {"wall_bump.png", grey, KILN_ROLE_HEIGHT, KILN_TEXELS_BC5},
        {"wall_h.png", grey, KILN_ROLE_HEIGHT, KILN_TEXELS_BC5},
        {"wall_rough_4k.png", grey, KILN_ROLE_DATA, KILN_TEXELS_BC4},
        {"wall_orm.png", colors, KILN_ROLE_DATA, KILN_TEXELS_BC7},
        {"rough_wall.png", grey, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"sky/whisky.png", colors, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"env_rock.png", colors, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"cube.png", colors, KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"sprites.png", flat_color(work, 12, 2, splat(0.5f)), KILN_ROLE_COLOR, KILN_TEXELS_BC7},
        {"env.png", colors, KILN_ROLE_CUBEMAP, KILN_TEXELS_BC7},
        {"env_rock.png", noise_image(work, 16, 8, 1), KILN_ROLE_CUBEMAP, KILN_TEXELS_BC7},
        {"night_sky.png", colors, KILN_ROLE_CUBEMAP, KILN_TEXELS_BC7},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cooked_texture cooked = cook(work, make_image_file(work, cases[i].name, cases[i].image),
                                     (texture_settings){.face_size = 4});
        if (cooked.record.role != cases[i].role || cooked.record.format != cases[i].format)
            fail_msg("case %zu is %s, as %s", i, kiln_role_name(cooked.record.role), cooked.reason);
    }
}

TEST(a_slot_outranks_the_name_and_a_setting_outranks_both) {
    image_file file = make_image_file(work, "art/sky_normal.png", flat_color(work, 12, 2, GREY));
    cooked_texture cooked = cook_for_slot(work, file, KILN_SLOT_EMISSIVE);
    assert_int_equal(cooked.record.flags, KILN_TEXTURE_SRGB);
    assert_string_equal(cooked.name, "sky_normal.png");
    assert_string_equal(cooked.reason, "it is in the emissive slot");
    assert_int_equal(cook_for_slot(work, file, KILN_SLOT_NORMAL).record.role, KILN_ROLE_HEIGHT);
    cooked = cook_for_slot(work, file, KILN_SLOT_ROUGHNESS);
    assert_int_equal(cooked.record.flags, 0);
    assert_near(last_texel(work, &cooked)[1], 0.4, 1e-6);

    texture_request request = request_for(file, (texture_settings){AS(DATA)});
    request.slot = KILN_SLOT_COLOR + 1;
    assert_int_equal(texture_cook(work, &request).record.role, KILN_ROLE_DATA);
}

TEST(a_checkerboard_ends_at_188) {
    image_buffer board = flat_color(work, 64, 64, splat(1));
    EACH_TEXEL(x, y, board) {
        if ((x + y) % 2) image_row(&board, y)[x] = (float4){0, 0, 0, 1};
    }
    image_file file = make_image_file(work, "a.png", board);
    const texture_settings variants[] = {{0}, {IN(RGBA8)}, {.clamp_u = true, .mirror_v = true}};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        cooked_texture cooked = cook(work, file, variants[i]);
        for (int c = 0; c < 3; c++) assert_near(last_texel(work, &cooked)[c] * 255, 188, 0.01);
    }
    cooked_texture data = cook(work, file, (texture_settings){AS(DATA)});
    assert_near(last_texel(work, &data)[0] * 255, 127.5, 0.51);
}

TEST(colors_in_bc4_are_linear) {
    cooked_texture cooked = cook(work, make_image_file(work, "a.png", flat_color(work, 4, 4, GREY)),
                                 (texture_settings){AS(COLOR), IN(BC4)});
    assert_int_equal(cooked.record.flags, 0);
    assert_near(last_texel(work, &cooked)[2], 0.1329, 0.002);
}

TEST(mips_of_odd_sizes_keep_the_mean) {
    image_buffer source = noise_image(work, 37, 11, 2);
    cooked_texture cooked = cook(work, make_image_file(work, "a.png", source),
                                 (texture_settings){AS(DATA), IN(RGBA16F)});
    assert_int_equal(cooked.record.mip_count, 6);
    for (uint32_t mip = 0; mip < 6; mip++)
        assert_near(mean_of(decode_mip(work, &cooked, mip, 0))[0], mean_of(source)[0], 3e-4);
}

static float4 lit_corner(float u, float v) {
    return (float4){(float)(u < 0.1f), (float)(v < 0.1f), 0, 1};
}

TEST(mips_follow_the_wrap_mode) {
    image_file file = make_image_file(work, "a.png", paint(work, 8, 8, lit_corner));
    cooked_texture cooked =
        cook(work, file, (texture_settings){AS(DATA), IN(RGBA8), .clamp_v = true});
    float4 opposite = texel_at(decode_mip(work, &cooked, 1, 0), 3, 3);
    assert_true(opposite[0] > 0.03f && opposite[1] == 0);
    assert_int_equal(cooked.record.flags, KILN_TEXTURE_CLAMP_V);
    cooked = cook(work, file, (texture_settings){AS(DATA), .mirror_u = true, .point = true});
    assert_int_equal(cooked.record.flags, KILN_TEXTURE_MIRROR_U | KILN_TEXTURE_POINT);
}

// Thin green blades on a transparent red background.
static float4 grass(float u, float v) {
    float alpha =
        clamp1(6 * (sinf(70 * u + 9 * sinf(8 * v)) * sinf(23 * v + 11 * u) - 0.35f), 0, 1);
    return alpha > 0 ? (float4){0, 1, 0, alpha} : (float4){1, 0, 0, 0};
}

static double fraction_passing(image_buffer image, int channel, float cutoff) {
    double passing = 0;
    EACH_TEXEL(x, y, image) { passing += texel_at(image, x, y)[channel] >= cutoff; }
    return passing / image.width / image.height;
}

TEST(a_cutout_keeps_its_coverage_and_its_color) {
    image_buffer source = paint(work, 256, 256, grass);
    image_file file = make_image_file(work, "a.png", source);
    const texture_settings variants[] = {
        {0}, {IN(BC3), .alpha_cutoff = 0.8}, {IN(BC1)}, {IN(RGBA8), .alpha = ALPHA_ONE_BIT}};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        cooked_texture cooked = cook(work, file, variants[i]);
        float cutoff = variants[i].alpha_cutoff > 0 ? 0.8f : 0.5f;
        assert_int_equal(cooked.record.flags & ALPHA_FLAGS, KILN_TEXTURE_ALPHA_CUTOUT);
        for (uint32_t mip = 0; mip < 6; mip++)
            assert_near(fraction_passing(decode_mip(work, &cooked, mip, 0), 3, cutoff),
                        fraction_passing(source, 3, cutoff), 0.02);
        assert_near(mean_of(decode_mip(work, &cooked, 5, 0))[0], 0, 0.02);
    }
    EACH_TEXEL(x, y, source) { image_row(&source, y)[x] = splat(texel_at(source, x, y)[3]); }
    cooked_texture mask = cook_for_slot(work, save_png(work, "a.png", source, (png_style){8, 1, 0}),
                                        KILN_SLOT_OPACITY);
    assert_near(fraction_passing(decode_mip(work, &mask, 4, 0), 0, 0.5f),
                fraction_passing(source, 0, 0.5f), 0.02);
}

TEST(alpha_is_flagged_only_where_it_is_used) {
    static const struct {
        float alpha;
        texture_alpha setting;
        uint32_t flags;
        float kept;
    } cases[] = {{1, ALPHA_AUTOMATIC, 0, 1},
                 {0, ALPHA_AUTOMATIC, 0, 1},
                 {0.6f, ALPHA_AUTOMATIC, KILN_TEXTURE_ALPHA_BLEND, 0.6f},
                 {0.6f, ALPHA_NONE, 0, 1},
                 {0.6f, ALPHA_ONE_BIT, KILN_TEXTURE_ALPHA_CUTOUT, 1},
                 {0.6f, ALPHA_EIGHT_BITS, KILN_TEXTURE_ALPHA_BLEND, 0.6f},
                 {0.6f, ALPHA_SPECULAR, KILN_TEXTURE_ALPHA_SPECULAR, 0.6f}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        image_file file = make_image_file(
            work, "a.tga", flat_color(work, 8, 8, (float4){1, 0, 0, cases[i].alpha}));
        cooked_texture cooked = cook(work, file, (texture_settings){.alpha = cases[i].setting});
        assert_int_equal(cooked.record.flags & ALPHA_FLAGS, cases[i].flags);
        assert_near(last_texel(work, &cooked)[3], cases[i].kept, 1e-6);
    }
    image_file glass = make_image_file(work, "a.png", flat_color(work, 8, 8, splat(0.6f)));
    assert_int_equal(cook_for_slot(work, glass, KILN_SLOT_OPACITY).record.flags,
                     KILN_TEXTURE_ALPHA_BLEND);
    cooked_texture rough = cook_for_slot(work, glass, KILN_SLOT_ROUGHNESS);
    assert_int_equal(rough.record.flags, 0);
    assert_near(last_texel(work, &rough)[3], 0.6, 1e-6);
    cook(work, glass, (texture_settings){IN(BC5)});
    assert_true(job_said(work, "bc5 cannot hold this image's alpha"));
}

TEST(size_settings_are_obeyed) {
    image_file file = make_image_file(work, "a.png", noise_image(work, 100, 30, 3));
    kiln_texture record =
        cook(work, file, (texture_settings){.max_size = 40, .smallest_mip = 10}).record;
    assert_true(record.width == 40 && record.height == 12 && record.mip_count == 3);
    record = cook(work, file,
                  (texture_settings){.max_size = 400, .no_mips = true, .no_compression = true})
                 .record;
    assert_true(record.width == 100 && record.mip_count == 1 && record.format == KILN_TEXELS_RGBA8);
}

TEST(channels_are_packed_from_other_images) {
    image_buffer colors = noise_image(work, 8, 8, 4);
    texture_request request = {.settings = {IN(RGBA8)}};
    request.packed[0] = (packed_channel){
        make_image_file(work, "a.png", flat_color(work, 2, 2, GREY)), KILN_CHANNEL_RGB};
    request.packed[3] = (packed_channel){make_image_file(work, "b.png", colors), KILN_CHANNEL_BLUE};
    cooked_texture cooked = texture_cook(work, &request);
    assert_int_equal(cooked.record.role, KILN_ROLE_DATA);
    image_buffer want = flat_color(work, 8, 8, (float4){0.4f, 0, 0, 0});
    EACH_TEXEL(x, y, want) { image_row(&want, y)[x][3] = texel_at(colors, x, y)[2]; }
    assert_near(largest_difference(decode_mip(work, &cooked, 0, 0), want, 4), 0, 1e-6);

    request.images[request.image_count++] = request.packed[3].image;
    cooked = texture_cook(work, &request);
    assert_true(cooked.record.flags & KILN_TEXTURE_ALPHA_BLEND);
    assert_near(texel_at(decode_mip(work, &cooked, 0, 0), 3, 5)[1], texel_at(colors, 3, 5)[1], 0);
}

TEST(only_color_placeholders_are_checkerboards) {
    cooked_texture color = texture_placeholder(work, "a.png", KILN_SLOT_COLOR);
    image_buffer checker = decode_mip(work, &color, 0, 0);
    assert_near(texel_at(checker, 0, 0)[0] - texel_at(checker, 1, 0)[0], 1, 0);
    assert_true(color.record.flags & KILN_TEXTURE_PLACEHOLDER);
    cooked_texture normal = texture_placeholder(work, "a.png", KILN_SLOT_NORMAL);
    assert_near(max_lane(abs4(last_texel(work, &normal) - FLAT)), 0, 0.002);
    cooked_texture opacity = texture_placeholder(work, "a.png", KILN_SLOT_OPACITY);
    assert_near(min_lane(last_texel(work, &opacity)), 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_content_give_the_role),
        cmocka_unit_test(a_slot_outranks_the_name_and_a_setting_outranks_both),
        cmocka_unit_test(a_checkerboard_ends_at_188),
        cmocka_unit_test(colors_in_bc4_are_linear),
        cmocka_unit_test(mips_of_odd_sizes_keep_the_mean),
        cmocka_unit_test(mips_follow_the_wrap_mode),
        cmocka_unit_test(a_cutout_keeps_its_coverage_and_its_color),
        cmocka_unit_test(alpha_is_flagged_only_where_it_is_used),
        cmocka_unit_test(size_settings_are_obeyed),
        cmocka_unit_test(channels_are_packed_from_other_images),
        cmocka_unit_test(only_color_placeholders_are_checkerboards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
