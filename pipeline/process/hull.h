// Convex hulls, by qhull, and their mass properties.
#ifndef PIPELINE_HULL_H
#define PIPELINE_HULL_H

#include "pipeline/base/job.h"

#include <kiln/format/collision.h>

typedef struct cooked_hull {
    kiln_hull record; // complete except for the indices of its first point and face
    LIST(kiln_vec3) points;
    LIST(kiln_hull_face) faces;
} cooked_hull;

// Builds a convex hull of at most `max_vertices` vertices. The furthest points are added first, so
// a hull that hits the limit lies just inside the exact one. Coplanar points give no faces.
cooked_hull build_hull(job *work, const kiln_vec3 *points, uint32_t count, uint32_t max_vertices);

#endif
