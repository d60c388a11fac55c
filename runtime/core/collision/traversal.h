// Generic traversal of a collider's octree or terrain. Boxes are culled in model space. Triangles
// are tested in world space, where a sphere stays a sphere under non-uniform scale.
#ifndef KILN_TRAVERSAL_H
#define KILN_TRAVERSAL_H

#include "runtime/core/collision/closest.h"
#include "runtime/core/collision/octree.h"

// A swept axis-aligned box that bounds a query's shape.
typedef struct kiln_probe {
    vec3 centre, half_size, move;
} kiln_probe;

// A query embeds this as its first member.
typedef struct kiln_traversal {
    const kiln_collider *collider;
    kiln_probe probe; // in model space
    double limit;     // boxes that are further than this are culled
    // Returns a lower bound on a box's distance, or INFINITY. If NULL, the probe's entry fraction
    // is used.
    double (*lower_bound)(struct kiln_traversal *traversal, vec3 low, vec3 high);
    // Tests a triangle, and returns false to stop. If NULL, the traversal stops at the first leaf.
    bool (*visit)(struct kiln_traversal *traversal, const kiln_triangle *triangle,
                  const vec3 corners[3]);
} kiln_traversal;

// These visit triangles roughly nearest first, and return false if the traversal was stopped early.
bool kiln_traverse_collider(kiln_traversal *traversal);
bool kiln_traverse_terrain(kiln_traversal *traversal); // its triangles' points are 0, 1 and 2

// Returns a lower bound on the distance of anything in a box, or INFINITY if the box can be culled.
double kiln_cull_box(kiln_traversal *traversal, vec3 low, vec3 high);

// The fraction of its move at which a probe enters a box, or INFINITY.
double kiln_probe_entry(const kiln_probe *probe, vec3 low, vec3 high);

// Returns a probe that bounds the transformed `probe`, with a margin for rounding.
kiln_probe kiln_transform_probe(const kiln_affine *transform, kiln_probe probe);

kiln_probe kiln_probe_of_capsule(const kiln_capsule *capsule, kiln_vec3 move);
kiln_probe kiln_probe_of_box(const kiln_box *box);
bool kiln_is_valid_probe(const kiln_probe *probe);

vec3 kiln_transform_point_double(const kiln_affine *transform, vec3 point);

// Builds a hit from a pair of closest points. If `normal` is zero, the hit gets the face normal on
// the side of `towards`.
kiln_hit kiln_hit_at(const kiln_collider *collider, const kiln_triangle *triangle,
                     const vec3 corners[3], const kiln_closest_points *closest, vec3 normal,
                     vec3 towards);

// Inserts a hit into an array sorted by distance, keeping at most `capacity`. `count` is the number
// of earlier calls.
void kiln_keep_nearest(kiln_hit *hits, size_t capacity, size_t count, const kiln_hit *hit);

#endif
