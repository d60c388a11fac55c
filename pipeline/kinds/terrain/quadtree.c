#include "pipeline/kinds/terrain/quadtree.h"

#include "pipeline/base/parallel.h"
#include "runtime/core/terrain/quadtree.h"

typedef struct builder {
    const kiln_terrain *terrain;
    const uint16_t *heights;
    kiln_quadtree tree;
    kiln_terrain_node *nodes;
    uint32_t level;
} builder;

// The samples of a node of the current level, and of `margin` more all round.
static kiln_sample_box samples_of(const builder *b, uint32_t column, uint32_t row,
                                  uint32_t margin) {
    uint32_t side = (uint32_t)KILN_TERRAIN_PATCH << b->level, x = column * side, z = row * side;
    kiln_sample_box box = {x - kiln_lesser(x, margin),
                           kiln_lesser(x + side + margin, b->terrain->width - 1),
                           z - kiln_lesser(z, margin),
                           kiln_lesser(z + side + margin, b->terrain->depth - 1),
                           UINT16_MAX,
                           0};
    for (z = box.first_z; z <= box.last_z; z++) {
        const uint16_t *heights = b->heights + (size_t)z * b->terrain->width;
        for (x = box.first_x; x <= box.last_x; x++) {
            box.low = heights[x] < box.low ? heights[x] : box.low;
            box.high = heights[x] > box.high ? heights[x] : box.high;
        }
    }
    return box;
}

// How thick a slab round a coarse square's triangles must be to hold its samples. While the square
// morphs, every finer triangle lies over one of those two and has its corners in that slab, so this
// bounds the error at every stage. Where the rim cuts the square short, finer triangles may cross
// its diagonal, so the slab is round one plane.
static double thickness_of_square(const builder *b, uint32_t x, uint32_t z, uint32_t step) {
    size_t width = b->terrain->width;
    uint32_t across = kiln_lesser(step, b->terrain->width - 1 - x),
             down = kiln_lesser(step, b->terrain->depth - 1 - z);
    const uint16_t *first = b->heights + z * width + x, *last = first + down * width;
    double upper_x = (double)(first[across] - *first) / across,
           upper_z = (double)(last[across] - first[across]) / down;
    double lower_x = (double)(last[across] - *last) / across,
           lower_z = (double)(*last - *first) / down;
    bool is_whole = across == step && down == step;
    double least = 0, most = 0;
    for (uint32_t v = 0; v <= down; v++) {
        for (uint32_t u = 0; u <= across; u++) {
            double rise = is_whole && u < v ? u * lower_x + v * lower_z : u * upper_x + v * upper_z;
            double off = first[v * width + u] - *first - rise;
            least = off < least ? off : least;
            most = off > most ? off : most;
        }
    }
    return most - least;
}

// Takes in the node's children, and the nodes beside them.
static void saturate(const builder *b, uint32_t column, uint32_t row, kiln_terrain_node *node) {
    const struct kiln_quadtree_level *below = &b->tree.levels[b->level - 1];
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t x = 2 * column + i % 4 - 1, z = 2 * row + i / 4 - 1;
        if (x >= below->columns || z >= below->rows || (x / 2 != column && z / 2 != row)) continue;
        const kiln_terrain_node *finer = &b->nodes[kiln_node_index(&b->tree, b->level - 1, x, z)];
        uint32_t error = finer->error + (finer->error + 3) / 4;
        if (error == 0) continue;
        if (error > node->error) node->error = error;
        if (finer->error_low < node->error_low) node->error_low = finer->error_low;
        if (finer->error_high > node->error_high) node->error_high = finer->error_high;
    }
}

// A node that lags holds back the edges of its neighbours, so it answers for the squares there too.
static kiln_terrain_node measure_node(const builder *b, uint32_t column, uint32_t row) {
    kiln_sample_box own = samples_of(b, column, row, 0);
    if (b->level == 0) return (kiln_terrain_node){own.low, own.high, 0, own.low, own.high, 0};
    uint32_t step = 1u << b->level;
    kiln_sample_box wider = samples_of(b, column, row, step);
    double error = 0;
    for (uint32_t z = wider.first_z; z < wider.last_z; z += step) {
        for (uint32_t x = wider.first_x; x < wider.last_x; x += step) {
            double thickness = thickness_of_square(b, x, z, step);
            error = thickness > error ? thickness : error;
        }
    }
    kiln_terrain_node node = {own.low, own.high, (uint32_t)ceil(error), wider.low, wider.high, 0};
    saturate(b, column, row, &node);
    return node;
}

static void measure_nodes(void *context, size_t first, size_t end) {
    const builder *b = context;
    const struct kiln_quadtree_level *level = &b->tree.levels[b->level];
    for (uint32_t i = (uint32_t)first; i < end; i++)
        b->nodes[level->first + i] = measure_node(b, i % level->columns, i / level->columns);
}

kiln_terrain_node *build_quadtree(job *work, const kiln_terrain *terrain, const uint16_t *heights) {
    builder b = {terrain, heights, .tree = kiln_terrain_quadtree(terrain)};
    b.nodes = ALLOC(work->memory, kiln_terrain_node, b.tree.node_count);
    for (; b.level < b.tree.level_count; b.level++) {
        size_t count = (size_t)b.tree.levels[b.level].columns * b.tree.levels[b.level].rows;
        parallel_for(work, count, (256u >> 2 * b.level) + 1, measure_nodes, &b);
    }
    return b.nodes;
}
