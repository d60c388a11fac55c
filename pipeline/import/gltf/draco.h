// A C interface to libdraco's mesh decoder, for KHR_draco_mesh_compression.
#ifndef PIPELINE_GLTF_DRACO_H
#define PIPELINE_GLTF_DRACO_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

typedef struct draco_mesh draco_mesh;

// Returns NULL, and writes the reason to `error`, if the data cannot be decoded.
draco_mesh *draco_decode(const void *data, size_t size, char *error, size_t error_capacity);
void draco_destroy(draco_mesh *mesh); // accepts NULL

uint32_t draco_vertex_count(const draco_mesh *mesh);
uint32_t draco_triangle_count(const draco_mesh *mesh);
void draco_read_indices(const draco_mesh *mesh, uint32_t *indices);

// Writes an attribute of every vertex, tightly packed, with a glTF component type. Returns false if
// there is no attribute with that id, or if its values do not fit the type.
bool draco_read_attribute(const draco_mesh *mesh, uint32_t id, uint32_t component_type,
                          uint32_t component_count, void *values);

KILN_END_DECLS

#endif
