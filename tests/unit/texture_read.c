// Each image format is read as it was written, and a bad file is refused. tests/cli/test_images.py
// covers TIFF, WebP, the variants of PSD and TGA, and metadata.
#include "pipeline/base/string.h"
#include "pipeline/texture/read/read.h"
#include "tests/support/images.h"

#include <math.h>
#include <string.h>

static image_buffer read_back(job *work, image_file file) {
    source_image image = read_image(work, work->memory, file);
    return image_to_linear(work, work->memory, image.surfaces);
}

static bool refuses(image_file file, const char *words) {
    return cook_fails_with(request_for(file, (texture_settings){0}), words);
}

static uint8_t *writable(image_file file) { return (uint8_t *)file.content.data; }

static const struct {
    const char *name;
    double tolerance;
} FORMATS[] = {{"a.png", 0}, {"a.tga", 0},         {"a.bmp", 0},        {"a.psd", 0},
               {"a.exr", 0}, {"a.hdr", 1.0 / 128}, {"a.jpg", 5.0 / 255}};

TEST(every_format_is_read) {
    image_buffer source = noise_image(work, 13, 7, 1);
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        image_file file = make_image_file(work, FORMATS[i].name, source);
        assert_near(largest_difference(read_back(work, file), source, 4), 0, FORMATS[i].tolerance);
        file.path = i % 2 ? "embedded" : "misnamed.dds";
        assert_true(texture_is_image(file));
        assert_near(largest_difference(read_back(work, file), source, 4), 0, FORMATS[i].tolerance);
    }
    assert_false(
        texture_is_image((image_file){"a.x", {(const uint8_t *)"xof 0303txt 0032 Frame", 22}}));
}

TEST(png_is_read_at_every_depth_and_filter) {
    image_buffer source = noise_image(work, 9, 11, 2);
    EACH_TEXEL(x, y, source) { image_row(&source, y)[x][3] = texel_at(source, x, y)[1]; }
    for (uint8_t variant = 0; variant < 50; variant++) {
        png_style style = {variant < 25 ? 8 : 16, variant % 5, variant / 5 % 5};
        if (style.bits == 16 && !style.channels) continue;
        image_buffer got = read_back(work, save_png(work, "a.png", source, style));
        EACH_TEXEL(x, y, got) {
            float4 want = texel_at(source, x, y);
            if (style.channels <= 2) want[1] = want[2] = want[0];
            if (style.channels % 2) want[3] = 1;
            if (!style.channels) want = (float4){want[0], 1 - want[0], 0, 1};
            assert_near(max_lane(abs4(texel_at(got, x, y) - want)), 0, 1e-6);
        }
    }
}

TEST(exr_is_read_in_every_arrangement) {
    image_buffer source = noise_image(work, 13, 7, 3);
    const exr_style styles[] = {{.tile = 4},
                                {.origin = -5},
                                {.origin = 9, .tile = 5},
                                {.bottom_up = true},
                                {.channels = "B=B G=G R=R"}};
    for (size_t i = 0; i < COUNT_OF(styles); i++)
        assert_near(largest_difference(read_back(work, save_exr(work, "a.exr", source, styles[i])),
                                       source, 4),
                    0, 0);
    image_buffer grey =
        read_back(work, save_exr(work, "a.exr", source, (exr_style){.channels = "Y=R"}));
    assert_near(texel_at(grey, 5, 5)[2], texel_at(source, 5, 5)[0], 0);
}

// The files come from tests/fixtures/make_exr.py.
static image_file load_exr_fixture(job *work, const char *name) {
    const char *path =
        string_format(work->memory, "%s/tests/fixtures/exr/%s.exr", PROJECT_FOLDER, name);
    return (image_file){path, file_read(work, work->memory, path)};
}

TEST(exr_is_read_as_openexr_compresses_it) {
    const char *const names[] = {"piz16", "piz32", "rle16", "zips16", "zip32",
                                 "pxr24", "b44a",  "dwaa",  "dwab",   "tiled_mips"};
    image_buffer want = flat_color(work, 43, 35, splat(0));
    EACH_TEXEL(x, y, want) {
        image_row(&want, y)[x] = (float4){(float)(x >> 3) / 4, (float)(y >> 2) * 2, 0.25f, 1};
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        image_file file = load_exr_fixture(work, names[i]);
        bool is_lossy = string_starts_with(names[i], "dwa") || string_starts_with(names[i], "b44");
        image_buffer got = read_back(work, file);
        EACH_TEXEL(x, y, want) {
            float4 expected = texel_at(want, x, y);
            assert_near(max_lane(abs4(texel_at(got, x, y) - expected)), 0,
                        is_lossy ? 0.03 * (max_lane(expected) + 1) : 0);
        }
    }
}

