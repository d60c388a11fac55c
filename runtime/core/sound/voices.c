// Starting, changing and ending voices.
#include "runtime/core/sound/mixer.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"

// An id is the count of plays so far, above the slot's index.
enum { MAX_VOICES = 1024, SLOT_BITS = 11 };

kiln_mixer *kiln_mixer_create(const kiln_mixer_options *options, kiln_error *error) {
    kiln_mixer_options resolved = options ? *options : (kiln_mixer_options){0};
    if (!resolved.sample_rate) resolved.sample_rate = 48000;
    if (!resolved.voices) resolved.voices = 48;
    if (resolved.sample_rate < 8000 || resolved.sample_rate > KILN_MAX_SAMPLE_RATE ||
        resolved.voices > MAX_VOICES) {
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "a mixer has a rate from 8000 to %d and at most %d voices", KILN_MAX_SAMPLE_RATE,
                  MAX_VOICES);
        return NULL;
    }
    uint32_t slots = 2 * resolved.voices;
    kiln_mixer *mixer =
        kiln_allocate(&resolved.allocator, sizeof *mixer + slots * sizeof(voice_slot), error);
    if (!mixer) return NULL;
    *mixer = (kiln_mixer){
        .options = resolved, .listener_right = {1, 0, 0}, .loudest = 1, .slot_count = slots};
    for (int i = 0; i < KILN_GROUP_COUNT; i++) mixer->groups[i].volume = 1;
    return mixer;
}

void kiln_mixer_destroy(kiln_mixer *mixer) {
    if (mixer) kiln_release(mixer->options.allocator, mixer);
}

// NaN becomes `lowest`, so that one bad number cannot poison the whole mix.
static float clamp_or_min(float value, float lowest, float highest) {
    return value > lowest ? kiln_min(value, highest) : lowest;
}

static float clamp_volume(float volume) { return clamp_or_min(volume, 0, 1000); }
static float clamp_pitch(float pitch) { return clamp_or_min(pitch, 1.0f / 16, 16); }

static float fade_rate(const kiln_mixer *mixer, float seconds) {
    return 1 /
           (clamp_or_min(seconds, SHORTEST_FADE_SECONDS, 60) * (float)mixer->options.sample_rate);
}

static void stop_voice(const kiln_mixer *mixer, voice_slot *voice, float seconds) {
    bool is_silent = !voice->has_started || voice->fade == 0 ||
                     (voice->gain.x + voice->gain.y == 0 && !voice->ramp_frames);
    if (is_silent) voice->id = 0;
    voice->fade_rate = kiln_min(voice->fade_rate, -fade_rate(mixer, seconds));
    voice->stopping = true;
}

static float loudness(const kiln_mixer *mixer, const kiln_voice_options *play) {
    kiln_vec2 gain = kiln_voice_gain(mixer, play);
    return hypotf(gain.x, gain.y);
}

// Orders voices for stealing: by priority, then by loudness, and then oldest first.
static bool is_less_important(const kiln_mixer *mixer, const voice_slot *a, const voice_slot *b) {
    if (a->play.priority != b->play.priority) return a->play.priority < b->play.priority;
    float gap = loudness(mixer, &a->play) - loudness(mixer, &b->play);
    return fabsf(gap) > 1e-6f ? gap < 0 : a->id < b->id;
}

// Returns a slot for a new voice, stealing a less important voice if need be, or NULL.
static voice_slot *allocate_slot(kiln_mixer *mixer, const voice_slot *fresh) {
    voice_slot *lowest = NULL, *spare = NULL, *end = mixer->slots + mixer->slot_count;
    uint32_t playing = 0;
    for (voice_slot *slot = mixer->slots; slot < end; slot++) {
        if (slot->id && !slot->stopping)
            playing++;
        else if (!spare || (spare->id && (!slot->id || slot->fade < spare->fade)))
            spare = slot;
    }
    if (playing < mixer->options.voices) return spare;
    for (voice_slot *slot = mixer->slots; slot < end; slot++)
        if (slot->id && !slot->stopping && is_less_important(mixer, slot, lowest ? lowest : fresh))
            lowest = slot;
    if (!lowest) return NULL;
    stop_voice(mixer, lowest, 0);
    return spare;
}

