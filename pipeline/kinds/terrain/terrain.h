// Writes a terrain's blob from its definition and heights.
#ifndef PIPELINE_TERRAIN_H
#define PIPELINE_TERRAIN_H

#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/terrain/definition.h"
#include "pipeline/kinds/texture_options.h"

typedef struct terrain_options {
    texture_options textures;
    bool no_textures;
} terrain_options;

// Builds the quadtree, bakes the maps and cooks the textures. `terrain` needs only its width,
// depth, origin and scale.
blob build_terrain_blob(job *work, const terrain_definition *definition, kiln_terrain terrain,
                        const uint16_t *heights, const terrain_options *options);

#endif
