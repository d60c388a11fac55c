// Limiting and quantizing a mesh's skin weights for the GPU.
#ifndef PIPELINE_SKIN_H
#define PIPELINE_SKIN_H

#include "pipeline/scene/scene.h"

// The joints of one point, sorted by descending weight. The weights sum to exactly UINT16_MAX.
typedef struct influences {
    uint16_t joints[KILN_MAX_INFLUENCES], weights[KILN_MAX_INFLUENCES];
} influences;

typedef struct skin {
    influences *points;      // NULL for a rigid mesh
    uint32_t max_influences; // the largest number of joints on any point
    // For each point, its share of dual-quaternion skinning out of UINT16_MAX. NULL if linear
    // skinning gives the same result for every point.
    uint16_t *dual_quaternion_blends;
    // The bindings in use, with duplicates merged. The first has the largest total weight.
    LIST(scene_binding) bindings;
} skin;

// Keeps each point's KILN_MAX_INFLUENCES largest weights, and warns if a significant one is
// dropped.
skin build_skin(job *work, const scene_mesh *mesh);

// Returns a binding as a blob stores it.
kiln_binding get_skin_binding(const skin *skinning, uint32_t index);

#endif
