// Wrappers for third-party ray tracers, which run on one thread over a blob's collision mesh.
#ifndef TESTS_BENCH_TRACERS_H
#define TESTS_BENCH_TRACERS_H

#include <kiln/collision.h>

KILN_BEGIN_DECLS

// A cast returns the nearest hit's fraction along the segment, or this on a miss.
#define NO_HIT (-1.0f)

// `embree_prepare` copies the mesh, and `embree_build` only builds the BVH.
void *embree_prepare(const kiln_vec3 *points, size_t point_count, const kiln_triangle *triangles,
                     size_t triangle_count);
void embree_build(void *tracer);
float embree_cast(const void *tracer, const kiln_segment *segment);
void embree_release(void *tracer);

void *bullet_build(const kiln_asset *asset);
float bullet_cast(const void *tracer, const kiln_segment *segment);
void bullet_release(void *tracer);

KILN_END_DECLS

#endif
