// Compressing a clip against one figure: the furthest that any vertex may move from the source.
#ifndef PIPELINE_COMPRESS_H
#define PIPELINE_COMPRESS_H

#include "pipeline/animation/reach.h"

typedef struct cooked_clip {
    kiln_clip record; // its indices count from 0; its name and events are left to the writer
    LIST(float) times;
    LIST(kiln_track) tracks;
    byte_list data;
} cooked_clip;

// `skeleton` has the scene's nodes and morphs as they are stored. `allowed_part` is of the
// diagonal. The result is measured by playing it with the runtime.
cooked_clip compress_clip(job *work, const scene *model, const scene_clip *clip,
                          const kiln_asset *skeleton, const reach *reaches, double allowed_part);

#endif
