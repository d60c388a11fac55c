// From an artist's polygons to what the GPU draws.
#ifndef PIPELINE_MESH_H
#define PIPELINE_MESH_H

#include "pipeline/process/skin.h"
#include "pipeline/process/topology.h"

typedef struct mesh_settings {
    double crease_degrees;
    double position_error; // the most that quantizing may move a vertex, in the mesh's units
    bool tangents;
    uint32_t tangent_uv_set;
} mesh_settings;

// Triangles in order of material, and within that in the order that suits the vertex cache.
typedef struct cooked_lod {
    uint32_t *indices;
    uint32_t index_count;
    float error;
} cooked_lod;

typedef struct cooked_mesh {
    kiln_mesh record; // with its count of vertices, its bounds, its ranges and its streams' formats
    void *streams[KILN_ATTRIBUTE_COUNT];
    // For each vertex:
    kiln_vec3 *positions; // as the runtime decodes them
    kiln_vec3 *normals;
    uint32_t *materials; // no vertex serves two
    uint32_t *points;    // of the source
    welding anchors;     // vertices that coincide in every pose share a number

    LIST(cooked_lod) lods;
    uint32_t collapsed; // triangles that were left out, for having two corners in one place
    skin skinning;
    LIST(kiln_morph_target) shapes;
    LIST(kiln_delta) deltas; // which the DELTAS stream counts from 0
} cooked_mesh;

// Makes level 0, or no level if every face is degenerate. `mesh` must have no KILN_NONE for a
// material, and gains the normals and tangents that it lacks.
cooked_mesh cook_mesh(job *work, scene_mesh *mesh, const mesh_settings *settings);

// Puts triangles in the order that a cooked_lod has.
void order_triangles(arena *memory, const cooked_mesh *mesh, cooked_lod *lod);

#endif
