// Reading, encoding and exporting sounds.
#ifndef PIPELINE_SOUND_H
#define PIPELINE_SOUND_H

#include "pipeline/base/file.h"

#include <kiln/format/asset.h>

// The bits of a WAV file's channel mask.
typedef enum speaker {
    FRONT_LEFT,
    FRONT_RIGHT,
    FRONT_CENTRE,
    LOW_FREQUENCY,
    BACK_LEFT,
    BACK_RIGHT,
    INNER_LEFT,
    INNER_RIGHT,
    BACK_CENTRE,
    SIDE_LEFT,
    SIDE_RIGHT,
    OTHER_SPEAKER
} speaker;

enum { MAX_CHANNELS = 8 };

// A sound as its source has it.
typedef struct recording {
    float *samples; // with the channels of a frame side by side; 1 is full scale
    uint32_t channel_count, sample_rate, frame_count;
    speaker speakers[MAX_CHANNELS]; // heeded only beyond stereo
    uint64_t loop_start, loop_end;  // unchecked; an end of 0 is the sound's
} recording;

recording read_wav(job *work, const char *path, bytes file);
recording read_vorbis(job *work, const char *path, bytes file);

// Fails the job unless a blob can hold a sound of this shape.
void check_sound_shape(job *work, source_location where, uint32_t channels, uint32_t rate,
                       uint64_t frames);

// The blocks of a KILN_SOUND_ADPCM sound, from samples laid out as in KILN_SOUND_PCM16.
bytes encode_adpcm(job *work, const kiln_sound *sound, const int16_t *samples);

// A 16-bit WAV file of what a game gets, with its loop. Fails the job if the blob is no sound.
bytes sound_export(job *work, const kiln_asset *asset);

#endif
