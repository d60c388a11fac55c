// Time and input.
#include "runtime/window/window.h"

#include <math.h>

static uint32_t key_of(SDL_Keycode code) {
    switch (code) {
    case SDLK_LEFT: return KILN_KEY_LEFT;
    case SDLK_RIGHT: return KILN_KEY_RIGHT;
    case SDLK_UP: return KILN_KEY_UP;
    case SDLK_DOWN: return KILN_KEY_DOWN;
    default: return code & SDLK_SCANCODE_MASK ? 0 : (uint32_t)code;
    }
}

// False if it is a request to stop. `density` is pixels for each of the window's points.
static bool take_event(kiln_window *window, const SDL_Event *event, float density,
                       kiln_tick *tick) {
    const float click_slack = 4;
    uint32_t button =
        event->button.button <= SDL_BUTTON_RIGHT ? 1u << event->button.button >> 1 : 0;
    switch (event->type) {
    case SDL_QUIT: return false;
    case SDL_KEYDOWN:
        if (key_of(event->key.keysym.sym) && tick->press_count < KILN_MOST_PRESSES)
            tick->presses[tick->press_count++] = key_of(event->key.keysym.sym);
        return event->key.keysym.sym != SDLK_ESCAPE;
    case SDL_MOUSEMOTION:
        tick->pointer =
            (kiln_vec2){(float)event->motion.x * density, (float)event->motion.y * density};
        if (!tick->buttons) break;
        tick->pointer_move.x += (float)event->motion.xrel * density;
        tick->pointer_move.y += (float)event->motion.yrel * density;
        window->dragged += hypotf((float)event->motion.xrel, (float)event->motion.yrel);
        break;
    case SDL_MOUSEBUTTONDOWN:
        tick->buttons |= button;
        window->dragged = 0;
        break;
    case SDL_MOUSEBUTTONUP:
        tick->buttons &= ~button;
        if (window->dragged < click_slack) tick->clicks |= button;
        break;
    case SDL_MOUSEWHEEL: tick->wheel += event->wheel.preciseY; break;
    default: break;
    }
    return true;
}

static uint32_t take_steps(kiln_window *window) {
    enum { MOST_STEPS = 15 }; // after a stall, time slips rather than racing to catch up
    uint64_t step = SDL_GetPerformanceFrequency() / 60;
    if (window->frames_begun == 0) window->clock = SDL_GetPerformanceCounter();
    if (window->frames_begun == 0 || window->options.frames) return window->frames_begun > 0;
    // Where the driver does not wait for the display, there is nothing new to draw until a step is
    // due.
    while (SDL_GetPerformanceCounter() < window->clock + step / 2) SDL_Delay(1);
    uint64_t steps = (SDL_GetPerformanceCounter() - window->clock + step / 2) / step;
    window->clock += steps * step;
    return steps < MOST_STEPS ? (uint32_t)steps : MOST_STEPS;
}

bool kiln_window_tick(kiln_window *window, kiln_tick *tick) {
    const kiln_window_options *options = &window->options;
    if (window->frames_begun > 0 && !options->headless) SDL_GL_SwapWindow(window->handle);
    if (options->frames && window->frames_begun == options->frames) return false;

    int width = 0, height = 0, points = 0;
    SDL_GL_GetDrawableSize(window->handle, &width, &height);
    SDL_GetWindowSize(window->handle, &points, NULL);
    *tick = (kiln_tick){.width = width > 0 ? (uint32_t)width : 1,
                        .height = height > 0 ? (uint32_t)height : 1,
                        .steps = take_steps(window),
                        .buttons = window->last.buttons,
                        .pointer = window->last.pointer};
    for (SDL_Event event; SDL_PollEvent(&event);)
        if (!take_event(window, &event, points > 0 ? (float)width / (float)points : 1, tick))
            return false;
    window->last = *tick;
    window->frames_begun++;
    return true;
}
