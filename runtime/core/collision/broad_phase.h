// The broad phase: a dynamic AABB tree, kept balanced so that insertion and removal take
// logarithmic time.
#ifndef KILN_BROAD_PHASE_H
#define KILN_BROAD_PHASE_H

#include <kiln/math.h>

typedef struct kiln_tree_node {
    kiln_bounds bounds;
    uint32_t layers; // of all the leaves below
    uint32_t parent; // or the next free node
    uint32_t children[2];
    uint32_t height; // 0 for a leaf
} kiln_tree_node;

// The first `leaf_count` nodes are the leaves, which the owner fills in. The same number of
// internal nodes follow them.
typedef struct kiln_broad_phase {
    kiln_tree_node *nodes;
    uint32_t root, first_free;
} kiln_broad_phase;

kiln_broad_phase kiln_broad_phase_make(kiln_tree_node *nodes, uint32_t leaf_count);
void kiln_broad_phase_insert(kiln_broad_phase *tree, uint32_t leaf);
void kiln_broad_phase_remove(kiln_broad_phase *tree, uint32_t leaf);

// Returns the node that follows this one's subtree in depth-first order, or KILN_NONE.
uint32_t kiln_broad_phase_skip(const kiln_broad_phase *tree, uint32_t node);

#endif
