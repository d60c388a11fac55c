// Resamples the voices, applies their gains, sums them and limits the result.
#include "runtime/core/sound/mixer.h"

#include <string.h>

enum { WINDOW_FRAMES = 1024, TAPS = 4 };

static kiln_vec2 positional_gain(const kiln_mixer *mixer, const kiln_voice_options *play) {
    kiln_vec3 offset = kiln_subtract(play->position, mixer->listener);
    float distance = kiln_length(offset);
    if (!isfinite(distance)) return (kiln_vec2){0, 0};
    float beyond = kiln_max(distance, play->full_distance), level = play->full_distance / beyond;
    if (play->range > 0) level *= kiln_clamp(4 * (1 - distance / play->range), 0, 1);
    // A nearby sound is panned towards the centre, so that it does not jump as it passes the
    // listener. The far ear keeps a twentieth of the power, because silence in one ear is tiring.
    float side = 0.9f * kiln_dot(offset, mixer->listener_right) / beyond;
    return (kiln_vec2){level * sqrtf((1 - side) / 2), level * sqrtf((1 + side) / 2)};
}

kiln_vec2 kiln_voice_gain(const kiln_mixer *mixer, const kiln_voice_options *play) {
    float volume = play->volume * mixer->groups[KILN_GROUP_MASTER].volume;
    if (play->group != KILN_GROUP_MASTER) volume *= mixer->groups[play->group].volume;
    kiln_vec2 gain = play->positioned
                         ? positional_gain(mixer, play)
                         : (kiln_vec2){kiln_min(1 - play->pan, 1), kiln_min(1 + play->pan, 1)};
    return (kiln_vec2){gain.x * volume, gain.y * volume};
}

// Reads source frames, wrapping at the loop's end, and giving silence outside the sound.
static void read_frames(voice_slot *voice, int64_t frame, uint32_t count, kiln_vec2 *frames) {
    const kiln_sound *sound = voice->play.sound->sound.items;
    uint32_t channels = sound->channel_count;
    for (uint32_t i = 0; i < count; i++, frame++) {
        if (voice->play.loop && frame >= sound->loop_end)
            frame = sound->loop_start +
                    (frame - sound->loop_start) % (sound->loop_end - sound->loop_start);
        frames[i] = (kiln_vec2){0, 0};
        if (frame < 0 || frame >= sound->frame_count) continue;
        uint32_t block = (uint32_t)frame / KILN_BLOCK_FRAMES;
        if (block != voice->block)
            kiln_decode_sound(voice->play.sound, voice->block = block, voice->decoded);
        const int16_t *at = voice->decoded + (size_t)frame % KILN_BLOCK_FRAMES * channels;
        float left = (float)at[0] / 32768, right = (float)at[channels - 1] / 32768;
        if (voice->play.positioned) left = right = (left + right) / 2;
        frames[i] = (kiln_vec2){left, right};
    }
}

