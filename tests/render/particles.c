// Particles, against the formulas of their flight.
#include "pipeline/base/string.h"
#include "tests/support/studio.h"

// Opens a scene with one white emitter, which has the given YAML keys, in front of an orthographic
// camera.
static kiln_stage *stage_effect(job *work, const char *emitter) {
    scratch_image(work, "white.png", 1, 1, (uint8_t[]){255, 255, 255, 255});
    scratch_text(
        work, "test.effect.yaml",
        string_format(work->memory, "emitters: [{texture: white.png, spread: 0, %s}]", emitter));
    return stage_scene(
        work, "nodes:\n- {position: [0, 0, 50], camera: {height: 12}}\n- effect: test.effect.yaml");
}

static screenshot render_effect(job *work, kiln_stage *stage, kiln_effect_desc desc) {
    kiln_frame frame = studio_frame(stage);
    desc.asset = kiln_stage_asset(stage, 0).gpu;
    kiln_begin_frame(studio_renderer(), &frame);
    kiln_draw_effect(studio_renderer(), &desc);
    return finish_frame(work, frame);
}

// The lit pixels of an image: their centroid and area in metres, and their peak brightness.
typedef struct footprint {
    double x, y, area, light;
} footprint;

static footprint measure_footprint(screenshot image) {
    footprint sum = {0};
    EACH_PIXEL(x, y) {
        double light = pixel_color(&image, x, y).x;
        if (light == 0) continue;
        sum = (footprint){sum.x + (x + 0.5) / 8 - 8, sum.y + 6 - (y + 0.5) / 8, sum.area + 1,
                          fmax(sum.light, light)};
    }
    return (footprint){sum.x / sum.area, sum.y / sum.area, sum.area / 64, sum.light};
}

TEST(an_explosion_follows_its_three_formulas) {
    kiln_stage *stage = stage_effect(work, "emission: explosion, count: 1, direction: [1, 0, 0], "
                                           "radius: 2, size: 3, lifetime: 2, colors: [0.8]");
    for (int tenths = 1; tenths < 10; tenths += 2) {
        double r = tenths / 10.0;
        footprint seen =
            measure_footprint(render_effect(work, stage, (kiln_effect_desc){.age = 2 * r}));
        assert_near(seen.x, 3 * 2 * sin(r * PI / 2), 0.07);
        assert_near(sqrt(seen.area), 3 * (1 - r * r / 2), 0.125);
        assert_light(seen.light, 0.8 * (1 - r * r));
    }
    assert_near(measure_footprint(render_effect(work, stage, (kiln_effect_desc){.age = 2.01})).area,
                0, 0);
}

TEST(a_spark_flies_as_its_forces_integrate) {
    kiln_stage *stage =
        stage_effect(work, "emission: burst, count: 1, direction: [3, 4, 0], speed: 10, drag: 0.7, "
                           "acceleration: [0, -9.8, 0], lifetime: 3, size: 0.5");
    double x = 0, y = 0, across = 6, up = 8, step = 1e-4;
    for (int tick = 1; tick <= 15000; tick++) {
        x += across * step, y += up * step;
        across -= 0.7 * across * step, up -= (9.8 + 0.7 * up) * step;
        if (tick % 5000) continue;
        footprint seen =
            measure_footprint(render_effect(work, stage, (kiln_effect_desc){.age = tick * step}));
        assert_near(hypot(seen.x - x, seen.y - y), 0, 0.1);
    }
}

TEST(a_stream_fills_holds_for_days_trails_and_stops) {
    kiln_stage *stage =
        stage_effect(work, "count: 5, direction: [1, 0, 0], speed: 1, lifetime: 5, size: 0.5");
    const double ages[] = {0.5, 2.5, 4.5, 7.5, 1e6 + 0.5}, counts[] = {1, 3, 5, 5, 5};
    for (size_t i = 0; i < COUNT_OF(ages); i++) {
        footprint seen =
            measure_footprint(render_effect(work, stage, (kiln_effect_desc){.age = ages[i]}));
        assert_near(seen.area, counts[i] * 0.25, 0);
        assert_near(seen.x, counts[i] / 2, 0.07);
    }
    assert_near(
        measure_footprint(
            render_effect(work, stage, (kiln_effect_desc){.age = 9.5, .velocity = {0, 1, 0}}))
            .y,
        -2.5, 0.07);
    footprint last = measure_footprint(
        render_effect(work, stage, (kiln_effect_desc){.age = 12.5, .stop_age = 9.2}));
    assert_near(last.area, 2 * 0.25, 0);
    assert_near(last.x, 4, 0.07);
}

TEST(smoke_covers_what_is_behind_it_and_takes_the_light) {
    stage_effect(
        work, "count: 1, speed: 0, size: 4, blend: alpha, lit: true, colors: [[0.5, 0, 0, 0.5]]");
    screenshot image = render_stage(
        work, stage_scene(work, "ambient: {color: 0.8}\nnodes:\n- {position: [0, 0, 50], "
                                "camera: {height: 12}}\n- effect: test.effect.yaml"));
    assert_light(color_at_point(&image, kiln_v3(0, 0, 0)).x, 0.5 * 0.8 + 0.5 * 0.5 * 0.8);
    assert_light(color_at_point(&image, kiln_v3(0, 0, 0)).y, 0.5 * 0.8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_explosion_follows_its_three_formulas),
        cmocka_unit_test(a_spark_flies_as_its_forces_integrate),
        cmocka_unit_test(a_stream_fills_holds_for_days_trails_and_stops),
        cmocka_unit_test(smoke_covers_what_is_behind_it_and_takes_the_light),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
