// The part of a model that one clip moves. Compressing a clip against that part gives the same
// result as against the whole model, in a time that does not depend on the rest of it.
#ifndef PIPELINE_CLIP_SUBSET_H
#define PIPELINE_CLIP_SUBSET_H

#include "pipeline/animation/influence_bounds.h"

// What all clips of a model share.
typedef struct animated_model {
    const scene *model;
    const kiln_asset *skeleton;
    influence_bounds influence;
    buckets children;
    // What ranges of nodes contribute to a clip that does not move them, as a segment tree. Entry
    // count + i is for the model's node i, and each entry n below that combines 2n and 2n + 1.
    static_nodes *summaries;
    uint64_t raw_frame_size; // of an uncompressed pose, in bytes
} animated_model;

// `skeleton` holds the scene's nodes and morphs as they are stored in the blob, so that errors can
// be measured with the runtime's own sampling code.
animated_model animated_model_make(arena *memory, const scene *model, const kiln_asset *skeleton,
                                   influence_bounds influence);

// A model of only a clip's morphs and nodes, with their ancestors and descendants, in their
// original order.
typedef struct clip_subset {
    scene model;
    scene_clip clip;
    kiln_asset skeleton;
    influence_bounds influence;
    index_list nodes, morphs; // their indices in the whole model
} clip_subset;

clip_subset clip_subset_make(arena *memory, const animated_model *whole, const scene_clip *clip);

#endif
