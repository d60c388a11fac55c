// Levels of detail (LODs), by meshoptimizer's edge collapse. All LODs index the vertices of LOD 0.
#ifndef PIPELINE_LODS_H
#define PIPELINE_LODS_H

#include "pipeline/process/mesh.h"

// Appends LODs, each with about half the triangles of the one before. The chain ends when the error
// grows too large, or when UV and material seams allow no more collapses.
void add_lods(job *work, cooked_mesh *mesh);

// Returns the most detailed LOD with at most `budget` triangles. If there is none, simplifies
// further and ignores seams. The result can exceed the budget if the error would be too large.
cooked_lod lod_within_budget(job *work, const cooked_mesh *mesh, uint32_t budget);

#endif
