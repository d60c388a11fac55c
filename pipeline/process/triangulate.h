// Polygons to triangles, by ear clipping.
#ifndef PIPELINE_TRIANGULATE_H
#define PIPELINE_TRIANGULATE_H

#include "pipeline/scene/scene.h"

// Returns three corner indices for each triangle. A face of n corners gives n - 2 triangles,
// starting at first_triangle_of(mesh, face). Faces may be concave, or bridged to a hole.
// `steps`, unless it is NULL, receives the number of geometric tests that this took.
uint32_t *triangulate(arena *memory, const scene_mesh *mesh, uint64_t *steps);

static inline uint32_t first_triangle_of(const scene_mesh *mesh, uint32_t face) {
    return mesh->face_starts[face] - 2 * face;
}

// Returns a face's normal, with a length of twice its area.
vec3 face_area_vector(const scene_mesh *mesh, uint32_t face);

#endif
