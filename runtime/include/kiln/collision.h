// Queries against a model's collision mesh, straight from the mapped octree. They allocate nothing.
// Faces have two sides. A model without a collision mesh is never hit.
// A terrain serves wherever a model does. Its hits have no material and no node.
#ifndef KILN_COLLISION_H
#define KILN_COLLISION_H

#include <kiln/pose.h>

KILN_BEGIN_DECLS

typedef struct kiln_segment {
    kiln_vec3 from, to;
} kiln_segment;

// All the points within `radius` of the line from `a` to `b`. With both ends alike it is a sphere.
typedef struct kiln_capsule {
    kiln_vec3 a, b;
    float radius;
} kiln_capsule;

typedef struct kiln_box {
    kiln_vec3 centre, half_size;
    kiln_quat rotation; // zero is none
} kiln_box;

// A member of a kiln_world. Zero is none, and one that has been removed stays invalid.
typedef struct kiln_body {
    uint32_t slot, generation;
} kiln_body;

typedef struct kiln_hit {
    float fraction;        // of the way along the segment, 0 to 1
    kiln_vec3 position;    // on the mesh
    kiln_vec3 normal;      // of unit length, pointing from the mesh to the query
    kiln_vec3 barycentric; // the weights of the triangle's corners at `position`
    uint32_t triangle;     // its number in the collision mesh
    uint32_t material, node;
    bool back_face; // the query is behind the triangle
    // From the shape's surface to `position`, and negative by as much as they overlap. It is 0 for
    // a ray, a box or a model, and for a sweep that starts clear.
    float distance;
    kiln_body body; // from the queries of a world
    uint32_t reserved[4];
} kiln_hit;

// Whether it is a model with a collision mesh, or a terrain. Accepts NULL.
KILN_INLINE bool kiln_can_collide(const kiln_asset *asset) {
    return asset && (asset->cells.count > 0 || asset->terrain.count > 0);
}

// The hit nearest to `from`, in model space. Both ends count, and no segment passes between two
// triangles that share an edge. One of no length, or with a coordinate that is not finite, misses.
// `hit` is written only on a hit. With a NULL `hit`, the search stops at the first triangle found.
bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit);

// A model somewhere in the world. One octree serves any number of them.
typedef struct kiln_collider {
    const kiln_asset *asset; // NULL if it can never be hit
    kiln_affine to_world, to_model;
} kiln_collider;

// The transform may scale unevenly, shear and mirror; NULL is the identity. One that is singular or
// not finite gives a collider that is never hit.
kiln_collider kiln_collider_make(const kiln_asset *asset, const kiln_affine *transform);

// The rest take and give world space. A shape with a negative size, or with any number that is not
// finite, finds nothing. A mesh is a surface, so a shape wholly inside one does not touch it.

bool kiln_cast_segment(const kiln_collider *collider, const kiln_segment *segment, kiln_hit *hit);

// The first touch of a capsule that moves by `move`. If it overlaps at the start, the fraction is 0
// and the hit is the deepest. One that only touches there, and moves away, misses.
bool kiln_sweep(const kiln_collider *collider, const kiln_capsule *capsule, kiln_vec3 move,
                kiln_hit *hit);

// These return how many triangles touch the shape, and describe up to `capacity` of them: for a
// capsule the deepest, deepest first. With a capacity of 0 they stop at one.
size_t kiln_overlap_capsule(const kiln_collider *collider, const kiln_capsule *capsule,
                            kiln_hit *hits, size_t capacity);
size_t kiln_overlap_box(const kiln_collider *collider, const kiln_box *box, kiln_hit *hits,
                        size_t capacity);

// The nearest point of the mesh, if one is within `reach`, which may be infinite.
bool kiln_closest_point(const kiln_collider *collider, kiln_vec3 point, float reach, kiln_hit *hit);

// Whether two meshes cross or touch. `hits`, if not NULL, gets one such place on each.
bool kiln_overlap_models(const kiln_collider *first, const kiln_collider *second, kiln_hit hits[2]);

// The nearest hit on the hit capsules of a posed model at `transform`, which may be NULL. The hit's
// `node` is the joint, its `triangle` the capsule, and its `material` KILN_NONE.
bool kiln_cast_hit_capsules(const kiln_asset *asset, const kiln_pose *pose,
                            const kiln_affine *transform, const kiln_segment *segment,
                            kiln_hit *hit);

KILN_INLINE kiln_capsule kiln_sphere(kiln_vec3 centre, float radius) {
    kiln_capsule sphere = {centre, centre, radius};
    return sphere;
}

KILN_END_DECLS

#endif
