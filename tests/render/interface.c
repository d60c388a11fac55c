// Tests the pixels that text and menus draw, and how menus respond to input.
#include "pipeline/base/string.h"
#include "tests/support/scratch.h"

#include <kiln/menu.h>
#include <kiln/window.h>

#include <string.h>

enum { WIDTH = 480, HEIGHT = 270 };
#define SOURCES PROJECT_FOLDER "/assets_src/interface/"

static kiln_window *window;
static kiln_renderer *renderer;
static const kiln_typeface *built_in;
static size_t allocations;

static void begin_black_frame(void) {
    kiln_begin_frame(renderer, &(kiln_frame){.width = WIDTH, .height = HEIGHT});
    kiln_draw_panel(renderer, &(kiln_panel){.area = {0, 0, WIDTH, HEIGHT}, .color = 0xff});
}

static const uint8_t *read_frame(job *work) {
    uint8_t *pixels = ALLOC(work->memory, uint8_t, (size_t)4 * WIDTH * HEIGHT);
    assert_true(kiln_end_frame(renderer, NULL));
    kiln_read_pixels(renderer, pixels);
    return pixels;
}

static const uint8_t *render_text(job *work, const kiln_typeface *face, const char *text,
                                  kiln_text_style style) {
    begin_black_frame();
    style.align_x = style.align_y = KILN_ALIGN_CENTRE;
    kiln_draw_text(face, text, WIDTH / 2.0f, HEIGHT / 2.0f, &style);
    return read_frame(work);
}

// Returns the centroid of the red channel in x and y, and its total in z, in units of full pixels.
static kiln_vec3 measure_red(const uint8_t *pixels) {
    double x = 0, y = 0, sum = 0;
    for (int row = 0; row < HEIGHT; row++)
        for (int column = 0; column < WIDTH; column++, pixels += 4)
            x += *pixels * (column + 0.5), y += *pixels * (row + 0.5), sum += *pixels;
    return kiln_v3((float)(x / sum), (float)(y / sum), (float)(sum / 255));
}

TEST(a_stroke_has_the_area_of_its_pen_with_or_without_an_outline) {
    kiln_typeface *cooked =
        kiln_typeface_create(renderer, cook_file(work, SOURCES "kiln_sans.ttf", NULL), NULL, NULL);
    for (int i = 0; i < 4; i++) {
        float outline = i < 2 ? 0 : 9, radius = 0.042f * 200 + outline;
        kiln_vec3 ink = measure_red(render_text(
            work, i % 2 ? cooked : built_in, "I",
            (kiln_text_style){.size = 200, .outline = outline, .outline_color = 0xff0000ff}));
        float area = 0.62f * 200 * 2 * radius + 3.14159f * radius * radius;
        assert_near(ink.z, area, 0.025 * area);
        assert_near(ink.x, WIDTH / 2.0, 0.5);
        assert_near(ink.y, HEIGHT / 2.0, 0.75);
    }
    // The one is drawn from strokes, and the other from outlines that overlap.
    const char *text = "AVATAR, Wavy ßø€&\nÅngström → 48% ✓";
    const uint8_t *a = render_text(work, cooked, text, (kiln_text_style){.size = 48});
    const uint8_t *b = render_text(work, built_in, text, (kiln_text_style){.size = 48});
    double difference = 0;
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i += 4) difference += fabs((a[i] - b[i]) / 255.0);
    assert_near(difference / measure_red(a).z, 0, 0.05);
    kiln_typeface_destroy(cooked);
}

TEST(a_shadow_falls_by_its_offset) {
    kiln_vec3 ink = measure_red(render_text(
        work, built_in, "I",
        (kiln_text_style){.size = 100, .color = 0xffff, .shadow = 20, .shadow_color = 0xff0000ff}));
    assert_near(ink.x, WIDTH / 2.0 + 20, 0.5);
    assert_near(ink.y, HEIGHT / 2.0 + 20, 0.75);
}

