// Undoing the steps that 8 bits leave on gentle slopes.
#ifndef PIPELINE_TERRAIN_DEQUANTIZE_H
#define PIPELINE_TERRAIN_DEQUANTIZE_H

#include "pipeline/base/arena.h"

#include <stdint.h>

// Replaces levels that are multiples of 1/255 by a smooth surface that rounds to the same ones, so
// cliffs and peaks stay. Level ground with no single step near it stays exactly level.
void smooth_terraces(arena *memory, float *levels, uint32_t width, uint32_t height);

#endif
