// Levels of detail, by meshoptimizer's edge collapse. They use the vertices of level 0.
#ifndef PIPELINE_LODS_H
#define PIPELINE_LODS_H

#include "pipeline/process/mesh.h"

// Each level has about half the triangles of the one before. The chain ends where that would
// wreck the shape, or where the seams of UVs and materials allow no more.
void add_lods(job *work, cooked_mesh *mesh);

// The finest level with at most `budget` triangles. If there is none, one is made that keeps only
// the shape, with no regard for seams. It may still be over the budget if the shape demands it.
cooked_lod lod_within_budget(job *work, const cooked_mesh *mesh, uint32_t budget);

#endif
