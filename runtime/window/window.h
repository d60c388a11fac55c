#ifndef KILN_WINDOW_PRIVATE_H
#define KILN_WINDOW_PRIVATE_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <kiln/window.h>

#include <SDL.h>

struct kiln_window {
    kiln_window_options options;
    SDL_Window *handle;
    SDL_GLContext context;
    kiln_renderer *renderer;
    kiln_tick last;
    uint64_t frames_begun;
    uint64_t clock; // up to which steps have been given out, in SDL's performance counts
    float dragged;  // pixels, since a button went down
};

#endif
