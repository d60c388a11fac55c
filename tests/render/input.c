// Tests fixed-step input, replays and saved settings. None of these needs a window.
#include "pipeline/base/string.h"
#include "tests/support/scratch.h"

#include <kiln/input.h>

#include <string.h>

enum { LEFT, RIGHT, FIRE, ACTION_COUNT };
static const kiln_action ACTIONS[] = {{"left", "key:a pad:left_stick_left mouse:move_left"},
                                      {"right", "key:d pad:left_stick_right mouse:move_right"},
                                      {"fire", "key:space pad:a"}};
static const kiln_axis AXES[] = {{"turn", LEFT, RIGHT}};

static kiln_input *make_input(void) {
    return kiln_input_create(&(kiln_input_map){ACTIONS, AXES, ACTION_COUNT, 1, {0}}, NULL, NULL);
}

TEST(no_press_is_lost_or_doubled_however_frames_and_steps_fall) {
    kiln_input *input = make_input();
    rng source = {1};
    uint32_t changes = 0, presses = 0, releases = 0;
    for (int frame = 0; frame < 3000; frame++) {
        for (uint32_t n = frame < 2900 ? random_below(&source, 3) : 0; n > 0; n--, changes++)
            kiln_feed_control(input, changes / 2 % 3 ? KILN_CONTROL_SPACE : KILN_CONTROL_PAD_A,
                              changes % 2 == 0);
        for (uint32_t n = random_below(&source, 4); n > 0; n--) {
            kiln_input_step(input);
            presses += kiln_action_pressed(input, FIRE);
            releases += kiln_action_released(input, FIRE);
        }
    }
    assert_int_equal(presses, (changes + 1) / 2);
    assert_int_equal(releases, changes / 2);
    kiln_input_destroy(input);
}

TEST(a_click_lands_where_it_was_made) {
    kiln_input *input = make_input();
    kiln_feed_pointer(input, (kiln_vec2){10, 20}, (kiln_vec2){640, 480});
    kiln_feed_control(input, KILN_CONTROL_MOUSE_LEFT, 1);
    kiln_feed_pointer(input, (kiln_vec2){300, 20}, (kiln_vec2){640, 480});
    kiln_input_step(input);
    assert_true(kiln_control_pressed(input, KILN_CONTROL_MOUSE_LEFT));
    assert_near(kiln_input_pointer(input).position.x, 10, 0);
    kiln_input_step(input);
    assert_near(kiln_input_pointer(input).position.x, 300, 0);
    kiln_input_destroy(input);
}

TEST(a_written_replay_plays_as_written_in_any_encoding) {
    const char *text =
        "# a run\r\nkiln-replay 1\r\n1 press fire\r\n+2\tPRESS key:space 2 # bound\r\n"
        "3 set turn -.25\r\n5 hold key:d\r\n6 release turn\r\n8 end";
    size_t size = strlen(text);
    char *wide = ALLOC(work->memory, char, 2 * size);
    for (size_t i = 0; i < size; i++) wide[2 * i + 1] = text[i];
    for (size_t is_wide = 0; is_wide < 2; is_wide++) {
        kiln_input *input = make_input();
        assert_true(kiln_replay_text(input, is_wide ? wide : text, size << is_wide, NULL));
        kiln_feed_control(input, KILN_CONTROL_A, 1);
        const float turns[] = {0, 0, 0, -0.25f, -0.25f, 0.75f, 1, 1, -1};
        assert_int_equal(kiln_replay_steps_left(input), 8);
        for (int step = 0; step < 9; step++) {
            kiln_input_step(input);
            assert_int_equal(kiln_action_held(input, FIRE), "010110000"[step] == '1');
            assert_near(kiln_axis_value(input, 0), turns[step], 0);
        }
        kiln_input_destroy(input);
    }
}

TEST(mistakes_in_a_replay_have_a_line_and_a_column) {
    static const char *const cases[][2] = {
        {"2\n", "1:13: this is version 2"},
        {"1\n4 press fier", "2:9: no action is called \"fier\"; the nearest are \"fire\""},
        {"1\n\n4 hold key:spcae", "3:8: no control is called"},
        {"1\n4 hold fire\n3 end", "3:1: steps must not go back"},
        {"1\n4 set turn 0,5", "2:12: expected a number"},
        {"1\n4 set fire -1", "2:12: expected a number from 0"},
        {"1\n4 press turn", "2:9: \"turn\" is an axis"},
        {"1\n4 press fire\n5 press fire", "would be lost"},
        {"1\n4 hold fire now", "2:13: expected the end of the line"},
        {"1\n4 tap fire", "2:3: expected press"},
        {"1\n4 end\n5 hold fire", "3:1: nothing may follow"}};
    kiln_input *input = make_input();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kiln_error error = {0};
        const char *text = string_format(work->memory, "kiln-replay %s", cases[i][0]);
        assert_false(kiln_replay_text(input, text, strlen(text), &error));
        if (!strstr(error.message, cases[i][1])) fail_msg("%s", error.message);
    }
    kiln_input_destroy(input);
}

