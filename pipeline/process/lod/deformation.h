// How skinning and morph targets move a mesh, for comparing a LOD with the full mesh in any pose.
#ifndef PIPELINE_LOD_DEFORMATION_H
#define PIPELINE_LOD_DEFORMATION_H

#include "pipeline/process/lod/poses.h"
#include "pipeline/process/lod/source.h"

enum { SIGNATURE_SIZE = 12 };

// One joint's skinning matrix in every pose. The pose is the last index so that loops vectorize.
typedef struct joint_motion {
    float m[3][4][LOD_POSE_COUNT];
} joint_motion;

typedef struct deformation {
    const lod_source *source;
    joint_motion *joints;     // NULL unless the mesh has at least two joints
    float *max_stretches;     // for each joint, its largest scale in any pose
    kiln_vec2 *target_ranges; // for each morph target, its lowest and highest weight; or NULL
} deformation;

deformation prepare_deformation(arena *memory, const lod_source *source, const lod_poses *poses);

static inline bool is_deformed(const deformation *motion) {
    return motion->joints || motion->target_ranges;
}

// Returns the largest distance between a place on one surface and a place on another, over all the
// poses and all combinations of morph weights. `offset` is their difference in the bind pose.
float compute_posed_distance(const deformation *motion, const surface *first,
                             const surface_point *on_first, const surface *second,
                             const surface_point *on_second, kiln_vec3 offset);

// Returns SIGNATURE_SIZE numbers for each point, or NULL for a rigid mesh. They are a random
// projection of its positions in all poses and of its morph offsets. A projection is linear and
// roughly keeps distances, so the simplifier can treat them as one more vertex attribute.
float *compute_motion_signatures(arena *memory, const deformation *motion);

#endif
