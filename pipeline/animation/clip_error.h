// Measuring a compressed clip's error and bounds, by sampling it alongside its source.
#ifndef PIPELINE_CLIP_ERROR_H
#define PIPELINE_CLIP_ERROR_H

#include "pipeline/animation/cluster_poser.h"
#include "pipeline/animation/compress.h"
#include "pipeline/animation/sample_plan.h"

// The indices of a node's translation, rotation and scale tracks, or KILN_NONE.
typedef uint32_t node_tracks[KILN_TRACK_SCALE + 1];

// The source's poses and the scratch space that are reused for each candidate encoding of a clip.
typedef struct clip_comparison {
    const scene *model;
    const scene_clip *clip;
    const influence_bounds *influence;
    sample_plan plan;
    kiln_bounds *probes; // each node's bounds, or a small box for a joint with no vertices

    node_tracks *source_tracks;
    index_list morph_tracks;
    affine *matrices;
    kiln_affine *source; // model-space poses at all samples, or at one if all would be too large
    bool source_is_cached;

    // The candidate, as the runtime sees it.
    kiln_asset player;
    node_tracks *played_tracks;
    uint32_t *played_morphs; // the track of each morph, or KILN_NONE
    kiln_affine *played;     // each node's model-space matrix

    // The joints of dual-quaternion vertices, under the source and under the candidate.
    cluster_poser source_clusters, played_clusters;
} clip_comparison;

// Returns the smallest diagonal of the model's bounds, over the rest pose and the clip's frames,
// but at least a fiftieth of the diagonal at rest.
double smallest_diagonal(arena *memory, const scene *model, const scene_clip *clip,
                         const influence_bounds *influence);

clip_comparison clip_comparison_make(arena *memory, const scene *model, const scene_clip *clip,
                                     const kiln_asset *skeleton, const influence_bounds *influence,
                                     sample_plan plan);

// Writes a summary of each node in the rest pose.
void measure_rest_pose(arena *memory, const scene *model, const kiln_asset *skeleton,
                       const influence_bounds *influence, static_nodes *summaries);

// Returns the largest vertex error in metres, and writes each node's largest error to `errors`.
double measure_clip_error(clip_comparison *compare, const cooked_clip *candidate, double *errors);

// Returns conservative bounds of the model over the whole clip.
kiln_bounds measure_clip_bounds(arena *memory, clip_comparison *compare,
                                const cooked_clip *candidate);

#endif
