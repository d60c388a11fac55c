// Forward-adaptive ADPCM: each block has its own least-squares predictor, and its steps are chosen
// by running the decoder, so that the error that is measured is the one that is heard.
#include "pipeline/kinds/sound/sound.h"

#include "pipeline/base/parallel.h"

#include <math.h>
#include <string.h>

enum { ORDER = KILN_BLOCK_ORDER, LAST_STEP_CODE = 103 };

typedef struct encoder {
    const kiln_sound *sound;
    const int16_t *samples;
    kiln_sound_block *blocks;
} encoder;

// `ridge` stands for the quantiser's noise, which large weights would amplify.
static void fit_weights(const int16_t *signal, double ridge, int16_t *weights) {
    double rows[ORDER][ORDER + 1] = {0};
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j <= ORDER; j++) {
            int64_t sum = 0;
            for (int n = 0, lag = j < ORDER ? j + 1 : 0; n < KILN_BLOCK_FRAMES; n++)
                sum += signal[n - 1 - i] * signal[n - lag];
            rows[i][j] = (double)sum;
        }
        rows[i][i] += ridge;
    }
    // The matrix is positive definite, so elimination needs no pivoting.
    for (int i = 0; i < ORDER; i++)
        for (int other = 0; other < ORDER; other++) {
            double factor = other == i ? 0 : rows[other][i] / rows[i][i];
            for (int j = 0; j <= ORDER; j++) rows[other][j] -= factor * rows[i][j];
        }
    for (int i = 0; i < ORDER; i++)
        weights[i] = (int16_t)fmax(
            fmin(round(rows[i][ORDER] / rows[i][i] * KILN_WEIGHT_ONE), INT16_MAX), INT16_MIN);
}

typedef struct trial {
    int64_t error;
    int16_t history[ORDER];
    uint8_t code, residuals[KILN_FRAMES_PER_STEP / 2];
} trial;

static trial try_step(const int16_t *signal, const int16_t *weights, const int16_t *history,
                      int code, int64_t to_beat) {
    trial result = {.code = (uint8_t)code};
    memcpy(result.history, history, sizeof result.history);
    int32_t step = kiln_adpcm_step_size(result.code);
    for (int i = 0; i < KILN_FRAMES_PER_STEP && result.error < to_beat; i++) {
        int32_t guess = kiln_predict_sample(weights, result.history);
        int32_t stored = (signal[i] - guess + 8 * step + step / 2) / step;
        stored = stored < 0 ? 0 : stored > 15 ? 15 : stored;
        int64_t miss = signal[i] - kiln_push_sample(result.history, guess + (stored - 8) * step);
        result.error += miss * miss;
        result.residuals[i / 2] |= (uint8_t)(stored << i % 2 * 4);
    }
    return result;
}

// The step that would do if the decoder's history were exact.
static int likely_code(const int16_t *signal, const int16_t *weights) {
    int32_t widest = 0;
    for (int i = 0; i < KILN_FRAMES_PER_STEP; i++) {
        int16_t before[ORDER];
        for (int lag = 0; lag < ORDER; lag++) before[lag] = signal[i - 1 - lag];
        int32_t miss = signal[i] - kiln_predict_sample(weights, before);
        if (miss < 0) miss = -miss;
        if (miss > widest) widest = miss;
    }
    int code = 0;
    while (code < LAST_STEP_CODE && 8 * kiln_adpcm_step_size((uint8_t)code) < widest) code++;
    return code;
}

static int64_t quantize(const int16_t *signal, kiln_sound_block *block) {
    trial done = {0};
    int64_t error = 0;
    for (int lag = 0; lag < ORDER; lag++)
        done.history[lag] = block->history[lag] = signal[-1 - lag];
    for (size_t part = 0; part < sizeof block->steps; part++, signal += KILN_FRAMES_PER_STEP) {
        int likely = likely_code(signal, block->weights);
        trial best = {.error = INT64_MAX};
        for (int code = likely > 2 ? likely - 2 : 0;
             code <= LAST_STEP_CODE && (code <= likely + 2 || code <= best.code + 3); code++) {
            trial next = try_step(signal, block->weights, done.history, code, best.error);
            if (next.error < best.error) best = next;
        }
        block->steps[part] = best.code;
        memcpy(block->residuals + part * sizeof best.residuals, best.residuals,
               sizeof best.residuals);
        error += best.error;
        done = best;
    }
    return error;
}

// Beyond either end the signal goes on smoothly, as a jump to zero would cost the samples near it.
static int16_t sample_at(const encoder *e, int64_t frame, size_t channel) {
    int64_t last = e->sound->frame_count - 1, stride = e->sound->channel_count;
    const int16_t *samples = e->samples + channel;
    if (frame >= 0 && frame <= last) return samples[frame * stride];
    int64_t end = frame < 0 ? 0 : last, mirrored = 2 * end - frame;
    if (mirrored < 0 || mirrored > last) mirrored = last - end;
    return (int16_t)fmax(fmin(2 * samples[end * stride] - samples[mirrored * stride], INT16_MAX),
                         INT16_MIN);
}

static void encode_blocks(void *context, size_t first, size_t end) {
    const encoder *e = context;
    uint32_t channels = e->sound->channel_count;
    for (size_t index = first; index < end; index++) {
        int16_t padded[ORDER + KILN_BLOCK_FRAMES] = {0}, *signal = padded + ORDER;
        int64_t start = (int64_t)(index / channels) * KILN_BLOCK_FRAMES;
        for (int i = -ORDER; i < KILN_BLOCK_FRAMES; i++)
            signal[i] = sample_at(e, start + i, index % channels);
        kiln_sound_block plain, damped;
        fit_weights(signal, KILN_BLOCK_FRAMES / 12.0, plain.weights);
        int64_t error = quantize(signal, &plain);
        fit_weights(signal, KILN_BLOCK_FRAMES / 12.0 + (double)error, damped.weights);
        e->blocks[index] = quantize(signal, &damped) < error ? damped : plain;
    }
}

bytes encode_adpcm(job *work, const kiln_sound *sound, const int16_t *samples) {
    size_t size = kiln_sound_size(sound), count = size / sizeof(kiln_sound_block);
    encoder e = {sound, samples, ALLOC(work->memory, kiln_sound_block, count)};
    parallel_for(work, count, 64, encode_blocks, &e);
    return (bytes){(const uint8_t *)e.blocks, size};
}
