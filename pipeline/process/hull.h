// Convex hulls, by qhull, and their mass properties.
#ifndef PIPELINE_HULL_H
#define PIPELINE_HULL_H

#include "pipeline/base/job.h"

#include <kiln/format/collision.h>

typedef struct cooked_hull {
    kiln_hull record; // but for its first point and face
    LIST(kiln_vec3) points;
    LIST(kiln_hull_face) faces;
} cooked_hull;

// Within the budget it takes the furthest points first, so it lies just inside the true hull.
// Points that lie in one plane have no hull, and give no faces.
cooked_hull build_hull(job *work, const kiln_vec3 *points, uint32_t count, uint32_t most_vertices);

#endif
