// The poses in which the LODs of a model's skinned and morphed meshes are judged.
#ifndef PIPELINE_LOD_POSES_H
#define PIPELINE_LOD_POSES_H

#include "pipeline/scene/scene.h"

enum { LOD_POSE_COUNT = 64 };

typedef struct lod_poses {
    // For each pose, the model-space matrix of each node. NULL if no mesh is skinned.
    kiln_affine *matrices[LOD_POSE_COUNT];
    // For each morph, the lowest (x) and highest (y) weight: 0 to 1, or more if a clip goes
    // further.
    kiln_vec2 *morph_ranges;
} lod_poses;

// Chooses the rest pose and the most varied frames of the clips. The joints of a mesh that no clip
// bends are bent by 60 degrees about a different axis in each pose.
lod_poses choose_lod_poses(job *work, const scene *model);

#endif
