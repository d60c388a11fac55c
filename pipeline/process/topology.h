// Finding what is equal and what is joined.
#ifndef PIPELINE_TOPOLOGY_H
#define PIPELINE_TOPOLOGY_H

#include "pipeline/base/arena.h"

#include <kiln/format/types.h>

// Items with equal bytes share a number. Numbers rise from 0 in order of first appearance.
typedef struct welding {
    uint32_t *numbers; // for each item
    uint32_t count;
} welding;

// `size` is a multiple of 4.
welding weld(arena *memory, const void *items, size_t count, size_t size);

// For each number, the first item that has it.
uint32_t *weld_firsts(arena *memory, welding welded, size_t item_count);

// For each corner of each face, the next one round. `face_starts` is NULL for triangles.
uint32_t *next_corners(arena *memory, const uint32_t *face_starts, size_t face_count);

// For the edge from each corner to the next, the corner whose edge runs the other way between the
// same two vertices, or KILN_NONE. Where many faces meet at an edge, they pair off in order.
uint32_t *pair_edges(arena *memory, const uint32_t *vertices, const uint32_t *next,
                     size_t corner_count, uint32_t vertex_count);

// Disjoint sets, each known by its lowest member.
uint32_t *sets_make(arena *memory, size_t count);
uint32_t sets_find(uint32_t *sets, uint32_t member);
void sets_join(uint32_t *sets, uint32_t a, uint32_t b);

// The items sorted by key, stably: those with key k are items[starts[k]] to items[starts[k + 1]].
typedef struct buckets {
    uint32_t *items, *starts;
} buckets;

buckets bucket_sort(arena *memory, const uint32_t *keys, size_t count, uint32_t key_count);

#endif
