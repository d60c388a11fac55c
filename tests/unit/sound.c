// Compares the mixer's output with formulas.
#include "pipeline/kinds/sound/sound.h"
#include "tests/support/scratch.h"

#include <kiln/sound.h>

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

enum { RATE = 48000, RAMP = RATE / 100 };
#define TURN 6.283185307179586

// A mono sound of 0.5 cos(2 pi hertz t), so that 0 Hz is a steady level.
static const kiln_asset *make_tone(job *work, kiln_sound sound, double hertz) {
    sound.channel_count = 1;
    if (!sound.loop_end) sound.loop_end = sound.frame_count;
    int16_t *samples = ALLOC(work->memory, int16_t, sound.frame_count);
    for (uint32_t i = 0; i < sound.frame_count; i++)
        samples[i] = (int16_t)lround(16384 * cos(TURN * hertz * i / sound.sample_rate));
    kiln_asset plain = {.sound = {&sound, 1}, .sample_data = {.items = (uint8_t *)samples}};
    const char *options =
        sound.encoding == KILN_SOUND_PCM16 ? "sound-encoding=pcm16" : "sound-encoding=adpcm";
    sound.encoding = KILN_SOUND_PCM16;
    bytes file = sound_export(work, &plain);
    return cook_file(work, scratch_file(work, "tone.wav", file.data, file.size), options);
}

static const kiln_asset *make_constant_sound(job *work) {
    return make_tone(work, (kiln_sound){.sample_rate = RATE, .frame_count = RATE}, 0);
}

// Mixes this many frames, in pieces of uneven size as an audio device might request them.
static const kiln_vec2 *mix_frames(job *work, kiln_mixer *mixer, uint32_t frames) {
    kiln_vec2 *heard = ALLOC(work->memory, kiln_vec2, frames);
    for (uint32_t at = 0, run = 1; at < frames; at += run, run = run * 7 % 1499)
        kiln_mix(mixer, &heard[at].x, run < frames - at ? run : frames - at);
    return heard;
}

TEST(a_loop_at_another_rate_and_pitch_is_one_unbroken_tone) {
    for (uint32_t encoding = 0; encoding < KILN_SOUND_ENCODING_COUNT; encoding++) {
        const kiln_sound shape = {encoding, .sample_rate = 22050, .frame_count = 1234,
                                  .loop_start = 130, .loop_end = 930};
        kiln_mixer *mixer = kiln_mixer_create(NULL, NULL);
        kiln_play_sound(mixer, &(kiln_voice_options){.sound = make_tone(work, shape, 220.5),
                                                     .pitch = 1.5f,
                                                     .volume = 0.8f,
                                                     .loop = true});
        const kiln_vec2 *heard = mix_frames(work, mixer, RATE);
        for (int i = 2; i < RATE; i++) {
            assert_near(heard[i].x, 0.4 * cos(TURN * 220.5 * 1.5 * i / RATE),
                        encoding ? 1e-3 : 1e-4);
            assert_true(heard[i].x == heard[i].y);
        }
        kiln_mixer_destroy(mixer);
    }
}

TEST(gain_follows_distance_and_pan) {
    static const struct {
        kiln_vec3 at;
        double level, side;
    } cases[] = {{{11, 0, 0}, 1, 0},    {{18, 0, 0}, 0.25, 0},    {{10, 0, 4}, 0.5, 1},
                 {{10, 0, -1}, 1, -.5}, {{45, 0, 0}, 1 / 35., 0}, {{60, 0, 0}, 0, 0},
                 {{NAN, 0, 0}, 0, 0}};
    const kiln_asset *sound = make_constant_sound(work);
    kiln_mixer *mixer = kiln_mixer_create(NULL, NULL);
    kiln_set_listener(mixer, kiln_v3(10, 0, 0), kiln_v3(1, 0, 0), kiln_v3(0, 1, 0));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kiln_play_sound(mixer,
                        &(kiln_voice_options){sound, .positioned = true, .position = cases[i].at,
                                              .full_distance = 2, .range = 40});
        kiln_vec2 heard = *mix_frames(work, mixer, 1);
        assert_near(heard.x, 0.5 * cases[i].level * sqrt((1 - 0.9 * cases[i].side) / 2), 1e-6);
        assert_near(heard.y, 0.5 * cases[i].level * sqrt((1 + 0.9 * cases[i].side) / 2), 1e-6);
        kiln_mixer_stop_sound(mixer, sound);
    }
    kiln_mixer_destroy(mixer);
}

