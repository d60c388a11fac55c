// What the queries on the octree share.
#ifndef KILN_OCTREE_H
#define KILN_OCTREE_H

#include "runtime/core/vec3.h"

#include <kiln/collision.h>

// A visit takes one entry off the stack and puts at most eight on.
enum { KILN_OCTREE_STACK = 7 * KILN_OCTREE_MAX_DEPTH + 2 };

// A cell or a leaf that waits for a visit.
typedef struct kiln_visit {
    uint32_t first; // a cell, or a triangle
    uint32_t count; // KILN_CHILD_CELL, or how many triangles
    float nearness; // nothing in it can be nearer than this
} kiln_visit;

// Stacks the children whose bit is set in `chosen`, the nearest on top. Returns the new height.
static inline uint32_t kiln_push_children(const kiln_cell *cell, uint32_t chosen,
                                          const float nearness[8], kiln_visit *stack,
                                          uint32_t height) {
    uint32_t floor = height, next_cell = cell->first_cell, next_triangle = cell->first_triangle;
    for (int child = 0; chosen; child++, chosen >>= 1) {
        uint32_t count = cell->children[child];
        bool inner = count == KILN_CHILD_CELL;
        if (chosen & 1 && count != KILN_CHILD_EMPTY) {
            uint32_t at = height++;
            for (; at > floor && stack[at - 1].nearness < nearness[child]; at--)
                stack[at] = stack[at - 1];
            stack[at] = (kiln_visit){inner ? next_cell : next_triangle, count, nearness[child]};
        }
        next_cell += inner;
        next_triangle += inner ? 0 : count;
    }
    return height;
}

// Fills in the hit's triangle, material and node.
void kiln_identify_triangle(const kiln_asset *asset, const kiln_triangle *triangle, kiln_hit *hit);

#endif
