// Parses *.terrain.yaml (docs/terrain.md).
#ifndef PIPELINE_TERRAIN_DEFINITION_H
#define PIPELINE_TERRAIN_DEFINITION_H

#include "pipeline/base/yaml.h"

#include <kiln/format/terrain.h>

typedef struct interval {
    float low, high;
} interval;

typedef struct layer_definition {
    kiln_terrain_layer record;    // without its texture indices
    const char *texture, *normal; // paths, or NULL
    interval slope, elevation;    // degrees; metres
    float fade;                   // the fraction of a range over which each end fades
} layer_definition;

typedef struct terrain_definition {
    const char *heightmap, *mask, *tint; // paths; the last two may be NULL
    source_location heightmap_where;
    kiln_vec2 size;        // metres along X and Z; zero if not given
    interval height_range; // metres at black and at white; zero if not given
    layer_definition layers[KILN_TERRAIN_MAX_LAYERS];
    uint32_t layer_count;
    bool has_water;
    kiln_water water;
} terrain_definition;

terrain_definition read_terrain_definition(job *work, const char *path);

#endif
