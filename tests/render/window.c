// Tests the window's main loop, and its handling of SDL events.
#include "tests/support/scratch.h"

#include <kiln/flags.h>

#include <SDL.h>

static kiln_window *open_window(kiln_window_options options) {
    static const kiln_action actions[] = {{"fire", "key:space pad:a"}};
    kiln_error error;
    options.width = options.height = 64, options.headless = true;
    options.input = (kiln_input_map){.actions = actions, .action_count = 1};
    kiln_window *window = kiln_window_open(&options, &error);
    if (!window) fail_msg("%s", error.message);
    return window;
}

static kiln_tick step(kiln_window *window) {
    kiln_tick tick;
    assert_true(kiln_window_tick(window, &tick));
    kiln_input_step(kiln_window_input(window));
    return tick;
}

static void push_key(SDL_EventType type, SDL_Scancode key) {
    SDL_PushEvent(&(SDL_Event){.key = {type, .keysym = {key, .sym = SDL_GetKeyFromScancode(key)}}});
}

// Whoever takes the event frees the name.
static void push_drop(const char *name) {
    SDL_Event event = {.drop.type = SDL_DROPFILE};
    SDL_asprintf(&event.drop.file, "%s", name);
    SDL_PushEvent(&event);
}

TEST(a_gamepad_comes_and_goes_and_has_a_round_dead_zone) {
    kiln_window *window = open_window((kiln_window_options){.frames = 100, .dead_zone = 0.25f});
    const kiln_input *input = kiln_window_input(window);
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    assert_int_equal(SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER), 0);
    uint32_t others = step(window).gamepads;
    int device = SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_GAMECONTROLLER, 6, 15, 0);
    SDL_Joystick *pad = SDL_JoystickOpen(device);
    assert_int_equal(step(window).gamepads, others + 1);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTX, 8000);
    step(window);
    assert_near(kiln_control_value(input, KILN_CONTROL_LEFT_STICK_RIGHT), 0, 0);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTX, (Sint16)(0.375 * 32767));
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTY, (Sint16)(-0.5 * 32767));
    SDL_JoystickSetVirtualButton(pad, SDL_CONTROLLER_BUTTON_A, 1);
    step(window); // pushed 0.625 of the way, which is half of what lies past the zone
    assert_near(kiln_control_value(input, KILN_CONTROL_LEFT_STICK_RIGHT), 0.5 * 0.6, 1e-3);
    assert_near(kiln_control_value(input, KILN_CONTROL_LEFT_STICK_UP), 0.5 * 0.8, 1e-3);
    assert_true(kiln_action_pressed(input, 0));
    SDL_JoystickDetachVirtual(device);
    assert_int_equal(step(window).gamepads, others);
    assert_true(kiln_action_released(input, 0));
    SDL_JoystickClose(pad);
    kiln_window_close(window);
    SDL_QuitSubSystem(SDL_INIT_GAMECONTROLLER);
}

TEST(escape_stops_only_a_program_that_has_no_use_for_it) {
    for (int owned = 0; owned < 2; owned++) {
        kiln_window *window =
            open_window((kiln_window_options){.frames = 9, .no_quit_on_escape = owned});
        push_key(SDL_KEYDOWN, SDL_SCANCODE_ESCAPE);
        assert_int_equal(kiln_window_tick(window, &(kiln_tick){0}), owned);
        kiln_input_step(kiln_window_input(window));
        assert_int_equal(kiln_control_pressed(kiln_window_input(window), KILN_CONTROL_ESCAPE),
                         owned);
        kiln_window_close(window);
    }
}

// An event hook that counts key events, and keeps them from the window.
static bool consume_keys(void *count, const SDL_Event *event) {
    bool is_key = event->type == SDL_KEYDOWN || event->type == SDL_KEYUP;
    *(int *)count += is_key;
    return is_key;
}

TEST(a_hook_keeps_presses_but_leaves_no_key_stuck_and_drops_come_in_turn) {
    kiln_window *window = open_window((kiln_window_options){.frames = 9});
    push_key(SDL_KEYDOWN, SDL_SCANCODE_SPACE);
    step(window);
    int seen = 0;
    kiln_window_set_hook(window, consume_keys, &seen);
    push_key(SDL_KEYDOWN, SDL_SCANCODE_ESCAPE);
    push_key(SDL_KEYUP, SDL_SCANCODE_SPACE);
    push_drop("a.fbx");
    push_drop("b.fbx");
    assert_string_equal(step(window).dropped_file, "a.fbx");
    assert_true(kiln_action_released(kiln_window_input(window), 0));
    assert_int_equal(seen, 2);
    assert_string_equal(step(window).dropped_file, "b.fbx");
    assert_null(step(window).dropped_file);
    kiln_window_close(window);
}

