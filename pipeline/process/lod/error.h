// Measures how far a LOD differs from the full mesh. docs/lods.md defines the measure.
#ifndef PIPELINE_LOD_ERROR_H
#define PIPELINE_LOD_ERROR_H

#include "pipeline/process/lod/fit.h"

// Returns the LOD's error, in the mesh's units. It is the larger of two distances, in the worst
// pose: from any place on the full mesh to the LOD, and from any place on the LOD to a place on the
// full mesh that looks the same.
float measure_lod_error(arena *memory, const deformation *motion, const lod_surface *lod);

#endif
