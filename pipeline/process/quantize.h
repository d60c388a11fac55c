// Packing a mesh's attributes into the formats of kiln/format/mesh.h.
#ifndef PIPELINE_QUANTIZE_H
#define PIPELINE_QUANTIZE_H

#include "pipeline/process/mesh.h"

// Chooses the vertex formats of the per-corner attributes, and the quantization range of each UV
// set.
void choose_corner_formats(const scene_mesh *mesh, kiln_mesh *record);

// Packs one corner's normal, tangent, colour and UVs into `words`, and returns the end of the
// output.
uint32_t *pack_corner(const scene_mesh *mesh, const kiln_mesh *record, uint32_t corner,
                      uint32_t *words);

// Fills in the position stream, `positions` and the bounds. Positions are 16-bit if that is within
// `allowed_error`, and otherwise floats. The mesh must already have `points` and LOD 0.
void quantize_positions(job *work, const scene_mesh *source, double allowed_error,
                        cooked_mesh *mesh);

// Returns the nearest position within the mesh's bounds that its position stream can hold.
kiln_vec3 round_position(const kiln_mesh *record, kiln_vec3 position);

// Replaces a vertex's position, which round_position has rounded, and its normal.
void store_position_and_normal(cooked_mesh *mesh, size_t vertex, kiln_vec3 position,
                               kiln_vec3 normal);

#endif
