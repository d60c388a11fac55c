// Cubemaps: their layouts, seams and lighting. The geometry here is written from OpenGL's table of
// faces, and shares nothing with the pipeline's.
#include "pipeline/base/portable_math.h"
#include "tests/support/images.h"

#include <math.h>

enum { SIZE = 32 };

static float4 unit(float4 vector) { return vector / sqrtf(dot3(vector, vector)); }

static float4 face_point(uint32_t face, float s, float t) {
    return (float4[]){
        {1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}[face];
}

static float4 texel_point(uint32_t face, uint32_t x, uint32_t y, uint32_t size) {
    return face_point(face, (float)(2 * x + 1) / (float)size - 1,
                      (float)(2 * y + 1) / (float)size - 1);
}

// A sky whose colour is its direction.
static float4 compass(float4 direction) {
    return unit(direction) / 2 + (float4){0.5f, 0.5f, 0.5f, 1};
}

static float4 compass_panorama(float u, float v) {
    float longitude = (0.5f - u) * (float)(2 * PI), latitude = (0.5f - v) * (float)PI;
    return compass((float4){sinf(longitude) * cosf(latitude), sinf(latitude),
                            cosf(longitude) * cosf(latitude)});
}

// Paints the direction-coloured sky in a grid layout. `cells` has a face's number for each cell, a
// dot for a blank one, and 6 for -Z upside down.
static image_buffer compass_sheet(job *work, const char *cells, uint32_t columns, uint32_t rows) {
    image_buffer sheet = flat_color(work, columns * SIZE, rows * SIZE, (float4){0, 0, 0, 1});
    EACH_TEXEL(x, y, sheet) {
        char cell = cells[y / SIZE * columns + x / SIZE];
        if (cell == '.') continue;
        image_row(&sheet, y)[x] =
            compass(cell == '6' ? texel_point(5, SIZE - 1 - x % SIZE, SIZE - 1 - y % SIZE, SIZE)
                                : texel_point((uint32_t)(cell - '0'), x % SIZE, y % SIZE, SIZE));
    }
    return sheet;
}

// Checks that each texel of a cooked cubemap has the colour of its direction.
static void check_compass(job *work, cooked_texture cooked) {
    assert_int_equal(cooked.record.face_count, 6);
    for (uint32_t face = 0; face < 6; face++)
        assert_near(largest_difference(decode_mip(work, &cooked, 0, face),
                                       compass_sheet(work, &"012345"[face], 1, 1), 3),
                    0, 0.012);
}

TEST(every_layout_gives_the_same_sky) {
    texture_settings plain = {.no_compression = true};
    cooked_texture cooked =
        cook(work, make_image_file(work, "a.exr", paint(work, 100, 50, compass_panorama)), plain);
    check_compass(work, cooked);
    check_compass(work,
                  cook(work, export_as(work, &cooked, KILN_NONE, KILN_NONE, "cross.exr"), plain));
    check_compass(
        work, cook(work, make_image_file(work, "a.png", compass_sheet(work, ".2..1405.3..", 4, 3)),
                   plain));
    check_compass(
        work, cook(work, make_image_file(work, "a.png", compass_sheet(work, ".2.140.3..6.", 3, 4)),
                   plain));
    check_compass(
        work,
        cook(work, make_image_file(work, "a.png", compass_sheet(work, "012345", 6, 1)), plain));
    check_compass(
        work,
        cook(work, make_image_file(work, "a.png", compass_sheet(work, "012345", 1, 6)), plain));
    plain.face_size = SIZE;
    check_compass(
        work, cook(work, make_image_file(work, "sky.png", paint(work, 600, 300, compass_panorama)),
                   plain));

    texture_request six = {.image_count = 6, .settings = plain};
    for (int face = 0; face < 6; face++)
        six.images[face] =
            make_image_file(work, "a.png", compass_sheet(work, &"012345"[face], 1, 1));
    check_compass(work, texture_cook(work, &six));
    six.images[4] = make_image_file(work, "small.png", noise_image(work, 8, 8, 1));
    assert_true(cook_fails_with(six, "8 x 8, but a.png is 32 x 32; make all six the same size"));
    six.image_count = 5;
    assert_true(cook_fails_with(six, "six faces"));
}

// The mean difference between texels that touch across an edge.
static double seam_of(job *work, const cooked_texture *cooked, uint32_t mip) {
    typedef struct border {
        float4 spot, color;
    } border;
    LIST(border) borders = {0};
    for (uint32_t face = 0; face < 6; face++) {
        image_buffer image = decode_mip(work, cooked, mip, face);
        uint32_t last = image.width - 1;
        EACH_TEXEL(x, y, image) {
            if (x && y && x < last && y < last) continue;
            float4 spot = last ? face_point(face, (float)(2 * x) / (float)last - 1,
                                            (float)(2 * y) / (float)last - 1)
                               : splat(0);
            PUSH(work->memory, borders, (border){spot, texel_at(image, x, y)});
        }
    }
    double sum = 0, pairs = 0;
    EACH(border, a, borders) {
        for (const border *b = borders.items; b < a; b++) {
            if (max_lane(abs4(a->spot - b->spot)) > 1e-4f) continue;
            sum += max_lane(abs4(a->color - b->color));
            pairs++;
        }
    }
    assert_true(pairs >= 12 * kiln_texture_surface(&cooked->record, mip, 0).width);
    return sum / pairs;
}

TEST(faces_meet_on_every_edge_at_every_mip) {
    const image_buffer sources[] = {noise_image(work, 50, 41, 1), noise_image(work, 64, 32, 2),
                                    noise_image(work, 60, 10, 3)};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        cooked_texture sky = cook(work, make_image_file(work, "sky.png", sources[i]),
                                  (texture_settings){IN(RGBA8), .face_size = 22});
        for (uint32_t mip = 0; mip < sky.record.mip_count; mip++)
            assert_near(seam_of(work, &sky, mip), 0, 0);
        for (uint32_t mip = 0; mip < sky.prefiltered->record.mip_count; mip++)
            assert_near(seam_of(work, sky.prefiltered, mip), 0, 0);
    }
}

