// Turns model-space poses, computed from a source clip, into the model's local tracks.
#ifndef PIPELINE_RETARGET_BAKE_H
#define PIPELINE_RETARGET_BAKE_H

#include "pipeline/retarget/same_rig.h"

typedef struct pose_solver {
    // Writes the model-space matrix of every driven node, for the source's current pose.
    void (*solve)(void *context, const pose_sampler *source, affine *world);
    void *context;
    const bool *is_driven; // for each of the model's nodes; the others keep their rest transform
} pose_solver;

// Returns a solver for two exports of one rig. It keeps pointers to its arguments.
pose_solver make_same_rig_solver(arena *memory, const bone_map *map, const rig_fit *fit);

// Appends node tracks to `result`. A channel that stays at its rest value gets no track.
void bake_clip(job *work, const bone_map *map, const pose_solver *solver, const scene_clip *clip,
               scene_clip *result);

#endif
