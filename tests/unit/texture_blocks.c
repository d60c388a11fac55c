// The block decoders against Mesa's and Pillow's, and the encoders through those decoders.
#include "pipeline/base/string.h"
#include "pipeline/texture/encode/bc4_palette.h"
#include "tests/support/images.h"

#include <kiln/texels.h>
#include <libdeflate.h>
#include <math.h>

// The digests come from tests/fixtures/make_texture_digests.py. So many blocks take in every mode.
TEST(random_blocks_decode_as_elsewhere) {
    enum { SIDE = 256 };
    static const uint32_t digests[] = {0x10179660, 0xed54f0d4, 0xf659e448, 0xbb020441,
                                       0x6df0e6b0, 0x769dda1e, 0x44e15cce};
    rng source = {1};
    uint8_t *blocks = ALLOC(work->memory, uint8_t, SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) blocks[i] = (uint8_t)random_below(&source, 256);
    for (kiln_texel_format format = KILN_TEXELS_BC1; format <= KILN_TEXELS_BC7; format++) {
        size_t size = kiln_texels_size(kiln_decoded_format(format), SIDE, SIDE);
        uint8_t *decoded = ALLOC(work->memory, uint8_t, size);
        kiln_decode_texels(format, blocks, SIDE, SIDE, decoded);
        assert_int_equal(libdeflate_crc32(0, decoded, size), digests[format - KILN_TEXELS_BC1]);
    }
}

// Smooth shading under hard-edged patches of colour.
static float4 scene(float u, float v) {
    float shade = 0.7f + 0.25f * sinf(9 * u + 5 * v * v);
    int patch = (int)(3 * u + 2 * v) + 2 * (sinf(14 * u) > 3 * v - 1.5f);
    return (float4){shade * (patch & 1 ? 1 : 0.4f), shade * (patch & 2 ? 0.9f : 0.3f),
                    0.2f + 0.5f * v, 1};
}

static float4 glass(float u, float v) {
    float4 color = scene(u, v);
    color[3] = clamp1(0.5f + sinf(7 * v - 3 * u), 0, 1);
    return color;
}

static image_buffer round_trip(job *work, image_file file, kiln_texel_format format,
                               texture_quality quality) {
    cooked_texture cooked = cook(
        work, file,
        (texture_settings){AS(DATA), .format = format + 1, .quality = quality, .no_mips = true});
    return decode_mip(work, &cooked, 0, 0);
}

TEST(every_format_is_close_and_each_quality_closer) {
    static const struct {
        kiln_texel_format format;
        int channels;
        double decibels;
    } cases[] = {{KILN_TEXELS_BC1, 3, 30}, {KILN_TEXELS_BC3, 4, 30},  {KILN_TEXELS_BC4, 1, 40},
                 {KILN_TEXELS_BC5, 2, 40}, {KILN_TEXELS_BC6H, 3, 28}, {KILN_TEXELS_BC7, 3, 38},
                 {KILN_TEXELS_BC7, 4, 35}, {KILN_TEXELS_BC2, 4, 30}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        image_buffer source = paint(work, 101, 67, cases[i].channels == 4 ? glass : scene);
        image_file file = make_image_file(work, "a.png", source);
        double previous = cases[i].decibels;
        for (int step = 0; step < 3; step++) {
            texture_quality quality =
                (texture_quality[]){QUALITY_FAST, QUALITY_NORMAL, QUALITY_BEST}[step];
            double got = signal_to_noise(round_trip(work, file, cases[i].format, quality), source,
                                         cases[i].channels);
            if (got <= previous)
                fail_msg("%s gives %.2f dB at step %d, after %.2f",
                         kiln_texel_format_name(cases[i].format), got, step, previous);
            previous = got;
        }
    }
}

