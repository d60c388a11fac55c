// Traverses a terrain for any collision query. It keeps subdividing below the quadtree's leaves,
// down to single quads, and generates their triangles on demand.
#include "formats/compiler.h"
#include "runtime/core/collision/traversal.h"
#include "runtime/core/terrain/quadtree.h"

typedef struct block {
    kiln_sample_box box;
    double lower_bound;
} block;

// Tightens a block's height range. Blocks smaller than a leaf and over two quads wide keep their
// parent's.
static void compute_height_range(const kiln_asset *asset, const kiln_quadtree *tree,
                                 kiln_sample_box *box) {
    const kiln_terrain *terrain = asset->terrain.items;
    uint32_t side = box->last_x - box->first_x;
    if (side >= KILN_TERRAIN_PATCH) {
        uint32_t level = kiln_count_trailing_zeros(side / KILN_TERRAIN_PATCH);
        const kiln_terrain_node *node =
            &asset->terrain_nodes
                 .items[kiln_node_index(tree, level, box->first_x / side, box->first_z / side)];
        box->low = node->low;
        box->high = node->high;
    } else if (side <= 2) {
        box->low = UINT16_MAX;
        box->high = 0;
        for (uint32_t z = box->first_z; z <= box->last_z && z < terrain->depth; z++) {
            for (uint32_t x = box->first_x; x <= box->last_x && x < terrain->width; x++) {
                uint16_t height = asset->heights.items[(size_t)z * terrain->width + x];
                box->low = height < box->low ? height : box->low;
                box->high = height > box->high ? height : box->high;
            }
        }
    }
}

static bool visit_quad(kiln_traversal *traversal, uint32_t x, uint32_t z) {
    static const uint32_t halves[2][3] = {{0, 2, 3}, {0, 3, 1}};
    if (!traversal->visit) return false;
    const kiln_asset *asset = traversal->collider->asset;
    const kiln_terrain *terrain = asset->terrain.items;
    vec3 points[4];
    for (uint32_t i = 0; i < 4; i++) {
        kiln_vec3 point =
            kiln_terrain_point(terrain, kiln_terrain_sample(asset, x + i % 2, z + i / 2));
        points[i] = kiln_transform_point_double(&traversal->collider->to_world, widen(point));
    }
    for (uint32_t half = 0; half < 2; half++) {
        const uint32_t *of = halves[half];
        kiln_triangle triangle = {{0, 1, 2}, 2 * (z * (terrain->width - 1) + x) + half};
        if (!traversal->visit(traversal, &triangle,
                              (vec3[]){points[of[0]], points[of[1]], points[of[2]]}))
            return false;
    }
    return true;
}

// Pushes the quadrants that are not culled, with the nearest on top. Returns the stack's new size.
static uint32_t push_quadrants(kiln_traversal *traversal, const kiln_quadtree *tree,
                               kiln_sample_box whole, block *stack, uint32_t height) {
    const kiln_asset *asset = traversal->collider->asset;
    const kiln_terrain *terrain = asset->terrain.items;
    uint32_t bottom = height, side = (whole.last_x - whole.first_x) / 2;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t x = whole.first_x + i % 2 * side, z = whole.first_z + i / 2 * side;
        if (x >= terrain->width - 1 || z >= terrain->depth - 1) continue;
        kiln_sample_box box = {x, x + side, z, z + side, whole.low, whole.high};
        compute_height_range(asset, tree, &box);
        kiln_bounds bounds = kiln_box_in_metres(terrain, box);
        double lower_bound = kiln_cull_box(traversal, widen(bounds.min), widen(bounds.max));
        if (lower_bound == INFINITY) continue;
        uint32_t at = height++;
        for (; at > bottom && stack[at - 1].lower_bound < lower_bound; at--)
            stack[at] = stack[at - 1];
        stack[at] = (block){box, lower_bound};
    }
    return height;
}

bool kiln_traverse_terrain(kiln_traversal *traversal) {
    // Each halving takes one block off the stack, and puts at most four on.
    enum { MAX_HALVINGS = 14 };
    static_assert(1 << MAX_HALVINGS >= KILN_TERRAIN_MAX_SIDE, "the stack holds any terrain");
    const kiln_asset *asset = traversal->collider->asset;
    kiln_quadtree tree = kiln_terrain_quadtree(asset->terrain.items);
    uint32_t side = (uint32_t)KILN_TERRAIN_PATCH << (tree.level_count - 1);
    block stack[3 * MAX_HALVINGS + 1];
    stack[0] = (block){.box = {.last_x = side, .last_z = side}};
    compute_height_range(asset, &tree, &stack[0].box);
    for (uint32_t height = 1; height > 0;) {
        block top = stack[--height];
        if (top.lower_bound > traversal->limit) continue;
        if (top.box.last_x - top.box.first_x > 1)
            height = push_quadrants(traversal, &tree, top.box, stack, height);
        else if (!visit_quad(traversal, top.box.first_x, top.box.first_z))
            return false;
    }
    return true;
}
