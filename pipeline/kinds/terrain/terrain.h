// Making a terrain's blob, once its heights are read.
#ifndef PIPELINE_TERRAIN_H
#define PIPELINE_TERRAIN_H

#include "pipeline/cook/kinds.h"
#include "pipeline/kinds/terrain/definition.h"

// `terrain` has only its width, depth, origin and scale.
blob build_terrain_blob(job *work, const terrain_definition *definition, kiln_terrain terrain,
                        const uint16_t *heights, const cook_options *options);

#endif
