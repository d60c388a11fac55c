// The shadow-volume mesh. See kiln_shadow_mesh for what a renderer does with it.
#ifndef PIPELINE_SHADOW_VOLUME_H
#define PIPELINE_SHADOW_VOLUME_H

#include "pipeline/process/mesh.h"

typedef struct cooked_shadow {
    LIST(kiln_shadow_face) faces;
    index_list indices;
    uint32_t drawn_count; // the indices of faces and edge quads; the rest only close the mesh
    float error;
} cooked_shadow;

// Builds a stencil shadow volume mesh, with a degenerate quad on every edge. The result is
// watertight even if the input is open, non-manifold or inside out.
cooked_shadow build_shadow(job *work, const cooked_mesh *mesh, cooked_lod lod);

#endif
