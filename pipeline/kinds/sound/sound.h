// Reading, encoding and exporting sounds.
#ifndef PIPELINE_SOUND_H
#define PIPELINE_SOUND_H

#include "pipeline/base/file.h"

#include <kiln/format/asset.h>

// Speaker positions, numbered as the bits of a WAV file's channel mask.
typedef enum speaker {
    FRONT_LEFT,
    FRONT_RIGHT,
    FRONT_CENTER,
    LOW_FREQUENCY,
    BACK_LEFT,
    BACK_RIGHT,
    INNER_LEFT,
    INNER_RIGHT,
    BACK_CENTER,
    SIDE_LEFT,
    SIDE_RIGHT,
    OTHER_SPEAKER
} speaker;

enum { MAX_CHANNELS = 8 };

// A source file decoded to floats, before downmixing.
typedef struct decoded_sound {
    float *samples; // interleaved; 1 is full scale
    uint32_t channel_count, sample_rate, frame_count;
    speaker speakers[MAX_CHANNELS]; // used only with more than two channels
    uint64_t loop_start, loop_end;  // frames, not yet validated; an end of 0 means none
} decoded_sound;

decoded_sound read_wav(job *work, const char *path, bytes file);
decoded_sound read_vorbis(job *work, const char *path, bytes file);

// Fails the job unless the channel count, sample rate and length are within the limits of a blob.
void check_sound_limits(job *work, source_location where, uint32_t channels, uint32_t rate,
                        uint64_t frames);

// Compresses interleaved 16-bit samples to the blocks of a KILN_SOUND_ADPCM sound.
bytes encode_adpcm(job *work, const kiln_sound *sound, const int16_t *samples);

// Decodes a cooked sound to a 16-bit WAV file, with its loop points. Fails the job for any other
// kind of blob.
bytes sound_export(job *work, const kiln_asset *asset);

#endif
