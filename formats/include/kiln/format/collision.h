// Collision data: the collision mesh and its octree, convex hulls and hit capsules. The mesh is the
// whole model in its rest pose, in model space.
#ifndef KILN_FORMAT_COLLISION_H
#define KILN_FORMAT_COLLISION_H

#include <kiln/format/types.h>

enum {
    KILN_OCTREE_MAX_DEPTH = 32,
    KILN_CHILD_EMPTY = 0,
    KILN_CHILD_MAX_TRIANGLES = 254,
    KILN_CHILD_CELL = 255,
};

// An octree node with up to eight children. Cells are stored breadth first from the root. A cell's
// child cells are consecutive from `first_cell`, and the triangles of its leaf children are
// consecutive from `first_triangle`. Each triangle is in exactly one leaf.
typedef struct kiln_cell {
    // On each axis a child spans origin + step * low to origin + step * high.
    float origin[3], step[3];
    uint32_t first_cell, first_triangle;
    uint8_t low[3][8], high[3][8];
    uint8_t children[8]; // KILN_CHILD_EMPTY, a leaf's count of triangles, or KILN_CHILD_CELL
    uint32_t reserved[2];
} kiln_cell;

typedef struct kiln_triangle {
    uint32_t points[3]; // counter-clockwise
    uint32_t number;    // its index in the collision mesh before the octree reordered it
} kiln_triangle;

// The material and node of the triangles numbered from `first_number` up to the next patch's.
typedef struct kiln_patch {
    uint32_t first_number;
    uint32_t material, node; // either may be KILN_NONE
    uint32_t reserved;
} kiln_patch;

// A convex hull in model space, for rigid bodies.
typedef struct kiln_hull {
    uint32_t first_point, point_count;
    uint32_t first_face, face_count;
    float volume;     // which is its mass at a density of 1
    kiln_vec3 centre; // of mass
    float inertia[6]; // about the centre, at a density of 1: xx, yy, zz, xy, xz, yz of the tensor
    uint32_t reserved[2];
} kiln_hull;

typedef struct kiln_hull_face {
    uint32_t points[3]; // counter-clockwise, counted from the hull's first
    uint32_t reserved;
    kiln_vec3 normal; // outward
    float distance;   // of its plane from the model's origin
} kiln_hull_face;

// A hitbox: a capsule in a joint's space, around the vertices that the joint influences most.
typedef struct kiln_hit_capsule {
    uint32_t node;
    kiln_vec3 a, b;
    float radius;
} kiln_hit_capsule;

static_assert(sizeof(kiln_hull) == 64, "stored layout");
static_assert(sizeof(kiln_hull_face) == 32, "stored layout");
static_assert(sizeof(kiln_hit_capsule) == 32, "stored layout");
static_assert(sizeof(kiln_cell) == 96, "stored layout");
static_assert(sizeof(kiln_triangle) == 16, "stored layout");
static_assert(sizeof(kiln_patch) == 16, "stored layout");

#endif
