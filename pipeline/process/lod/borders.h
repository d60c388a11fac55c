// Where a mesh ends: the open borders that must stay in place, and the gaps between loose parts.
#ifndef PIPELINE_LOD_BORDERS_H
#define PIPELINE_LOD_BORDERS_H

#include "pipeline/process/lod/source.h"

// Which open borders every LOD keeps exactly.
typedef enum border_mode {
    BORDERS_AUTO, // those in a face of the mesh's bounds, and those that touch another mesh
    BORDERS_ALL,
    BORDERS_NONE,
} border_mode;

// Returns, for each point, whether it is on a border that must stay. `touching` marks the points of
// the source mesh that another mesh also has, and may be NULL.
bool *find_locked_points(arena *memory, const lod_source *source, border_mode mode,
                         const bool *touching);

// Returns, for each point, the distance from its connected part to the nearest larger part. That is
// the error of dropping the part once it has shrunk to nothing. It is INFINITY for the largest.
float *measure_part_gaps(arena *memory, const lod_source *source);

#endif
