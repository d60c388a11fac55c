// Terrains: a heightfield, its LOD quadtree, its texture layers and its water.
#ifndef KILN_FORMAT_TERRAIN_H
#define KILN_FORMAT_TERRAIN_H

#include <kiln/format/types.h>

enum {
    KILN_TERRAIN_PATCH = 16, // squares along the side of a patch, and of a leaf of the quadtree
    KILN_TERRAIN_MAX_SIDE = 16384, // samples
    KILN_TERRAIN_MAX_LEVELS = 11,
    KILN_TERRAIN_MAX_LAYERS = 4,
};

enum { KILN_TERRAIN_WATER = 1 << 0 };

typedef struct kiln_water {
    float level;     // the height of the surface
    kiln_vec3 color; // linear
    float clarity;   // the depth in metres to which the ground is visible; positive
    float waves;     // 0 is a mirror, 1 is choppy
    uint32_t reserved[2];
} kiln_water;

// Sample (x, z) is heights[z * width + x], and lies at origin + scale * (x, height, z). The
// diagonal from (x, z) to (x + 1, z + 1) cuts each square in two.
//
// The three maps are clamped, and each covers the terrain exactly, from the outer edge of its first
// texel to that of its last: u = x / (width - 1) and v = z / (depth - 1), with v = 0 at the top
// row.
typedef struct kiln_terrain {
    uint32_t width, depth; // samples along x and z, at least 2
    kiln_vec3 origin;
    kiln_vec3 scale; // above 0
    kiln_bounds bounds;
    uint32_t flags;
    uint32_t blend_map;  // red, green, blue and alpha are the layers' weights, and sum to one
    uint32_t normal_map; // with (a, b) = 2 * rg - 1, the normal is (a, sqrt(1 - aa - bb), -b)
    uint32_t tint_map;   // twice its colour multiplies the layers; may be KILN_NONE
    kiln_water water;    // with KILN_TERRAIN_WATER
    uint32_t reserved[14];
} kiln_terrain;

// One of a terrain's one to four layers. Its textures repeat, with u = x / tile and v = z / tile.
typedef struct kiln_terrain_layer {
    uint32_t texture, normal_map; // either may be KILN_NONE
    float tile;                   // above 0
    kiln_vec3 color;              // linear; multiplies the texture
    float roughness;
    uint32_t reserved[9];
} kiln_terrain_layer;

// A node of level n spans KILN_TERRAIN_PATCH << n squares, or fewer at the far edges. The levels
// are stored from the leaves up to the one root, each row by row. All fields count steps of height.
typedef struct kiln_terrain_node {
    uint16_t low, high; // of its samples
    // The largest height error until the node has split and finished geomorphing. It is saturated:
    // at least 5/4 of the error of each child, and of each child's neighbours.
    uint32_t error;
    uint16_t error_low, error_high; // the height range of the samples that `error` covers
    uint32_t reserved;
} kiln_terrain_node;

static_assert(sizeof(kiln_terrain) == 160, "stored layout");
static_assert(sizeof(kiln_terrain_layer) == 64, "stored layout");
static_assert(sizeof(kiln_terrain_node) == 16, "stored layout");

// The position of each quadtree level in the array of nodes.
typedef struct kiln_quadtree {
    uint32_t level_count, node_count;
    struct kiln_quadtree_level {
        uint32_t first, columns, rows;
    } levels[KILN_TERRAIN_MAX_LEVELS];
} kiln_quadtree;

KILN_BEGIN_DECLS

// Computes the layout of a terrain's quadtree from its size.
kiln_quadtree kiln_terrain_quadtree(const kiln_terrain *terrain);

KILN_END_DECLS

#endif
