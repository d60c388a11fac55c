// Adds a LOD to a cooked mesh, with the vertices that it needs beyond those of LOD 0.
#ifndef PIPELINE_LOD_VERTICES_H
#define PIPELINE_LOD_VERTICES_H

#include "pipeline/process/lod/fit.h"

// A vertex that is put together from parts of up to three vertices of LOD 0.
typedef struct new_vertex {
    kiln_vec3 position, normal;
    uint32_t point_from, wedge_from, frame_from;
    uint32_t position_group; // one from the mesh's count upwards is local to the LOD
} new_vertex;

// A LOD whose indices from the mesh's vertex count upwards refer to its own new vertices.
typedef struct pending_lod {
    cooked_lod lod;
    LIST(new_vertex) vertices;
    uint32_t group_count; // of new position groups
} pending_lod;

// Optimizes the triangle order, and reuses each vertex of LOD 0 that the LOD has left unchanged.
pending_lod index_lod_surface(arena *memory, const lod_source *source, const lod_surface *lod);

// Appends the LODs and their vertices. The coarsest LOD's come first, so that a renderer can skin a
// short prefix of the vertices for it. The mesh's arrays are copied, since another job may own
// them.
void append_lods(arena *memory, cooked_mesh *mesh, pending_lod *lods, uint32_t count);

#endif
