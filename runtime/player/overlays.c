// Debug overlays for a model: its skeleton, collision mesh and octree, and the picked point.
#include "player.h"

static const uint32_t AXIS_COLORS[3] = {0xFF4040, 0x40FF40, 0x5080FF};

static float model_size(const player *p) {
    kiln_bounds bounds = p->model_bounds;
    return kiln_distance(bounds.min, bounds.max);
}

// Draws the joints, or all the nodes if the model has no joints.
static void draw_skeleton(const player *p, kiln_renderer *renderer) {
    const kiln_node *nodes = p->loaded.asset->nodes.items;
    uint32_t required_flags = 0;
    for (size_t i = 0; i < p->loaded.asset->nodes.count; i++)
        required_flags |= nodes[i].flags & KILN_NODE_JOINT;
    for (size_t i = 0; i < p->loaded.asset->nodes.count; i++) {
        if ((nodes[i].flags & required_flags) != required_flags ||
            nodes[i].flags & KILN_NODE_HELPER)
            continue;
        kiln_vec3 position = kiln_affine_column(&p->pose.model[i], 3);
        uint32_t parent = nodes[i].parent;
        while (parent != KILN_NONE && nodes[parent].flags & KILN_NODE_HELPER)
            parent = nodes[parent].parent;
        if (parent != KILN_NONE && (nodes[parent].flags & required_flags) == required_flags)
            kiln_draw_line(renderer, (kiln_line){kiln_affine_column(&p->pose.model[parent], 3),
                                                 position, 0xFFFFA0, false});
        for (int axis = 0; axis < 3; axis++) {
            kiln_vec3 direction = kiln_normalize(kiln_affine_column(&p->pose.model[i], axis));
            kiln_draw_line(renderer,
                           (kiln_line){position,
                                       kiln_add_scaled(position, direction, model_size(p) / 50),
                                       AXIS_COLORS[axis], false});
        }
    }
}

static void draw_collision_mesh(const player *p, kiln_renderer *renderer) {
    const kiln_vec3 *points = p->loaded.asset->points.items;
    for (size_t i = 0; i < p->loaded.asset->triangles.count; i++) {
        const uint32_t *corners = p->loaded.asset->triangles.items[i].points;
        for (int c = 0; c < 3; c++)
            kiln_draw_line(renderer, (kiln_line){points[corners[c]], points[corners[(c + 1) % 3]],
                                                 0x30E0B0, false});
    }
}

static void draw_child_bounds(const kiln_cell *cell, int child, uint32_t color,
                              kiln_renderer *renderer) {
    kiln_vec3 corners[8];
    for (int corner = 0; corner < 8; corner++) {
        float at[3];
        for (int axis = 0; axis < 3; axis++)
            at[axis] = cell->origin[axis] +
                       cell->step[axis] *
                           (float)(corner >> axis & 1 ? cell->high : cell->low)[axis][child];
        corners[corner] = kiln_v3(at[0], at[1], at[2]);
        for (int bit = 1; bit <= corner; bit *= 2)
            if (corner & bit)
                kiln_draw_line(renderer,
                               (kiln_line){corners[corner ^ bit], corners[corner], color, false});
    }
}

// Draws one depth of the octree. Cells are stored breadth first, so the first child of a depth's
// first cell starts the next depth.
static void draw_octree(const player *p, kiln_renderer *renderer) {
    const kiln_cell *cells = p->loaded.asset->cells.items;
    size_t first = 0, count = p->loaded.asset->cells.count;
    if (count == 0) return;
    for (uint32_t depth = 1; depth < p->octree_depth && cells[first].first_cell < count; depth++)
        first = cells[first].first_cell;
    for (size_t i = first; i < cells[first].first_cell; i++)
        for (int child = 0; child < 8; child++)
            if (cells[i].children[child] != KILN_CHILD_EMPTY)
                draw_child_bounds(&cells[i], child,
                                  cells[i].children[child] == KILN_CHILD_CELL ? 0xFFB030 : 0xFF50C0,
                                  renderer);
}

void draw_overlays(const player *p, kiln_renderer *renderer) {
    if (p->options.overlays & SHOW_SKELETON) draw_skeleton(p, renderer);
    if (p->options.overlays & SHOW_COLLISION) draw_collision_mesh(p, renderer);
    if (p->options.overlays & SHOW_OCTREE) draw_octree(p, renderer);
    if (p->has_hit)
        kiln_draw_line(renderer, (kiln_line){p->hit.position,
                                             kiln_add_scaled(p->hit.position, p->hit.normal,
                                                             model_size(p) / 12),
                                             0xFFFFFF, false});
}
