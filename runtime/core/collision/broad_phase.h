// A balanced binary tree of boxes, which changes in logarithmic time as they come, go and move.
#ifndef KILN_BROAD_PHASE_H
#define KILN_BROAD_PHASE_H

#include <kiln/math.h>

typedef struct kiln_branch {
    kiln_bounds bounds;
    uint32_t layers; // of all the leaves below
    uint32_t parent; // or the next free branch
    uint32_t children[2];
    uint32_t height; // 0 for a leaf
} kiln_branch;

// The first `leaf_count` branches are the leaves, which the owner fills in. As many again follow.
typedef struct kiln_broad_phase {
    kiln_branch *branches;
    uint32_t root, first_free;
} kiln_broad_phase;

kiln_broad_phase kiln_broad_phase_make(kiln_branch *branches, uint32_t leaf_count);
void kiln_broad_phase_insert(kiln_broad_phase *tree, uint32_t leaf);
void kiln_broad_phase_remove(kiln_broad_phase *tree, uint32_t leaf);

// The branch after this one and all below it, in depth-first order, or KILN_NONE.
uint32_t kiln_broad_phase_skip(const kiln_broad_phase *tree, uint32_t branch);

#endif
