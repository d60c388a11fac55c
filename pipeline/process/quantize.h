// Packing a mesh's attributes into the formats of kiln/format/mesh.h.
#ifndef PIPELINE_QUANTIZE_H
#define PIPELINE_QUANTIZE_H

#include "pipeline/process/mesh.h"

// Chooses the formats of the attributes that vary by corner, and the ranges of the UV sets.
void choose_corner_formats(const scene_mesh *mesh, kiln_mesh *record);

// Packs those attributes of one corner, in order, and returns the end of what it wrote.
uint32_t *pack_corner(const scene_mesh *mesh, const kiln_mesh *record, uint32_t corner,
                      uint32_t *words);

// Makes the position stream, `positions` and the bounds, for a mesh with `points` and level 0.
void quantize_positions(job *work, const scene_mesh *source, double allowed_error,
                        cooked_mesh *mesh);

#endif