TEST(exr_layers_give_the_combined_pass) {
    image_buffer source = noise_image(work, 5, 3, 8);
    static const struct {
        const char *names;
        bool warns;
    } cases[] = {
        {"View.AO.B=0 View.AO.G=0 View.AO.R=0 View.Combined.B=B View.Combined.G=G "
         "View.Combined.R=R",
         false},
        {"B=B G=G R=R beauty.A=0 beauty.R=0", false},
        {"Z=0 diffuse.blue=B diffuse.green=G diffuse.red=R", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        image_file file = save_exr(work, "a.exr", source, (exr_style){.channels = cases[i].names});
        assert_near(largest_difference(read_back(work, file), source, 4), 0, 0);
        assert_int_equal(work->diagnostics.count, cases[i].warns);
    }
}

TEST(an_exr_whose_chunks_are_too_small_for_its_width_is_refused) {
    const char *const names[] = {"piz16", "rle16", "zips16", "zip32", "pxr24", "b44a", "dwaa"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        image_file file = load_exr_fixture(work, names[i]);
        const uint8_t *window = memory_find(file.content.data, file.content.size, "dataWindow", 10);
        writable(file)[(size_t)(window - file.content.data) + sizeof "dataWindow\0box2i" + 12] +=
            40;
        assert_true(refuses(file, "cut short"));
    }
}

TEST(a_file_cut_at_any_byte_is_refused) {
    image_buffer source = noise_image(work, 9, 3, 4);
    cooked_texture cooked =
        cook(work, make_image_file(work, "a.png", source), (texture_settings){0});
    image_file files[COUNT_OF(FORMATS) + 3] = {
        export_as(work, &cooked, KILN_NONE, KILN_NONE, "a.dds"),
        export_as(work, &cooked, 0, 0, "zip.exr"),
        save_exr(work, "a.exr", source, (exr_style){.tile = 2})};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        files[3 + i] = make_image_file(work, FORMATS[i].name, source);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t size = 0; size < files[i].content.size; size++) {
            // A copy of just that size lets a sanitizer see a read past the cut.
            uint8_t *part = COPY(work->memory, files[i].content.data, size);
            if (!refuses((image_file){files[i].path, {part, size}}, size < 18 ? "" : "cut short"))
                fail_msg("%s passes when cut to %zu bytes", files[i].path, size);
            arena_free(work->memory, part);
        }
    }
}

TEST(an_unknown_or_damaged_file_is_refused) {
    assert_true(refuses((image_file){"a.png", {(const uint8_t *)"GIF89a", 6}}, "GIF"));
    assert_true(refuses((image_file){"a.tga", {(const uint8_t *)"just some text in a file", 24}},
                        "does not begin like one"));
    image_file file = make_image_file(work, "a.png", noise_image(work, 8, 8, 5));
    writable(file)[60] ^= 1;
    assert_true(refuses(file, "checksum"));
}

TEST(an_oversized_image_is_refused_from_its_header) {
    image_buffer wide = flat_color(work, KILN_MAX_TEXTURE_SIDE + 1, 1, splat(1));
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        image_file file = make_image_file(work, FORMATS[i].name, wide);
        if (file.content.size > 700) file.content.size = 700;
        assert_true(refuses(file, "16385 x 1 texels, and the limit is 16384"));
    }
    wide.width--;
    assert_int_equal(
        cook(work, make_image_file(work, "a.png", wide), (texture_settings){0}).record.mip_count,
        15);
}

TEST(broken_floats_are_repaired) {
    image_buffer source = flat_color(work, 8, 8, (float4){2, 2, 2, 1});
    image_row(&source, 1)[3][0] = NAN;
    image_row(&source, 3)[1][1] = INFINITY;
    image_row(&source, 6)[6][2] = -3;
    cooked_texture cooked =
        cook(work, make_image_file(work, "a.exr", source), (texture_settings){IN(RGBA16F)});
    assert_true(job_said(work, "2 texels are NaN or infinite, the first at (3, 1)"));
    assert_true(job_said(work, "1 texel is negative"));
    image_buffer want = flat_color(work, 8, 8, (float4){2, 2, 2, 1});
    image_row(&want, 6)[6][2] = 0;
    assert_near(largest_difference(decode_mip(work, &cooked, 0, 0), want, 4), 0, 0);
}

TEST(a_tga_may_run_from_right_to_left) {
    image_buffer source = noise_image(work, 5, 2, 6);
    image_file file = make_image_file(work, "a.tga", source);
    writable(file)[17] |= 0x10;
    assert_near(texel_at(read_back(work, file), 0, 1)[0], texel_at(source, 4, 1)[0], 0);
}

TEST(exports_read_back) {
    image_buffer source = noise_image(work, 10, 6, 7);
    cooked_texture color =
        cook(work, make_image_file(work, "a.png", source), (texture_settings){IN(RGBA8)});
    assert_near(
        largest_difference(read_back(work, export_as(work, &color, 0, 0, "a.png")), source, 4), 0,
        0);
    assert_int_equal(read_back(work, export_as(work, &color, 1, 0, "a.png")).width, 5);
    image_buffer linear = read_back(work, export_as(work, &color, KILN_NONE, KILN_NONE, "a.exr"));
    EACH_TEXEL(x, y, linear) {
        double encoded = texel_at(source, x, y)[0];
        assert_near(texel_at(linear, x, y)[0],
                    encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4),
                    5e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_is_read),
        cmocka_unit_test(png_is_read_at_every_depth_and_filter),
        cmocka_unit_test(exr_is_read_in_every_arrangement),
        cmocka_unit_test(exr_is_read_as_openexr_compresses_it),
        cmocka_unit_test(exr_layers_give_the_combined_pass),
        cmocka_unit_test(an_exr_whose_chunks_are_too_small_for_its_width_is_refused),
        cmocka_unit_test(a_file_cut_at_any_byte_is_refused),
        cmocka_unit_test(an_unknown_or_damaged_file_is_refused),
        cmocka_unit_test(an_oversized_image_is_refused_from_its_header),
        cmocka_unit_test(broken_floats_are_repaired),
        cmocka_unit_test(a_tga_may_run_from_right_to_left),
        cmocka_unit_test(exports_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
