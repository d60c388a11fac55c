// Normal maps, against a surface whose slopes are known.
#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/read/read.h"
#include "tests/support/images.h"

#include <math.h>
#include <string.h>

enum { SIDE = 64, RELIEF = 4 };
static const float WAVE = (float)(4 * PI);

static float4 heights(float u, float v) {
    float height = 0.5f + 0.5f * sinf(WAVE * u) * sinf(WAVE * v);
    return (float4){height, height, height, 1};
}

// v runs down the image, and +Y up it.
static float4 normal_at(float u, float v, float strength) {
    float slope = strength * 0.5f * WAVE * RELIEF / SIDE;
    float4 vector = {-slope * cosf(WAVE * u) * sinf(WAVE * v),
                     slope * sinf(WAVE * u) * cosf(WAVE * v), 1};
    return vector / sqrtf(dot3(vector, vector)) / 2 + (float4){0.5f, 0.5f, 0.5f, 1};
}

static float4 normals(float u, float v) { return normal_at(u, v, 1); }
static float4 steep_normals(float u, float v) { return normal_at(u, v, 2); }

static float4 green_down(float u, float v) {
    return normals(u, v) * (float4){1, -1, 1, 1} + (float4){0, 1, 0, 0};
}

static float4 signed_normals(float u, float v) { return normals(u, v) * 2 - 1; }
static float4 without_blue(float u, float v) { return normals(u, v) * (float4){1, 1, 0, 1}; }

static float4 x_in_alpha(float u, float v) {
    return (float4){1, normals(u, v)[1], 0, normals(u, v)[0]};
}

static image_file make_16_bit_png(job *work, float4 (*painter)(float u, float v)) {
    return save_png(work, "a.png", paint(work, SIDE, SIDE, painter), (png_style){16, 4, 0});
}

// Returns the largest difference between a cooked normal map and the one that `painter` gives.
static double max_error(job *work, cooked_texture cooked, float4 (*painter)(float u, float v)) {
    return largest_difference(decode_mip(work, &cooked, 0, 0), paint(work, SIDE, SIDE, painter), 3);
}

TEST(every_exported_texel_has_unit_length) {
    image_file file = make_image_file(work, "a.png", noise_image(work, 37, 21, 1));
    const texture_settings variants[] = {
        {AS(NORMAL)}, {AS(NORMAL), IN(RGBA8)}, {AS(NORMAL), IN(BC7)}, {AS(HEIGHT)}};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        cooked_texture cooked = cook(work, file, variants[i]);
        assert_int_equal(cooked.record.flags, 0);
        for (uint32_t mip = 0; mip < cooked.record.mip_count; mip++) {
            image_buffer got =
                *read_image(work, work->memory, export_as(work, &cooked, mip, 0, "a.png")).surfaces;
            EACH_TEXEL(x, y, got) {
                float4 vector = image_get_texel(&got, x, y) * 2 - 1;
                assert_near(sqrtf(dot3(vector, vector)), 1, sqrt(3) / 255);
            }
        }
    }
}

TEST(vectors_are_normalised_before_they_are_stored) {
    image_buffer source = flat_color(work, 4, 1, (float4){0.65f, 0.5f, 0.7f, 1}); // (3, 0, 4) / 10
    image_row(&source, 0)[1] = (float4){0.5f, 0.5f, 0.5f, 1};
    image_row(&source, 0)[2] = (float4){0.35f, 0.5f, 0.7f, 1};
    image_row(&source, 0)[3] = (float4){0, 0, 0, 1};
    cooked_texture cooked = cook(work, save_png(work, "a.png", source, (png_style){16, 3, 0}),
                                 (texture_settings){AS(NORMAL), IN(RGBA16F)});
    image_buffer got = decode_mip(work, &cooked, 0, 0);
    assert_near(texel_at(got, 0, 0)[0], 0.8, 1e-3);
    assert_near(texel_at(got, 1, 0)[2], 1, 0);
    assert_near(texel_at(got, 3, 0)[2], 1, 0);
    assert_near(texel_at(decode_mip(work, &cooked, 2, 0), 0, 0)[2], 1, 1e-3);
}

