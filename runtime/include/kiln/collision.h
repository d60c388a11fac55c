// Queries against a model's collision mesh, straight from the mapped octree. They allocate nothing.
// Faces have two sides. A model without a collision mesh is never hit.
#ifndef KILN_COLLISION_H
#define KILN_COLLISION_H

#include <kiln/format/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_segment {
    kiln_vec3 from, to;
} kiln_segment;

typedef struct kiln_hit {
    float fraction;        // of the way along the segment, 0 to 1
    kiln_vec3 position;    // on the mesh
    kiln_vec3 normal;      // of unit length, pointing from the mesh to the query
    kiln_vec3 barycentric; // the weights of the triangle's corners at `position`
    uint32_t triangle;     // its number in the collision mesh
    uint32_t material, node;
    bool back_face; // the query is behind the triangle
    uint32_t reserved[4];
} kiln_hit;

// The hit nearest to `from`, in model space. Both ends count, and no segment passes between two
// triangles that share an edge. One of no length, or with a coordinate that is not finite, misses.
// `hit` is written only on a hit. With a NULL `hit`, the search stops at the first triangle found.
bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit);

KILN_END_DECLS

#endif