TEST(bad_bytes_and_missing_characters_show_one_fallback_glyph_each) {
    const kiln_text_style style = {.size = 60};
    const uint8_t *missing = render_text(work, built_in, "x日x", style);
    assert_true(measure_red(missing).z >
                measure_red(render_text(work, built_in, "xx", style)).z + 400);
    const char *const bad[] = {"x\xffx", "x\xe2\x82x", "x\xed\xa0\x80x", "x\xe0\x81\x81x"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_memory_equal(render_text(work, built_in, bad[i], style), missing,
                            4 * WIDTH * HEIGHT);
}

static float width_of(const char *text) { return kiln_measure_text(built_in, text, NULL).width; }

TEST(text_is_kerned_wrapped_and_fitted) {
    assert_true(width_of("AV") < width_of("A") + width_of("V") - 1);
    kiln_text_style style = {.wrap_width = width_of("one two") + 1};
    const char *const same[][2] = {{"one two   one two one", "one two\none two\none"},
                                   {"one on-one", "one on-\none"},
                                   {"mmmmmmm", "mmmm\nmmm"}};
    for (size_t i = 0; i < COUNT_OF(same); i++)
        assert_memory_equal(render_text(work, built_in, same[i][0], style),
                            render_text(work, built_in, same[i][1], (kiln_text_style){0}),
                            4 * WIDTH * HEIGHT);
    style = (kiln_text_style){.fit_width = 30, .align_x = KILN_ALIGN_END};
    assert_near(kiln_measure_text(built_in, "far too long", &style).x, -30, 1e-3);
}

TEST(a_bar_fills_from_the_left_or_the_bottom) {
    const kiln_rect areas[] = {{20, 20, 204, 24}, {20, 20, 24, 204}};
    for (int upright = 0; upright < 2; upright++) {
        begin_black_frame();
        kiln_draw_bar(renderer, &(kiln_bar){.area = areas[upright], .value = 0.3f, .inset = 2});
        kiln_vec3 ink = measure_red(read_frame(work));
        assert_near(ink.z, 60 * 20, 1);
        assert_near(upright ? ink.y : ink.x, upright ? 222 - 30 : 22 + 30, 0.01);
    }
}

static kiln_menu *open_menu(job *work, const char *path, const char *page,
                            kiln_settings *settings) {
    kiln_menu *menu =
        kiln_menu_create(&(kiln_menu_options){.definition = cook_file(work, path, NULL),
                                              .input = kiln_window_input(window),
                                              .settings = settings},
                         NULL);
    assert_true(kiln_menu_open(menu, page, NULL));
    return menu;
}

// Plays the lines of a replay into the menu, and returns the name in its last event.
static const char *play_replay(job *work, kiln_menu *menu, const char *lines) {
    kiln_input *input = kiln_window_input(window);
    const char *text = string_format(work->memory, "kiln-replay 1\n0 frame %d %d\n%s", WIDTH,
                                     HEIGHT, lines),
               *name = "";
    assert_true(kiln_replay_text(input, text, strlen(text), NULL));
    while (kiln_replay_steps_left(input)) {
        kiln_input_step(input);
        kiln_menu_event event = kiln_menu_step(menu);
        if (event.type) name = event.name;
    }
    return name;
}

// Presses each of the space-separated controls in turn, and returns the name in the last event.
static const char *press_controls(job *work, kiln_menu *menu, const char *controls) {
    const char *lines = "";
    for (char *rest = string_copy(work->memory, controls); rest;)
        lines = string_format(work->memory, "%s+2 press %s\n", lines, string_split(&rest, ' '));
    return play_replay(work, menu, lines);
}

TEST(keys_and_a_gamepad_walk_pages_change_settings_and_rebind) {
    kiln_settings *settings = kiln_settings_open(NULL, NULL);
    kiln_set_setting_number(settings, "effects", 99);
    kiln_menu *menu = open_menu(work, SOURCES "game.menu.yaml", "pause", settings);
    assert_near(kiln_menu_value(menu, "effects"), 2, 0);
    assert_string_equal(press_controls(work, menu, "key:down key:enter pad:down pad:left key:left"),
                        "music");
    assert_near(kiln_setting_number(settings, "music", 0), 0.6, 0);
    play_replay(work, menu, "0 press key:left 30"); // once, and again after 24 and 29 steps
    assert_near(kiln_menu_value(menu, "music"), 0.45, 1e-6);
    assert_string_equal(press_controls(work, menu, "key:down pad:left_stick_down pad:a"),
                        "effects");
    assert_near(kiln_menu_value(menu, "effects"), 0, 0);
    kiln_menu_enable(menu, "look-speed", false);
    assert_string_equal(press_controls(work, menu, "key:down key:space"), "invert-look");
    assert_string_equal(
        press_controls(work, menu, "key:down key:enter key:enter key:escape key:enter key:up"),
        "forward");
    assert_string_equal(kiln_setting_text(settings, "bind.forward", ""), "key:up");
    assert_string_equal(press_controls(work, menu, "key:escape pad:b key:escape"), "resume");
    assert_string_equal(kiln_menu_current(menu), "pause");
    kiln_menu_destroy(menu);
    kiln_settings_close(settings);
}

TEST(the_mouse_lights_what_it_points_at_and_drags_a_slider) {
    kiln_menu *menu = open_menu(work, SOURCES "game.menu.yaml", "title", NULL);
    kiln_rect row = kiln_menu_item_area(menu, "Settings", WIDTH, HEIGHT);
    assert_near(row.height, 48.0 * HEIGHT / 720, 1e-3);
    int x = (int)row.x + 8, y = (int)(row.y + row.height / 2);
    const char *point = string_format(work->memory, "0 pointer %d %d\n", x, y);
    for (int pointed = 0; pointed < 2; pointed++) {
        if (pointed) play_replay(work, menu, point);
        begin_black_frame();
        kiln_menu_draw(menu, built_in, WIDTH, HEIGHT);
        double panel = 0x12 * 0xeb / 255.0;
        assert_near(read_frame(work)[4 * (y * WIDTH + x)],
                    pointed ? panel + 0.18 * (255 - panel) : panel, 2);
    }
    play_replay(work, menu, string_format(work->memory, "%s0 press mouse:left", point));
    assert_string_equal(kiln_menu_current(menu), "settings");
    row = kiln_menu_item_area(menu, "look-speed", WIDTH, HEIGHT);
    play_replay(work, menu,
                string_format(work->memory,
                              "0 pointer %.0f %.0f\n0 hold mouse:left\n3 pointer 999 0",
                              row.x + 0.6 * row.width, row.y + 5));
    assert_near(kiln_menu_value(menu, "look-speed"), 3, 0);
    kiln_menu_destroy(menu);
}

TEST(a_long_page_scrolls_to_its_focus_and_blanks_are_filled_in) {
    const char *text = "pages:\n  long:\n    title: \"{who}!\"\n    items:\n";
    for (int i = 0; i < 40; i++)
        text =
            string_format(work->memory, "%s    - {button: Level %d, command: n%d}\n", text, i, i);
    kiln_menu *menu = open_menu(work, scratch_text(work, "a.menu.yaml", text), "long", NULL);
    assert_near(kiln_menu_item_area(menu, "n39", WIDTH, HEIGHT).width, 0, 0);
    assert_string_equal(press_controls(work, menu, "key:up key:enter"), "n39");
    kiln_rect row = kiln_menu_item_area(menu, "n39", WIDTH, HEIGHT);
    assert_true(row.width > 0 && row.y + row.height < HEIGHT);
    assert_false(kiln_menu_set_variable(menu, "nobody", ""));
    float ink[3];
    for (int i = 0; i < 3; i++) {
        assert_true(kiln_menu_set_variable(menu, "who", &"HH"[2 - i]));
        begin_black_frame();
        kiln_menu_draw(menu, built_in, WIDTH, HEIGHT);
        ink[i] = measure_red(read_frame(work)).z;
    }
    assert_true(ink[1] > ink[0] + 30);
    assert_near(ink[2] - ink[1], ink[1] - ink[0], 8);
    kiln_menu_destroy(menu);
}

TEST(a_damaged_menu_is_refused_or_can_be_used) {
    const kiln_asset *good = cook_file(work, SOURCES "game.menu.yaml", NULL);
    size_t size = good->header->size, start = good->sections.items->offset, opened = 0, tries = 600;
    rng source = {3};
    for (size_t i = 0; i < tries; i++) {
        uint8_t *copy = arena_copy(work->memory, good->header, size, 1);
        for (int n = 0; n < 3; n++)
            copy[start + random_below(&source, (uint32_t)(size - start))] =
                (uint8_t)random_below(&source, 256);
        kiln_asset *asset = kiln_open_memory(copy, size, NULL, NULL);
        kiln_menu *menu = kiln_menu_create(
            &(kiln_menu_options){.definition = asset, .input = kiln_window_input(window)}, NULL);
        if (menu && kiln_menu_open(menu, "settings", NULL)) {
            press_controls(work, menu,
                           "key:left key:down key:down key:down key:enter key:up pad:a");
            begin_black_frame(); // the frame is never ended: only the menu code is under test
            kiln_menu_draw(menu, built_in, WIDTH, HEIGHT);
            opened++;
        }
        kiln_menu_destroy(menu);
        kiln_close(asset);
    }
    assert_in_range(opened, 1, tries - 1);
}

TEST(a_steady_frame_with_the_overlay_allocates_nothing) {
    kiln_menu *menu = open_menu(work, SOURCES "game.menu.yaml", "settings", NULL);
    size_t warm_allocations = 0;
    for (int frame = 0; frame < 8; frame++) {
        if (frame == 3) warm_allocations = allocations;
        assert_true(kiln_window_tick(window, &(kiln_tick){0}));
        kiln_input_step(kiln_window_input(window));
        kiln_menu_step(menu);
        begin_black_frame();
        kiln_menu_draw(menu, built_in, WIDTH, HEIGHT);
        kiln_window_draw_stats(window);
        read_frame(work);
    }
    assert_int_equal(allocations, warm_allocations);
    begin_black_frame();
    kiln_window_draw_stats(window);
    kiln_vec3 ink = measure_red(read_frame(work));
    assert_true(ink.z > 300 && ink.x > WIDTH * 0.66f && ink.y < HEIGHT / 3.0f);
    kiln_menu_destroy(menu);
}

int main(void) {
    static const kiln_action actions[] = {
        {"forward", "key:w"}, {"back", "key:s"}, {"left", NULL}, {"right", NULL}, {"fire", NULL}};
    kiln_error error;
    window = kiln_window_open(
        &(kiln_window_options){.width = WIDTH,
                               .height = HEIGHT,
                               .frames = 100,
                               .headless = true,
                               .stats = true,
                               .input = {.actions = actions, .action_count = COUNT_OF(actions)},
                               .renderer.allocator = counting_allocator(&allocations)},
        &error);
    if (!window) return fprintf(stderr, "%s\n", error.message), 1;
    renderer = kiln_window_renderer(window);
    built_in = kiln_window_typeface(window);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stroke_has_the_area_of_its_pen_with_or_without_an_outline),
        cmocka_unit_test(a_shadow_falls_by_its_offset),
        cmocka_unit_test(bad_bytes_and_missing_characters_show_one_fallback_glyph_each),
        cmocka_unit_test(text_is_kerned_wrapped_and_fitted),
        cmocka_unit_test(a_bar_fills_from_the_left_or_the_bottom),
        cmocka_unit_test(keys_and_a_gamepad_walk_pages_change_settings_and_rebind),
        cmocka_unit_test(the_mouse_lights_what_it_points_at_and_drags_a_slider),
        cmocka_unit_test(a_long_page_scrolls_to_its_focus_and_blanks_are_filled_in),
        cmocka_unit_test(a_damaged_menu_is_refused_or_can_be_used),
        cmocka_unit_test(a_steady_frame_with_the_overlay_allocates_nothing),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    kiln_window_close(window);
    return failed;
}
