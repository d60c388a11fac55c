// Reducing a mesh's weights to what the GPU reads.
#ifndef PIPELINE_SKIN_H
#define PIPELINE_SKIN_H

#include "pipeline/scene/scene.h"

// Heaviest first. The weights sum to exactly UINT16_MAX.
typedef struct influences {
    uint16_t joints[KILN_MAX_INFLUENCES], weights[KILN_MAX_INFLUENCES];
} influences;

typedef struct skin {
    influences *points; // NULL for a rigid mesh
    uint32_t most;      // that any point has
    // Those in use, with twins merged. The first is the one that carries the most weight.
    LIST(scene_binding) bindings;
} skin;

// Warns if a weight that matters has to go.
skin build_skin(job *work, const scene_mesh *mesh);

#endif
