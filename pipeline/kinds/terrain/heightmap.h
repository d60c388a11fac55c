// Converts a heightmap image to a terrain's grid of 16-bit heights.
#ifndef PIPELINE_TERRAIN_HEIGHTMAP_H
#define PIPELINE_TERRAIN_HEIGHTMAP_H

#include "pipeline/kinds/terrain/definition.h"

// Returns the heights, and sets the terrain's width, depth, origin and scale.
uint16_t *read_heightmap(job *work, const terrain_definition *definition, kiln_terrain *terrain);

#endif
