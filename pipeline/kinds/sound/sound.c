// Cooks a WAV or Ogg Vorbis file: decodes it, downmixes it, and stores it as 16-bit PCM or ADPCM.
#include "pipeline/kinds/sound/sound.h"

#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/sound/report.h"

#include <kiln/sound.h>

#include <math.h>
#include <string.h>

enum { MAX_DEFAULT_PCM_SECONDS = 4 };

void check_sound_limits(job *work, source_location where, uint32_t channels, uint32_t rate,
                        uint64_t frames) {
    if (channels < 1 || channels > MAX_CHANNELS)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where, "it has %u channels; Kiln reads 1 to %d",
                 channels, MAX_CHANNELS);
    if (rate < KILN_MIN_SAMPLE_RATE || rate > KILN_MAX_SAMPLE_RATE)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where, "its sample rate is %u; Kiln reads %d to %d",
                 rate, KILN_MIN_SAMPLE_RATE, KILN_MAX_SAMPLE_RATE);
    if (frames == 0) job_fail(work, DIAG_INVALID_DATA, where, "it has no samples");
    if (frames > KILN_MAX_SOUND_FRAMES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where, "it is longer than the limit of %d frames",
                 KILN_MAX_SOUND_FRAMES);
}

// Returns a speaker's gain in the left and right channels of a stereo downmix, as in ITU-R BS.775.
static kiln_vec2 downmix_gains(speaker position) {
    const float half_power = 0.70710678f;
    switch (position) {
    case FRONT_LEFT:
    case INNER_LEFT: return (kiln_vec2){1, 0};
    case FRONT_RIGHT:
    case INNER_RIGHT: return (kiln_vec2){0, 1};
    case BACK_LEFT:
    case SIDE_LEFT: return (kiln_vec2){half_power, 0};
    case BACK_RIGHT:
    case SIDE_RIGHT: return (kiln_vec2){0, half_power};
    case LOW_FREQUENCY: return (kiln_vec2){0, 0};
    default: return (kiln_vec2){half_power, half_power};
    }
}

// Downmixes in place to one or two channels.
static void downmix(decoded_sound *source, uint32_t channels) {
    for (size_t frame = 0; frame < source->frame_count; frame++) {
        kiln_vec2 sum = {0, 0};
        for (uint32_t i = 0; i < source->channel_count; i++) {
            kiln_vec2 gains = downmix_gains(source->channel_count == 2 ? i : source->speakers[i]);
            sum.x += gains.x * source->samples[frame * source->channel_count + i];
            sum.y += gains.y * source->samples[frame * source->channel_count + i];
        }
        source->samples[frame * channels] = channels == 1 ? (sum.x + sum.y) / 2 : sum.x;
        if (channels == 2) source->samples[frame * 2 + 1] = sum.y;
    }
    source->channel_count = channels;
}

// Converts to 16-bit samples, scaled down if they would clip, and raises `peak` to the largest
// magnitude.
static int16_t *to_16_bits(job *work, const char *path, const decoded_sound *source, float *peak) {
    size_t count = (size_t)source->frame_count * source->channel_count;
    for (size_t i = 0; i < count; i++) *peak = fmaxf(*peak, fabsf(source->samples[i]));
    // Lossy codecs normally overshoot a little, which needs no warning.
    if (*peak > 1.25f)
        job_warn(work, DIAG_SOUND_TOO_LOUD, in_file(path),
                 "it peaks at %.2f of full scale, so it is turned down to fit", *peak);
    float scale = 32768 / fmaxf(*peak, 1);
    int16_t *samples = ALLOC(work->memory, int16_t, count);
    for (size_t i = 0; i < count; i++)
        samples[i] = (int16_t)fminf(roundf(source->samples[i] * scale), INT16_MAX);
    return samples;
}

