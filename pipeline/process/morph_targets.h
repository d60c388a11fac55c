// Cooking morph targets. Deltas are sorted by vertex, so that a shader reads one contiguous range.
#ifndef PIPELINE_MORPH_TARGETS_H
#define PIPELINE_MORPH_TARGETS_H

#include "pipeline/process/mesh.h"

// Returns, for each point, a hash of its offsets in all morph targets, or NULL if there are no
// targets.
uint64_t *hash_morph_offsets(arena *memory, const scene_mesh *mesh);

// Adds the morph targets, their quantized deltas and the stream of delta ranges. Each normal is
// rotated as much as the surface around it.
void cook_morph_targets(job *work, const scene_mesh *source, cooked_mesh *mesh);

#endif
