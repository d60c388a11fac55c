// One glTF mesh primitive, opened as a triangle list with arrays of vertex attributes.
#ifndef PIPELINE_GLTF_PRIMITIVE_H
#define PIPELINE_GLTF_PRIMITIVE_H

#include "pipeline/import/gltf/reader.h"

typedef struct gltf_primitive {
    const json_t *json, *attributes;
    arena *memory;                          // for what is decoded
    LIST(struct decoded_attribute) decoded; // from Draco
    uint32_t vertex_count;                  // of each attribute
    // The vertices that become points of the scene's mesh. Primitives often share large accessors,
    // so a primitive that uses only part of them takes only that part.
    uint32_t point_count;
    uint32_t *vertices; // of each point; NULL if every vertex is a point
    uint32_t corner_count;
    uint32_t *corners;                  // three points for each triangle
    uint32_t first_point, first_corner; // in the scene's mesh
} gltf_primitive;

// Opens a primitive. It has no corners, and there is a warning, if it is not made of triangles.
gltf_primitive gltf_open_primitive(gltf_reader *reader, arena *memory, const json_t *json);

// Returns a vertex attribute, or an array without data if the primitive lacks it.
gltf_array gltf_read_attribute(gltf_reader *reader, const gltf_primitive *primitive,
                               const char *name, uint32_t min_components, uint32_t max_components);

// Fails the job unless the accessor that a member refers to has an element for each vertex.
void gltf_check_vertex_count(gltf_reader *reader, const gltf_primitive *primitive,
                             const json_t *object, const char *key, uint32_t count);

// Returns the point that a vertex became, or KILN_NONE.
uint32_t gltf_vertex_point(const gltf_primitive *primitive, uint32_t vertex);

static inline uint32_t gltf_point_vertex(const gltf_primitive *primitive, uint32_t point) {
    return primitive->vertices ? primitive->vertices[point] : point;
}

static inline uint32_t gltf_corner_vertex(const gltf_primitive *primitive, uint32_t corner) {
    return gltf_point_vertex(primitive, primitive->corners[corner]);
}

// Adds a binding to the mesh for each joint of a skin.
void gltf_read_bindings(gltf_reader *reader, const json_t *skin, scene_mesh *mesh);

// Adds a primitive's skin weights to a mesh that has its bindings.
void gltf_read_weights(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh);

// Adds the morphs of a node's mesh to the scene, and a morph target for each to `mesh`.
void gltf_add_morphs(gltf_reader *reader, const json_t *node, const json_t *mesh_json,
                     scene_mesh *mesh);

// Adds a primitive's position offsets to the mesh's morph targets.
void gltf_read_morph_offsets(gltf_reader *reader, const gltf_primitive *primitive,
                             scene_mesh *mesh);

// Returns an attribute as floats, one element for each point, with the morph targets applied at
// their rest weights. Components that the file lacks are 1. Returns NULL if there is no attribute.
float *gltf_read_morphed_attribute(gltf_reader *reader, const gltf_primitive *primitive,
                                   const scene_mesh *mesh, const char *name,
                                   uint32_t min_components, uint32_t component_count);

#endif
