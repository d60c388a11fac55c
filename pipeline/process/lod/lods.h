// Builds a mesh's levels of detail (LODs), and measures the error of each. docs/lods.md describes
// the method.
#ifndef PIPELINE_LODS_H
#define PIPELINE_LODS_H

#include "pipeline/process/lod/borders.h"
#include "pipeline/process/lod/poses.h"

enum { MAX_LODS = 16 }; // including LOD 0

typedef struct lod_settings {
    const lod_poses *poses;
    double max_error; // as a fraction of the diagonal of the mesh's bounds
    // The fractions of the triangles to keep, in descending order. With none, each LOD has half the
    // triangles of the one before.
    double ratios[MAX_LODS - 1];
    uint32_t ratio_count;
    border_mode borders;
    const bool *touching; // see find_locked_points
} lod_settings;

// Appends LODs to a mesh that has only LOD 0. The chain ends when the error grows too large, or
// when no more collapses are possible. Any new vertices go after those of LOD 0.
void add_lods(job *work, cooked_mesh *mesh, const lod_settings *settings);

// Sets the errors of the LODs that a mesh already has. Only their shapes count, because an artist
// may have given each LOD textures of its own.
void measure_artist_lods(job *work, cooked_mesh *mesh, const lod_poses *poses);

// Returns the most detailed LOD with at most `budget` triangles. If there is none, simplifies the
// last with no regard for its attributes or borders, and adds no vertices. The result exceeds the
// budget only if no more collapses are possible.
cooked_lod lod_within_budget(job *work, const cooked_mesh *mesh, const lod_poses *poses,
                             uint32_t budget);

#endif