static float4 meadow(float u, float v) {
    float4 ground = {0.3f, 0.4f + 0.1f * sinf(20 * u), 0.1f, 1},
           air = {0.3f + v, 0.5f + v / 2, 0.9f, 1};
    return v > 0.5f + 0.05f * sinf(9 * u) ? ground : air;
}

TEST(compression_leaves_the_seams_faint) {
    cooked_texture sky = cook(work, make_image_file(work, "sky.png", paint(work, 90, 70, meadow)),
                              (texture_settings){.face_size = 64});
    for (uint32_t mip = 0; mip < sky.record.mip_count; mip++)
        assert_near(seam_of(work, &sky, mip) * 255, 0, 4);
}

static float4 coordinates(float u, float v) {
    return (float4){u, v, 0.5f + 0.5f * sinf(60 * u), 1};
}

TEST(an_image_wraps_with_its_mirror_image_and_folds_into_caps) {
    cooked_texture sky =
        cook(work, make_image_file(work, "a.exr", paint(work, 300, 200, coordinates)),
             (texture_settings){AS(CUBEMAP), IN(RGBA16F)});
    assert_int_equal(sky.record.width, 256);
    // Seen from inside, a face is the mirror image of its stored image.
    static const float across[6] = {0.625f, 0.375f, 0, 0, 0.875f, 0.125f};
    for (uint32_t face = 0; face < 6; face++) {
        if (face == 2 || face == 3) continue;
        float4 texel = texel_at(decode_mip(work, &sky, 0, face), 192, 64);
        assert_near(texel[0], across[face], 0.005);
        assert_near(texel[1], 1.25 / 3, 0.005);
    }
    image_buffer top = decode_mip(work, &sky, 0, 2), bottom = decode_mip(work, &sky, 0, 3);
    assert_true(texel_at(top, 128, 128)[1] < 0.15f && texel_at(bottom, 128, 128)[1] > 0.85f);
    float rim = 0, center = 0;
    for (uint32_t x = 100; x < 156; x++) {
        rim = fmaxf(rim, fabsf(texel_at(top, x, 1)[2] - 0.5f));
        center = fmaxf(center, fabsf(texel_at(top, x, 110)[2] - 0.5f));
    }
    assert_true(rim > 0.45f && center < 0.05f);
}

TEST(a_constant_sky_lights_constantly) {
    const float4 color = {3, 0.5f, 0.125f, 1};
    cooked_texture sky =
        cook(work, make_image_file(work, "a.exr", flat_color(work, 200, 100, color)),
             (texture_settings){0});
    assert_int_equal(sky.prefiltered->record.mip_count, 4);
    for (uint32_t i = 0; i < 4 * 6; i++) {
        image_buffer face = decode_mip(work, sky.prefiltered, i / 6, i % 6);
        assert_near(largest_difference(face, flat_color(work, face.width, face.height, color), 4),
                    0, 0);
    }
    for (int i = 0; i < 9; i++) assert_near(sky.lighting.irradiance[i].x, i ? 0 : 3, 1e-4);
    for (int i = 0; i < 6; i++) assert_near(sky.lighting.ambient_cube[i].y, 0.5, 1e-4);
}

