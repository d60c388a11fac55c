// Measuring the quadtree over a terrain's heights.
#ifndef PIPELINE_TERRAIN_QUADTREE_H
#define PIPELINE_TERRAIN_QUADTREE_H

#include "pipeline/base/job.h"

#include <kiln/format/terrain.h>

// The nodes, as kiln_terrain_quadtree lays them out.
kiln_terrain_node *build_quadtree(job *work, const kiln_terrain *terrain, const uint16_t *heights);

#endif
