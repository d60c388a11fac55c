// Playing a compressed clip beside its source.
#ifndef PIPELINE_MEASURE_H
#define PIPELINE_MEASURE_H

#include "pipeline/animation/compress.h"

#include <kiln/pose.h>

typedef struct comparison {
    const scene *model;
    const scene_clip *clip;
    const reach *reaches;
    kiln_asset player;
    kiln_pose pose;
    kiln_bounds *probes; // each node's box, grown so that a bare joint is measured too
    LIST(float) times;
    kiln_affine *source; // each node at each time; or at one, if that would take too much memory
    bool holds_all_times;
    transform *locals;
    affine *matrices;
} comparison;

// The model's diagonal at rest, or in the frame of the clip where it is smallest if that is less.
// It is never taken as under a fiftieth of the former.
double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const reach *reaches);

// Looks at `key_times`, halfway between them, and twice a frame.
comparison comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                           const kiln_asset *skeleton, const reach *reaches, const float *key_times,
                           uint32_t key_time_count);

// Returns the largest error, in metres, and gives each node's own in `errors`.
double measure_error(comparison *c, const cooked_clip *candidate, double *errors);

kiln_bounds measure_bounds(comparison *c, const cooked_clip *candidate);

#endif
