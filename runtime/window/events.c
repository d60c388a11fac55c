// Translates SDL's keyboard, mouse and window events into input and tick state.
#include "runtime/window/window.h"

#include <math.h>

static uint32_t translate_keycode(SDL_Keycode code) {
    switch (code) {
    case SDLK_LEFT: return KILN_KEY_LEFT;
    case SDLK_RIGHT: return KILN_KEY_RIGHT;
    case SDLK_UP: return KILN_KEY_UP;
    case SDLK_DOWN: return KILN_KEY_DOWN;
    default: return code & SDLK_SCANCODE_MASK ? 0 : (uint32_t)code;
    }
}

void kiln_update_keyboard_layout(kiln_window *window) {
    for (int key = 0; key < KILN_CONTROL_MOUSE_LEFT; key++)
        kiln_feed_key_character(window->input, (kiln_control)key,
                                translate_keycode(SDL_GetKeyFromScancode((SDL_Scancode)key)));
}

static void handle_key(kiln_window *window, const SDL_KeyboardEvent *event, kiln_tick *tick) {
    SDL_Keysym key = event->keysym;
    bool is_down = event->type == SDL_KEYDOWN, is_first_press = is_down && !event->repeat;
    if (is_down && (key.sym == SDLK_F11 || (key.sym == SDLK_RETURN && key.mod & KMOD_ALT))) {
        if (is_first_press)
            kiln_window_set_fullscreen(
                window, !(SDL_GetWindowFlags(window->handle) & SDL_WINDOW_FULLSCREEN));
        return;
    }
    if (is_first_press && key.sym == SDLK_F3) window->options.stats = !window->options.stats;
    if (!event->repeat && (int)key.scancode < KILN_CONTROL_MOUSE_LEFT)
        kiln_feed_control(window->input, (kiln_control)key.scancode, is_down);
    if (is_down && translate_keycode(key.sym) && tick->press_count < KILN_MAX_PRESSES)
        tick->presses[tick->press_count++] = translate_keycode(key.sym);
}

// `dpi_scale` is the number of pixels per window point.
static void set_pointer(kiln_window *window, int x, int y, float dpi_scale, kiln_tick *tick) {
    tick->pointer = (kiln_vec2){(float)x * dpi_scale, (float)y * dpi_scale};
    kiln_feed_pointer(window->input, tick->pointer,
                      (kiln_vec2){(float)tick->width, (float)tick->height});
}

static void handle_mouse_motion(kiln_window *window, const SDL_MouseMotionEvent *event,
                                float dpi_scale, kiln_tick *tick) {
    bool captured = SDL_GetRelativeMouseMode();
    kiln_vec2 move = {(float)event->xrel, (float)event->yrel};
    kiln_feed_motion(window->input, move);
    if (!captured) set_pointer(window, event->x, event->y, dpi_scale, tick);
    if (!tick->buttons && !captured) return;
    tick->pointer_move.x += move.x * dpi_scale;
    tick->pointer_move.y += move.y * dpi_scale;
    window->drag_distance += hypotf(move.x, move.y);
}

static void handle_mouse_button(kiln_window *window, const SDL_MouseButtonEvent *event,
                                kiln_tick *tick) {
    const float drag_threshold = 4;
    bool is_down = event->type == SDL_MOUSEBUTTONDOWN;
    if (event->button < SDL_BUTTON_LEFT || event->button > SDL_BUTTON_X2) return;
    kiln_feed_control(window->input, KILN_CONTROL_MOUSE_LEFT + event->button - 1u, is_down);
    uint32_t button = event->button <= SDL_BUTTON_RIGHT ? 1u << (event->button - 1) : 0;
    if (is_down) window->drag_distance = 0;
    if (!is_down && window->drag_distance < drag_threshold) tick->clicks |= button & tick->buttons;
    tick->buttons = is_down ? tick->buttons | button : tick->buttons & ~button;
}

static void handle_mouse_wheel(kiln_window *window, float notches, kiln_tick *tick) {
    tick->wheel += notches;
    window->wheel_remainder += notches;
    // Send at most one press per event, so that fast scrolling cannot delay queued key presses.
    if (!(fabsf(window->wheel_remainder) >= 1)) return;
    kiln_control control = notches > 0 ? KILN_CONTROL_WHEEL_UP : KILN_CONTROL_WHEEL_DOWN;
    kiln_feed_control(window->input, control, 1);
    kiln_feed_control(window->input, control, 0);
    window->wheel_remainder = 0;
}

