// Creates and destroys the window, with its GL context, renderer, input and mixer.
#include "runtime/window/window.h"

#include <string.h>

static kiln_gl_function find_function(const char *name) {
    void *address = SDL_GL_GetProcAddress(name);
    kiln_gl_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

bool kiln_start_subsystem(kiln_window *window, uint32_t subsystem) {
    if (SDL_InitSubSystem(subsystem) != 0) return false;
    window->subsystems |= subsystem;
    return true;
}

static bool start_video(kiln_window *window, kiln_error *error) {
    const kiln_window_options *options = &window->options;
    if (options->headless)
        SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    if (!kiln_start_subsystem(window, SDL_INIT_VIDEO))
        return kiln_fail(error, KILN_ERROR_DEVICE, "cannot open a display: %s", SDL_GetError());
    // With no display SDL falls back to the offscreen driver, and the program would never exit.
    if (options->headless || options->frames ||
        strcmp(SDL_GetCurrentVideoDriver(), "offscreen") != 0)
        return true;
    return kiln_fail(error, KILN_ERROR_DEVICE,
                     "there is no display; --screenshot FILE.png needs none");
}

static bool create_context(kiln_window *window, kiln_error *error) {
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
                         "Kiln needs OpenGL 3.3, which this machine does not support (%s); update "
                         "the graphics driver",
                         SDL_GetError());
    SDL_GL_SetSwapInterval(options->frames ? 0 : 1);
    options->renderer.find_function = find_function;
    window->renderer = kiln_renderer_create(&options->renderer, error);
    return window->renderer;
}

// Puts the file's path before the error's message, and returns false.
static bool prefix_error_with_path(kiln_error *error, const char *path) {
    if (!error) return false;
    kiln_error cause = *error;
    bool has_location = *cause.message >= '0' && *cause.message <= '9';
    return kiln_fail(error, cause.code, "%s:%s%s", path, has_location ? "" : " ", cause.message);
}

static bool create_input(kiln_window *window, kiln_error *error) {
    kiln_window_options *options = &window->options;
    window->input = kiln_input_create(&options->input, &options->renderer.allocator, error);
    if (!window->input) return false;
    if (options->replay && !kiln_replay_file(window->input, options->replay, error))
        return prefix_error_with_path(error, options->replay);
    if (options->headless && options->frames == 0)
        options->frames = 1 + kiln_replay_steps_left(window->input);
    return true;
}

static bool init_window(kiln_window *window, kiln_error *error) {
    const kiln_window_options *options = &window->options;
    if (!create_input(window, error) || !kiln_create_window_mixer(window, error) ||
        !start_video(window, error) || !create_context(window, error))
        return false;
    window->typeface =
        kiln_typeface_create(window->renderer, NULL, &options->renderer.allocator, error);
    if (!window->typeface) return false;
    // A headless run must ignore connected gamepads.
    if (!options->headless) kiln_start_subsystem(window, SDL_INIT_GAMECONTROLLER);
    kiln_update_keyboard_layout(window);
    kiln_window_set_fullscreen(window, options->fullscreen);
    return !options->record || kiln_begin_recording(window->input, options->record, error) ||
           prefix_error_with_path(error, options->record);
}

kiln_window *kiln_window_open(const kiln_window_options *options, kiln_error *error) {
    kiln_window_options resolved = options ? *options : (kiln_window_options){0};
    if (resolved.width == 0 || resolved.height == 0) resolved.width = 1280, resolved.height = 720;
    if (!(resolved.dead_zone > 0 && resolved.dead_zone < 1)) resolved.dead_zone = 0.2f;
    kiln_window *window = kiln_allocate(&resolved.renderer.allocator, sizeof *window, error);
    if (!window) return NULL;
    window->options = resolved;
    if (init_window(window, error)) return window;
    kiln_window_close(window);
    return NULL;
}

bool kiln_window_finish(kiln_window *window, const char *screenshot, kiln_error *error) {
    if (!kiln_end_recording(window->input, error))
        return prefix_error_with_path(error, window->options.record ? window->options.record
                                                                    : "recording");
    return !screenshot || kiln_window_screenshot(window, screenshot, error) ||
           prefix_error_with_path(error, screenshot);
}

void kiln_window_close(kiln_window *window) {
    if (!window) return;
    if (window->audio) SDL_CloseAudioDevice(window->audio);
    for (int i = 0; i < MAX_GAMEPADS; i++)
        if (window->gamepads[i].handle) SDL_GameControllerClose(window->gamepads[i].handle);
    for (uint32_t i = 0; i < window->drop_count; i++) SDL_free(window->drops[i]);
    kiln_mixer_destroy(window->mixer);
    kiln_input_destroy(window->input);
    kiln_typeface_destroy(window->typeface);
    kiln_renderer_destroy(window->renderer);
    if (window->context) SDL_GL_DeleteContext(window->context);
    if (window->handle) SDL_DestroyWindow(window->handle);
    const uint32_t subsystems[] = {SDL_INIT_AUDIO, SDL_INIT_GAMECONTROLLER, SDL_INIT_VIDEO};
    for (size_t i = 0; i < SDL_arraysize(subsystems); i++)
        SDL_QuitSubSystem(window->subsystems & subsystems[i]);
    kiln_release(window->options.renderer.allocator, window);
}

kiln_renderer *kiln_window_renderer(kiln_window *window) { return window->renderer; }
kiln_input *kiln_window_input(kiln_window *window) { return window->input; }
const kiln_typeface *kiln_window_typeface(kiln_window *window) { return window->typeface; }
struct SDL_Window *kiln_window_sdl(kiln_window *window) {
    return window->handle;
}
void *kiln_window_gl_context(kiln_window *window) { return window->context; }

void kiln_window_set_title(kiln_window *window, const char *title) {
    if (strcmp(title, SDL_GetWindowTitle(window->handle)) != 0)
        SDL_SetWindowTitle(window->handle, title);
}

void kiln_window_set_fullscreen(kiln_window *window, bool fullscreen) {
    if (!window->options.headless)
        SDL_SetWindowFullscreen(window->handle, fullscreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
}
