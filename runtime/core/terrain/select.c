// Terrain LOD selection. Errors are saturated and their boxes nested, as in Lindstrom and
// Pascucci's "Visualization of Large Terrains Made Easy". Each node therefore decides
// independently, and a node starts to split only after the parents of all its neighbours have
// finished. Vertices geomorph as in Strugar's "Continuous Distance-Dependent Level of Detail".
#include "runtime/core/terrain/quadtree.h"

typedef struct selection {
    const kiln_terrain *terrain;
    const kiln_terrain_node *nodes;
    const kiln_terrain_view *view;
    kiln_quadtree tree;
    double tolerance; // steps of height for each metre
    kiln_terrain_patch *patches;
    size_t capacity, count;
} selection;

// Returns the samples that a node's error covers. They include the adjacent quads, which are two
// samples wide at level 1, and the neighbours of its children.
static kiln_sample_box error_bounds(const kiln_terrain_node *node, uint32_t level, uint32_t column,
                                    uint32_t row) {
    uint32_t side = (uint32_t)KILN_TERRAIN_PATCH << level, x = column * side, z = row * side;
    uint32_t margin = side - 2 * KILN_TERRAIN_PATCH + 2;
    return (kiln_sample_box){
        x - kiln_min_u32(x, margin), x + side + margin, z - kiln_min_u32(z, margin),
        z + side + margin,           node->error_low,   node->error_high};
}

static float distance_to(kiln_bounds box, kiln_vec3 point) {
    kiln_vec3 below = kiln_subtract(box.min, point), above = kiln_subtract(point, box.max);
    return kiln_max(kiln_max(kiln_max(below.x, above.x), kiln_max(below.y, above.y)),
                    kiln_max(kiln_max(below.z, above.z), 0));
}

// Returns how far a node has morphed into its children: above 0 once 5/4 of its error exceeds the
// tolerance, and 1 once the error itself does.
static float split_factor(const selection *s, uint32_t level, uint32_t column, uint32_t row) {
    if (level == 0) return 0;
    const kiln_terrain_node *node = &s->nodes[kiln_node_index(&s->tree, level, column, row)];
    kiln_bounds box = kiln_box_in_metres(s->terrain, error_bounds(node, level, column, row));
    double error = node->error, allowed = s->tolerance * distance_to(box, s->view->eye);
    if (allowed >= 1.25 * error) return 0;
    return allowed <= error ? 1 : (float)((1.25 * error - allowed) / (0.25 * error));
}

// Frustum-culls a box, and clears the bits of the planes that it is completely inside.
static bool is_in_view(const kiln_terrain_view *view, kiln_bounds box, uint32_t *planes) {
    kiln_vec3 centre = kiln_bounds_centre(box), half = kiln_subtract(box.max, centre);
    for (uint32_t i = 0; i < 32 && *planes >> i; i++) {
        if (!(*planes >> i & 1)) continue;
        kiln_vec4 plane = view->planes[i];
        float middle = kiln_dot(kiln_v3(plane.x, plane.y, plane.z), centre) + plane.w;
        float extent = kiln_dot(kiln_v3(fabsf(plane.x), fabsf(plane.y), fabsf(plane.z)), half);
        if (middle + extent < 0) return false;
        if (middle - extent >= 0) *planes &= ~(1u << i);
    }
    return true;
}

// An edge between two nodes uses the smaller of their morph factors.
static void find_edge_morphs(const selection *s, uint32_t level, uint32_t column, uint32_t row,
                             float progress, float morphs[4]) {
    const uint32_t neighbors[4][2] = {
        {column - 1, row}, {column + 1, row}, {column, row - 1}, {column, row + 1}};
    for (int edge = 0; edge < 4; edge++) {
        bool exists = neighbors[edge][0] < s->tree.levels[level].columns &&
                      neighbors[edge][1] < s->tree.levels[level].rows;
        morphs[edge] =
            exists
                ? kiln_min(progress, split_factor(s, level, neighbors[edge][0], neighbors[edge][1]))
                : progress;
    }
}

// `patch` is the node as it would be drawn, less its bounds.
static void select_node(selection *s, uint32_t level, kiln_terrain_patch patch, uint32_t planes) {
    uint32_t side = KILN_TERRAIN_PATCH * patch.step, column = patch.x / side, row = patch.z / side;
    if (column >= s->tree.levels[level].columns || row >= s->tree.levels[level].rows) return;
    const kiln_terrain_node *node = &s->nodes[kiln_node_index(&s->tree, level, column, row)];
    patch.bounds =
        kiln_box_in_metres(s->terrain, (kiln_sample_box){patch.x, patch.x + side, patch.z,
                                                         patch.z + side, node->low, node->high});
    if (!is_in_view(s->view, patch.bounds, &planes)) return;

    float progress = split_factor(s, level, column, row), outer[4];
    if (progress == 0) {
        for (int edge = 0; edge < 4; edge++)
            patch.stitched |= (uint32_t)(patch.edge_morphs[edge] == 0) << edge;
        if (s->count < s->capacity) s->patches[s->count] = patch;
        s->count++;
        return;
    }
    find_edge_morphs(s, level, column, row, progress, outer);
    side /= 2;
    kiln_vec3 middle = kiln_terrain_point(
        s->terrain, kiln_v3((float)(patch.x + side), 0, (float)(patch.z + side)));
    uint32_t nearest = (uint32_t)(s->view->eye.x > middle.x) | (uint32_t)(s->view->eye.z > middle.z)
                                                                   << 1;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t right = (i ^ nearest) & 1, lower = (i ^ nearest) >> 1;
        kiln_terrain_patch child = {patch.x + right * side, patch.z + lower * side, patch.step / 2,
                                    .edge_morphs = {progress, progress, progress, progress},
                                    .morph = progress};
        child.edge_morphs[right] = outer[right];
        child.edge_morphs[2 + lower] = outer[2 + lower];
        select_node(s, level - 1, child, planes);
    }
}

size_t kiln_terrain_select(const kiln_asset *asset, const kiln_terrain_view *view,
                           kiln_terrain_patch *patches, size_t capacity) {
    if (!asset->terrain.count || !kiln_is_finite(view->eye)) return 0;
    const kiln_terrain *terrain = asset->terrain.items;
    selection s = {.terrain = terrain,
                   .nodes = asset->terrain_nodes.items,
                   .view = view,
                   .tree = kiln_terrain_quadtree(terrain),
                   .tolerance =
                       view->tolerance > 0 ? fmin(view->tolerance, 1e9) / terrain->scale.y : 0,
                   .patches = patches,
                   .capacity = capacity};
    uint32_t top = s.tree.level_count - 1;
    select_node(&s, top,
                (kiln_terrain_patch){.step = 1u << top, .edge_morphs = {1, 1, 1, 1}, .morph = 1},
                view->plane_count < 32 ? (1u << view->plane_count) - 1 : UINT32_MAX);
    return s.count;
}

void kiln_terrain_indices(uint16_t indices[KILN_TERRAIN_PATCH_INDICES]) {
    enum { ROW = KILN_TERRAIN_PATCH + 1 };
    static const int corners[6] = {0, ROW, ROW + 1, 0, ROW + 1, 1};
    for (int i = 0; i < KILN_TERRAIN_PATCH_INDICES; i++) {
        int square = i / 6;
        indices[i] = (uint16_t)(square / KILN_TERRAIN_PATCH * ROW + square % KILN_TERRAIN_PATCH +
                                corners[i % 6]);
    }
}
