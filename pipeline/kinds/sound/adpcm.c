// A forward-adaptive ADPCM encoder. Each block has its own least-squares linear predictor. Step
// sizes are chosen by running the decoder on each candidate (analysis by synthesis), so the error
// that is minimized is the real one.
#include "pipeline/kinds/sound/sound.h"

#include "pipeline/base/parallel.h"

#include <math.h>
#include <string.h>

enum { ORDER = KILN_BLOCK_ORDER, LAST_STEP_CODE = 103 };

typedef struct adpcm_encoder {
    const kiln_sound *sound;
    const int16_t *samples;
    kiln_sound_block *blocks;
} adpcm_encoder;

// Fits the predictor's fixed-point weights to one block by ridge regression. `ridge` models the
// quantization noise, which large weights would amplify. `signal` must have ORDER samples before
// it.
static void fit_predictor(const int16_t *signal, double ridge, int16_t *weights) {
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

// KILN_FRAMES_PER_STEP samples encoded with one step size, their squared error, and the decoder
// state after them.
typedef struct encoded_run {
    int64_t error;
    int16_t history[ORDER];
    uint8_t code, residuals[KILN_FRAMES_PER_STEP / 2];
} encoded_run;

// Encodes one run with the step size `code`. It stops early once the squared error reaches
// `error_limit`.
static encoded_run encode_run(const int16_t *signal, const int16_t *weights, const int16_t *history,
                              int code, int64_t error_limit) {
    encoded_run result = {.code = (uint8_t)code};
    memcpy(result.history, history, sizeof result.history);
    int32_t step = kiln_adpcm_step_size(result.code);
    for (int i = 0; i < KILN_FRAMES_PER_STEP && result.error < error_limit; i++) {
        int32_t predicted = kiln_predict_sample(weights, result.history);
        int32_t stored = (signal[i] - predicted + 8 * step + step / 2) / step;
        stored = stored < 0 ? 0 : stored > 15 ? 15 : stored;
        int64_t difference =
            signal[i] - kiln_push_sample(result.history, predicted + (stored - 8) * step);
        result.error += difference * difference;
        result.residuals[i / 2] |= (uint8_t)(stored << i % 2 * 4);
    }
    return result;
}

// Returns the smallest step code whose range covers the residuals, assuming that earlier samples
// decode exactly.
static int estimate_step_code(const int16_t *signal, const int16_t *weights) {
    int32_t max_residual = 0;
    for (int i = 0; i < KILN_FRAMES_PER_STEP; i++) {
        int16_t before[ORDER];
        for (int lag = 0; lag < ORDER; lag++) before[lag] = signal[i - 1 - lag];
        int32_t difference = signal[i] - kiln_predict_sample(weights, before);
        if (difference < 0) difference = -difference;
        if (difference > max_residual) max_residual = difference;
    }
    int code = 0;
    while (code < LAST_STEP_CODE && 8 * kiln_adpcm_step_size((uint8_t)code) < max_residual) code++;
    return code;
}

// Chooses the step sizes and residuals for a block whose weights are set. Returns the squared
// error.
static int64_t quantize_block(const int16_t *signal, kiln_sound_block *block) {
    encoded_run previous = {0};
    int64_t error = 0;
    for (int lag = 0; lag < ORDER; lag++)
        previous.history[lag] = block->history[lag] = signal[-1 - lag];
    for (size_t run = 0; run < sizeof block->steps; run++, signal += KILN_FRAMES_PER_STEP) {
        int estimate = estimate_step_code(signal, block->weights);
        encoded_run best = {.error = INT64_MAX};
        for (int code = estimate > 2 ? estimate - 2 : 0;
             code <= LAST_STEP_CODE && (code <= estimate + 2 || code <= best.code + 3); code++) {
            encoded_run next =
                encode_run(signal, block->weights, previous.history, code, best.error);
            if (next.error < best.error) best = next;
        }
        block->steps[run] = best.code;
        memcpy(block->residuals + run * sizeof best.residuals, best.residuals,
               sizeof best.residuals);
        error += best.error;
        previous = best;
    }
    return error;
}

// Returns a sample. Beyond either end the signal continues by point reflection, since a jump to
// zero would add error to the samples near it.
static int16_t sample_at(const adpcm_encoder *encoder, int64_t frame, size_t channel) {
    int64_t last = encoder->sound->frame_count - 1, stride = encoder->sound->channel_count;
    const int16_t *samples = encoder->samples + channel;
    if (frame >= 0 && frame <= last) return samples[frame * stride];
    int64_t end = frame < 0 ? 0 : last, mirrored = 2 * end - frame;
    if (mirrored < 0 || mirrored > last) mirrored = last - end;
    return (int16_t)fmax(fmin(2 * samples[end * stride] - samples[mirrored * stride], INT16_MAX),
                         INT16_MIN);
}

// Encodes each block twice, the second time with a predictor that is damped by the noise of the
// first, and keeps the better result.
static void encode_blocks(void *context, size_t first, size_t end) {
    const adpcm_encoder *encoder = context;
    uint32_t channels = encoder->sound->channel_count;
    for (size_t index = first; index < end; index++) {
        int16_t padded[ORDER + KILN_BLOCK_FRAMES] = {0}, *signal = padded + ORDER;
        int64_t start = (int64_t)(index / channels) * KILN_BLOCK_FRAMES;
        for (int i = -ORDER; i < KILN_BLOCK_FRAMES; i++)
            signal[i] = sample_at(encoder, start + i, index % channels);
        kiln_sound_block undamped, damped;
        fit_predictor(signal, KILN_BLOCK_FRAMES / 12.0, undamped.weights);
        int64_t error = quantize_block(signal, &undamped);
        fit_predictor(signal, KILN_BLOCK_FRAMES / 12.0 + (double)error, damped.weights);
        encoder->blocks[index] = quantize_block(signal, &damped) < error ? damped : undamped;
    }
}

bytes encode_adpcm(job *work, const kiln_sound *sound, const int16_t *samples) {
    size_t size = kiln_sound_size(sound), count = size / sizeof(kiln_sound_block);
    adpcm_encoder encoder = {sound, samples, ALLOC(work->memory, kiln_sound_block, count)};
    parallel_for(work, count, 64, encode_blocks, &encoder);
    return (bytes){(const uint8_t *)encoder.blocks, size};
}
