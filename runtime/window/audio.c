// Connects the mixer to SDL's audio device.
#include "runtime/window/window.h"

static void lock_device(void *context) {
    const kiln_window *window = context;
    if (window->audio) SDL_LockAudioDevice(window->audio);
}

static void unlock_device(void *context) {
    const kiln_window *window = context;
    if (window->audio) SDL_UnlockAudioDevice(window->audio);
}

// SDL already holds the device's lock here. The lock is recursive, so the mixer may take it again.
static void audio_callback(void *mixer, Uint8 *stream, int size) {
    kiln_mix(mixer, (void *)stream, (uint32_t)size / (2 * sizeof(float)));
}

bool kiln_create_window_mixer(kiln_window *window, kiln_error *error) {
    window->mixer =
        kiln_mixer_create(&(kiln_mixer_options){.sample_rate = MIXER_RATE,
                                                .allocator = window->options.renderer.allocator,
                                                .lock = lock_device,
                                                .unlock = unlock_device,
                                                .lock_context = window},
                          error);
    return window->mixer;
}

// The first call opens the audio device, unless the window is muted or runs a fixed number of
// frames.
kiln_mixer *kiln_window_mixer(kiln_window *window) {
    if (window->audio_tried || window->options.mute || window->options.frames) return window->mixer;
    window->audio_tried = true;
    const SDL_AudioSpec wanted = {.freq = MIXER_RATE,
                                  .format = AUDIO_F32SYS,
                                  .channels = 2,
                                  .samples = 1024,
                                  .callback = audio_callback,
                                  .userdata = window->mixer};
    if (kiln_start_subsystem(window, SDL_INIT_AUDIO))
        window->audio = SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
    if (window->audio) SDL_PauseAudioDevice(window->audio, 0);
    return window->mixer;
}

bool kiln_window_has_audio(const kiln_window *window) {
    return window->audio && !window->audio_lost;
}
