// Scalar ray traversal of the octree.
#include "runtime/core/collision/ray.h"

#include "runtime/core/collision/octree.h"

// Returns a mask of the children that the ray enters before `limit`, and their entry fractions.
static uint32_t intersect_children(const ray *r, const kiln_cell *cell, float limit,
                                   float enter[8]) {
    // Boxes grow by more than the rounding here and in the triangle test, so that no triangle
    // which that test would hit is ever culled.
    float offset[3], size = 0;
    for (int axis = 0; axis < 3; axis++) {
        offset[axis] = cell->origin[axis] - r->from[axis];
        size = kiln_max(size, fabsf(offset[axis]) + 255 * cell->step[axis]);
    }
    float leave[8];
    for (int child = 0; child < 8; child++) {
        enter[child] = 0;
        leave[child] = limit;
    }
    for (int axis = 0; axis < 3; axis++) {
        float inverse = r->inverse[axis], step = cell->step[axis] * inverse;
        float margin = copysignf(size * 0x1p-20f, inverse);
        float first = (offset[axis] - margin) * inverse, last = (offset[axis] + margin) * inverse;
        const uint8_t *near = inverse < 0 ? cell->high[axis] : cell->low[axis];
        const uint8_t *far = inverse < 0 ? cell->low[axis] : cell->high[axis];
        for (int child = 0; child < 8; child++) {
            enter[child] = kiln_max(first + step * (float)near[child], enter[child]);
            leave[child] = kiln_min(last + step * (float)far[child], leave[child]);
        }
    }
    uint32_t mask = 0;
    for (int child = 0; child < 8; child++)
        mask |= (uint32_t)(enter[child] <= leave[child]) << child;
    return mask;
}

void kiln_raycast_scalar(const kiln_asset *asset, const ray *r, bool any, ray_hit *best) {
    kiln_stack_entry stack[KILN_OCTREE_STACK];
    stack[0] = (kiln_stack_entry){.count = KILN_CHILD_CELL};
    for (uint32_t height = 1; height > 0;) {
        kiln_stack_entry visit = stack[--height];
        if (visit.lower_bound > best->fraction) continue;
        if (visit.count == KILN_CHILD_CELL) {
            const kiln_cell *cell = &asset->cells.items[visit.first];
            float enter[8];
            uint32_t mask = intersect_children(r, cell, best->fraction, enter);
            height = kiln_push_children(cell, mask, enter, stack, height);
            continue;
        }
        const kiln_triangle *triangles = asset->triangles.items + visit.first;
        for (uint32_t i = 0; i < visit.count; i++)
            if (intersect_triangle(r, asset->points.items, &triangles[i], best) && any) return;
    }
}
