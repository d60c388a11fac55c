// A software mixer for cooked sounds. It is part of libkiln and needs no audio device: kiln_mix
// writes samples to a buffer. kiln_window_mixer returns a mixer that is connected to a device.
//
//     kiln_play_sound(mixer, &(kiln_voice_options){.sound = shot, .volume = 0.5f});
#ifndef KILN_SOUND_H
#define KILN_SOUND_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_mixer kiln_mixer;

// A handle to a playing sound. A zeroed handle is invalid. Once a voice has ended, functions ignore
// its handle, which is never reused.
typedef struct kiln_voice {
    uint64_t id;
} kiln_voice;

// Mixer groups (buses). Those from KILN_GROUP_USER up to KILN_GROUP_COUNT are for a game's own use.
typedef enum kiln_sound_group {
    KILN_GROUP_EFFECTS,
    KILN_GROUP_MUSIC,
    KILN_GROUP_INTERFACE,
    KILN_GROUP_MASTER, // controls all the other groups
    KILN_GROUP_USER,
    KILN_GROUP_COUNT = 16
} kiln_sound_group;

// Options for kiln_mixer_create. Zero selects each field's default.
typedef struct kiln_mixer_options {
    uint32_t sample_rate; // default 48000
    uint32_t voices;      // the maximum number that play at once, up to 1024; default 48
    kiln_allocator allocator;
    // Set these if kiln_mix runs on another thread. The mixer's functions then take this lock.
    void (*lock)(void *context), (*unlock)(void *context);
    void *lock_context;
    uint64_t reserved[4];
} kiln_mixer_options;

// Creates a mixer, which allocates nothing afterwards. `options` may be NULL. Returns NULL and an
// error if an option is out of range or memory runs out.
kiln_mixer *kiln_mixer_create(const kiln_mixer_options *options, kiln_error *error);

// Destroys a mixer. It does nothing for NULL.
void kiln_mixer_destroy(kiln_mixer *mixer);

// Mixes `frames` frames of interleaved stereo, from -1 to 1, into `samples`. If `samples` is NULL,
// the voices advance without producing output.
void kiln_mix(kiln_mixer *mixer, float *samples, uint32_t frames);

// Options for kiln_play_sound. `sound` is required, and zero selects every other field's default.
typedef struct kiln_voice_options {
    const kiln_asset *sound; // must stay open until the voice ends, or kiln_mixer_stop_sound
    float volume;            // default 1
    float pitch;             // the playback rate, from 1/16 to 16; default 1
    float pan;               // from -1 (left) to 1 (right), unless `positioned` is set
    float start;             // seconds into the sound
    float fade_in;           // seconds
    uint32_t group;          // kiln_sound_group
    int32_t priority;        // a voice never steals one with a higher priority
    bool loop;
    bool positioned;
    kiln_vec3 position;
    float full_distance; // full volume within this distance, then 1 / distance; default 1
    float range;         // it fades out over the last quarter of this distance; default unlimited
    uint64_t reserved[4];
} kiln_voice_options;

// Starts a voice and returns its handle. If all voices are in use, it steals the quietest one with
// the lowest priority. It returns a zeroed handle if that would be the new voice, or if `sound` is
// NULL or not a sound asset.
kiln_voice kiln_play_sound(kiln_mixer *mixer, const kiln_voice_options *options);

// Fades a voice out and ends it. The fade lasts at least 5 ms, to avoid a click.
void kiln_voice_stop(kiln_mixer *mixer, kiln_voice voice, float fade_seconds);

// Sets a voice's volume. The change is ramped over 10 ms, to avoid a click.
void kiln_voice_set_volume(kiln_mixer *mixer, kiln_voice voice, float volume);

// Sets a voice's playback rate, clamped to between 1/16 and 16.
void kiln_voice_set_pitch(kiln_mixer *mixer, kiln_voice voice, float pitch);

// Moves a voice that was started with `positioned` set.
void kiln_voice_set_position(kiln_mixer *mixer, kiln_voice voice, kiln_vec3 position);

// Returns whether a voice is still playing. With an audio device this depends on real time, so game
// logic that must replay deterministically must not use it.
bool kiln_voice_is_playing(kiln_mixer *mixer, kiln_voice voice);

// Sets the listener's position and orientation for 3D audio. The listener starts at the origin,
// facing -Z with +Y up.
void kiln_set_listener(kiln_mixer *mixer, kiln_vec3 position, kiln_vec3 forward, kiln_vec3 up);

// Sets a group's volume, which multiplies the volume of each of its voices.
void kiln_group_set_volume(kiln_mixer *mixer, kiln_sound_group group, float volume);

// Pauses or resumes all the voices in a group.
void kiln_group_pause(kiln_mixer *mixer, kiln_sound_group group, bool paused);

// Stops all the voices in a group, as kiln_voice_stop does.
void kiln_group_stop(kiln_mixer *mixer, kiln_sound_group group, float fade_seconds);

// Immediately ends every voice that plays `sound`, or all voices if it is NULL. Call this before
// closing a sound asset.
void kiln_mixer_stop_sound(kiln_mixer *mixer, const kiln_asset *sound);

// Decodes one block of a sound to interleaved 16-bit samples, starting at frame `block` *
// KILN_BLOCK_FRAMES. `samples` must hold KILN_BLOCK_FRAMES samples for each channel. Returns the
// number of frames decoded, which is 0 past the end.
uint32_t kiln_decode_sound(const kiln_asset *sound, uint32_t block, int16_t *samples);

KILN_END_DECLS

#endif
