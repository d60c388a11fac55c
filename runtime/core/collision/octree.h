// The traversal stack that the octree queries share.
#ifndef KILN_OCTREE_H
#define KILN_OCTREE_H

#include "runtime/core/vec3.h"

#include <kiln/collision.h>

// A visit takes one entry off the stack and puts at most eight on.
enum { KILN_OCTREE_STACK = 7 * KILN_OCTREE_MAX_DEPTH + 2 };

// An entry on the traversal stack: a cell or a leaf.
typedef struct kiln_stack_entry {
    uint32_t first;    // a cell, or a triangle
    uint32_t count;    // KILN_CHILD_CELL, or how many triangles
    float lower_bound; // the distance or fraction below which it has no hit
} kiln_stack_entry;

// Pushes the children whose bits are set in `mask`, with the nearest on top. Returns the stack's
// new size.
static inline uint32_t kiln_push_children(const kiln_cell *cell, uint32_t mask,
                                          const float lower_bound[8], kiln_stack_entry *stack,
                                          uint32_t height) {
    uint32_t bottom = height, next_cell = cell->first_cell, next_triangle = cell->first_triangle;
    for (int child = 0; mask; child++, mask >>= 1) {
        uint32_t count = cell->children[child];
        bool inner = count == KILN_CHILD_CELL;
        if (mask & 1 && count != KILN_CHILD_EMPTY) {
            uint32_t at = height++;
            for (; at > bottom && stack[at - 1].lower_bound < lower_bound[child]; at--)
                stack[at] = stack[at - 1];
            stack[at] =
                (kiln_stack_entry){inner ? next_cell : next_triangle, count, lower_bound[child]};
        }
        next_cell += inner;
        next_triangle += inner ? 0 : count;
    }
    return height;
}

// Fills in the hit's triangle, material and node.
void kiln_identify_triangle(const kiln_asset *asset, const kiln_triangle *triangle, kiln_hit *hit);

#endif
