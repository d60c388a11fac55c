// The collision mesh and its octree: the whole model at rest, in model space.
#ifndef KILN_FORMAT_COLLISION_H
#define KILN_FORMAT_COLLISION_H

#include <kiln/format/types.h>

enum {
    KILN_OCTREE_MAX_DEPTH = 32,
    KILN_CHILD_EMPTY = 0,
    KILN_CHILD_MAX_TRIANGLES = 254,
    KILN_CHILD_CELL = 255,
};

// A cell with up to eight children. Cells are stored breadth first from the root. The children
// that are cells follow one another from `first_cell`; the triangles of those that are leaves
// follow one another from `first_triangle`. Each triangle is in exactly one leaf.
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
    uint32_t number;    // its place in the collision mesh before the octree reordered it
} kiln_triangle;

// Triangles with a common origin: those numbered from `first_number` up to the next patch's.
typedef struct kiln_patch {
    uint32_t first_number;
    uint32_t material, node; // either may be KILN_NONE
    uint32_t reserved;
} kiln_patch;

static_assert(sizeof(kiln_cell) == 96, "stored layout");
static_assert(sizeof(kiln_triangle) == 16, "stored layout");
static_assert(sizeof(kiln_patch) == 16, "stored layout");

#endif