TEST(every_storage_keeps_its_precision) {
    texture_settings settings = {AS(NORMAL), .no_compression = true};
    assert_near(max_error(work, cook(work, make_16_bit_png(work, normals), settings), normals), 0,
                3e-4);
    assert_near(max_error(work, cook(work, make_16_bit_png(work, x_in_alpha), settings), normals),
                0, 3e-4);
    assert_near(max_error(work, cook(work, make_16_bit_png(work, without_blue), settings), normals),
                0, 3e-4);
    assert_near(
        max_error(work,
                  cook(work,
                       make_image_file(work, "a.exr", paint(work, SIDE, SIDE, signed_normals)),
                       settings),
                  normals),
        0, 3e-4);
    assert_int_equal(work->diagnostics.count, 0);
}

TEST(heights_become_their_slopes) {
    texture_settings settings = {AS(HEIGHT), IN(RGBA16F)};
    assert_near(max_error(work, cook(work, make_16_bit_png(work, heights), settings), normals), 0,
                3e-3);
    settings.bump_strength = 2;
    assert_near(
        max_error(work, cook(work, make_16_bit_png(work, heights), settings), steep_normals), 0,
        3e-3);
}

static float4 ramp(float u, float v) { return (float4){u, u, u, 1} + 0 * v; }

TEST(slopes_follow_the_wrap_mode) {
    cooked_texture clamped = cook(work, make_16_bit_png(work, ramp),
                                  (texture_settings){AS(HEIGHT), IN(RGBA16F), .clamp_u = true});
    image_buffer got = decode_mip(work, &clamped, 0, 0);
    assert_near(texel_at(got, 0, 0)[0], texel_at(got, 9, 0)[0], 1e-3);
    assert_true(texel_at(got, 0, 0)[0] < 0.48f);
    cooked_texture repeated =
        cook(work, make_16_bit_png(work, ramp), (texture_settings){AS(HEIGHT)});
    assert_true(texel_at(decode_mip(work, &repeated, 0, 0), 0, 0)[0] >
                0.9f); // the cliff at the seam
}

TEST(heights_add_to_a_normal_map) {
    texture_request request =
        request_for(make_16_bit_png(work, normals), (texture_settings){IN(RGBA16F)});
    request.height = make_16_bit_png(work, heights);
    assert_near(max_error(work, texture_cook(work, &request), steep_normals), 0, 3e-3);
    request.image_count = 0;
    assert_near(max_error(work, texture_cook(work, &request), normals), 0, 3e-3);
    request.settings.role = KILN_ROLE_COLOR + 1;
    assert_true(cook_fails_with(request, "heights add only to a normal map"));
}

TEST(green_down_is_noticed_and_can_be_flipped) {
    texture_settings flip = {IN(RGBA16F), .flip_green = true};
    assert_near(max_error(work, cook(work, make_16_bit_png(work, green_down), flip), normals), 0,
                3e-4);
    cook(work, make_image_file(work, "a.png", noise_image(work, SIDE, SIDE, 2)),
         (texture_settings){AS(NORMAL)});
    assert_int_equal(work->diagnostics.count, 0);
    cook(work, make_16_bit_png(work, green_down), (texture_settings){0});
    assert_true(job_said(work, "use --flip-green"));
    cook(work, make_16_bit_png(work, normals), flip);
    assert_true(job_said(work, "leave out --flip-green"));
}

TEST(the_gltf_maps_raise_no_false_alarm) {
    static const char *const models[] = {"gltf/NormalTangentTest.glb",
                                         "gltf/NormalTangentMirrorTest.glb"};
    uint32_t maps = 0;
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        bytes model = corpus_image(work, models[i]).content;
        const uint8_t *end = model.data + model.size;
        for (const uint8_t *at = model.data;
             (at = memory_find(at, (size_t)(end - at), "\x89PNG", 4)); at++) {
            image_file file = {"embedded", {at, (size_t)(end - at)}};
            if (cook(work, file, (texture_settings){.max_size = 16}).record.role !=
                KILN_ROLE_NORMAL)
                continue;
            assert_int_equal(work->diagnostics.count, 0);
            cook(work, file, (texture_settings){.max_size = 16, .flip_green = true});
            assert_true(job_said(work, "leave out --flip-green"));
            work->diagnostics.count = 0;
            maps++;
        }
    }
    assert_int_equal(maps, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exported_texel_has_unit_length),
        cmocka_unit_test(vectors_are_normalised_before_they_are_stored),
        cmocka_unit_test(every_storage_keeps_its_precision),
        cmocka_unit_test(heights_become_their_slopes),
        cmocka_unit_test(slopes_follow_the_wrap_mode),
        cmocka_unit_test(heights_add_to_a_normal_map),
        cmocka_unit_test(green_down_is_noticed_and_can_be_flipped),
        cmocka_unit_test(the_gltf_maps_raise_no_false_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
