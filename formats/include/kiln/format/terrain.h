#ifndef KILN_FORMAT_TERRAIN_H
#define KILN_FORMAT_TERRAIN_H

#include <kiln/format/types.h>

typedef struct kiln_terrain {
    uint32_t reserved[4];
} kiln_terrain;

typedef struct kiln_terrain_node {
    uint32_t reserved[4];
} kiln_terrain_node;

typedef struct kiln_terrain_layer {
    uint32_t reserved[4];
} kiln_terrain_layer;

#endif
