// What a *.terrain.yaml says.
#ifndef PIPELINE_TERRAIN_DEFINITION_H
#define PIPELINE_TERRAIN_DEFINITION_H

#include "pipeline/base/yaml.h"

#include <kiln/format/terrain.h>

typedef struct interval {
    float low, high;
} interval;

typedef struct layer_definition {
    kiln_terrain_layer record;    // less its textures
    const char *texture, *normal; // paths, or NULL
    interval slope, elevation;    // degrees; metres
    float fade;                   // the share of a range over which each of its ends blends
} layer_definition;

typedef struct terrain_definition {
    const char *heights, *mask, *tint; // paths; the last two may be NULL
    source_location heights_where;
    kiln_vec2 size;  // zero if not given
    interval height; // likewise
    layer_definition layers[KILN_TERRAIN_MAX_LAYERS];
    uint32_t layer_count;
    bool has_water;
    kiln_water water;
} terrain_definition;

terrain_definition read_terrain_definition(job *work, const char *path);

#endif
