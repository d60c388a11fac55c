// The layer elements of an FBX geometry, such as LayerElementNormal, which hold its attributes.
#ifndef PIPELINE_FBX_LAYER_ELEMENT_H
#define PIPELINE_FBX_LAYER_ELEMENT_H

#include "pipeline/import/fbx/reader.h"

typedef struct fbx_mesh_builder {
    fbx_reader *reader;
    fbx_file *file;
    arena *scratch;
    scene_mesh *mesh;
    const fbx_polygons *polygons;
} fbx_mesh_builder;

// A layer element: an attribute, and how its values map to the mesh.
typedef struct fbx_layer_element {
    const fbx_node *node;
    fbx_mapping mapping;
    fbx_numbers values, indices;
    bool indexed;
    uint32_t width, missing;
} fbx_layer_element;

// Reads an element's MappingInformationType. Returns false if it has none that FBX defines.
bool fbx_read_mapping(const fbx_node *node, fbx_mapping *mapping);

// Decodes a layer element's arrays, and returns false if it is empty. `index_name` is NULL where
// the values are indices themselves.
bool fbx_open_element(fbx_mesh_builder *b, const fbx_node *node, const char *name,
                      const char *index_name, uint32_t width, fbx_layer_element *e);

// Frees the arrays, and warns if any value was missing.
void fbx_close_element(fbx_mesh_builder *b, fbx_layer_element *e);

// Returns the element's value for a corner, or NULL if it has none.
const double *fbx_get_corner_value(const fbx_mesh_builder *b, fbx_layer_element *e, uint32_t face,
                                   uint32_t corner);

// Reads an attribute as `width` floats for each corner, or returns NULL.
void *fbx_read_corner_attribute(fbx_mesh_builder *b, const fbx_node *node, const char *name,
                                const char *index_name, uint32_t width, float fallback);

// Reads the first colour set as the vertex colours. The others, and the arrays of each
// LayerElementUserData, become custom attributes.
void fbx_read_colors_and_user_data(fbx_mesh_builder *b);

#endif
