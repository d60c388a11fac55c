// The full mesh, in the form that the simplifier, the fit and the error measurement all read.
//
// A vertex has three parts, which a LOD may combine in new ways. Its point is a position with skin
// weights and morph offsets. Its wedge is a material with UVs, a colour and custom attributes. Its
// frame is a normal and a tangent.
#ifndef PIPELINE_LOD_SOURCE_H
#define PIPELINE_LOD_SOURCE_H

#include "pipeline/process/lod/surface.h"
#include "pipeline/process/mesh.h"

enum {
    MAX_WEDGE_VALUES = 32,
    // With more triangles than this, each step gives up a little accuracy for speed.
    LARGE_TRIANGLE_COUNT = 50000,
};

typedef struct lod_source {
    const cooked_mesh *mesh;
    // Surfaces are centred, and scaled by a power of two to fit within -1 to 1. Every length in
    // this folder is in those units unless it says otherwise.
    kiln_vec3 center;
    float scale;
    surface full; // has the vertices of `mesh`, in the same order

    uint32_t point_count;
    uint32_t *point_vertices; // a vertex of `mesh` for each point

    uint32_t *wedge_vertices; // a vertex of `mesh` for each wedge
    uint32_t *wedge_materials;
    // For each wedge, `value_count` numbers. The first `uv_count` are UVs, scaled to lengths on the
    // surface. The rest are colours and custom attributes, scaled so that 1 is a plain difference.
    float *values;
    uint32_t value_count, uv_count;
} lod_source;

// Prepares the triangles of `lod`. Without `with_attributes` all vertices share one wedge and one
// normal, so only the shape counts.
lod_source prepare_lod_source(arena *memory, const cooked_mesh *mesh, const cooked_lod *lod,
                              bool with_attributes);

// Converts a position from the mesh's units.
static inline kiln_vec3 to_surface_units(const lod_source *source, kiln_vec3 position) {
    return kiln_scale(kiln_subtract(position, source->center), source->scale);
}

static inline const float *wedge_values(const lod_source *source, uint32_t wedge) {
    return source->values + (size_t)wedge * source->value_count;
}

#endif
