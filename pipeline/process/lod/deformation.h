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

// How far dual-quaternion skinning puts one point from where linear skinning would, in every pose.
typedef struct point_bulge {
    float offsets[3][LOD_POSE_COUNT];
} point_bulge;

typedef struct deformation {
    const lod_source *source;
    joint_motion *joints;     // NULL unless the mesh has at least two joints
    point_bulge *bulges;      // NULL unless it also has dual-quaternion skinning
    float *max_stretches;     // for each joint, its largest scale in any pose
    kiln_vec2 *target_ranges; // for each morph target, its lowest and highest weight; or NULL
} deformation;

deformation prepare_deformation(arena *memory, const lod_source *source, const lod_poses *poses);

static inline bool is_deformed(const deformation *motion) {
    return motion->joints || motion->target_ranges;
}

static inline const influences *get_influences(const cooked_mesh *mesh, uint32_t vertex) {
    return &mesh->skinning.points[mesh->points[vertex]];
}

static inline kiln_vec3 decode_delta(const lod_source *source, const kiln_delta *delta) {
    return kiln_scale(kiln_v3(delta->position[0], delta->position[1], delta->position[2]),
                      source->mesh->morph_targets.items[delta->target].position_step *
                          source->scale);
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
