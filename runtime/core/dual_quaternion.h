// Dual-quaternion skinning of one vertex, for joints that may be scaled or mirrored.
#ifndef KILN_DUAL_QUATERNION_H
#define KILN_DUAL_QUATERNION_H

#include <kiln/mesh.h>

// One joint of a vertex.
typedef struct kiln_influence {
    const kiln_affine *matrix; // the skinning matrix
    kiln_quat rotation;        // its kiln_skin_rotation
    kiln_vec3 pivot;           // as in kiln_binding
    float weight;
} kiln_influence;

// Returns the matrix that skins a vertex. The weights sum to 1, and the largest is first. `blend`
// goes from 0 for linear skinning to 1 for dual-quaternion skinning.
kiln_affine kiln_blend_dual_quaternions(const kiln_influence *joints, uint32_t count, float blend);

#endif
