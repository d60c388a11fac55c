// Gamepad input. All connected gamepads drive the same controls, and the largest value wins.
#include "runtime/window/window.h"

#include <kiln/math.h>

enum { PAD_CONTROLS = KILN_CONTROL_END - KILN_CONTROL_PAD_A };

static float apply_dead_zone(float deflection, float dead_zone) {
    return kiln_clamp((deflection - dead_zone) / (1 - dead_zone), 0, 1);
}

static void read_pad(const gamepad *pad, float dead_zone, float values[PAD_CONTROLS]) {
    for (int button = 0; button <= SDL_CONTROLLER_BUTTON_DPAD_RIGHT; button++)
        *values++ = (float)(pad->buttons >> button & 1);
    *values++ = apply_dead_zone(pad->axes[SDL_CONTROLLER_AXIS_TRIGGERLEFT], dead_zone);
    *values++ = apply_dead_zone(pad->axes[SDL_CONTROLLER_AXIS_TRIGGERRIGHT], dead_zone);
    // The dead zone is radial, which preserves the stick's direction.
    for (const float *stick = pad->axes; stick < pad->axes + 4; stick += 2) {
        float deflection = hypotf(stick[0], stick[1]);
        float scale =
            deflection > dead_zone ? apply_dead_zone(deflection, dead_zone) / deflection : 0;
        for (int half = 0; half < 4; half++)
            *values++ = stick[half / 2] * (half % 2 ? scale : -scale);
    }
}

static void feed_pads(kiln_window *window) {
    float max_values[PAD_CONTROLS] = {0}, values[PAD_CONTROLS];
    for (const gamepad *pad = window->gamepads; pad < window->gamepads + MAX_GAMEPADS; pad++) {
        if (!pad->handle) continue;
        read_pad(pad, window->options.dead_zone, values);
        for (int i = 0; i < PAD_CONTROLS; i++) max_values[i] = kiln_max(values[i], max_values[i]);
    }
    for (uint32_t i = 0; i < PAD_CONTROLS; i++)
        kiln_feed_control(window->input, KILN_CONTROL_PAD_A + i, max_values[i]);
}

static gamepad *find_pad(kiln_window *window, SDL_JoystickID id) {
    for (gamepad *pad = window->gamepads; pad < window->gamepads + MAX_GAMEPADS; pad++)
        if (pad->handle && pad->id == id) return pad;
    return NULL;
}

static void open_gamepad(kiln_window *window, int device) {
    SDL_JoystickID id = SDL_JoystickGetDeviceInstanceID(device);
    for (gamepad *pad = window->gamepads; pad < window->gamepads + MAX_GAMEPADS; pad++)
        if (!pad->handle && !find_pad(window, id))
            *pad = (gamepad){.handle = SDL_GameControllerOpen(device), .id = id};
}

void kiln_handle_gamepad_event(kiln_window *window, const SDL_Event *event) {
    if (event->type == SDL_CONTROLLERDEVICEADDED) open_gamepad(window, event->cdevice.which);
    if (event->type < SDL_CONTROLLERAXISMOTION || event->type > SDL_CONTROLLERDEVICEREMOVED) return;
    gamepad *pad = find_pad(window, event->cdevice.which); // same field in all these events
    if (!pad) return;
    uint32_t button = 1u << (event->cbutton.button & 31);
    if (event->type == SDL_CONTROLLERBUTTONDOWN) pad->buttons |= button;
    if (event->type == SDL_CONTROLLERBUTTONUP) pad->buttons &= ~button;
    if (event->type == SDL_CONTROLLERAXISMOTION && event->caxis.axis < SDL_CONTROLLER_AXIS_MAX)
        pad->axes[event->caxis.axis] = (float)event->caxis.value / SDL_JOYSTICK_AXIS_MAX;
    if (event->type == SDL_CONTROLLERDEVICEREMOVED) {
        SDL_GameControllerClose(pad->handle);
        pad->handle = NULL;
    }
    feed_pads(window);
}

void kiln_window_rumble(kiln_window *window, float strength, float seconds) {
    if (!(strength >= 0 && seconds >= 0)) return;
    uint16_t intensity = (uint16_t)(kiln_min(strength, 1) * UINT16_MAX);
    for (gamepad *pad = window->gamepads; pad < window->gamepads + MAX_GAMEPADS; pad++)
        if (pad->handle)
            SDL_GameControllerRumble(pad->handle, intensity, intensity,
                                     (uint32_t)(kiln_min(seconds, 60) * 1000));
}
