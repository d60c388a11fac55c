// The triangle test follows Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection" (2013).
#include "runtime/core/collision/walk.h"

typedef struct ray {
    float from[3], inverse[3];
    int x, y, z; // z is the axis along which the ray moves most
    float shear_x, shear_y;
    double reach_z;
} ray;

static bool make_ray(const kiln_segment *segment, ray *r) {
    kiln_vec3 move = kiln_subtract(segment->to, segment->from);
    if (!kiln_is_finite(move)) return false;
    float along[3] = {move.x, move.y, move.z};
    *r = (ray){.from = {segment->from.x, segment->from.y, segment->from.z}};
    for (int axis = 0; axis < 3; axis++) {
        if (fabsf(along[axis]) > fabsf(along[r->z])) r->z = axis;
        // A finite stand-in for 1 / 0 keeps NaN out of the box test.
        r->inverse[axis] = 1 / (fabsf(along[axis]) > 1e-25f ? along[axis] : 1e-25f);
    }
    if (along[r->z] == 0) return false;
    r->x = (r->z + 1) % 3;
    r->y = (r->z + 2) % 3;
    r->shear_x = along[r->x] / along[r->z];
    r->shear_y = along[r->y] / along[r->z];
    r->reach_z = along[r->z];
    return true;
}

// Which children the ray enters before `limit`, and where.
static uint32_t enter_children(const ray *r, const kiln_cell *cell, float limit, float enter[8]) {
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
    uint32_t chosen = 0;
    for (int child = 0; child < 8; child++)
        chosen |= (uint32_t)(enter[child] <= leave[child]) << child;
    return chosen;
}

typedef struct crossing {
    const kiln_triangle *triangle;
    double weights[3], total;
    float fraction;
} crossing;

// Corners move into a space where the ray is the z axis. Products of floats are exact in double,
// so the two triangles on an edge agree on which side of it the ray passes.
static bool cross_triangle(const ray *r, const kiln_vec3 *points, const kiln_triangle *triangle,
                           crossing *best) {
    double x[3], y[3], z[3];
    for (int corner = 0; corner < 3; corner++) {
        const float *point = (const float *)&points[triangle->points[corner]];
        float depth = point[r->z] - r->from[r->z];
        x[corner] = point[r->x] - r->from[r->x] - r->shear_x * depth;
        y[corner] = point[r->y] - r->from[r->y] - r->shear_y * depth;
        z[corner] = depth;
    }
    double u = x[1] * y[2] - y[1] * x[2], v = x[2] * y[0] - y[2] * x[0];
    double w = x[0] * y[1] - y[0] * x[1], total = u + v + w;
    if (((u < 0) | (v < 0) | (w < 0)) & ((u > 0) | (v > 0) | (w > 0)) || total == 0) return false;

    float fraction = (float)((u * z[0] + v * z[1] + w * z[2]) / (total * r->reach_z));
    if (!(fraction >= 0 && fraction <= best->fraction)) return false;
    // Ties go to the lowest number, so that the answer doesn't depend on the tree's shape.
    if (best->triangle && fraction == best->fraction && triangle->number > best->triangle->number)
        return false;
    *best = (crossing){triangle, {u, v, w}, total, fabsf(fraction)};
    return true;
}

static void describe(const kiln_asset *asset, const kiln_vec3 *points, const ray *r,
                     const crossing *best, kiln_hit *hit) {
    kiln_vec3 corners[3];
    double weights[3], position[3] = {0};
    for (int corner = 0; corner < 3; corner++) {
        corners[corner] = points[best->triangle->points[corner]];
        weights[corner] = fabs(best->weights[corner] / best->total);
        for (int axis = 0; axis < 3; axis++)
            position[axis] += weights[corner] * kiln_component(corners[corner], axis);
    }
    *hit = (kiln_hit){
        .fraction = best->fraction,
        .position = {(float)position[0], (float)position[1], (float)position[2]},
        .barycentric = {(float)weights[0], (float)weights[1], (float)weights[2]},
        .back_face = (best->total > 0) == (r->reach_z > 0),
    };
    vec3 area = triangle_area_vector(corners[0], corners[1], corners[2]);
    hit->normal = narrow(vec3_scale(vec3_normalize(area), hit->back_face ? -1 : 1));
    kiln_identify_triangle(asset, best->triangle, hit);
}

typedef struct terrain_cast {
    kiln_walk walk;
    const ray *r;
    crossing best;
    kiln_triangle triangle; // the best one, which outlives its visit here
    kiln_vec3 points[3];
    bool wants_nearest;
} terrain_cast;

static bool cross_terrain(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    terrain_cast *cast = (terrain_cast *)walk;
    const kiln_vec3 points[3] = {narrow(corners[0]), narrow(corners[1]), narrow(corners[2])};
    if (!cross_triangle(cast->r, points, triangle, &cast->best)) return true;
    for (int corner = 0; corner < 3; corner++) cast->points[corner] = points[corner];
    cast->triangle = *triangle;
    cast->best.triangle = &cast->triangle;
    walk->limit = cast->best.fraction;
    return cast->wants_nearest;
}

static bool cast_at_terrain(const kiln_asset *asset, const kiln_segment *segment, const ray *r,
                            kiln_hit *hit) {
    // The probe is thicker than the rounding in the triangle test.
    kiln_bounds bounds = asset->terrain.items->bounds;
    vec3 from = widen(segment->from);
    double margin =
        0x1p-20 * (vec3_distance(from, widen(bounds.min)) + vec3_distance(from, widen(bounds.max)));
    kiln_probe probe = {from, {margin, margin, margin}, vec3_subtract(widen(segment->to), from)};
    kiln_collider collider = {.asset = asset, .to_world = kiln_affine_identity()};
    terrain_cast cast = {
        {&collider, probe, 1, NULL, cross_terrain}, r, {.fraction = 1}, .wants_nearest = hit};
    kiln_walk_terrain(&cast.walk);
    if (hit && cast.best.triangle) describe(asset, cast.points, r, &cast.best, hit);
    return cast.best.triangle;
}

bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit) {
    ray r;
    if (!kiln_can_collide(asset) || !make_ray(segment, &r)) return false;
    if (asset->terrain.count) return cast_at_terrain(asset, segment, &r, hit);

    crossing best = {.fraction = 1};
    kiln_visit stack[KILN_OCTREE_STACK];
    stack[0] = (kiln_visit){.count = KILN_CHILD_CELL};
    for (uint32_t height = 1; height > 0;) {
        kiln_visit visit = stack[--height];
        if (visit.nearness > best.fraction) continue;
        if (visit.count == KILN_CHILD_CELL) {
            const kiln_cell *cell = &asset->cells.items[visit.first];
            float enter[8];
            uint32_t chosen = enter_children(&r, cell, best.fraction, enter);
            height = kiln_push_children(cell, chosen, enter, stack, height);
            continue;
        }
        const kiln_triangle *triangles = asset->triangles.items + visit.first;
        for (uint32_t i = 0; i < visit.count; i++)
            if (cross_triangle(&r, asset->points.items, &triangles[i], &best) && !hit) return true;
    }
    if (!best.triangle) return false;
    describe(asset, asset->points.items, &r, &best, hit);
    return true;
}
