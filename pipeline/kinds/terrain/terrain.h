// Writes a terrain's blob from its definition and heights.
#ifndef PIPELINE_TERRAIN_H
#define PIPELINE_TERRAIN_H

#include "pipeline/cook/kinds.h"
#include "pipeline/kinds/terrain/definition.h"

// Builds the quadtree, bakes the maps and cooks the textures. `terrain` needs only its width,
// depth, origin and scale.
blob build_terrain_blob(job *work, const terrain_definition *definition, kiln_terrain terrain,
                        const uint16_t *heights, const cook_options *options);

#endif
