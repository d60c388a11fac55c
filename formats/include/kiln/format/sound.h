// Sounds. Samples are stored in small independent blocks, so they play directly from the mapped
// file.
#ifndef KILN_FORMAT_SOUND_H
#define KILN_FORMAT_SOUND_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

enum {
    KILN_MIN_SAMPLE_RATE = 1000,
    KILN_MAX_SAMPLE_RATE = 384000,
    KILN_MAX_SOUND_FRAMES = 1 << 28,
    KILN_BLOCK_FRAMES = 256,
    KILN_BLOCK_ORDER = 4,      // how many earlier samples predict the next
    KILN_FRAMES_PER_STEP = 32, // that share a step size
    KILN_WEIGHT_ONE = 1 << 12,
};

typedef enum kiln_sound_encoding {
    KILN_SOUND_PCM16, // int16_t, with the channels of a frame interleaved
    KILN_SOUND_ADPCM, // kiln_sound_block, with the channels of a block interleaved
    KILN_SOUND_ENCODING_COUNT
} kiln_sound_encoding;

typedef struct kiln_sound {
    uint32_t encoding;      // kiln_sound_encoding
    uint32_t channel_count; // 1 or 2
    uint32_t sample_rate;
    uint32_t frame_count;
    uint32_t loop_start, loop_end; // the range of frames that a looping voice repeats
    float peak;                    // of the source, where 1 is full scale
    float noise;                   // the encoding's error, as a fraction of the signal's amplitude
    uint32_t reserved[8];
} kiln_sound;

// Each sample is kiln_predict_sample + residual * kiln_adpcm_step_size, clamped to 16 bits.
typedef struct kiln_sound_block {
    int16_t history[KILN_BLOCK_ORDER]; // the samples before the block, the latest first
    int16_t weights[KILN_BLOCK_ORDER]; // of those, over KILN_WEIGHT_ONE
    uint8_t steps[KILN_BLOCK_FRAMES / KILN_FRAMES_PER_STEP];
    uint8_t residuals[KILN_BLOCK_FRAMES / 2]; // 8 + a number from -8 to 7; the low half first
} kiln_sound_block;

static_assert(sizeof(kiln_sound) == 64, "stored layout");
static_assert(sizeof(kiln_sound_block) == 152, "stored layout");

// Returns the ADPCM quantizer step for a code. Codes 0 to 7 give 1 to 8, and after that the step
// doubles every eight codes.
KILN_INLINE int32_t kiln_adpcm_step_size(uint8_t code) {
    int32_t octave = code >> 3 & 15, within = code & 7;
    return octave ? (9 + within) << (octave - 1) : 1 + within;
}

// Returns the linear prediction of the next sample from KILN_BLOCK_ORDER weights and earlier
// samples.
KILN_INLINE int32_t kiln_predict_sample(const int16_t *weights, const int16_t *history) {
    int64_t sum = KILN_WEIGHT_ONE / 2;
    for (int i = 0; i < KILN_BLOCK_ORDER; i++) sum += (int64_t)weights[i] * history[i];
    return (int32_t)(sum >> 12);
}

// Clamps a sample to 16 bits, shifts it into the front of `history`, and returns it.
KILN_INLINE int16_t kiln_push_sample(int16_t *history, int32_t sample) {
    for (int i = KILN_BLOCK_ORDER - 1; i > 0; i--) history[i] = history[i - 1];
    return history[0] = (int16_t)(sample < INT16_MIN   ? INT16_MIN
                                  : sample > INT16_MAX ? INT16_MAX
                                                       : sample);
}

// Returns the size in bytes of a sound's sample data.
uint64_t kiln_sound_size(const kiln_sound *sound);

KILN_END_DECLS

#endif
