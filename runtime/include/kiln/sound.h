// Mixing cooked sounds. The mixer is part of libkiln and needs no device: kiln_mix gives samples to
// whoever asks. kiln_window_mixer gives one that is already heard.
//
//     kiln_play_sound(mixer, &(kiln_voice_options){.sound = shot, .volume = 0.5f});
#ifndef KILN_SOUND_H
#define KILN_SOUND_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_mixer kiln_mixer;

// Zero is no voice. Once a voice has ended, its handle does nothing and is never given out again.
typedef struct kiln_voice {
    uint64_t id;
} kiln_voice;

// Those from KILN_GROUP_USER up to KILN_GROUP_COUNT are for a game's own use.
typedef enum kiln_sound_group {
    KILN_GROUP_EFFECTS,
    KILN_GROUP_MUSIC,
    KILN_GROUP_INTERFACE,
    KILN_GROUP_MASTER, // holds all the others
    KILN_GROUP_USER,
    KILN_GROUP_COUNT = 16
} kiln_sound_group;

// Zero is the default of every field, and NULL stands for all defaults.
typedef struct kiln_mixer_options {
    uint32_t sample_rate; // 48000
    uint32_t voices;      // how many sound at once, up to 1024; 48
    kiln_allocator allocator;
    // Needed if kiln_mix runs on a thread of its own. Every call holds this lock.
    void (*lock)(void *context), (*unlock)(void *context);
    void *lock_context;
    uint64_t reserved[4];
} kiln_mixer_options;

// This makes the mixer's only allocation.
kiln_mixer *kiln_mixer_create(const kiln_mixer_options *options, kiln_error *error);
void kiln_mixer_destroy(kiln_mixer *mixer); // accepts NULL

// Writes frames of left and right, from -1 to 1. With NULL for `samples`, time passes in silence.
void kiln_mix(kiln_mixer *mixer, float *samples, uint32_t frames);

// Zero is the default of every field but `sound`.
typedef struct kiln_voice_options {
    const kiln_asset *sound; // must stay open until the voice ends, or kiln_mixer_stop_sound
    float volume;            // 1
    float pitch;             // a factor of the speed, from 1/16 to 16; 1
    float pan;               // from -1, left, to 1, for a voice with no position
    float start;             // seconds into the sound
    float fade_in;           // seconds
    uint32_t group;          // kiln_sound_group
    int32_t priority;        // a voice never takes the place of one with a higher priority
    bool loop;
    bool positioned;
    kiln_vec3 position;
    float full_distance; // within this it has its whole volume, and then falls as 1 / distance; 1
    float range;         // it fades to nothing over the last quarter of this; endless
    uint64_t reserved[4];
} kiln_voice_options;

// With every voice taken, the quietest of the lowest priority makes way, unless that is the new
// one. Then, or if `sound` is NULL or no sound, the result is no voice.
kiln_voice kiln_play_sound(kiln_mixer *mixer, const kiln_voice_options *options);

// Changes of level take 10 ms, and a stop at least 5 ms, so that nothing clicks.
void kiln_voice_stop(kiln_mixer *mixer, kiln_voice voice, float fade_seconds);
void kiln_voice_set_volume(kiln_mixer *mixer, kiln_voice voice, float volume);
void kiln_voice_set_pitch(kiln_mixer *mixer, kiln_voice voice, float pitch);
void kiln_voice_set_position(kiln_mixer *mixer, kiln_voice voice, kiln_vec3 position);

// With a device this follows real time, so a game that is to replay must not act on it.
bool kiln_voice_is_playing(kiln_mixer *mixer, kiln_voice voice);

// At first the listener is at the origin and faces -Z, with +Y up.
void kiln_set_listener(kiln_mixer *mixer, kiln_vec3 position, kiln_vec3 forward, kiln_vec3 up);

void kiln_group_set_volume(kiln_mixer *mixer, kiln_sound_group group, float volume);
void kiln_group_pause(kiln_mixer *mixer, kiln_sound_group group, bool paused);
void kiln_group_stop(kiln_mixer *mixer, kiln_sound_group group, float fade_seconds);

// Ends a sound's voices at once, or all voices for NULL, so that the asset can be closed.
void kiln_mixer_stop_sound(kiln_mixer *mixer, const kiln_asset *sound);

// Decodes the frames from `block` * KILN_BLOCK_FRAMES on, with their channels side by side, into
// room for a whole block. Returns how many frames there were.
uint32_t kiln_decode_sound(const kiln_asset *sound, uint32_t block, int16_t *samples);

KILN_END_DECLS

#endif
