// Data that an artist attached to a model for the game: custom properties and custom vertex
// attributes. <kiln/custom_data.h> has the functions that read them.
#ifndef KILN_FORMAT_CUSTOM_DATA_H
#define KILN_FORMAT_CUSTOM_DATA_H

#include <kiln/format/types.h>

typedef enum kiln_value_type {
    KILN_VALUE_NULL,
    KILN_VALUE_BOOL,
    KILN_VALUE_INT,
    KILN_VALUE_UINT, // only for a whole number above INT64_MAX
    KILN_VALUE_FLOAT,
    KILN_VALUE_STRING,
    KILN_VALUE_ARRAY,
    KILN_VALUE_OBJECT,
    KILN_VALUE_TYPE_COUNT
} kiln_value_type;

// The type of each component of a custom vertex attribute. All take four bytes.
typedef enum kiln_component_type {
    KILN_COMPONENT_FLOAT,
    KILN_COMPONENT_INT32,
    KILN_COMPONENT_UINT32,
    KILN_COMPONENT_TYPE_COUNT
} kiln_component_type;

enum { KILN_MAX_ATTRIBUTE_COMPONENTS = 16, KILN_MAX_VALUE_DEPTH = 256 };

#endif