TEST(format_choices_follow_the_enum) {
    char *choices = string_copy(work->memory, TEXEL_FORMAT_CHOICES);
    assert_string_equal(string_split(&choices, '|'), "auto");
    for (kiln_texel_format format = 0; format < KILN_TEXEL_FORMAT_COUNT; format++)
        assert_string_equal(string_split(&choices, '|'), kiln_texel_format_name(format));
    assert_null(choices);
}

TEST(flat_blocks_keep_their_color) {
    image_buffer colors = noise_image(work, 32, 32, 1),
                 source = flat_color(work, 128, 128, splat(1));
    EACH_TEXEL(x, y, source) { image_row(&source, y)[x] = texel_at(colors, x / 4, y / 4); }
    image_file file = make_image_file(work, "a.png", source);
    assert_near(
        largest_difference(round_trip(work, file, KILN_TEXELS_BC7, QUALITY_NORMAL), source, 4), 0,
        0);
    assert_near(
        largest_difference(round_trip(work, file, KILN_TEXELS_BC5, QUALITY_NORMAL), source, 2), 0,
        0);
    assert_near(
        largest_difference(round_trip(work, file, KILN_TEXELS_BC1, QUALITY_NORMAL), source, 4), 0,
        1.01 / 255);
    assert_near(largest_difference(round_trip(work, file, KILN_TEXELS_BC6H, QUALITY_NORMAL),
                                   round_trip(work, file, KILN_TEXELS_RGBA16F, QUALITY_NORMAL), 4),
                0, 0);
}

TEST(opaque_stays_opaque) {
    image_file file = make_image_file(work, "a.png", noise_image(work, 30, 30, 2));
    for (texture_quality quality = 0; quality <= QUALITY_BEST; quality++) {
        assert_near(mean_of(round_trip(work, file, KILN_TEXELS_BC7, quality))[3], 1, 0);
        assert_near(mean_of(round_trip(work, file, KILN_TEXELS_BC1, quality))[3], 1, 0);
    }
}

static float4 twenty_stops(float u, float v) {
    float brightness = exp2f(20 * u - 6);
    return (float4){brightness, brightness * (0.3f + v / 8), brightness / 2, 1};
}

TEST(bc6h_is_close_over_its_whole_range) {
    image_buffer source = paint(work, 512, 64, twenty_stops);
    image_buffer got =
        round_trip(work, make_image_file(work, "a.exr", source), KILN_TEXELS_BC6H, QUALITY_NORMAL);
    EACH_TEXEL(x, y, got) {
        assert_near(max_lane(abs4(texel_at(got, x, y) / texel_at(source, x, y) - 1)), 0, 0.04);
    }
}

static float4 faint_ramp(float u, float v) {
    return (float4){0.3f + u / 64, 0.5f + u / 50, 0.8f - u / 80, 1} + 0 * v;
}

// Plain rounding would put the means of blocks off, in bands, by sqrt(1/12) of a step.
TEST(a_16_bit_gradient_does_not_band) {
    image_buffer source = paint(work, 512, 4, faint_ramp);
    image_file file = save_png(work, "a.png", source, (png_style){16, 3, 0});
    for (int compressed = 0; compressed < 2; compressed++) {
        cooked_texture cooked = cook(work, file, (texture_settings){.no_compression = !compressed});
        double mean_square = 0;
        image_buffer got = decode_mip(work, &cooked, 0, 0);
        for (uint32_t x = 0; x < got.width; x += 4) {
            float4 difference = mean_of(image_crop(work->memory, &got, x, 0, 4, 4)) -
                                mean_of(image_crop(work->memory, &source, x, 0, 4, 4));
            mean_square += dot3(difference, difference) / 3 * 4 / (float)got.width;
        }
        assert_near(sqrt(mean_square) * 255, 0, sqrt(1.0 / 12) / 2);
    }
}

