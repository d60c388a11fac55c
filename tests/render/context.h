// An OpenGL 3.3 or OpenGL ES 3.0 context, for a test program that creates its own renderers.
#ifndef TESTS_CONTEXT_H
#define TESTS_CONTEXT_H

#include <kiln/render.h>

#include <SDL.h>
#include <glad/gl.h>
#include <stdlib.h>

static GladGLContext gl;
static SDL_Window *window;
static SDL_GLContext context;

static inline bool init_video(void) {
    // Mesa would otherwise give ES 3.2, which accepts more than ES 3.0 does.
    setenv("MESA_GLES_VERSION_OVERRIDE", "3.0", 1);
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    return SDL_Init(SDL_INIT_VIDEO) == 0;
}

static inline kiln_gl_function find_real(const char *name) {
    kiln_gl_function function;
    void *address = SDL_GL_GetProcAddress(name);
    memcpy(&function, &address, sizeof function);
    return function;
}

static inline void close_context(void) {
    if (context) SDL_GL_DeleteContext(context);
    if (window) SDL_DestroyWindow(window);
    context = NULL, window = NULL;
}

// Each test opens a fresh context, so that the state it leaves reaches no other.
static inline bool open_context(bool is_es) {
    close_context();
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK,
                        is_es ? SDL_GL_CONTEXT_PROFILE_ES : SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, is_es ? 0 : 3);
    window = SDL_CreateWindow("", 0, 0, 160, 120, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    context = window ? SDL_GL_CreateContext(window) : NULL;
    return context && (is_es ? gladLoadGLES2Context : gladLoadGLContext)(&gl, find_real);
}

#endif
