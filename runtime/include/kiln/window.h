// libkiln-window: a window with a GL context and a renderer, its input, and a fixed time step.
//
//     for (kiln_tick tick; kiln_window_tick(window, &tick);) {
//         for (uint32_t i = 0; i < tick.steps; i++) simulate(KILN_STEP_SECONDS);
//         ...draw a frame of tick.width by tick.height...
//     }
#ifndef KILN_WINDOW_H
#define KILN_WINDOW_H

#include <kiln/render.h>

KILN_BEGIN_DECLS

#define KILN_STEP_SECONDS (1.0f / 60)

typedef struct kiln_window kiln_window;

// Zero is the default of every field.
typedef struct kiln_window_options {
    const char *title;
    uint32_t width, height; // 1280 by 720
    uint32_t frames;        // stop after so many, each exactly one step after the last; never
    bool headless;          // needs no display and no GPU, and stops after one frame by default
    kiln_renderer_options renderer; // all but `find_function`
    uint64_t reserved[4];
} kiln_window_options;

kiln_window *kiln_window_open(const kiln_window_options *options, kiln_error *error);
void kiln_window_close(kiln_window *window); // after unloading its assets; accepts NULL

kiln_renderer *kiln_window_renderer(kiln_window *window);
void kiln_window_set_title(kiln_window *window, const char *title);

enum { KILN_MOUSE_LEFT = 1 << 0, KILN_MOUSE_MIDDLE = 1 << 1, KILN_MOUSE_RIGHT = 1 << 2 };
enum { KILN_MOST_PRESSES = 16 };

// A key that types something is its lower-case Unicode character. These are the others.
enum { KILN_KEY_LEFT = 0x110000, KILN_KEY_RIGHT, KILN_KEY_UP, KILN_KEY_DOWN };

// What has happened since the last frame. Places are in the frame's pixels, from its top left.
typedef struct kiln_tick {
    uint32_t width, height;
    uint32_t steps; // of KILN_STEP_SECONDS each; none before the first frame
    uint32_t presses[KILN_MOST_PRESSES], press_count; // keys, repeats included
    uint32_t buttons;                                 // those held
    uint32_t clicks;                                  // those pressed and let go without a drag
    kiln_vec2 pointer;
    kiln_vec2 pointer_move; // while a button was held
    float wheel;            // notches away from the user
    uint64_t reserved[8];
} kiln_tick;

// Shows the frame that was last drawn, and waits for the next. False when it is time to stop: the
// window was closed, Escape was pressed, or `frames` have been drawn.
bool kiln_window_tick(kiln_window *window, kiln_tick *tick);

// Writes the frame that was last drawn as a PNG file.
bool kiln_window_screenshot(kiln_window *window, const char *path, kiln_error *error);

KILN_END_DECLS

#endif