static voice_slot new_voice(const kiln_mixer *mixer, kiln_voice_options play) {
    const kiln_sound *sound = play.sound->sound.items;
    play.volume = play.volume == 0 ? 1 : clamp_volume(play.volume);
    play.pitch = play.pitch == 0 ? 1 : clamp_pitch(play.pitch);
    play.pan = clamp_or_min(play.pan, -1, 1);
    play.full_distance = play.full_distance > 0 ? kiln_min(play.full_distance, 1e9f) : 1;
    if (play.group >= KILN_GROUP_COUNT) play.group = KILN_GROUP_EFFECTS;
    double first = fmin(round((double)clamp_or_min(play.start, 0, 1e6f) * sound->sample_rate),
                        play.loop ? INT32_MAX : sound->frame_count);
    // A sound that starts in the middle fades in, to avoid a click.
    bool fades = play.fade_in > 0 || first > 0;
    return (voice_slot){.id = UINT64_MAX,
                        .play = play,
                        .position = (uint64_t)first << 32,
                        .fade = fades ? 0 : 1,
                        .fade_rate = fades ? fade_rate(mixer, play.fade_in) : 0,
                        .block = KILN_NONE};
}

kiln_voice kiln_play_sound(kiln_mixer *mixer, const kiln_voice_options *options) {
    kiln_voice voice = {0};
    if (!options->sound || !options->sound->sound.count) return voice;
    voice_slot fresh = new_voice(mixer, *options);
    lock_mixer(mixer);
    voice_slot *slot = allocate_slot(mixer, &fresh);
    if (slot) {
        *slot = fresh;
        voice.id = slot->id = ++mixer->plays << SLOT_BITS | (uint64_t)(slot - mixer->slots);
    }
    unlock_mixer(mixer);
    return voice;
}

// Takes the lock, whether or not the voice is still there.
static voice_slot *lock_voice(kiln_mixer *mixer, kiln_voice voice) {
    lock_mixer(mixer);
    uint64_t index = voice.id & ((1u << SLOT_BITS) - 1);
    bool found = voice.id && index < mixer->slot_count && mixer->slots[index].id == voice.id;
    return found ? &mixer->slots[index] : NULL;
}

void kiln_voice_stop(kiln_mixer *mixer, kiln_voice voice, float fade_seconds) {
    voice_slot *slot = lock_voice(mixer, voice);
    if (slot) stop_voice(mixer, slot, fade_seconds);
    unlock_mixer(mixer);
}

void kiln_voice_set_volume(kiln_mixer *mixer, kiln_voice voice, float volume) {
    voice_slot *slot = lock_voice(mixer, voice);
    if (slot) slot->play.volume = clamp_volume(volume);
    unlock_mixer(mixer);
}

void kiln_voice_set_pitch(kiln_mixer *mixer, kiln_voice voice, float pitch) {
    voice_slot *slot = lock_voice(mixer, voice);
    if (slot) slot->play.pitch = clamp_pitch(pitch);
    unlock_mixer(mixer);
}

void kiln_voice_set_position(kiln_mixer *mixer, kiln_voice voice, kiln_vec3 position) {
    voice_slot *slot = lock_voice(mixer, voice);
    if (slot) slot->play.position = position;
    unlock_mixer(mixer);
}

bool kiln_voice_is_playing(kiln_mixer *mixer, kiln_voice voice) {
    bool found = lock_voice(mixer, voice);
    unlock_mixer(mixer);
    return found;
}

void kiln_set_listener(kiln_mixer *mixer, kiln_vec3 position, kiln_vec3 forward, kiln_vec3 up) {
    kiln_vec3 right = kiln_normalize(kiln_cross(forward, up));
    lock_mixer(mixer);
    mixer->listener = position;
    if (kiln_is_finite(right) && kiln_length(right) > 0) mixer->listener_right = right;
    unlock_mixer(mixer);
}

void kiln_group_set_volume(kiln_mixer *mixer, kiln_sound_group group, float volume) {
    lock_mixer(mixer);
    if ((uint32_t)group < KILN_GROUP_COUNT) mixer->groups[group].volume = clamp_volume(volume);
    unlock_mixer(mixer);
}

void kiln_group_pause(kiln_mixer *mixer, kiln_sound_group group, bool paused) {
    lock_mixer(mixer);
    if ((uint32_t)group < KILN_GROUP_COUNT) mixer->groups[group].paused = paused;
    unlock_mixer(mixer);
}

void kiln_group_stop(kiln_mixer *mixer, kiln_sound_group group, float fade_seconds) {
    lock_mixer(mixer);
    for (voice_slot *slot = mixer->slots; slot < mixer->slots + mixer->slot_count; slot++)
        if (slot->id && (group == KILN_GROUP_MASTER || slot->play.group == group))
            stop_voice(mixer, slot, fade_seconds);
    unlock_mixer(mixer);
}

void kiln_mixer_stop_sound(kiln_mixer *mixer, const kiln_asset *sound) {
    lock_mixer(mixer);
    for (voice_slot *slot = mixer->slots; slot < mixer->slots + mixer->slot_count; slot++)
        if (!sound || slot->play.sound == sound) slot->id = 0;
    unlock_mixer(mixer);
}
