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

// The value of a custom property. An array or an object has later values as its children.
typedef struct kiln_value {
    kiln_text name; // empty unless it is a member of an object
    uint16_t type;  // kiln_value_type
    uint16_t depth; // 0 for an item's set of properties, and one more for each level of nesting
    uint32_t first_child, child_count;
    union {
        int64_t integer;           // KILN_VALUE_INT, and 0 or 1 for KILN_VALUE_BOOL
        uint64_t unsigned_integer; // KILN_VALUE_UINT
        double number;             // KILN_VALUE_FLOAT
        kiln_text text;            // KILN_VALUE_STRING
    };
} kiln_value;

// The kinds of item that can have custom properties.
typedef enum kiln_owner {
    KILN_OWNER_MODEL, // its index is 0
    KILN_OWNER_NODE,
    KILN_OWNER_MESH,
    KILN_OWNER_MATERIAL,
    KILN_OWNER_CLIP,
    KILN_OWNER_COUNT
} kiln_owner;

// The custom properties of one item. The sets are sorted by owner, and then by index.
typedef struct kiln_property_set {
    uint32_t owner; // kiln_owner
    uint32_t index; // of the node, mesh, material or clip
    uint32_t value; // an object, whose members are the properties
    uint32_t reserved;
} kiln_property_set;

// A custom vertex attribute of a mesh, which all of its LODs share.
typedef struct kiln_custom_attribute {
    uint32_t mesh;
    kiln_text name;
    uint32_t type; // kiln_component_type
    uint32_t component_count;
    uint32_t offset; // bytes into the custom vertex data, where the vertices are tightly packed
    uint32_t reserved[3];
} kiln_custom_attribute;

static_assert(sizeof(kiln_value) == 24, "stored layout");
static_assert(sizeof(kiln_property_set) == 16, "stored layout");
static_assert(sizeof(kiln_custom_attribute) == 32, "stored layout");

#endif
