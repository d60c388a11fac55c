#include "runtime/window/window.h"

#include <string.h>

static kiln_gl_function find_function(const char *name) {
    void *address = SDL_GL_GetProcAddress(name);
    kiln_gl_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static bool start_video(const kiln_window_options *options, kiln_error *error) {
    if (options->headless)
        SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0)
        return kiln_fail(error, KILN_ERROR_DEVICE, "cannot open a display: %s", SDL_GetError());
    // With no display SDL falls back to this driver, and would run for ever unseen.
    if (options->headless || options->frames ||
        strcmp(SDL_GetCurrentVideoDriver(), "offscreen") != 0)
        return true;
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return kiln_fail(error, KILN_ERROR_DEVICE,
                     "there is no display; --screenshot FILE.png needs none");
}

static bool make_context(kiln_window *window, kiln_error *error) {
    kiln_window_options *options = &window->options;
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
    window->handle =
        SDL_CreateWindow(options->title ? options->title : "Kiln", SDL_WINDOWPOS_CENTERED,
                         SDL_WINDOWPOS_CENTERED, (int)options->width, (int)options->height,
                         SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    window->context = window->handle ? SDL_GL_CreateContext(window->handle) : NULL;
    if (!window->context)
        return kiln_fail(error, KILN_ERROR_DEVICE,
                         "Kiln needs OpenGL 3.3, which this machine does not give (%s); update the "
                         "graphics driver",
                         SDL_GetError());
    SDL_GL_SetSwapInterval(options->frames ? 0 : 1);
    options->renderer.find_function = find_function;
    window->renderer = kiln_renderer_create(&options->renderer, error);
    return window->renderer;
}

kiln_window *kiln_window_open(const kiln_window_options *options, kiln_error *error) {
    kiln_window_options chosen = options ? *options : (kiln_window_options){0};
    if (chosen.width == 0 || chosen.height == 0) chosen.width = 1280, chosen.height = 720;
    if (chosen.headless && chosen.frames == 0) chosen.frames = 1;
    kiln_window *window = kiln_allocate(&chosen.renderer.allocator, sizeof *window, error);
    if (!window) return NULL;
    window->options = chosen;
    if (!start_video(&chosen, error)) {
        kiln_release(chosen.renderer.allocator, window);
        return NULL;
    }
    if (make_context(window, error)) return window;
    kiln_window_close(window);
    return NULL;
}

void kiln_window_close(kiln_window *window) {
    if (!window) return;
    kiln_renderer_destroy(window->renderer);
    if (window->context) SDL_GL_DeleteContext(window->context);
    if (window->handle) SDL_DestroyWindow(window->handle);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    kiln_release(window->options.renderer.allocator, window);
}

kiln_renderer *kiln_window_renderer(kiln_window *window) { return window->renderer; }

void kiln_window_set_title(kiln_window *window, const char *title) {
    if (strcmp(title, SDL_GetWindowTitle(window->handle)) != 0)
        SDL_SetWindowTitle(window->handle, title);
}