TEST(bytes_do_not_depend_on_the_threads) {
    image_file file = make_image_file(work, "a.png", paint(work, 150, 75, glass));
    for (uint32_t format = KILN_TEXELS_BC3; format <= KILN_TEXELS_BC7; format++) {
        texture_settings settings = {.format = format + 1,
                                     .face_size = 32,
                                     .role =
                                         format == KILN_TEXELS_BC6H ? KILN_ROLE_CUBEMAP + 1 : 0};
        work->threads = 1;
        cooked_texture alone = cook(work, file, settings);
        work->threads = 5;
        cooked_texture shared = cook(work, file, settings);
        assert_memory_equal(alone.texels, shared.texels, alone.record.size);
        assert_memory_equal(&alone.lighting, &shared.lighting, sizeof alone.lighting);
        if (alone.prefiltered)
            assert_memory_equal(alone.prefiltered->texels, shared.prefiltered->texels,
                                alone.prefiltered->record.size);
    }
}

// The figures are those of nvcompress 2.0.8, as tests/bench/texture_peers.py measures them.
TEST(corpus_images_match_nvcompress) {
    static const struct {
        const char *name;
        double bc1, bc5;
    } peers[] = {{"md5/guard1_body.png", 34.52, 46.02},
                 {"md5/guard1_helmet.png", 43.69, 54.69},
                 {"x/top.tga", 39.54, 45.58},
                 {"x/updown.tga", 41.75, 48.26},
                 {"fbx/textures/checkerboard_specular.png", 41.90, 48.85},
                 {"fbx/textures/checkerboard_metallic.png", 44.10, 50.74}};
    for (size_t i = 0; i < COUNT_OF(peers); i++) {
        image_file file = corpus_image(work, peers[i].name);
        image_buffer source = round_trip(work, file, KILN_TEXELS_RGBA8, QUALITY_NORMAL);
        double bc1 =
            signal_to_noise(round_trip(work, file, KILN_TEXELS_BC1, QUALITY_NORMAL), source, 3);
        assert_true(bc1 >= peers[i].bc1 - 0.3);
        assert_true(signal_to_noise(round_trip(work, file, KILN_TEXELS_BC5, QUALITY_NORMAL), source,
                                    2) >= peers[i].bc5 - 0.3);
        assert_true(signal_to_noise(round_trip(work, file, KILN_TEXELS_BC7, QUALITY_NORMAL), source,
                                    3) >= bc1 + 5);
    }
}

TEST(bc4_palette_errors_are_the_same_with_avx2) {
    palette_error_function *fastest = select_palette_error_function();
    if (fastest == palette_errors_scalar) skip();
    rng source = {1};
    for (int trial = 0; trial < 4000; trial++) {
        plane values, weights;
        float4 low, unit;
        float steps = trial % 2 ? EIGHT_VALUE_STEPS : SIX_VALUE_STEPS;
        for (int i = 0; i < 16; i++) {
            values.rows[i / 4][i % 4] = (float)random_between(&source, 0, 255);
            weights.rows[i / 4][i % 4] = (float)random_below(&source, 7);
            low[i % 4] = (float)random_below(&source, 200);
            unit[i % 4] = (float)(1 + random_below(&source, 55)) / steps;
        }
        channel_texels texels = {&values, &weights};
        float4 got = fastest(texels, low, unit, steps),
               want = palette_errors_scalar(texels, low, unit, steps);
        for (int i = 0; i < 4; i++) assert_near(got[i], want[i], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bc4_palette_errors_are_the_same_with_avx2),
        cmocka_unit_test(random_blocks_decode_as_elsewhere),
        cmocka_unit_test(every_format_is_close_and_each_quality_closer),
        cmocka_unit_test(format_choices_follow_the_enum),
        cmocka_unit_test(flat_blocks_keep_their_color),
        cmocka_unit_test(opaque_stays_opaque),
        cmocka_unit_test(bc6h_is_close_over_its_whole_range),
        cmocka_unit_test(a_16_bit_gradient_does_not_band),
        cmocka_unit_test(bytes_do_not_depend_on_the_threads),
        cmocka_unit_test(corpus_images_match_nvcompress),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
