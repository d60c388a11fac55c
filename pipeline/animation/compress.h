// Animation compression with a bound on how far any vertex may deviate from the source.
#ifndef PIPELINE_COMPRESS_H
#define PIPELINE_COMPRESS_H

#include "pipeline/animation/influence_bounds.h"

typedef struct cooked_clip {
    kiln_clip record; // with indices local to this clip; the writer adds its name and events
    LIST(float) times;
    LIST(kiln_track) tracks;
    byte_list data;
} cooked_clip;

// Compresses a clip. `relative_error` is the allowed vertex error as a fraction of the model's
// diagonal. `skeleton` holds the scene's nodes and morphs as they are stored in the blob, so that
// the error can be measured with the runtime's own sampling code.
cooked_clip compress_clip(job *work, const scene *model, const scene_clip *clip,
                          const kiln_asset *skeleton, const influence_bounds *influence,
                          double relative_error);

#endif