TEST(a_recording_replays_exactly_under_other_bindings) {
    enum { STEPS = 500 };
    const char *path = scratch_path(work, "run.replay");
    float(*seen)[STEPS][4] = arena_alloc(work->memory, 2, sizeof *seen);
    rng source = {7};
    for (int run = 0; run < 2; run++) {
        kiln_input *input = make_input();
        assert_true((run ? kiln_replay_file : kiln_begin_recording)(input, path, NULL));
        if (run) kiln_rebind(input, LEFT, KILN_CONTROL_SPACE);
        for (int step = 0; step < STEPS; step++) {
            float amount = (float)random_between(&source, 0, 1);
            kiln_feed_control(input, step % 3 ? KILN_CONTROL_SPACE : KILN_CONTROL_LEFT_STICK_LEFT,
                              amount);
            kiln_feed_motion(input, (kiln_vec2){40 * amount - 20, 0});
            kiln_feed_pointer(input, (kiln_vec2){999 * amount, 5}, (kiln_vec2){1000, 500});
            if (!run && step % 7 == 0) kiln_drive_axis(input, 0, amount - 0.5f);
            kiln_input_step(input);
            float *row = seen[run][step];
            row[0] = kiln_axis_value(input, 0), row[1] = kiln_action_pressed(input, FIRE);
            row[2] = kiln_input_pointer(input).position.x;
            row[3] = kiln_control_value(input, KILN_CONTROL_SPACE);
            if (!run && step % 7 == 0) assert_near(row[0], amount - 0.5f, 1e-4);
        }
        assert_int_equal(kiln_replay_steps_left(input), 0);
        kiln_input_destroy(input);
    }
    assert_memory_equal(seen[0], seen[1], sizeof *seen);
}

static kiln_settings *open_settings(job *work, const char *folder, uint32_t version) {
    return kiln_settings_open(
        &(kiln_settings_options){.folder = scratch_path(work, folder), .version = version}, NULL);
}

static void save_and_close(kiln_settings *settings) {
    assert_true(kiln_settings_save(settings, NULL));
    kiln_settings_close(settings);
}

static const char *read_scratch_file(job *work, const char *name) {
    return (const char *)file_read_or_empty(work, work->memory, scratch_path(work, name)).data;
}

TEST(rebinding_swaps_and_is_kept_with_the_other_settings) {
    kiln_input *input = make_input();
    kiln_settings *settings = open_settings(work, "new/game", 1);
    kiln_rebind(input, FIRE, KILN_CONTROL_A);
    kiln_rebind(input, FIRE, KILN_CONTROL_PAD_X);
    kiln_store_bindings(input, settings);
    assert_true(kiln_set_setting_number(settings, "best", -1234567890.25));
    assert_true(kiln_set_setting_text(settings, "end", "Zoë #1 = best"));
    assert_false(kiln_set_setting_text(settings, "name", "two\nlines"));
    save_and_close(settings);

    settings = open_settings(work, "new/game", 2);
    kiln_reset_bindings(input);
    kiln_load_bindings(input, settings);
    assert_null(kiln_settings_warning(settings));
    assert_int_equal(kiln_settings_version(settings), 1);
    assert_string_equal(kiln_setting_text(settings, "bind.fire", ""), "key:a pad:x");
    assert_int_equal(kiln_get_binding(input, LEFT, 0), KILN_CONTROL_SPACE);
    assert_near(kiln_setting_number(settings, "best", 0), -1234567890.25, 0);
    assert_string_equal(kiln_setting_text(settings, "end", ""), "Zoë #1 = best");
    kiln_settings_close(settings);
    kiln_input_destroy(input);
}

TEST(settings_cut_short_at_any_byte_are_set_aside) {
    const char *whole = "kiln-settings 1\nversion 1\nbest = 120\nend";
    for (size_t size = 0; size < strlen(whole); size++) {
        scratch_file(work, "cut/settings.txt", whole, size);
        kiln_settings *settings = open_settings(work, "cut", 1);
        assert_non_null(kiln_settings_warning(settings));
        assert_near(kiln_setting_number(settings, "best", -1), -1, 0);
        kiln_set_setting_number(settings, "best", 5);
        save_and_close(settings);
        const char *aside = string_format(work->memory, "cut/settings.txt.damaged-%zu", size + 1);
        assert_string_equal(read_scratch_file(work, aside),
                            string_copy_part(work->memory, whole, size));
    }
}

TEST(a_later_versions_settings_are_left_alone) {
    const char *later = "kiln-settings 1\nversion 3\n{something else}";
    scratch_text(work, "later/settings.txt", later);
    for (int run = 0; run < 2; run++) {
        kiln_settings *settings = open_settings(work, "later", 2);
        assert_near(kiln_setting_number(settings, "runs", 0), run, 0);
        kiln_set_setting_number(settings, "runs", run + 1);
        save_and_close(settings);
    }
    assert_string_equal(read_scratch_file(work, "later/settings.txt"), later);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_press_is_lost_or_doubled_however_frames_and_steps_fall),
        cmocka_unit_test(a_click_lands_where_it_was_made),
        cmocka_unit_test(a_written_replay_plays_as_written_in_any_encoding),
        cmocka_unit_test(mistakes_in_a_replay_have_a_line_and_a_column),
        cmocka_unit_test(a_recording_replays_exactly_under_other_bindings),
        cmocka_unit_test(rebinding_swaps_and_is_kept_with_the_other_settings),
        cmocka_unit_test(settings_cut_short_at_any_byte_are_set_aside),
        cmocka_unit_test(a_later_versions_settings_are_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
