// Helpers for a terrain's quadtree, shared by LOD selection and collision.
#ifndef KILN_QUADTREE_H
#define KILN_QUADTREE_H

#include <kiln/terrain.h>

// An inclusive range of samples, and the range of their heights. It may extend past the terrain's
// edges.
typedef struct kiln_sample_box {
    uint32_t first_x, last_x, first_z, last_z;
    uint16_t low, high;
} kiln_sample_box;

static inline uint32_t kiln_min_u32(uint32_t a, uint32_t b) { return a < b ? a : b; }

static inline uint32_t kiln_node_index(const kiln_quadtree *tree, uint32_t level, uint32_t column,
                                       uint32_t row) {
    return tree->levels[level].first + row * tree->levels[level].columns + column;
}

// Rounding keeps order, so the bounds hold every point that the samples in the box give.
static inline kiln_bounds kiln_box_in_metres(const kiln_terrain *terrain, kiln_sample_box box) {
    kiln_vec3 first = kiln_v3((float)box.first_x, box.low, (float)box.first_z);
    kiln_vec3 last = kiln_v3((float)kiln_min_u32(box.last_x, terrain->width - 1), box.high,
                             (float)kiln_min_u32(box.last_z, terrain->depth - 1));
    return (kiln_bounds){kiln_terrain_point(terrain, first), kiln_terrain_point(terrain, last)};
}

#endif
