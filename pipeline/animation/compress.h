// Animation compression with a bound on how far any vertex may deviate from the source.
#ifndef PIPELINE_COMPRESS_H
#define PIPELINE_COMPRESS_H

#include "pipeline/animation/clip_subset.h"

typedef struct cooked_clip {
    kiln_clip record; // with indices local to this clip; the writer adds its name and events
    LIST(float) times;
    LIST(kiln_track) tracks;
    byte_list data;
} cooked_clip;

// Compresses a clip. `relative_error` is the allowed vertex error as a fraction of the model's
// diagonal.
cooked_clip compress_clip(job *work, const animated_model *whole, const scene_clip *source,
                          double relative_error);

#endif
