// Raycasts, sweeps, overlap tests and closest-point queries against a model's collision mesh or a
// terrain. They read the memory-mapped octree directly, and allocate nothing.
//
// Triangles are two-sided, and a mesh is a surface, so a shape that is completely inside it does
// not touch it. A model without a collision mesh is never hit. A shape with a negative size, or
// with a number that is not finite, hits nothing. A hit on a terrain has no material and no node.
#ifndef KILN_COLLISION_H
#define KILN_COLLISION_H

#include <kiln/pose.h>

KILN_BEGIN_DECLS

// A line segment, which is a ray of finite length.
typedef struct kiln_segment {
    kiln_vec3 from, to;
} kiln_segment;

// All the points within `radius` of the segment from `a` to `b`. If `a` equals `b`, it is a sphere.
typedef struct kiln_capsule {
    kiln_vec3 a, b;
    float radius;
} kiln_capsule;

// An oriented box.
typedef struct kiln_box {
    kiln_vec3 centre, half_size;
    kiln_quat rotation; // all zeros means no rotation
} kiln_box;

// A handle to a body in a kiln_world. A zeroed handle is invalid, and a removed body's handle stays
// invalid.
typedef struct kiln_body {
    uint32_t slot, generation;
} kiln_body;

// The result of a collision query.
typedef struct kiln_hit {
    float fraction;        // how far along the segment or sweep the hit is, from 0 to 1
    kiln_vec3 position;    // on the mesh
    kiln_vec3 normal;      // of unit length, pointing from the mesh to the query
    kiln_vec3 barycentric; // the weights of the triangle's corners at `position`
    uint32_t triangle;     // the triangle's index in the collision mesh
    uint32_t material, node;
    bool back_face; // the query is behind the triangle
    // The distance from the shape's surface to `position`, or minus the penetration depth. It is 0
    // for a ray, a box or a model, and for a sweep that does not start in an overlap.
    float distance;
    kiln_body body; // set only by the kiln_world queries
    uint32_t reserved[4];
} kiln_hit;

// Returns whether the asset is a terrain or a model with a collision mesh. It is false for NULL.
KILN_INLINE bool kiln_can_collide(const kiln_asset *asset) {
    return asset && (asset->cells.count > 0 || asset->terrain.count > 0);
}

// Casts a segment in model space, and returns whether it hits. If it does, `hit` receives the hit
// nearest to `from`; otherwise `hit` is unchanged. If `hit` is NULL, the search stops at the first
// triangle found.
//
// The test is watertight: no segment passes between two triangles that share an edge. Both end
// points count. A segment of zero length, or with a coordinate that is not finite, misses.
bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit);

// A model or terrain with a world transform. Any number of colliders can share one asset. Queries
// on a collider take and return world-space values.
typedef struct kiln_collider {
    const kiln_asset *asset; // NULL if it can never be hit
    kiln_affine to_world, to_model;
} kiln_collider;

// Returns a collider for an asset at `transform`, which may include non-uniform scale, shear and
// mirroring. NULL is the identity. If the transform is singular or not finite, the collider is
// never hit.
kiln_collider kiln_collider_make(const kiln_asset *asset, const kiln_affine *transform);

// Casts a world-space segment at a collider. Otherwise it is the same as kiln_raycast.
bool kiln_cast_segment(const kiln_collider *collider, const kiln_segment *segment, kiln_hit *hit);

// Sweeps a capsule along `move`, and returns whether it touches the collider. `hit`, which may be
// NULL, receives the first contact. If the capsule overlaps at the start, the hit is the deepest
// contact and its fraction is 0. A capsule that just touches at the start and moves away misses.
bool kiln_sweep(const kiln_collider *collider, const kiln_capsule *capsule, kiln_vec3 move,
                kiln_hit *hit);

// Returns how many triangles touch a capsule, and writes up to `capacity` of the deepest to `hits`,
// deepest first. With a capacity of 0, it stops at the first triangle and returns 0 or 1.
size_t kiln_overlap_capsule(const kiln_collider *collider, const kiln_capsule *capsule,
                            kiln_hit *hits, size_t capacity);

// Returns how many triangles touch a box, and writes up to `capacity` of them to `hits` in no
// particular order. With a capacity of 0, it stops at the first triangle and returns 0 or 1.
size_t kiln_overlap_box(const kiln_collider *collider, const kiln_box *box, kiln_hit *hits,
                        size_t capacity);

// Finds the point on the collider that is closest to `point`, and writes it to `hit` unless that is
// NULL. Returns false if there is none within `max_distance`, which may be infinite.
bool kiln_closest_point(const kiln_collider *collider, kiln_vec3 point, float max_distance,
                        kiln_hit *hit);

// Returns whether two colliders' meshes intersect or touch. If `hits` is not NULL, it receives one
// point of contact on each mesh.
bool kiln_overlap_models(const kiln_collider *first, const kiln_collider *second, kiln_hit hits[2]);

// Casts a segment at the hit capsules (per-joint hitboxes) of a model in a resolved pose, and
// returns whether it hits. `transform` is the model's world transform, or NULL for the identity. In
// the nearest hit, `node` is the joint, `triangle` is the capsule's index and `material` is
// KILN_NONE.
bool kiln_cast_hit_capsules(const kiln_asset *asset, const kiln_pose *pose,
                            const kiln_affine *transform, const kiln_segment *segment,
                            kiln_hit *hit);

// Returns a sphere, as a capsule whose two ends are equal.
KILN_INLINE kiln_capsule kiln_sphere(kiln_vec3 centre, float radius) {
    kiln_capsule sphere = {centre, centre, radius};
    return sphere;
}

KILN_END_DECLS

#endif
