// Reading and skinning meshes on the CPU, for tools and queries. A renderer needs none of this:
// it hands the vertex and index data to the GPU as they are.
#ifndef KILN_MESH_H
#define KILN_MESH_H

#include <kiln/pose.h>

KILN_BEGIN_DECLS

// A vertex unpacked. An attribute that the mesh lacks is zero, except that the colour is white.
typedef struct kiln_vertex {
    kiln_vec3 position, normal;
    kiln_vec4 tangent;
    kiln_vec4 color; // as stored: sRGB, and linear alpha
    kiln_vec2 uvs[KILN_MAX_UV_SETS];
    uint16_t joints[KILN_MAX_INFLUENCES];
    float weights[KILN_MAX_INFLUENCES];
} kiln_vertex;

// Here and below, `vertex` must be below the mesh's vertex_count.
kiln_vertex kiln_mesh_vertex(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t vertex);

// The start of a stream, or NULL if the mesh lacks it.
const void *kiln_mesh_stream(const kiln_asset *asset, const kiln_mesh *mesh,
                             kiln_attribute attribute);

// The vertex that a part's `index`th index refers to.
uint32_t kiln_part_vertex(const kiln_asset *asset, const kiln_mesh *mesh, const kiln_part *part,
                          uint32_t index);

// The shadow-volume mesh of a mesh, or NULL.
const kiln_shadow_mesh *kiln_mesh_shadow(const kiln_asset *asset, uint32_t mesh);

// A vertex of an instance in model space: morphed, then skinned or moved by its node. The pose must
// be resolved.
kiln_vertex kiln_posed_vertex(const kiln_asset *asset, const kiln_instance *instance,
                              const kiln_pose *pose, uint32_t vertex);

// The same for the positions of all its vertices, and faster.
void kiln_posed_positions(const kiln_asset *asset, const kiln_instance *instance,
                          const kiln_pose *pose, kiln_vec3 *positions);

// Whether the pose mirrors an instance, so that its front faces wind clockwise. For a skinned mesh
// its first joint decides.
bool kiln_instance_is_mirrored(const kiln_asset *asset, const kiln_instance *instance,
                               const kiln_pose *pose);

KILN_END_DECLS

#endif
