// A segment prepared for raycasting, and the watertight ray-triangle test.
#ifndef KILN_RAY_H
#define KILN_RAY_H

#include "formats/processor.h"

#include <kiln/collision.h>
#include <kiln/math.h>

typedef struct ray {
    float from[3], inverse[3];
    int x, y, z; // z is the axis along which the ray moves most
    float shear_x, shear_y;
    double delta_z;
} ray;

static inline bool make_ray(const kiln_segment *segment, ray *r) {
    kiln_vec3 move = kiln_subtract(segment->to, segment->from);
    if (!kiln_is_finite(move)) return false;
    float along[3] = {move.x, move.y, move.z};
    *r = (ray){.from = {segment->from.x, segment->from.y, segment->from.z}};
    for (int axis = 0; axis < 3; axis++) {
        if (fabsf(along[axis]) > fabsf(along[r->z])) r->z = axis;
        // A finite stand-in for 1 / 0 keeps NaN out of the box test.
        r->inverse[axis] = 1 / (fabsf(along[axis]) > 1e-25f ? along[axis] : 1e-25f);
    }
    if (along[r->z] == 0) return false;
    r->x = (r->z + 1) % 3;
    r->y = (r->z + 2) % 3;
    r->shear_x = along[r->x] / along[r->z];
    r->shear_y = along[r->y] / along[r->z];
    r->delta_z = along[r->z];
    return true;
}

typedef struct ray_hit {
    const kiln_triangle *triangle;
    double weights[3], total;
    float fraction;
} ray_hit;

// Corners move into a space where the ray is the z axis. Products of floats are exact in double,
// so the two triangles on an edge agree on which side of it the ray passes.
static inline bool intersect_triangle(const ray *r, const kiln_vec3 *points,
                                      const kiln_triangle *triangle, ray_hit *best) {
    double x[3], y[3], z[3];
    for (int corner = 0; corner < 3; corner++) {
        const float *point = (const float *)&points[triangle->points[corner]];
        float depth = point[r->z] - r->from[r->z];
        x[corner] = point[r->x] - r->from[r->x] - r->shear_x * depth;
        y[corner] = point[r->y] - r->from[r->y] - r->shear_y * depth;
        z[corner] = depth;
    }
    double u = x[1] * y[2] - y[1] * x[2], v = x[2] * y[0] - y[2] * x[0];
    double w = x[0] * y[1] - y[0] * x[1], total = u + v + w;
    if (((u < 0) | (v < 0) | (w < 0)) & ((u > 0) | (v > 0) | (w > 0)) || total == 0) return false;

    float fraction = (float)((u * z[0] + v * z[1] + w * z[2]) / (total * r->delta_z));
    if (!(fraction >= 0 && fraction <= best->fraction)) return false;
    // Ties go to the lowest number, so that the answer doesn't depend on the tree's shape.
    if (best->triangle && fraction == best->fraction && triangle->number > best->triangle->number)
        return false;
    *best = (ray_hit){triangle, {u, v, w}, total, fabsf(fraction)};
    return true;
}

// Traverses the octree and updates `best` to the nearest hit, or to the first one found if `any` is
// set. The nearest hit depends only on intersect_triangle, so both versions give identical results.
void kiln_raycast_scalar(const kiln_asset *asset, const ray *r, bool any, ray_hit *best);
#ifdef KILN_WITH_AVX2
void kiln_raycast_avx2(const kiln_asset *asset, const ray *r, bool any, ray_hit *best);
#endif

#endif
