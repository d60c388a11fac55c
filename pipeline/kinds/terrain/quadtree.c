// Builds a terrain's LOD quadtree, which holds a height range and a geometric error for each node.
#include "pipeline/kinds/terrain/quadtree.h"

#include "pipeline/base/parallel.h"
#include "runtime/core/terrain/quadtree.h"

typedef struct quadtree_builder {
    const kiln_terrain *terrain;
    const uint16_t *heights;
    kiln_quadtree tree;
    kiln_terrain_node *nodes;
    uint32_t level;
} quadtree_builder;

// Returns the extent and height range of the samples under a node of the current level, with
// `margin` more samples on every side.
static kiln_sample_box node_sample_box(const quadtree_builder *builder, uint32_t column,
                                       uint32_t row, uint32_t margin) {
    uint32_t side = (uint32_t)KILN_TERRAIN_PATCH << builder->level, x = column * side,
             z = row * side;
    kiln_sample_box box = {x - kiln_min_u32(x, margin),
                           kiln_min_u32(x + side + margin, builder->terrain->width - 1),
                           z - kiln_min_u32(z, margin),
                           kiln_min_u32(z + side + margin, builder->terrain->depth - 1),
                           UINT16_MAX,
                           0};
    for (z = box.first_z; z <= box.last_z; z++) {
        const uint16_t *heights = builder->heights + (size_t)z * builder->terrain->width;
        for (x = box.first_x; x <= box.last_x; x++) {
            box.low = heights[x] < box.low ? heights[x] : box.low;
            box.high = heights[x] > box.high ? heights[x] : box.high;
        }
    }
    return box;
}

// Returns the geometric error of a coarse cell that is `step` samples wide: the thickness of a slab
// around its two triangles that holds all of its samples. During geomorphing, every finer triangle
// lies over one of the two and has its corners in the slab, so this bounds the error at every
// stage. Where the terrain's edge cuts the cell short, finer triangles may cross its diagonal, so
// the slab is around a single plane.
static double cell_error(const quadtree_builder *builder, uint32_t x, uint32_t z, uint32_t step) {
    size_t width = builder->terrain->width;
    uint32_t size_x = kiln_min_u32(step, builder->terrain->width - 1 - x),
             size_z = kiln_min_u32(step, builder->terrain->depth - 1 - z);
    const uint16_t *first = builder->heights + z * width + x, *last = first + size_z * width;
    double upper_x = (double)(first[size_x] - *first) / size_x,
           upper_z = (double)(last[size_x] - first[size_x]) / size_z;
    double lower_x = (double)(last[size_x] - *last) / size_x,
           lower_z = (double)(*last - *first) / size_z;
    bool is_whole = size_x == step && size_z == step;
    double min_offset = 0, max_offset = 0;
    for (uint32_t v = 0; v <= size_z; v++) {
        for (uint32_t u = 0; u <= size_x; u++) {
            double rise = is_whole && u < v ? u * lower_x + v * lower_z : u * upper_x + v * upper_z;
            double offset = first[v * width + u] - *first - rise;
            min_offset = offset < min_offset ? offset : min_offset;
            max_offset = offset > max_offset ? offset : max_offset;
        }
    }
    return max_offset - min_offset;
}

// Raises the node's error to at least 5/4 of that of its children and their neighbours. This error
// saturation keeps adjacent patches within one LOD of each other.
static void saturate_error(const quadtree_builder *builder, uint32_t column, uint32_t row,
                           kiln_terrain_node *node) {
    const struct kiln_quadtree_level *below = &builder->tree.levels[builder->level - 1];
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t x = 2 * column + i % 4 - 1, z = 2 * row + i / 4 - 1;
        if (x >= below->columns || z >= below->rows || (x / 2 != column && z / 2 != row)) continue;
        const kiln_terrain_node *finer =
            &builder->nodes[kiln_node_index(&builder->tree, builder->level - 1, x, z)];
        uint32_t error = finer->error + (finer->error + 3) / 4;
        if (error == 0) continue;
        if (error > node->error) node->error = error;
        if (finer->error_low < node->error_low) node->error_low = finer->error_low;
        if (finer->error_high > node->error_high) node->error_high = finer->error_high;
    }
}

// Computes a node's height range and error. A coarse node forces the edges of finer neighbours to
// match its own, so its error also covers one cell beyond each side.
static kiln_terrain_node measure_node(const quadtree_builder *builder, uint32_t column,
                                      uint32_t row) {
    kiln_sample_box box = node_sample_box(builder, column, row, 0);
    if (builder->level == 0) return (kiln_terrain_node){box.low, box.high, 0, box.low, box.high, 0};
    uint32_t step = 1u << builder->level;
    kiln_sample_box padded = node_sample_box(builder, column, row, step);
    double error = 0;
    for (uint32_t z = padded.first_z; z < padded.last_z; z += step) {
        for (uint32_t x = padded.first_x; x < padded.last_x; x += step) {
            double cell_thickness = cell_error(builder, x, z, step);
            error = cell_thickness > error ? cell_thickness : error;
        }
    }
    kiln_terrain_node node = {box.low, box.high, (uint32_t)ceil(error), padded.low, padded.high, 0};
    saturate_error(builder, column, row, &node);
    return node;
}

static void measure_nodes(void *context, size_t first, size_t end) {
    const quadtree_builder *builder = context;
    const struct kiln_quadtree_level *level = &builder->tree.levels[builder->level];
    for (uint32_t i = (uint32_t)first; i < end; i++)
        builder->nodes[level->first + i] =
            measure_node(builder, i % level->columns, i / level->columns);
}

kiln_terrain_node *build_quadtree(job *work, const kiln_terrain *terrain, const uint16_t *heights) {
    quadtree_builder builder = {terrain, heights, .tree = kiln_terrain_quadtree(terrain)};
    builder.nodes = ALLOC(work->memory, kiln_terrain_node, builder.tree.node_count);
    for (; builder.level < builder.tree.level_count; builder.level++) {
        size_t count = (size_t)builder.tree.levels[builder.level].columns *
                       builder.tree.levels[builder.level].rows;
        parallel_for(work, count, (256u >> 2 * builder.level) + 1, measure_nodes, &builder);
    }
    return builder.nodes;
}
