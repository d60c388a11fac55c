// The tree is implicit. Node 1 has all the points, and nodes 2n and 2n + 1 have the halves of n's.
#include "pipeline/process/point_tree.h"

#include <math.h>

enum { LEAF_SIZE = 16 };

typedef struct point_tree_node {
    point2 min, max;
    uint32_t count; // of the points that have not been removed
} point_tree_node;

point_tree point_tree_make(arena *memory, uint32_t capacity) {
    return (point_tree){.points = ALLOC(memory, tree_point, capacity),
                        .index_by_id = ALLOC(memory, uint32_t, capacity),
                        .nodes = ALLOC(memory, point_tree_node, capacity / (LEAF_SIZE / 4) + 2)};
}

static double coordinate(const tree_point *point, bool use_y) {
    return use_y ? point->position.y : point->position.x;
}

// Reorders the points so that the lower half on an axis comes first (quickselect). Pivots are
// pseudo-random, because outlines come in orders that defeat a fixed choice.
static void split_at_median(tree_point *points, uint32_t count, bool use_y) {
    uint64_t random = count;
    for (int64_t first = 0, last = (int64_t)count - 1, median = count / 2; first < last;) {
        random = random * 6364136223846793005u + 1;
        double pivot =
            coordinate(&points[first + (int64_t)(random >> 33) % (last - first + 1)], use_y);
        int64_t low = first, high = last;
        while (low <= high) {
            while (coordinate(&points[low], use_y) < pivot) low++;
            while (coordinate(&points[high], use_y) > pivot) high--;
            if (low > high) break;
            tree_point moved = points[low];
            points[low++] = points[high];
            points[high--] = moved;
        }
        if (high < median) first = low;
        if (median < low) last = high;
    }
}

static void grow_bounds(point_tree_node *node, point2 p) {
    node->min =
        (point2){p.x < node->min.x ? p.x : node->min.x, p.y < node->min.y ? p.y : node->min.y};
    node->max =
        (point2){p.x > node->max.x ? p.x : node->max.x, p.y > node->max.y ? p.y : node->max.y};
}

static void build_node(point_tree_node *nodes, uint32_t index, tree_point *points, uint32_t count) {
    point_tree_node node = {points->position, points->position, count};
    for (uint32_t i = 1; i < count; i++) grow_bounds(&node, points[i].position);
    nodes[index] = node;
    if (count <= LEAF_SIZE) return;
    split_at_median(points, count, node.max.y - node.min.y > node.max.x - node.min.x);
    build_node(nodes, 2 * index, points, count / 2);
    build_node(nodes, 2 * index + 1, points + count / 2, count - count / 2);
}

void point_tree_build(point_tree *tree) {
    tree->nodes[1].count = 0;
    if (tree->count) build_node(tree->nodes, 1, tree->points, tree->count);
    for (uint32_t i = 0; i < tree->count; i++) tree->index_by_id[tree->points[i].id] = i;
}

static uint32_t find_leaf(const point_tree *tree, uint32_t id) {
    uint32_t index = 1;
    for (uint32_t offset = tree->index_by_id[id], count = tree->count; count > LEAF_SIZE;) {
        uint32_t half = count / 2;
        bool is_upper = offset >= half;
        index = 2 * index + is_upper;
        offset -= is_upper ? half : 0;
        count = is_upper ? count - half : half;
    }
    return index;
}

void point_tree_remove(point_tree *tree, uint32_t id) {
    tree->points[tree->index_by_id[id]].is_removed = true;
    for (uint32_t index = find_leaf(tree, id); index; index /= 2) tree->nodes[index].count--;
}

void point_tree_extend(point_tree *tree, uint32_t id, point2 extent) {
    for (uint32_t index = find_leaf(tree, id); index; index /= 2)
        grow_bounds(&tree->nodes[index], extent);
}

static double rank_node(const point_tree *tree, const point_search *search, uint32_t index) {
    const point_tree_node *node = &tree->nodes[index];
    return node->count ? search->rank_box(search->context, node->min, node->max) : INFINITY;
}

static bool visit_node(point_tree *tree, const point_search *search, uint32_t index,
                       const tree_point *points, uint32_t count) {
    tree->steps++;
    if (rank_node(tree, search, index) == INFINITY) return false;
    if (count <= LEAF_SIZE) {
        tree->steps += count;
        for (uint32_t i = 0; i < count; i++)
            if (!points[i].is_removed && search->visit_point(search->context, points[i].id))
                return true;
        return false;
    }
    const tree_point *halves[2] = {points, points + count / 2};
    const uint32_t counts[2] = {count / 2, count - count / 2};
    bool first = rank_node(tree, search, 2 * index + 1) < rank_node(tree, search, 2 * index);
    return visit_node(tree, search, 2 * index + first, halves[first], counts[first]) ||
           visit_node(tree, search, 2 * index + !first, halves[!first], counts[!first]);
}

bool point_tree_search(point_tree *tree, const point_search *search) {
    return visit_node(tree, search, 1, tree->points, tree->count);
}

typedef struct triangle_query {
    point_tree *tree;
    const point2 *corners;
    point_tree_node bounds;
} triangle_query;

static bool is_corner(const point2 corners[3], point2 p) {
    for (int i = 0; i < 3; i++)
        if (p.x == corners[i].x && p.y == corners[i].y) return true;
    return false;
}

// Tests the node's box against the triangle's box, and then its innermost corner against each edge.
// Rounding is monotonic, so an edge rejects no box that holds a point which it would accept.
static bool may_overlap(const triangle_query *query, const point_tree_node *node) {
    if (node->count == 0 || node->min.x > query->bounds.max.x ||
        node->max.x < query->bounds.min.x || node->min.y > query->bounds.max.y ||
        node->max.y < query->bounds.min.y)
        return false;
    for (int i = 0; i < 3; i++) {
        point2 a = query->corners[i], b = query->corners[(i + 1) % 3];
        point2 innermost = {b.y > a.y ? node->min.x : node->max.x,
                            b.x > a.x ? node->max.y : node->min.y};
        if (signed_area(a, b, innermost) < 0) return false;
    }
    bool is_point = node->min.x == node->max.x && node->min.y == node->max.y;
    return !is_point || !is_corner(query->corners, node->min);
}

static bool search_node(const triangle_query *query, uint32_t index, const tree_point *points,
                        uint32_t count) {
    query->tree->steps++;
    if (!may_overlap(query, &query->tree->nodes[index])) return false;
    if (count > LEAF_SIZE)
        return search_node(query, 2 * index, points, count / 2) ||
               search_node(query, 2 * index + 1, points + count / 2, count - count / 2);
    query->tree->steps += count;
    const point2 *t = query->corners;
    for (uint32_t i = 0; i < count; i++) {
        point2 p = points[i].position;
        if (!points[i].is_removed && signed_area(t[2], t[0], p) >= 0 &&
            signed_area(t[0], t[1], p) >= 0 && signed_area(t[1], t[2], p) >= 0 && !is_corner(t, p))
            return true;
    }
    return false;
}

bool point_tree_any_inside(point_tree *tree, const point2 triangle[3]) {
    triangle_query query = {tree, triangle, {triangle[0], triangle[0], 0}};
    grow_bounds(&query.bounds, triangle[1]);
    grow_bounds(&query.bounds, triangle[2]);
    return search_node(&query, 1, tree->points, tree->count);
}