// Decodes `encoded` with the runtime's decoder, and returns the RMS error relative to the RMS
// signal.
static float measure_noise(const kiln_sound *sound, bytes encoded, const int16_t *samples) {
    const kiln_asset asset = {.sound = {sound, 1}, .sample_data = {encoded.data, encoded.size}};
    double signal = 0, noise = 0;
    int16_t decoded[2 * KILN_BLOCK_FRAMES];
    for (uint32_t block = 0, frames; (frames = kiln_decode_sound(&asset, block, decoded)); block++)
        for (uint32_t i = 0; i < frames * sound->channel_count; i++, samples++) {
            signal += (double)*samples * *samples;
            noise += (double)(decoded[i] - *samples) * (decoded[i] - *samples);
        }
    return signal > 0 ? (float)sqrt(noise / signal) : 0;
}

static decoded_sound read_sound(job *work, const char *path) {
    bytes file = file_read(work, work->memory, path);
    if (file.size >= 4 && memcmp(file.data, "OggS", 4) == 0) return read_vorbis(work, path, file);
    if (file.size < 12 || memcmp(file.data, "RIFF", 4) != 0 ||
        memcmp(file.data + 8, "WAVE", 4) != 0)
        job_fail(work, DIAG_UNKNOWN_FORMAT, at_byte(path, 0),
                 "this is neither a RIFF WAVE nor an Ogg Vorbis file");
    return read_wav(work, path, file);
}

typedef struct sound_options {
    uint32_t encoding; // 0 to choose by length, or a kiln_sound_encoding plus 1
    bool mono;
} sound_options;

// clang-format off
static const option_group SOUND_OPTIONS = {
    .size = sizeof(sound_options),
    .options = (const option[]){
        {"sound-encoding", OPTION_CHOICE, offsetof(sound_options, encoding), "auto|pcm16|adpcm",
         "how samples are stored (adpcm beyond 4 seconds)", .heading = "Sounds"},
        {"mono", OPTION_FLAG, offsetof(sound_options, mono), .help = "downmix to one channel"},
        {0}}};
// clang-format on

static blob cook_sound(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const sound_options *options =
        settings_resolve(work->memory, request->settings, &SOUND_OPTIONS);
    decoded_sound source = read_sound(work, path);
    uint32_t channels = options->mono ? 1 : 2;
    if (source.channel_count > channels) downmix(&source, channels);
    // Some editors write the end of a loop as one past its last frame.
    if (!source.loop_end || source.loop_end == source.frame_count + 1ull)
        source.loop_end = source.frame_count;
    if (source.loop_start >= source.loop_end || source.loop_end > source.frame_count) {
        job_warn(work, DIAG_INVALID_SOUND_LOOP, in_file(path),
                 "its loop lies outside its %u frames, so all of it loops", source.frame_count);
        source.loop_start = 0, source.loop_end = source.frame_count;
    }
    bool is_long = source.frame_count > MAX_DEFAULT_PCM_SECONDS * source.sample_rate;
    kiln_sound sound = {.encoding = options->encoding ? options->encoding - 1
                                    : is_long         ? KILN_SOUND_ADPCM
                                                      : KILN_SOUND_PCM16,
                        .channel_count = source.channel_count,
                        .sample_rate = source.sample_rate,
                        .frame_count = source.frame_count,
                        .loop_start = (uint32_t)source.loop_start,
                        .loop_end = (uint32_t)source.loop_end};
    const int16_t *samples = to_16_bits(work, path, &source, &sound.peak);
    bytes data = sound.encoding == KILN_SOUND_ADPCM
                     ? encode_adpcm(work, &sound, samples)
                     : (bytes){(const uint8_t *)samples, kiln_sound_size(&sound)};
    sound.noise = measure_noise(&sound, data, samples);

    blob out = blob_begin(work, KILN_KIND_SOUND);
    BLOB_ADD(&out, sound, &sound, 1);
    BLOB_ADD_BYTES(&out, sample_data, data.data, data.size, 1);
    return out;
}

static void export_wav(job *work, const kiln_asset *asset, setting_list settings,
                       const char *path) {
    (void)settings;
    bytes file = sound_export(work, asset);
    file_write(work, path, &file, 1);
}

const asset_kind SOUND_KIND = {
    .name = "sound",
    .description = "a sound",
    .blob_kinds = {KILN_KIND_SOUND},
    .suffixes = ".wav|.ogg",
    .option_groups = {&SOUND_OPTIONS},
    .cook = cook_sound,
    .report = report_sound,
    .export_formats = {{"wav", "a sound", .write = export_wav}},
};