static void handle_event(kiln_window *window, const SDL_Event *event, float dpi_scale,
                         kiln_tick *tick) {
    switch (event->type) {
    case SDL_KEYDOWN:
    case SDL_KEYUP: handle_key(window, &event->key, tick); break;
    case SDL_KEYMAPCHANGED: kiln_update_keyboard_layout(window); break;
    case SDL_MOUSEMOTION: handle_mouse_motion(window, &event->motion, dpi_scale, tick); break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: handle_mouse_button(window, &event->button, tick); break;
    case SDL_MOUSEWHEEL: handle_mouse_wheel(window, event->wheel.preciseY, tick); break;
    case SDL_WINDOWEVENT:
        // A scripted run must not depend on which window has the focus.
        tick->lost_focus |= event->window.event == SDL_WINDOWEVENT_FOCUS_LOST &&
                            !window->options.frames && !kiln_replay_steps_left(window->input);
        break;
    case SDL_AUDIODEVICEREMOVED:
        window->audio_lost |= !event->adevice.iscapture && event->adevice.which == window->audio;
        break;
    default: kiln_handle_gamepad_event(window, event); break;
    }
}

// Returns true for events that Kiln handles even if the hook consumed them, so that no key sticks.
static bool bypasses_hook(const SDL_Event *event) {
    return event->type == SDL_KEYUP || event->type == SDL_MOUSEBUTTONUP ||
           event->type == SDL_CONTROLLERBUTTONUP || event->type == SDL_CONTROLLERDEVICEADDED ||
           event->type == SDL_CONTROLLERDEVICEREMOVED;
}

// Stores the drawable size in the tick, and returns the DPI scale.
static float update_frame_size(const kiln_window *window, kiln_tick *tick) {
    int width = 0, height = 0, points = 0;
    SDL_GL_GetDrawableSize(window->handle, &width, &height);
    SDL_GetWindowSize(window->handle, &points, NULL);
    tick->width = width > 0 ? (uint32_t)width : 1;
    tick->height = height > 0 ? (uint32_t)height : 1;
    return points > 0 ? (float)width / (float)points : 1;
}

bool kiln_poll_events(kiln_window *window, kiln_tick *tick) {
    if (window->last.dropped_file) {
        SDL_free(window->drops[0]);
        SDL_memmove(window->drops, window->drops + 1, --window->drop_count * sizeof(char *));
        window->last.dropped_file = NULL;
    }
    SDL_PumpEvents();
    float dpi_scale = update_frame_size(window, tick);
    if (tick->width != window->last.width || tick->height != window->last.height)
        kiln_feed_pointer(window->input, tick->pointer,
                          (kiln_vec2){(float)tick->width, (float)tick->height});
    // Always drain the queue: SDL marks the end of each poll cycle, so leaving one early would cut
    // the next one short.
    bool must_stop = false;
    for (SDL_Event event; SDL_PollEvent(&event);) {
        bool consumed = window->hook && window->hook(window->hook_context, &event);
        if (event.type == SDL_DROPFILE && !consumed && window->drop_count < MAX_DROPS)
            window->drops[window->drop_count++] = event.drop.file;
        else if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT)
            SDL_free(event.drop.file);
        if (consumed && !bypasses_hook(&event)) continue;
        bool is_escape = event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE;
        must_stop |= event.type == SDL_QUIT || (is_escape && !window->options.no_quit_on_escape);
        if (!must_stop) handle_event(window, &event, dpi_scale, tick);
    }
    tick->dropped_file = window->drop_count ? window->drops[0] : NULL;
    for (int i = 0; i < MAX_GAMEPADS; i++) tick->gamepads += window->gamepads[i].handle != NULL;
    return !must_stop;
}

void kiln_window_set_hook(kiln_window *window, kiln_event_hook *hook, void *context) {
    window->hook = hook;
    window->hook_context = context;
}

void kiln_window_capture_mouse(kiln_window *window, bool captured) {
    if (!window->options.headless && captured != (bool)SDL_GetRelativeMouseMode())
        SDL_SetRelativeMouseMode(captured ? SDL_TRUE : SDL_FALSE);
}
