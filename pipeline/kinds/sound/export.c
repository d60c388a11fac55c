// Exports a cooked sound as a WAV file.
#include "pipeline/kinds/sound/sound.h"

#include <kiln/sound.h>

#include <string.h>

static void add_chunk(arena *memory, byte_list *file, const char *name, const void *content,
                      uint32_t size) {
    APPEND(memory, *file, name, 4);
    APPEND(memory, *file, &size, sizeof size);
    APPEND(memory, *file, content, size);
}

bytes sound_export(job *work, const kiln_asset *asset) {
    if (!asset->sound.count)
        job_fail(work, DIAG_WRONG_ASSET_KIND, in_file(work->path),
                 "this blob is not a sound, so it cannot be exported as .wav");
    const kiln_sound *sound = asset->sound.items;
    uint32_t frame_size = 2 * sound->channel_count;
    int16_t *samples =
        arena_alloc(work->memory, sound->frame_count + KILN_BLOCK_FRAMES, frame_size);
    for (uint32_t block = 0; block * KILN_BLOCK_FRAMES < sound->frame_count; block++)
        kiln_decode_sound(asset, block,
                          samples + (size_t)block * KILN_BLOCK_FRAMES * sound->channel_count);

    const uint32_t format[] = {1 | sound->channel_count << 16, sound->sample_rate,
                               sound->sample_rate * frame_size, frame_size | 16 << 16};
    // The smpl chunk: nanoseconds per frame, middle C as the root note, and one loop.
    const uint32_t sampler[15] = {[2] = 1000000000 / sound->sample_rate,
                                  [3] = 60,
                                  [7] = 1,
                                  [11] = sound->loop_start,
                                  [12] = sound->loop_end - 1};
    byte_list file = {0};
    add_chunk(work->memory, &file, "RIFF", "WAVE", 4);
    add_chunk(work->memory, &file, "fmt ", format, sizeof format);
    add_chunk(work->memory, &file, "data", samples, sound->frame_count * frame_size);
    if (sound->loop_end - sound->loop_start < sound->frame_count)
        add_chunk(work->memory, &file, "smpl", sampler, sizeof sampler);
    memcpy(file.items + 4, &(uint32_t){file.count - 8}, 4);
    return (bytes){file.items, file.count};
}