// Returns the red channel of the GGX-filtered sky around a normal, by summing every texel. At a
// roughness of 1, GGX is the cosine lobe of irradiance.
static double integrate_ggx(const image_buffer faces[6], float4 normal, double roughness) {
    double square = pow(roughness, 4), sum = 0, total = 0;
    for (uint32_t face = 0; face < 6; face++) {
        EACH_TEXEL(x, y, faces[face]) {
            float4 spot = texel_point(face, x, y, faces->width), light = unit(spot);
            double cosine = dot3(normal, light), area = dot3(light, light) / dot3(spot, light);
            if (cosine <= 0) continue;
            double half = dot3(normal, unit(normal + light)), lobe = half * half * (square - 1) + 1;
            double weight = cosine * area * area * area / (lobe * lobe);
            sum += weight * texel_at(faces[face], x, y)[0];
            total += weight;
        }
    }
    return sum / total;
}

static float4 sunny(float u, float v) {
    return meadow(u, v) + (float4){hypotf(u - 0.42f, (v - 0.3f) / 2) < 0.006f ? 3000 : 0};
}

TEST(the_prefiltered_chain_matches_brute_force) {
    cooked_texture sky = cook(work, make_image_file(work, "a.exr", paint(work, 512, 256, sunny)),
                              (texture_settings){IN(RGBA16F)});
    image_buffer faces[6];
    for (uint32_t face = 0; face < 6; face++) faces[face] = decode_mip(work, &sky, 0, face);
    rng source = {1};
    uint32_t last = sky.prefiltered->record.mip_count - 1;
    for (uint32_t i = 0; i < 6 * last * 4; i++) {
        uint32_t face = i % 6, mip = 1 + i / 6 % last;
        image_buffer got = decode_mip(work, sky.prefiltered, mip, face);
        uint32_t x = 1 + random_below(&source, got.width - 2),
                 y = 1 + random_below(&source, got.width - 2);
        double want =
            integrate_ggx(faces, unit(texel_point(face, x, y, got.width)), (double)mip / last);
        assert_near(texel_at(got, x, y)[0] / want, 1, 0.02);
    }
}

// Light with no harmonics past the second, so that nine of them hold its irradiance exactly.
static float4 smooth_light(float u, float v) {
    float4 d = compass_panorama(u, v) * 2 - 1;
    float brightness = 4 + dot3(d, (float4){0.3f, 0.9f, -0.6f}) +
                       d[0] * (0.5f * d[1] + 0.7f * d[2] + d[0]) -
                       d[2] * (0.8f * d[1] + 0.4f * d[2]);
    return (float4){brightness, 0, 0, 1};
}

TEST(irradiance_matches_brute_force) {
    cooked_texture sky =
        cook(work, make_image_file(work, "a.exr", paint(work, 256, 128, smooth_light)),
             (texture_settings){IN(RGBA16F)});
    image_buffer faces[6];
    for (uint32_t face = 0; face < 6; face++) faces[face] = decode_mip(work, &sky, 0, face);
    for (uint32_t face = 0; face < 6; face++) {
        assert_near(sky.lighting.ambient_cube[face].x,
                    integrate_ggx(faces, face_point(face, 0, 0), 1), 0.003);
        float4 normal = unit(face_point(face, 0.7f, -0.4f));
        float x = normal[0], y = normal[1], z = normal[2], sum = 0;
        const float basis[9] = {1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y};
        for (int i = 0; i < 9; i++) sum += sky.lighting.irradiance[i].x * basis[i];
        assert_near(sum, integrate_ggx(faces, normal, 1), 0.003);
    }
}

TEST(the_two_orientation_files_agree) {
    texture_settings settings = {IN(RGBA16F), .face_size = 64};
    cooked_texture cube = cook(work, corpus_image(work, "exr/OrientationCube.exr"), settings);
    cooked_texture panorama =
        cook(work, corpus_image(work, "exr/OrientationLatLong.exr"), settings);
    for (uint32_t face = 0; face < 6; face++) {
        image_buffer own = decode_mip(work, &cube, 0, face);
        double same = signal_to_noise(own, decode_mip(work, &panorama, 0, face), 3);

        assert_true(same > 35);
        assert_true(same > signal_to_noise(own, decode_mip(work, &panorama, 0, face ^ 1), 3) + 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_sky),
        cmocka_unit_test(faces_meet_on_every_edge_at_every_mip),
        cmocka_unit_test(compression_leaves_the_seams_faint),
        cmocka_unit_test(an_image_wraps_with_its_mirror_image_and_folds_into_caps),
        cmocka_unit_test(a_constant_sky_lights_constantly),
        cmocka_unit_test(the_prefiltered_chain_matches_brute_force),
        cmocka_unit_test(irradiance_matches_brute_force),
        cmocka_unit_test(the_two_orientation_files_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
