// Reading and skinning meshes on the CPU, for tools and queries. A renderer does not need these
// functions, because it uploads the vertex and index data to the GPU unchanged.
#ifndef KILN_MESH_H
#define KILN_MESH_H

#include <kiln/pose.h>

KILN_BEGIN_DECLS

// A decoded vertex. Attributes that the mesh lacks are zero, except the colour, which is white.
typedef struct kiln_vertex {
    kiln_vec3 position, normal;
    kiln_vec4 tangent;
    kiln_vec4 color; // as stored: sRGB, and linear alpha
    kiln_vec2 uvs[KILN_MAX_UV_SETS];
    uint16_t joints[KILN_MAX_INFLUENCES];
    float weights[KILN_MAX_INFLUENCES];
} kiln_vertex;

// Decodes one vertex, without morphing or skinning. `vertex` must be less than the mesh's
// vertex_count.
kiln_vertex kiln_mesh_vertex(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t vertex);

// Returns a pointer to the vertex stream of an attribute, or NULL if the mesh lacks it.
const void *kiln_mesh_stream(const kiln_asset *asset, const kiln_mesh *mesh,
                             kiln_attribute attribute);

// Returns entry `index` of a submesh's index buffer. `index` must be less than its index_count.
uint32_t kiln_part_vertex(const kiln_asset *asset, const kiln_mesh *mesh, const kiln_part *part,
                          uint32_t index);

// Returns the shadow-volume mesh of the mesh with this index, or NULL if it has none.
const kiln_shadow_mesh *kiln_mesh_shadow(const kiln_asset *asset, uint32_t mesh);

// Returns how many of a mesh's first vertices one of its LODs may use. Only those need skinning.
// The count for LOD 0 leaves out the vertices that were added for the other LODs.
uint32_t kiln_mesh_lod_vertex_count(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t lod);

// Returns the index of the coarsest LOD whose error is below `max_error`, which is usually the size
// of half a pixel at the mesh's nearest point. If an artist gave the LODs distances, `distance`
// from the camera decides instead. Both are in the mesh's units, so divide them by its scale.
//
// `previous` is the result for the same object in the last frame, or KILN_NONE. It adds hysteresis:
// a finer LOD is selected at once, but a coarser one only a quarter beyond its boundary.
uint32_t kiln_mesh_select_lod(const kiln_asset *asset, const kiln_mesh *mesh, float max_error,
                              float distance, uint32_t previous);

// Returns one vertex of an instance in model space. It applies the morph targets, and then skinning
// or the node's transform. The pose must be resolved, and `vertex` must be less than the mesh's
// vertex_count.
kiln_vertex kiln_posed_vertex(const kiln_asset *asset, const kiln_instance *instance,
                              const kiln_pose *pose, uint32_t vertex);

// Writes the posed position of every vertex of an instance to `positions`, which must hold the
// mesh's vertex_count. It is faster than calling kiln_posed_vertex for each.
void kiln_posed_positions(const kiln_asset *asset, const kiln_instance *instance,
                          const kiln_pose *pose, kiln_vec3 *positions);

// Returns the rotation in a skinning matrix, by polar decomposition, as dual-quaternion skinning
// needs it. A matrix that mirrors is negated first. One that collapses space onto a line or a point
// gives the identity.
kiln_quat kiln_skin_rotation(const kiln_affine *matrix);

// Returns whether the pose mirrors an instance, so that its front faces wind clockwise. A skinned
// mesh counts as mirrored if its first joint is.
bool kiln_instance_is_mirrored(const kiln_asset *asset, const kiln_instance *instance,
                               const kiln_pose *pose);

KILN_END_DECLS

#endif
