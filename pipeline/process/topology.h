// Mesh topology helpers: welding, edge adjacency, union-find and counting sort.
#ifndef PIPELINE_TOPOLOGY_H
#define PIPELINE_TOPOLOGY_H

#include "pipeline/base/arena.h"

#include <kiln/format/types.h>

// A remap table in which identical items share an id. Ids count from 0 in order of first
// appearance.
typedef struct weld_map {
    uint32_t *ids;  // for each item
    uint32_t count; // how many distinct ids there are
} weld_map;

// Finds the items that are bitwise equal. `size`, the size of one item, must be a multiple of 4.
weld_map weld(arena *memory, const void *items, size_t count, size_t size);

// Returns, for each id, the first item that has it.
uint32_t *weld_firsts(arena *memory, weld_map welded, size_t item_count);

// These step around a triangle in an index buffer.
static inline uint32_t next_in_triangle(uint32_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static inline uint32_t previous_in_triangle(uint32_t corner) {
    return corner % 3 == 0 ? corner + 2 : corner - 1;
}

// Returns, for each corner, the next corner of its face. `face_starts` is NULL for triangles.
uint32_t *next_corners(arena *memory, const uint32_t *face_starts, size_t face_count);

// Finds opposite half-edges. For the edge from each corner to the next, returns the corner whose
// edge joins the same vertices in the other direction, or KILN_NONE. At a non-manifold edge,
// half-edges are paired in corner order.
uint32_t *pair_edges(arena *memory, const uint32_t *vertices, const uint32_t *next,
                     size_t corner_count, uint32_t vertex_count);

// Union-find (disjoint sets). The representative of a set is its lowest member.
uint32_t *union_find_make(arena *memory, size_t count);
uint32_t union_find_root(uint32_t *sets, uint32_t member);
void union_find_merge(uint32_t *sets, uint32_t a, uint32_t b);

// The result of a stable counting sort. The indices of the items with key k are items[starts[k]] up
// to, but not including, items[starts[k + 1]].
typedef struct buckets {
    uint32_t *items, *starts;
} buckets;

buckets bucket_sort(arena *memory, const uint32_t *keys, size_t count, uint32_t key_count);

#endif
