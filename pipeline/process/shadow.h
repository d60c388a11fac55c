// The shadow-volume mesh. See kiln_shadow_mesh for what a renderer does with it.
#ifndef PIPELINE_SHADOW_H
#define PIPELINE_SHADOW_H

#include "pipeline/process/mesh.h"

typedef struct cooked_shadow {
    LIST(kiln_shadow_face) faces;
    index_list indices;
    uint32_t drawn_count;
    float error;
} cooked_shadow;

// The result is closed, by index, whatever the mesh: open, non-manifold or inside out.
cooked_shadow build_shadow(job *work, const cooked_mesh *mesh, cooked_lod lod);

#endif
