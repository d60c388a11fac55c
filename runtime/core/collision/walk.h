// Walking a placed octree or terrain for any query. Boxes are judged in model space, and triangles
// in the world, where a sphere is still a sphere however the model is stretched.
#ifndef KILN_WALK_H
#define KILN_WALK_H

#include "runtime/core/collision/closest.h"
#include "runtime/core/collision/octree.h"

// An axis-aligned box that moves, and holds the shape of a query.
typedef struct kiln_probe {
    vec3 centre, half_size, move;
} kiln_probe;

// A query embeds this as its first member.
typedef struct kiln_walk {
    const kiln_collider *collider;
    kiln_probe probe; // in model space
    double limit;     // boxes that are further than this are passed over
    // How near a box could be, or INFINITY. NULL for the fraction at which the probe enters it.
    double (*nearness)(struct kiln_walk *walk, vec3 low, vec3 high);
    // False ends the walk. NULL ends it at the first leaf.
    bool (*visit)(struct kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]);
} kiln_walk;

// Nearest first. Returns false if it was ended early.
bool kiln_walk_collider(kiln_walk *walk);
bool kiln_walk_terrain(kiln_walk *walk); // its triangles' points are 0, 1 and 2

// No more than how near anything in a box can be, or INFINITY if the walk may pass it over.
double kiln_judge_box(kiln_walk *walk, vec3 low, vec3 high);

// The fraction of its move at which a probe enters a box, or INFINITY.
double kiln_probe_entry(const kiln_probe *probe, vec3 low, vec3 high);

// A probe that holds another after a transform, with room for the transform's rounding.
kiln_probe kiln_probe_moved(const kiln_affine *transform, kiln_probe probe);

kiln_probe kiln_probe_of_capsule(const kiln_capsule *capsule, kiln_vec3 move);
kiln_probe kiln_probe_of_box(const kiln_box *box);
bool kiln_is_sound_probe(const kiln_probe *probe);

vec3 kiln_exact_point(const kiln_affine *transform, vec3 point);

// A hit on a triangle at the place of an approach. `normal` may be zero, for that of the face on
// the side of `towards`.
kiln_hit kiln_hit_at(const kiln_collider *collider, const kiln_triangle *triangle,
                     const vec3 corners[3], const kiln_approach *approach, vec3 normal,
                     vec3 towards);

// Keeps the `capacity` hits of least distance, in order. `count` is how many were offered before.
void kiln_keep_nearest(kiln_hit *hits, size_t capacity, size_t count, const kiln_hit *hit);

#endif
