// Data that an artist attaches to a model for the game, and that Kiln carries without interpreting
// it: custom properties (glTF extras, FBX user properties) and custom vertex attributes.
#ifndef PIPELINE_CUSTOM_DATA_H
#define PIPELINE_CUSTOM_DATA_H

#include "pipeline/base/list.h"

#include <kiln/format/custom_data.h>

typedef LIST(struct scene_property) scene_properties;

// A named value. An array or an object has its elements or members as children.
typedef struct scene_property {
    const char *name; // "" for an element of an array
    kiln_value_type type;
    union {
        int64_t integer;           // KILN_VALUE_INT, and 0 or 1 for KILN_VALUE_BOOL
        uint64_t unsigned_integer; // KILN_VALUE_UINT
        double number;             // KILN_VALUE_FLOAT; finite
        const char *text;          // KILN_VALUE_STRING; UTF-8
    };
    scene_properties children;
} scene_property;

// A custom vertex attribute, such as _WIND. Its values are not converted with the axes or the unit.
typedef struct scene_attribute {
    const char *name;
    kiln_component_type type;
    uint32_t component_count; // 1 to KILN_MAX_ATTRIBUTE_COMPONENTS
    uint32_t *words;          // for each corner, the 32 bits of each component
} scene_attribute;

#endif