// Checks that the output moves linearly between two levels over `frames` frames, and then stays
// there.
static void expect_ramp(job *work, kiln_mixer *mixer, double from, double to, double frames) {
    const kiln_vec2 *heard = mix_frames(work, mixer, 2000);
    for (int i = 0; i < 2000; i++)
        assert_near(heard[i].x, from + (to - from) * fmin(i / frames, 1), 1e-4);
}

TEST(every_gain_change_is_ramped) {
    kiln_mixer *mixer = kiln_mixer_create(NULL, NULL);
    kiln_voice voice =
        kiln_play_sound(mixer, &(kiln_voice_options){make_constant_sound(work),
                                                     .group = KILN_GROUP_MUSIC, .fade_in = 0.02f});
    expect_ramp(work, mixer, 0, 0.5, 2 * RAMP);
    kiln_voice_set_volume(mixer, voice, 0.5f);
    expect_ramp(work, mixer, 0.5, 0.25, RAMP);
    kiln_group_set_volume(mixer, KILN_GROUP_EFFECTS, 0);
    kiln_group_set_volume(mixer, KILN_GROUP_MUSIC, 0.8f);
    kiln_group_set_volume(mixer, KILN_GROUP_MASTER, 0.5f);
    expect_ramp(work, mixer, 0.25, 0.1, RAMP);
    kiln_group_pause(mixer, KILN_GROUP_MUSIC, true);
    expect_ramp(work, mixer, 0.1, 0, RAMP);
    kiln_mix(mixer, NULL, 10 * RATE);
    kiln_group_pause(mixer, KILN_GROUP_MUSIC, false);
    expect_ramp(work, mixer, 0, 0.1, RAMP);
    kiln_voice_stop(mixer, voice, 0);
    expect_ramp(work, mixer, 0.1, 0, RAMP / 2.0);
    assert_false(kiln_voice_is_playing(mixer, voice));
    kiln_mixer_destroy(mixer);
}

TEST(stopping_a_group_fades_only_its_voices) {
    kiln_mixer *mixer = kiln_mixer_create(NULL, NULL);
    kiln_voice_options half = {make_constant_sound(work), .volume = 0.5f,
                               .group = KILN_GROUP_EFFECTS};
    kiln_voice effect = kiln_play_sound(mixer, &half);
    half.group = KILN_GROUP_MUSIC;
    kiln_voice music = kiln_play_sound(mixer, &half);
    kiln_mix(mixer, NULL, 2000);
    kiln_group_stop(mixer, KILN_GROUP_MUSIC, 0.02f);
    expect_ramp(work, mixer, 0.5, 0.25, 2 * RAMP);
    assert_true(kiln_voice_is_playing(mixer, effect) && !kiln_voice_is_playing(mixer, music));
    kiln_mixer_destroy(mixer);
}

TEST(a_voice_ends_on_time_heard_or_not_and_its_handle_goes_stale) {
    const kiln_asset *sound = make_constant_sound(work);
    kiln_mixer *mixer = kiln_mixer_create(NULL, NULL);
    kiln_voice earlier = {0};
    for (int heard = 0; heard < 2; heard++) {
        kiln_voice voice =
            kiln_play_sound(mixer, &(kiln_voice_options){sound, .pitch = 2, .start = 0.5f});
        kiln_voice_stop(mixer, earlier, 0);
        kiln_mix(mixer, heard ? ALLOC(work->memory, float, RATE) : NULL, RATE / 4 - 1);
        assert_true(kiln_voice_is_playing(mixer, voice));
        kiln_mix(mixer, NULL, 1);
        assert_false(kiln_voice_is_playing(mixer, voice));
        earlier = voice;
    }
    kiln_mixer_destroy(mixer);
}

