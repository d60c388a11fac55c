// The texture units and uniform block slots that the renderer's shaders use.
#ifndef KILN_BINDINGS_H
#define KILN_BINDINGS_H

#include <kiln/format/material.h>

// The first units are a material's texture slots.
enum {
    UNIT_SKY = KILN_SLOT_COUNT,
    UNIT_SHADOW_MAPS,
    UNIT_OCCLUSION,
    UNIT_BUFFER_A,
    UNIT_BUFFER_B,
    UNIT_INSTANCES,
    UNIT_COUNT,
    // A terrain's layers use the first eight units, and its other maps use these.
    UNIT_TINT = KILN_SLOT_REFLECTION,
    UNIT_BLEND = KILN_SLOT_DISPLACEMENT,
    UNIT_SLOPES = UNIT_BUFFER_A,
    UNIT_HEIGHTS = UNIT_BUFFER_B,
};

// The renderer owns the buffers of the slots before BLOCK_OBJECT, and assets own the rest.
enum {
    BLOCK_VIEW,
    BLOCK_ENVIRONMENT,
    BLOCK_LIGHTS,
    BLOCK_SHADOWS,
    BLOCK_OBJECT,
    BLOCK_MATERIAL,
    BLOCK_COUNT
};

#endif
