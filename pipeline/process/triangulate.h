// Polygons to triangles, by ear clipping.
#ifndef PIPELINE_TRIANGULATE_H
#define PIPELINE_TRIANGULATE_H

#include "pipeline/scene/scene.h"

// Three corners for each triangle. A face of n corners gives n - 2, so those of face f start at
// triangle face_starts[f] - 2f. Faces may be concave, or bridged to a hole.
uint32_t *triangulate(arena *memory, const scene_mesh *mesh);

static inline uint32_t first_triangle_of(const scene_mesh *mesh, uint32_t face) {
    return mesh->face_starts[face] - 2 * face;
}

// Twice a face's area, along its normal.
vec3 face_area_vector(const scene_mesh *mesh, uint32_t face);

#endif
