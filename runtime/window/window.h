// The window's private state, shared by the files in this folder.
#ifndef KILN_WINDOW_PRIVATE_H
#define KILN_WINDOW_PRIVATE_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <kiln/window.h>

#include <SDL.h>

enum {
    STEPS_PER_SECOND = 60,
    MIXER_RATE = 48000,
    MAX_GAMEPADS = 8,
    MAX_DROPS = 64,
    TIMED_FRAMES = 120,
};

typedef struct gamepad {
    SDL_GameController *handle; // NULL if the slot is free
    SDL_JoystickID id;
    uint32_t buttons;
    float axes[SDL_CONTROLLER_AXIS_MAX];
} gamepad;

struct kiln_window {
    kiln_window_options options;
    SDL_Window *handle;
    SDL_GLContext context;
    uint32_t subsystems; // the SDL subsystems that this window started
    kiln_renderer *renderer;
    kiln_typeface *typeface;
    kiln_input *input;
    kiln_mixer *mixer;
    SDL_AudioDeviceID audio; // 0 while there is none
    bool audio_tried, audio_lost;

    kiln_tick last;
    uint64_t frames_begun;
    uint64_t clock;          // when the last frame began, in SDL's performance counts
    double step_accumulator; // the fraction of a step not yet simulated
    bool stopping, stopped;
    float frame_seconds[TIMED_FRAMES]; // a ring buffer of frame times

    kiln_event_hook *hook;
    void *hook_context;
    float drag_distance;   // pixels, since a button went down
    float wheel_remainder; // the fraction of a notch not yet sent as a press
    gamepad gamepads[MAX_GAMEPADS];
    char *drops[MAX_DROPS]; // queue of dropped paths, allocated by SDL
    uint32_t drop_count;
};

bool kiln_start_subsystem(kiln_window *window, uint32_t subsystem);

// Passes all pending events to the input and the tick. Returns false on a request to quit.
bool kiln_poll_events(kiln_window *window, kiln_tick *tick);
void kiln_handle_gamepad_event(kiln_window *window, const SDL_Event *event);
void kiln_update_keyboard_layout(kiln_window *window);

bool kiln_create_window_mixer(kiln_window *window, kiln_error *error);

#endif
