// Builds the terrain's LOD quadtree, which holds a height range and a geometric error for each
// node.
#ifndef PIPELINE_TERRAIN_QUADTREE_H
#define PIPELINE_TERRAIN_QUADTREE_H

#include "pipeline/base/job.h"

#include <kiln/format/terrain.h>

// Returns the nodes from the leaves up, in the layout that kiln_terrain_quadtree describes.
kiln_terrain_node *build_quadtree(job *work, const kiln_terrain *terrain, const uint16_t *heights);

#endif
