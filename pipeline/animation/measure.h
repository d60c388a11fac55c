// Playing a compressed clip beside its source.
#ifndef PIPELINE_MEASURE_H
#define PIPELINE_MEASURE_H

#include "pipeline/animation/compress.h"
#include "pipeline/animation/looks.h"

// A node's tracks, by kind, or KILN_NONE.
typedef uint32_t node_tracks[KILN_TRACK_SCALE + 1];

typedef struct comparison {
    const scene *model;
    const scene_clip *clip;
    const reach *reaches;
    look_plan plan;
    kiln_bounds *probes; // each node's box, grown so that a bare joint is measured too

    node_tracks *source_tracks;
    index_list morph_tracks;
    affine *matrices;
    kiln_affine *source; // each node of each look; or of one, if that would take too much memory
    bool holds_all_looks;

    kiln_asset player;
    node_tracks *played_tracks;
    uint32_t *played_morphs; // the track of each, or KILN_NONE
    kiln_affine *played;     // by node
} comparison;

// The model's diagonal at rest, or in the frame of the clip where it is smallest if that is less.
// It is never taken as under a fiftieth of the former.
double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const reach *reaches);

comparison comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                           const kiln_asset *skeleton, const reach *reaches, look_plan plan);

// Returns the largest error, in metres, and gives each node's own in `errors`.
double measure_error(comparison *c, const cooked_clip *candidate, double *errors);

kiln_bounds measure_bounds(arena *memory, comparison *c, const cooked_clip *candidate);

#endif
