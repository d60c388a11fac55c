// Decodes Ogg Vorbis files with stb_vorbis. That library skips damaged data silently, so the Ogg
// pages are validated first.
#include "pipeline/kinds/sound/sound.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

#include <assert.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

// The decoder is compiled in, so that its tables come from functions that agree on every machine.
#define sin portable_sin
#define cos portable_cos
#define exp portable_exp
#define log portable_log
#define pow(base, exponent) round(portable_pow(base, exponent)) // only ever of whole numbers
// Standard C has no M_PI, and the decoder's fallback is a float, which changes the samples.
#ifndef M_PI
#define M_PI 3.14159265358979323846
#endif
#define STB_VORBIS_NO_STDIO
#define STB_VORBIS_NO_PUSHDATA_API
#define STB_VORBIS_NO_INTEGER_CONVERSION
#ifdef __clang_analyzer__
#define STB_VORBIS_HEADER_ONLY
#endif
#include <stb_vorbis.h>

enum { PAGE_HEADER = 27, PAGE_CHECKSUM = 22, LAST_PAGE = 4, DECODER_MEMORY = 16 << 20 };

// Returns an Ogg page's CRC-32, computed with its checksum field as zero.
static uint32_t page_checksum(const uint32_t table[256], const uint8_t *page, size_t size) {
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum << 8 ^ table[sum >> 24 ^ (i - PAGE_CHECKSUM < 4 ? 0 : page[i])];
    return sum;
}

// Checks the checksum and sequence number of each page of the first stream. Returns that stream's
// size in bytes, and sets `frames` to the length that its last page declares.
static size_t check_pages(job *work, const char *path, bytes file, uint64_t *frames) {
    uint32_t table[256];
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i << 24;
        for (int bit = 0; bit < 8; bit++) table[i] = table[i] << 1 ^ (table[i] >> 31) * 0x04c11db7;
    }
    for (size_t offset = 0, number = 0;; number++) {
        const uint8_t *page = file.data + offset;
        size_t remaining = file.size - offset,
               size = PAGE_HEADER + (remaining >= PAGE_HEADER ? page[26] : 0u);
        for (size_t i = PAGE_HEADER, end = size; i < end && end <= remaining; i++) size += page[i];
        if (size > remaining)
            job_fail(work, DIAG_TRUNCATED_FILE, at_byte(path, offset), "the file is cut short");
        if (memcmp(page, "OggS", 4) != 0 ||
            read_u32(page + PAGE_CHECKSUM) != page_checksum(table, page, size))
            job_fail(work, DIAG_INVALID_DATA, at_byte(path, offset),
                     "this page is damaged: its checksum is wrong");
        if (read_u32(page + 14) != read_u32(file.data + 14) ||
            read_u32(page + 18) - read_u32(file.data + 18) != number)
            job_fail(work, DIAG_INVALID_DATA, at_byte(path, offset),
                     "a page is missing here, or the file mixes several streams");
        offset += size;
        *frames = read_u64(page + 6);
        if (page[5] & LAST_PAGE) return offset;
    }
}

// Reads loop points from the LOOPSTART, LOOPEND and LOOPLENGTH comments.
static void read_loop(stb_vorbis *decoder, decoded_sound *sound) {
    stb_vorbis_comment comments = stb_vorbis_get_comment(decoder);
    uint64_t length = 0;
    for (int i = 0; i < comments.comment_list_length; i++) {
        const char *comment = comments.comment_list[i];
        size_t name = strcspn(comment, "=");
        uint64_t value = comment[name] ? strtoull(comment + name + 1, NULL, 10) : 0;
        if (string_part_is(comment, name, "loopstart")) sound->loop_start = value;
        if (string_part_is(comment, name, "loopend")) sound->loop_end = value;
        if (string_part_is(comment, name, "looplength")) length = value;
    }
    if (length) sound->loop_end = sound->loop_start + length;
}

// Sets each channel's speaker from the channel order of the Vorbis specification.
static void assign_speakers(decoded_sound *sound) {
    static const speaker orders[MAX_CHANNELS + 1][MAX_CHANNELS] = {
        [3] = {FRONT_LEFT, FRONT_CENTER, FRONT_RIGHT},
        {FRONT_LEFT, FRONT_RIGHT, BACK_LEFT, BACK_RIGHT},
        {FRONT_LEFT, FRONT_CENTER, FRONT_RIGHT, BACK_LEFT, BACK_RIGHT},
        {FRONT_LEFT, FRONT_CENTER, FRONT_RIGHT, BACK_LEFT, BACK_RIGHT, LOW_FREQUENCY},
        {FRONT_LEFT, FRONT_CENTER, FRONT_RIGHT, SIDE_LEFT, SIDE_RIGHT, BACK_CENTER, LOW_FREQUENCY},
        {FRONT_LEFT, FRONT_CENTER, FRONT_RIGHT, SIDE_LEFT, SIDE_RIGHT, BACK_LEFT, BACK_RIGHT,
         LOW_FREQUENCY}};
    memcpy(sound->speakers, orders[sound->channel_count], sizeof sound->speakers);
}

decoded_sound read_vorbis(job *work, const char *path, bytes file) {
    uint64_t declared_frames = 0;
    size_t size = check_pages(work, path, file, &declared_frames);
    if (file.size - size >= 4 && memcmp(file.data + size, "OggS", 4) == 0)
        job_warn(work, DIAG_IGNORED_FEATURE, at_byte(path, size),
                 "another stream starts here, and is left out");
    size_t first_packet = PAGE_HEADER + (size_t)file.data[26];
    if (size < first_packet + 7 || memcmp(file.data + first_packet, "\1vorbis", 7) != 0)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, at_byte(path, first_packet),
                 "this Ogg file holds Opus, FLAC or the like; save it as Ogg Vorbis or WAV");
    // With all its memory from the arena, the decoder needs no closing.
    stb_vorbis_alloc memory = {ALLOC(work->memory, char, DECODER_MEMORY), DECODER_MEMORY};
    int error = 0;
    stb_vorbis *decoder = stb_vorbis_open_memory(file.data, (int)size, &error, &memory);
    if (!decoder)
        job_fail(work, DIAG_INVALID_DATA, at_byte(path, first_packet),
                 "the Vorbis headers cannot be read (decoder error %d)", error);
    stb_vorbis_info info = stb_vorbis_get_info(decoder);
    decoded_sound sound = {.channel_count = (uint32_t)info.channels,
                           .sample_rate = info.sample_rate};
    check_sound_limits(work, in_file(path), sound.channel_count, sound.sample_rate,
                       declared_frames);
    assign_speakers(&sound);
    read_loop(decoder, &sound);

    LIST(float) samples = {0};
    float buffer[4096];
    for (int frames; sound.frame_count < declared_frames &&
                     (frames = stb_vorbis_get_samples_float_interleaved(
                          decoder, info.channels, buffer, COUNT_OF(buffer))) > 0;) {
        APPEND(work->memory, samples, buffer, (size_t)frames * sound.channel_count);
        sound.frame_count += (uint32_t)frames;
    }
    if (sound.frame_count > declared_frames) sound.frame_count = (uint32_t)declared_frames;
    check_sound_limits(work, in_file(path), sound.channel_count, sound.sample_rate,
                       sound.frame_count);
    EACH(float, sample, samples) {
        if (!(fabsf(*sample) < 1e30f))
            job_fail(work, DIAG_INVALID_DATA, in_file(path), "a sample is not finite");
    }
    sound.samples = samples.items;
    return sound;
}
