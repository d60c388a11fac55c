// Turns the simplifier's triangles into a surface, and fits it to the full mesh.
#ifndef PIPELINE_LOD_FIT_H
#define PIPELINE_LOD_FIT_H

#include "pipeline/process/lod/simplifier.h"

typedef struct lod_surface {
    surface mesh;
    // These are NULL for a LOD that the simplifier did not make.
    const simplified_mesh *simplified;
    uint32_t *point_triangles; // for each point that is in use, one of its triangles plus 1
    // For each vertex:
    uint32_t *frames;     // see corner_attributes
    uint32_t *leaders;    // the first vertex with the same point
    uint32_t *smoothed;   // the first vertex with the same point and the same normal
    kiln_vec3 *positions; // in the mesh's units, exactly as they will be stored
} lod_surface;

// Makes a vertex for each combination of point, wedge and normal that the triangles use.
lod_surface build_lod_surface(arena *memory, const lod_source *source,
                              const simplified_mesh *simplified);

// Moves the vertices and turns their normals to minimize the squared distance from the full mesh.
// Collapses leave every vertex on that mesh, and so leave the triangles inside its convex parts.
// Locked points stay, and so do those that would gain little, since a moved vertex is a new one.
void fit_lod_surface(arena *memory, const lod_source *source, const bool *locked, lod_surface *lod);

// Remembers where the last search of a LOD ended. Start with both fields at KILN_NONE.
typedef struct lod_cursor {
    uint32_t first_guess, triangle;
} lod_cursor;

// Finds a place on the LOD near `position`, which is close to `point` of the full mesh. Returns
// false if a much closer place is likely to exist.
bool locate_on_lod(const lod_surface *lod, uint32_t point, kiln_vec3 position, lod_cursor *cursor,
                   surface_point *at);

#endif