TEST(a_headless_run_lasts_as_long_as_its_replay_and_voices_keep_its_time) {
    const kiln_sound second = {
        .channel_count = 1, .sample_rate = 8000, .frame_count = 8000, .loop_end = 8000};
    const kiln_asset sound = {.sound = {&second, 1},
                              .sample_data = {ALLOC(work->memory, uint8_t, 16000), 16000}};
    kiln_window *window = open_window(
        (kiln_window_options){.replay = scratch_text(work, "run", "kiln-replay 1\n90 end")});
    kiln_mixer *mixer = kiln_window_mixer(window);
    kiln_voice voice = kiln_play_sound(mixer, &(kiln_voice_options){.sound = &sound});
    uint32_t steps = 0;
    for (kiln_tick tick; kiln_window_tick(window, &tick);) {
        steps += tick.steps;
        assert_int_equal(tick.skip_draw, steps < 90);
        assert_int_equal(kiln_voice_is_playing(mixer, voice), steps < 60);
    }
    assert_int_equal(steps, 90);
    kiln_window_close(window);
}

TEST(stopping_gives_one_more_frame_to_draw) {
    kiln_window *window = open_window((kiln_window_options){.frames = 1000});
    assert_true(step(window).skip_draw);
    kiln_window_stop(window);
    kiln_tick last = step(window);
    assert_true(!last.skip_draw && last.steps == 0);
    assert_false(kiln_window_tick(window, &last));
    kiln_window_close(window);
}

TEST(the_overlay_has_a_frame_before_the_last_to_count) {
    kiln_window *window = open_window((kiln_window_options){.frames = 4, .stats = true});
    for (int frame = 0; frame < 4; frame++) assert_int_equal(step(window).skip_draw, frame < 2);
    kiln_window_close(window);
}

TEST(a_headless_window_has_a_gl_context_and_no_audio) {
    kiln_window *window = open_window((kiln_window_options){.frames = 1});
    assert_non_null(kiln_window_gl_context(window));
    assert_ptr_equal(kiln_window_gl_context(window), SDL_GL_GetCurrentContext());
    assert_ptr_equal(kiln_window_sdl(window), SDL_GL_GetCurrentWindow());
    assert_non_null(kiln_window_mixer(window));
    assert_false(kiln_window_has_audio(window));
    kiln_window_close(window);
}

TEST(the_shared_flags_are_taken_and_the_rest_are_left) {
    char *args[] = {
        "game", "a.kpak", "--size=320x200", "--easy", "--screenshot", "a.png", "--frames",
        "7",    "--",     "--stats",        NULL};
    int count = COUNT_OF(args) - 1;
    kiln_flags flags = {0};
    assert_true(kiln_parse_flags(&count, args, &flags, NULL));
    assert_true(count == 5 && flags.window.height == 200 && flags.window.frames == 7);
    assert_true(flags.window.headless && !flags.window.stats);
    assert_string_equal(args[2], "--easy");
    assert_null(kiln_flags_settings(&flags, "game", 1).game);
    char *wrong[] = {"--size=0x5", "--size=12", "--frames=1.5", "--replay", "--stats=no"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(kiln_parse_flags(&(int){2}, (char *[]){"game", wrong[i], NULL}, &flags, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gamepad_comes_and_goes_and_has_a_round_dead_zone),
        cmocka_unit_test(escape_stops_only_a_program_that_has_no_use_for_it),
        cmocka_unit_test(a_hook_keeps_presses_but_leaves_no_key_stuck_and_drops_come_in_turn),
        cmocka_unit_test(a_headless_run_lasts_as_long_as_its_replay_and_voices_keep_its_time),
        cmocka_unit_test(stopping_gives_one_more_frame_to_draw),
        cmocka_unit_test(the_overlay_has_a_frame_before_the_last_to_count),
        cmocka_unit_test(a_headless_window_has_a_gl_context_and_no_audio),
        cmocka_unit_test(the_shared_flags_are_taken_and_the_rest_are_left),
    };
    // Mesa leaks each time that it is unloaded, so it stays loaded between the tests' windows.
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0 || SDL_GL_LoadLibrary(NULL) != 0)
        return fprintf(stderr, "%s\n", SDL_GetError()), 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
