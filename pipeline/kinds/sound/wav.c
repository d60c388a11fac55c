// Decodes RIFF WAVE files of integer or floating-point samples.
#include "pipeline/kinds/sound/sound.h"

#include "pipeline/base/little_endian.h"

#include <math.h>

enum { TAG_PCM = 1, TAG_FLOAT = 3, TAG_EXTENSIBLE = 0xfffe };

typedef struct wav_chunks {
    bytes format, data, sampler;
} wav_chunks;

static wav_chunks find_chunks(job *work, const char *path, bytes file) {
    wav_chunks chunks = {0};
    for (size_t at = 12; at + 8 <= file.size;) {
        const uint8_t *name = file.data + at;
        bytes chunk = {name + 8, read_u32(name + 4)};
        size_t remaining = file.size - at - 8;
        bool is_data = memcmp(name, "data", 4) == 0;
        // Streaming writers cannot seek back to fill in the size, and leave it huge or zero.
        if (is_data && (chunk.size >= 0x7ffff000 || chunk.size == 0)) chunk.size = remaining;
        if (chunk.size > remaining) {
            if (chunks.data.data && chunks.format.data) break; // ignore trailing garbage
            job_fail(work, DIAG_TRUNCATED_FILE, at_byte(path, at),
                     "the file is cut short: this chunk has %zu of its %zu bytes", remaining,
                     chunk.size);
        }
        if (is_data && !chunks.data.data) chunks.data = chunk;
        if (memcmp(name, "fmt ", 4) == 0) chunks.format = chunk;
        if (memcmp(name, "smpl", 4) == 0) chunks.sampler = chunk;
        at += 8 + chunk.size + chunk.size % 2;
    }
    if (chunks.format.size < 16 || !chunks.data.data)
        job_fail(work, DIAG_TRUNCATED_FILE, at_byte(path, file.size),
                 "the file ends without a whole \"%s\" chunk",
                 chunks.format.size < 16 ? "fmt " : "data");
    return chunks;
}

// Converts one sample of `size` bytes to a float in which 1 is full scale.
static float read_sample(const uint8_t *at, uint32_t tag, uint32_t size) {
    if (tag == TAG_FLOAT) return size == 4 ? read_f32(at) : (float)read_f64(at);
    if (size == 1) return (float)(*at - 128) / 128;
    int32_t value = 0;
    memcpy((uint8_t *)&value + 4 - size, at, size);
    return (float)value * 0x1p-31f;
}

// Sets each channel's speaker from the channel mask, or from the usual layout if the mask is 0.
static void assign_speakers(decoded_sound *sound, uint32_t mask) {
    static const uint32_t default_masks[MAX_CHANNELS + 1] = {0,    4,    3,     7,    0x33,
                                                             0x37, 0x3f, 0x70f, 0x63f};
    if (!mask) mask = default_masks[sound->channel_count];
    for (uint32_t channel = 0, bit = 0; channel < sound->channel_count; channel++, bit++) {
        while (bit < OTHER_SPEAKER && !(mask >> bit & 1)) bit++;
        sound->speakers[channel] = bit < OTHER_SPEAKER ? bit : OTHER_SPEAKER;
    }
}

decoded_sound read_wav(job *work, const char *path, bytes file) {
    wav_chunks chunks = find_chunks(work, path, file);
    const uint8_t *format = chunks.format.data;
    source_location where = at_byte(path, (size_t)(format - file.data));
    uint32_t tag = read_u16(format), frame_size = read_u16(format + 12), mask = 0;
    uint32_t bits = read_u16(format + 14), size = (bits + 7) / 8;
    if (tag == TAG_EXTENSIBLE && chunks.format.size >= 40)
        mask = read_u32(format + 20), tag = read_u16(format + 24);
    if (tag != TAG_PCM && tag != TAG_FLOAT)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, where,
                 "the samples are compressed (format 0x%x); save them as PCM", tag);
    if (tag == TAG_PCM ? size < 1 || size > 4 : bits != 32 && bits != 64)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, where, "samples of %u bits cannot be read", bits);
    decoded_sound sound = {.channel_count = read_u16(format + 2),
                           .sample_rate = read_u32(format + 4)};
    if (frame_size == 0 || frame_size != size * sound.channel_count)
        job_fail(work, DIAG_INVALID_DATA, where,
                 "%u channels of %u bits do not make a frame of %u bytes", sound.channel_count,
                 bits, frame_size);
    check_sound_limits(work, where, sound.channel_count, sound.sample_rate,
                       chunks.data.size / frame_size);
    sound.frame_count = (uint32_t)(chunks.data.size / frame_size);
    assign_speakers(&sound, mask);

    size_t count = (size_t)sound.frame_count * sound.channel_count;
    sound.samples = ALLOC(work->memory, float, count);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *at = chunks.data.data + i * size;
        sound.samples[i] = read_sample(at, tag, size);
        if (!(fabsf(sound.samples[i]) < 1e30f))
            job_fail(work, DIAG_INVALID_DATA, at_byte(path, (size_t)(at - file.data)),
                     "this sample is not finite");
    }
    if (chunks.sampler.size >= 60 && read_u32(chunks.sampler.data + 28) > 0) {
        sound.loop_start = read_u32(chunks.sampler.data + 44);
        sound.loop_end = (uint64_t)read_u32(chunks.sampler.data + 48) + 1;
    }
    return sound;
}
