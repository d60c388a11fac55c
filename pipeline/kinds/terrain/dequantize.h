// Removes the terracing (banding) that an 8-bit heightmap leaves on gentle slopes.
#ifndef PIPELINE_TERRAIN_DEQUANTIZE_H
#define PIPELINE_TERRAIN_DEQUANTIZE_H

#include "pipeline/base/arena.h"

#include <stdint.h>

// Replaces values that are multiples of 1/255 with a smooth surface that rounds to the same values,
// so cliffs and peaks are preserved. Flat ground with no one-step contour nearby stays exactly
// flat.
void dequantize_heights(arena *memory, float *values, uint32_t width, uint32_t height);

#endif
