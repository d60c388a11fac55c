// Terrains for tests, cooked from heights that are made in memory.
#ifndef TESTS_TERRAINS_H
#define TESTS_TERRAINS_H

#include "tests/support/models.h"

typedef enum relief {
    RELIEF_HILLS,  // smooth, and nowhere steeper than 35 degrees at a spacing of 1 m
    RELIEF_SPIKES, // level, but for a few single samples: the hardest case for stitching
    RELIEF_NOISE,
    RELIEF_CLIFF,
    RELIEF_RAMP, // a plane that rises along +x
    RELIEF_COUNT
} relief;

// Centred on its origin, with heights between -4 and 12 m.
const kiln_asset *cook_relief(job *work, relief kind, uint32_t width, uint32_t depth,
                              kiln_vec2 spacing);

// The finest triangles, in the order of their numbers.
soup soup_of_terrain(job *work, const kiln_asset *asset);

#endif
