// A k-d tree of 2D points, for the searches that triangulation needs. Points can be removed.
#ifndef PIPELINE_POINT_TREE_H
#define PIPELINE_POINT_TREE_H

#include "pipeline/base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct point2 {
    double x, y;
} point2;

typedef struct tree_point {
    point2 position;
    uint32_t id;
    bool is_removed;
} tree_point;

typedef struct point_tree {
    tree_point *points; // the caller fills these in, and point_tree_build reorders them
    uint32_t count;
    uint32_t *index_by_id;
    struct point_tree_node *nodes;
    uint64_t steps; // the nodes and points that queries have tested
} point_tree;

// Allocates a tree for up to `capacity` points, whose ids are below `capacity` too.
point_tree point_tree_make(arena *memory, uint32_t capacity);
void point_tree_build(point_tree *tree);

// The point must be in the tree.
void point_tree_remove(point_tree *tree, uint32_t id);

// Returns whether a point lies in or on a counter-clockwise triangle, other than at its corners.
bool point_tree_any_inside(point_tree *tree, const point2 triangle[3]);

// Grows the boxes that hold a point, so that they also hold `extent`, such as the end of its edge.
void point_tree_extend(point_tree *tree, uint32_t id, point2 extent);

typedef struct point_search {
    // Boxes are entered in the order of their ranks, and not at all for a rank of infinity.
    double (*rank_box)(void *context, point2 min, point2 max);
    bool (*visit_point)(void *context, uint32_t id); // returns true to end the search
    void *context;
} point_search;

// Returns whether a visit ended the search.
bool point_tree_search(point_tree *tree, const point_search *search);

// Returns twice the signed area of a triangle, which is positive if it is counter-clockwise.
static inline double signed_area(point2 a, point2 b, point2 c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

#endif
