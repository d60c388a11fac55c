// Bakes the textures that cover a whole terrain: its normal map, and its blend map (splat map).
#ifndef PIPELINE_TERRAIN_MAPS_H
#define PIPELINE_TERRAIN_MAPS_H

#include "pipeline/kinds/terrain/definition.h"
#include "pipeline/texture/texture.h"

typedef struct terrain_maps {
    cooked_texture normals, blend;
} terrain_maps;

// `heightfield` needs only its terrain record and its heights.
terrain_maps bake_terrain_maps(job *work, const terrain_definition *definition,
                               const kiln_asset *heightfield, const texture_settings *settings);

#endif
