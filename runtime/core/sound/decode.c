// Decodes blocks of PCM and ADPCM sound.
#include <kiln/sound.h>

#include <string.h>

static void decode_block(const kiln_sound_block *block, int16_t *samples, uint32_t stride) {
    int16_t history[KILN_BLOCK_ORDER];
    memcpy(history, block->history, sizeof history);
    for (uint32_t i = 0; i < KILN_BLOCK_FRAMES; i++) {
        int32_t residual = (block->residuals[i / 2] >> (i % 2 * 4) & 15) - 8;
        int32_t step = kiln_adpcm_step_size(block->steps[i / KILN_FRAMES_PER_STEP]);
        samples[i * stride] = kiln_push_sample(
            history, kiln_predict_sample(block->weights, history) + residual * step);
    }
}

uint32_t kiln_decode_sound(const kiln_asset *sound, uint32_t block, int16_t *samples) {
    const kiln_sound *record = sound->sound.items;
    size_t first = (size_t)block * KILN_BLOCK_FRAMES;
    if (!sound->sound.count || first >= record->frame_count) return 0;
    uint32_t channels = record->channel_count, frames = record->frame_count - (uint32_t)first;
    if (frames > KILN_BLOCK_FRAMES) frames = KILN_BLOCK_FRAMES;
    const void *data = sound->sample_data.items;
    if (record->encoding == KILN_SOUND_PCM16)
        memcpy(samples, (const int16_t *)data + first * channels,
               sizeof *samples * frames * channels);
    else
        for (uint32_t channel = 0; channel < channels; channel++)
            decode_block((const kiln_sound_block *)data + (size_t)block * channels + channel,
                         samples + channel, channels);
    return frames;
}
