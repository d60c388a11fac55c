// libkiln-window: a window with a GL context and a renderer, input, sound, and a fixed time step.
//
//     for (kiln_tick tick; kiln_window_tick(window, &tick);) {
//         for (uint32_t i = 0; i < tick.steps; i++) {
//             kiln_input_step(input);
//             simulate(KILN_STEP_SECONDS);
//         }
//         if (tick.skip_draw) continue;
//         ...draw a frame of tick.width by tick.height, tick.blend of the way through a step...
//     }
#ifndef KILN_WINDOW_H
#define KILN_WINDOW_H

#include <kiln/input.h>
#include <kiln/interface.h>
#include <kiln/render.h>
#include <kiln/sound.h>

KILN_BEGIN_DECLS

#define KILN_STEP_SECONDS (1.0f / 60)

typedef struct kiln_window kiln_window;
union SDL_Event;
struct SDL_Window;

// A zero field selects its default.
typedef struct kiln_window_options {
    const char *title;
    uint32_t width, height; // default: 1280 by 720
    uint32_t frames;        // if set, run this many frames of exactly one step each
    // Run with no display and no GPU. By default this stops after one frame, or when the replay
    // ends.
    bool headless;
    kiln_renderer_options renderer; // all but `find_function`
    bool fullscreen;
    KILN_RENAMED(bool, no_quit_on_escape,
                 own_escape); // treat Escape as an ordinary key
    bool stats;               // show the stats overlay; F3 toggles it
    bool mute;                // open no audio device
    float dead_zone;          // as a fraction of full deflection (default: 0.2)
    kiln_input_map input;
    const char *replay, *record; // paths
    uint64_t reserved[8];
} kiln_window_options;

// An error about the replay or the recording starts with its path, and any line and column.
kiln_window *kiln_window_open(const kiln_window_options *options, kiln_error *error);
void kiln_window_close(kiln_window *window); // after unloading its assets; accepts NULL

// The window owns the objects that these return.
kiln_renderer *kiln_window_renderer(kiln_window *window);
kiln_input *kiln_window_input(kiln_window *window);
const kiln_typeface *kiln_window_typeface(kiln_window *window); // the built-in font

// Returns the mixer, opening the audio device on the first call. With no device, or with `frames`
// set, the mixer is silent and advances with the steps. Call kiln_mixer_stop_sound before closing a
// sound.
kiln_mixer *kiln_window_mixer(kiln_window *window);
bool kiln_window_has_audio(const kiln_window *window);

// Sets the text in the window's title bar.
void kiln_window_set_title(kiln_window *window, const char *title);
void kiln_window_set_fullscreen(kiln_window *window, bool fullscreen); // as F11 and Alt+Enter do

// Sets relative mouse mode, which hides the pointer and allows unlimited movement.
void kiln_window_capture_mouse(kiln_window *window, bool captured);

// Rumbles every gamepad that supports it, with a strength from 0 to 1.
void kiln_window_rumble(kiln_window *window, float strength, float seconds);

enum { KILN_MOUSE_LEFT = 1 << 0, KILN_MOUSE_MIDDLE = 1 << 1, KILN_MOUSE_RIGHT = 1 << 2 };
enum { KILN_MAX_PRESSES = 16 };

// A key that types something is its lower-case Unicode character. These are the others.
enum { KILN_KEY_LEFT = 0x110000, KILN_KEY_RIGHT, KILN_KEY_UP, KILN_KEY_DOWN };

// The events and timing of one frame. Positions are in pixels from the top left. The keys and mouse
// here are meant for tools: they are not recorded or replayed, as kiln_input is.
typedef struct kiln_tick {
    uint32_t width, height;
    uint32_t steps; // of KILN_STEP_SECONDS each; none before the first frame
    uint32_t presses[KILN_MAX_PRESSES], press_count; // keys, repeats included
    uint32_t buttons;                                // mouse buttons that are held
    uint32_t clicks;                                 // mouse buttons clicked without a drag
    kiln_vec2 pointer;
    kiln_vec2 pointer_move; // while a button was held, or the mouse is captured
    float wheel;            // notches away from the user
    float blend;            // the interpolation factor between the last two steps
    float seconds;          // since the last frame
    uint32_t gamepads;
    KILN_RENAMED(bool, skip_draw, unseen); // the frame is not shown, so drawing can be skipped
    bool resized, fullscreen;
    bool lost_focus;          // a good time to pause
    const char *dropped_file; // a path that is valid until the next tick, or NULL
    uint64_t reserved[8];
} kiln_tick;

// Presents the last frame and starts the next. Returns false when the window was closed, Escape was
// pressed, `frames` frames have run, or kiln_window_stop was called.
bool kiln_window_tick(kiln_window *window, kiln_tick *tick);

// Makes the next tick the last. That tick has no steps and is drawn, so a screenshot shows the end.
void kiln_window_stop(kiln_window *window);

// Queues the overlay of frame time, draw calls and triangles, if it is on. Call it last in a frame.
void kiln_window_draw_stats(kiln_window *window);

// Writes the frame that was last drawn as a PNG file.
bool kiln_window_screenshot(kiln_window *window, const char *path, kiln_error *error);

// After the last tick: ends any recording, and writes a screenshot unless the path is NULL.
// An error starts with the file's path.
bool kiln_window_finish(kiln_window *window, const char *screenshot, kiln_error *error);

// The hook sees each event first, and returns true to consume it. Kiln still handles key and button
// releases, so that no key sticks.
typedef bool kiln_event_hook(void *context, const union SDL_Event *event);

// Sets the function that sees each SDL event before Kiln does.
void kiln_window_set_hook(kiln_window *window, kiln_event_hook *hook, void *context);

// Returns the underlying SDL window.
struct SDL_Window *kiln_window_sdl(kiln_window *window);

// Returns the window's SDL_GLContext.
void *kiln_window_gl_context(kiln_window *window);

KILN_END_DECLS

#endif
