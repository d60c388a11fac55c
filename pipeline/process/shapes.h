// Morph targets, stored by vertex so that a shader finds all of a vertex's deltas in one run.
#ifndef PIPELINE_SHAPES_H
#define PIPELINE_SHAPES_H

#include "pipeline/process/mesh.h"

// For each point, a hash of all that the shapes do to it. NULL for a mesh with no shapes.
uint64_t *shape_signatures(arena *memory, const scene_mesh *mesh);

// Adds the shapes, the deltas and their stream. A normal turns as the surface under it does.
void cook_shapes(job *work, const scene_mesh *source, cooked_mesh *mesh);

#endif
