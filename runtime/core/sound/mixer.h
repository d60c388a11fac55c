// The internal structure of a kiln_mixer.
#ifndef KILN_MIXER_H
#define KILN_MIXER_H

#include <kiln/math.h>
#include <kiln/sound.h>

#define GAIN_RAMP_SECONDS 0.01f
#define SHORTEST_FADE_SECONDS 0.005f

typedef struct voice_slot {
    uint64_t id; // 0 if the slot is free
    kiln_voice_options play;
    uint64_t position; // in the sound's frames, with 32 bits of fraction
    bool has_started;
    bool stopping;
    float fade, fade_rate;  // a factor, and its change in each frame
    kiln_vec2 gain, target; // left and right
    uint32_t ramp_frames;   // until the gain is the target
    uint32_t block;         // that `decoded` holds, or KILN_NONE
    int16_t decoded[2 * KILN_BLOCK_FRAMES];
} voice_slot;

struct kiln_mixer {
    kiln_mixer_options options;
    kiln_vec3 listener, listener_right;
    struct {
        float volume;
        bool paused;
    } groups[KILN_GROUP_COUNT];
    float loudest; // the limiter's peak envelope, at least 1
    uint64_t plays;
    uint32_t slot_count; // twice the voices, so that stolen voices can fade out
    voice_slot slots[];
};

static inline void lock_mixer(const kiln_mixer *mixer) {
    if (mixer->options.lock) mixer->options.lock(mixer->options.lock_context);
}

static inline void unlock_mixer(const kiln_mixer *mixer) {
    if (mixer->options.unlock) mixer->options.unlock(mixer->options.lock_context);
}

// Returns a voice's left and right gain, from its volume, its group's volume and its pan or
// position.
kiln_vec2 kiln_voice_gain(const kiln_mixer *mixer, const kiln_voice_options *play);

#endif
