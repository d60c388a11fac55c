// The objects of an FBX file, their properties, and the connections between them.
#ifndef PIPELINE_FBX_GRAPH_H
#define PIPELINE_FBX_GRAPH_H

#include "pipeline/base/hash_table.h"
#include "pipeline/import/fbx/tokens.h"

typedef struct fbx_connection {
    struct fbx_object *object;
    const char *property; // of the destination that the connection ends at, or ""
    const fbx_node *node; // in `Connections`; a reader consumes it when it uses the connection
} fbx_connection;

typedef struct fbx_object {
    const fbx_node *node; // its name is the class: Model, Geometry, Deformer...
    const char *name;
    const char *subclass; // Mesh, LimbNode, Skin, Cluster...
    const fbx_node *properties, *defaults;
    LIST(fbx_connection) sources, destinations; // in the order of the file
    bool in_scene;                              // connected to the root
    uint32_t index;                             // of the fbx_model made from it, or KILN_NONE
} fbx_object;

typedef struct fbx_graph {
    fbx_file *file;
    LIST(fbx_object) objects;
    fbx_object settings;
    hash_table ids; // 7.x gives each object a number; 6.1 goes by "Class::Name"
} fbx_graph;

fbx_graph fbx_graph_build(fbx_file *file);

// The object that a node's value identifies, or NULL.
fbx_object *fbx_find_object(fbx_graph *graph, const fbx_node *node, uint32_t index);

// `subclass` may be NULL, for any.
bool fbx_object_is(const fbx_object *object, const char *class_name, const char *subclass);

// If the object at the other end of a connection is of a class, consumes the connection and returns
// true. The object itself is consumed by the code that reads it.
bool fbx_follow(const fbx_connection *link, const char *class_name, const char *subclass);

// Follows the first connection from an object of a class. Returns that object, or NULL.
fbx_object *fbx_first_source(const fbx_object *object, const char *class_name,
                             const char *subclass);

// A property's node, from the object or else from its class's defaults. NULL if neither has it.
// Every lookup consumes the property.
const fbx_node *fbx_property(const fbx_object *object, const char *name);
const fbx_node *fbx_own_property(const fbx_object *object, const char *name);

// Returns where a property node's values start, after its name, its type and its flags.
uint32_t fbx_first_value_index(const fbx_node *property);

// Values that are missing or not finite give the fallback. A scalar is repeated in all three
// components.
double fbx_property_real(const fbx_object *object, const char *name, double fallback);
vec3 fbx_property_vector(const fbx_object *object, const char *name, vec3 fallback);
const char *fbx_property_string(fbx_file *file, const fbx_object *object, const char *name);

#endif
