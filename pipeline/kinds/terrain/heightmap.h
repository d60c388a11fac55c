// From an image to a terrain's grid.
#ifndef PIPELINE_TERRAIN_HEIGHTMAP_H
#define PIPELINE_TERRAIN_HEIGHTMAP_H

#include "pipeline/kinds/terrain/definition.h"

// Returns the heights, and sets the terrain's width, depth, origin and scale.
uint16_t *read_heights(job *work, const terrain_definition *definition, kiln_terrain *terrain);

#endif
