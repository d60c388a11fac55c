// Converting a polygon mesh into indexed triangles and quantized vertex streams for the GPU.
#ifndef PIPELINE_MESH_H
#define PIPELINE_MESH_H

#include "pipeline/process/skin.h"
#include "pipeline/process/topology.h"

typedef struct mesh_settings {
    double crease_degrees;
    double position_error; // the largest quantization error allowed, in the mesh's units
    bool tangents;
    uint32_t tangent_uv_set;
} mesh_settings;

// One level of detail. Its triangles are sorted by material, and then for the vertex cache.
typedef struct cooked_lod {
    uint32_t *indices;
    uint32_t index_count;
    float error;
    float distance; // see kiln_lod_detail
} cooked_lod;

typedef struct cooked_mesh {
    kiln_mesh record; // has the vertex count, bounds, quantization ranges and stream formats
    void *streams[KILN_ATTRIBUTE_COUNT];
    // For each vertex:
    kiln_vec3 *positions; // as the runtime decodes them
    kiln_vec3 *normals;
    uint32_t *materials;      // a vertex is never shared between materials
    uint32_t *points;         // indices into the source mesh's points
    weld_map position_groups; // vertices that coincide in every pose share an id

    LIST(scene_attribute) custom_attributes; // with values for each vertex, not each corner

    LIST(cooked_lod) lods;
    uint32_t degenerate_count; // triangles dropped because two of their corners coincide
    skin skinning;
    LIST(kiln_morph_target) morph_targets;
    LIST(kiln_delta) deltas; // indexed by the DELTAS stream
} cooked_mesh;

// Builds the vertex streams and LOD 0, or no LOD if every face is degenerate. Every face of `mesh`
// must have a material. Missing normals and tangents are added to `mesh`.
cooked_mesh cook_mesh(job *work, scene_mesh *mesh, const mesh_settings *settings);

// Sorts a LOD's triangles by material, and optimizes them for the vertex cache.
void optimize_triangle_order(arena *memory, const cooked_mesh *mesh, cooked_lod *lod);

// Returns a LOD's highest index plus 1.
uint32_t count_lod_vertices(const cooked_lod *lod);

#endif
