// The main loop's fixed time step and frame pacing.
#include "runtime/window/window.h"

#include <math.h>

static double seconds_since(uint64_t then) {
    return (double)(SDL_GetPerformanceCounter() - then) / (double)SDL_GetPerformanceFrequency();
}

// Sleeps if vsync did not, as happens with some drivers and with hidden windows.
static void limit_frame_rate(const kiln_window *window) {
    SDL_DisplayMode mode = {0};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(window->handle), &mode);
    int rate = mode.refresh_rate > STEPS_PER_SECOND ? mode.refresh_rate : STEPS_PER_SECOND;
    while (seconds_since(window->clock) < 0.75 / rate) SDL_Delay(1);
}

static void advance_clock(kiln_window *window, kiln_tick *tick) {
    enum { MAX_STEPS = 15 }; // limits catching up after a stall
    bool is_first = window->frames_begun == 0, is_fixed = window->options.frames > 0;
    if (!is_first && !is_fixed) limit_frame_rate(window);
    uint64_t now = SDL_GetPerformanceCounter();
    double seconds = (double)(now - window->clock) / (double)SDL_GetPerformanceFrequency();
    window->clock = now;
    tick->blend = 1;
    if (is_first || window->stopping) return;
    window->frame_seconds[window->frames_begun % TIMED_FRAMES] = (float)seconds;
    double steps = is_fixed ? 1 : fmin(seconds * STEPS_PER_SECOND, MAX_STEPS);
    window->step_accumulator += steps;
    tick->steps = (uint32_t)window->step_accumulator;
    window->step_accumulator -= tick->steps;
    tick->seconds = (float)steps * KILN_STEP_SECONDS;
    if (!is_fixed) tick->blend = (float)window->step_accumulator;
}

bool kiln_window_tick(kiln_window *window, kiln_tick *tick) {
    const kiln_window_options *options = &window->options;
    const kiln_tick *last = &window->last;
    if (window->frames_begun > 0 && !options->headless && !last->skip_draw)
        SDL_GL_SwapWindow(window->handle);
    if (window->stopped || (options->frames && window->frames_begun == options->frames))
        return false;
    window->stopped = window->stopping;

    *tick = (kiln_tick){.buttons = last->buttons, .pointer = last->pointer};
    advance_clock(window, tick);
    if (!window->audio || window->audio_lost)
        kiln_mix(window->mixer, NULL, tick->steps * (MIXER_RATE / STEPS_PER_SECOND));
    if (!kiln_poll_events(window, tick)) return false;
    uint32_t state = SDL_GetWindowFlags(window->handle);
    tick->fullscreen = state & SDL_WINDOW_FULLSCREEN;
    tick->resized =
        window->frames_begun > 0 && (tick->width != last->width || tick->height != last->height);
    bool is_last = ++window->frames_begun == options->frames || window->stopping;
    // The stats overlay shows the previous frame's counts, so draw that frame too.
    bool is_counted = options->stats && window->frames_begun + 1 == options->frames;
    tick->skip_draw =
        !is_last && !is_counted && (options->headless || state & SDL_WINDOW_MINIMIZED);
    window->last = *tick;
    return true;
}

void kiln_window_stop(kiln_window *window) { window->stopping = true; }