// The Catmull-Rom curve from b to c.
static float interpolate(float a, float b, float c, float d, float t) {
    return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

static void advance_gain_ramps(voice_slot *voice, uint32_t frames) {
    voice->fade = kiln_clamp(voice->fade + voice->fade_rate * (float)frames, 0, 1);
    if (frames >= voice->ramp_frames) {
        voice->gain = voice->target;
        voice->ramp_frames = 0;
        return;
    }
    float part = (float)frames / (float)voice->ramp_frames;
    voice->gain.x += (voice->target.x - voice->gain.x) * part;
    voice->gain.y += (voice->target.y - voice->gain.y) * part;
    voice->ramp_frames -= frames;
}

// `frames` steps must stay within the window.
static void resample_and_add(voice_slot *voice, uint64_t step, float *samples, uint32_t frames) {
    kiln_vec2 window[WINDOW_FRAMES + TAPS];
    uint64_t at = (uint32_t)voice->position;
    read_frames(voice, (int64_t)(voice->position >> 32) - 1,
                (uint32_t)((at + step * (frames - 1)) >> 32) + TAPS, window);
    for (uint32_t i = 0; i < frames; i++, at += step, samples += 2) {
        const kiln_vec2 *p = window + (at >> 32);
        float t = (float)(uint32_t)at * 0x1p-32f;
        // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): read_frames filled in the last tap
        kiln_vec2 sample = {interpolate(p[0].x, p[1].x, p[2].x, p[3].x, t),
                            interpolate(p[0].y, p[1].y, p[2].y, p[3].y, t)};
        samples[0] += sample.x * voice->gain.x * voice->fade;
        samples[1] += sample.y * voice->gain.y * voice->fade;
        if (voice->ramp_frames || voice->fade_rate != 0) advance_gain_ramps(voice, 1);
    }
}

static void update_target_gain(const kiln_mixer *mixer, voice_slot *voice, bool paused) {
    kiln_vec2 target = paused ? (kiln_vec2){0, 0} : kiln_voice_gain(mixer, &voice->play);
    if (!voice->has_started)
        voice->gain = target;
    else if (target.x != voice->target.x || target.y != voice->target.y)
        voice->ramp_frames =
            (uint32_t)(GAIN_RAMP_SECONDS * (float)mixer->options.sample_rate + 0.5f);
    voice->target = target;
}

static void mix_voice(const kiln_mixer *mixer, voice_slot *voice, float *samples, uint32_t frames) {
    const kiln_sound *sound = voice->play.sound->sound.items;
    bool paused =
        mixer->groups[voice->play.group].paused || mixer->groups[KILN_GROUP_MASTER].paused;
    update_target_gain(mixer, voice, paused);
    if (paused && frames > voice->ramp_frames) frames = voice->ramp_frames;
    uint64_t step = (uint64_t)ceil((double)voice->play.pitch * sound->sample_rate /
                                   mixer->options.sample_rate * 0x1p32);
    uint64_t longest_run = ((uint64_t)(WINDOW_FRAMES - 1) << 32) / step;
    for (uint32_t done = 0, run; done < frames && voice->id; done += run) {
        run = frames - done < longest_run ? frames - done : (uint32_t)longest_run;
        if (samples && (voice->ramp_frames || voice->gain.x + voice->gain.y > 0))
            resample_and_add(voice, step, samples + 2 * (size_t)done, run);
        else
            advance_gain_ramps(voice, run);
        voice->has_started = true;
        voice->position += step * run;
        // It wraps a frame late, so that the tap behind it still reads the loop's end.
        uint64_t frame = voice->position >> 32, length = sound->loop_end - sound->loop_start;
        if (voice->play.loop && frame > sound->loop_end)
            voice->position -= (frame - sound->loop_start - 1) / length * length << 32;
        if ((!voice->play.loop && frame >= sound->frame_count) ||
            (voice->stopping && voice->fade == 0))
            voice->id = 0;
    }
    if (paused && voice->stopping && !voice->ramp_frames) voice->id = 0;
}

// A peak limiter with instant attack and a release of about 0.2 s, which distorts less than
// clipping.
static void apply_limiter(kiln_mixer *mixer, float *samples, uint32_t frames) {
    float release = 1 - 5 / (float)mixer->options.sample_rate;
    for (float *frame = samples; frame < samples + 2 * (size_t)frames; frame += 2) {
        float peak = kiln_max(kiln_max(fabsf(frame[0]), fabsf(frame[1])), 1);
        mixer->loudest = kiln_max(peak, mixer->loudest * release);
        frame[0] /= mixer->loudest;
        frame[1] /= mixer->loudest;
    }
}

void kiln_mix(kiln_mixer *mixer, float *samples, uint32_t frames) {
    if (samples) memset(samples, 0, 2 * sizeof *samples * frames);
    lock_mixer(mixer);
    for (voice_slot *voice = mixer->slots; voice < mixer->slots + mixer->slot_count; voice++)
        if (voice->id) mix_voice(mixer, voice, samples, frames);
    if (samples) apply_limiter(mixer, samples, frames);
    unlock_mixer(mixer);
}