TEST(the_quietest_low_priority_voice_is_stolen_without_allocating) {
    size_t allocations = 0;
    const kiln_asset *sound = make_constant_sound(work);
    kiln_mixer *mixer = kiln_mixer_create(
        &(kiln_mixer_options){.voices = 3, .allocator = counting_allocator(&allocations)}, NULL);
    kiln_voice kept = kiln_play_sound(mixer, &(kiln_voice_options){sound, 0.1f, .priority = 1});
    kiln_voice loud = kiln_play_sound(mixer, &(kiln_voice_options){sound, .volume = 0.4f});
    kiln_voice quiet = kiln_play_sound(mixer, &(kiln_voice_options){sound, .volume = 0.2f});
    mix_frames(work, mixer, 10);
    assert_int_equal(kiln_play_sound(mixer, &(kiln_voice_options){sound, .volume = 0.15f}).id, 0);
    kiln_play_sound(mixer, &(kiln_voice_options){sound, .volume = 0.3f});
    expect_ramp(work, mixer, 0.5, 0.4, RAMP / 2.0);
    assert_true(kiln_voice_is_playing(mixer, kept) && kiln_voice_is_playing(mixer, loud));
    assert_false(kiln_voice_is_playing(mixer, quiet));
    assert_int_equal(allocations, 1);
    kiln_mixer_destroy(mixer);
}

typedef struct device {
    kiln_mixer *mixer;
    pthread_mutex_t mutex;
    atomic_int pulls;
    float peak;
} device;

enum { PULLS = 300 };

static void lock(void *mutex) { pthread_mutex_lock(mutex); }
static void unlock(void *mutex) { pthread_mutex_unlock(mutex); }

static void *run_device(void *context) {
    device *output = context;
    for (float samples[256]; output->pulls < PULLS; output->pulls++) {
        kiln_mix(output->mixer, samples, COUNT_OF(samples) / 2);
        for (size_t i = 0; i < COUNT_OF(samples); i++)
            output->peak = fmaxf(fabsf(samples[i]), output->peak);
    }
    return NULL;
}

TEST(a_crowd_of_voices_on_another_thread_stays_within_full_scale) {
    device output = {.mutex = PTHREAD_MUTEX_INITIALIZER};
    output.mixer = kiln_mixer_create(
        &(kiln_mixer_options){
            .voices = 8, .lock = lock, .unlock = unlock, .lock_context = &output.mutex},
        NULL);
    const kiln_voice_options loud = {make_constant_sound(work), .volume = 5, .loop = true};
    kiln_play_sound(output.mixer, &loud);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, run_device, &output), 0);
    for (int i = 0; output.pulls < PULLS && i < 100000; i++)
        kiln_voice_set_pitch(output.mixer, kiln_play_sound(output.mixer, &loud), (float)(i % 20));
    pthread_join(thread, NULL);
    assert_near(output.peak, 1, 1e-6);
    kiln_mixer_destroy(output.mixer);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_at_another_rate_and_pitch_is_one_unbroken_tone),
        cmocka_unit_test(gain_follows_distance_and_pan),
        cmocka_unit_test(every_gain_change_is_ramped),
        cmocka_unit_test(stopping_a_group_fades_only_its_voices),
        cmocka_unit_test(a_voice_ends_on_time_heard_or_not_and_its_handle_goes_stale),
        cmocka_unit_test(the_quietest_low_priority_voice_is_stolen_without_allocating),
        cmocka_unit_test(a_crowd_of_voices_on_another_thread_stays_within_full_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
