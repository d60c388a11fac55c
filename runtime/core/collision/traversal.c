// Generic octree traversal, and the swept bounding boxes that it culls with.
#include "runtime/core/collision/traversal.h"

static vec3 abs_components(vec3 v) { return (vec3){fabs(v.x), fabs(v.y), fabs(v.z)}; }

static vec3 row_of(const kiln_affine *a, int row) {
    return (vec3){a->m[row][0], a->m[row][1], a->m[row][2]};
}

static vec3 transform_vector(const kiln_affine *a, vec3 v) {
    return (vec3){vec3_dot(row_of(a, 0), v), vec3_dot(row_of(a, 1), v), vec3_dot(row_of(a, 2), v)};
}

static vec3 transform_extent(const kiln_affine *a, vec3 half) {
    return (vec3){vec3_dot(abs_components(row_of(a, 0)), half),
                  vec3_dot(abs_components(row_of(a, 1)), half),
                  vec3_dot(abs_components(row_of(a, 2)), half)};
}

vec3 kiln_transform_point_double(const kiln_affine *transform, vec3 point) {
    return vec3_add(transform_vector(transform, point), widen(kiln_affine_column(transform, 3)));
}

kiln_probe kiln_transform_probe(const kiln_affine *transform, kiln_probe probe) {
    const double rounding = 0x1p-22;
    vec3 extent = vec3_add(vec3_add(abs_components(probe.centre), abs_components(probe.move)),
                           probe.half_size);
    vec3 half = transform_extent(transform, vec3_add_scaled(probe.half_size, extent, rounding));
    return (kiln_probe){
        kiln_transform_point_double(transform, probe.centre),
        vec3_add_scaled(half, abs_components(widen(kiln_affine_column(transform, 3))), rounding),
        transform_vector(transform, probe.move)};
}

kiln_probe kiln_probe_of_capsule(const kiln_capsule *capsule, kiln_vec3 move) {
    vec3 a = widen(capsule->a), half = vec3_scale(vec3_subtract(widen(capsule->b), a), 0.5);
    double radius = capsule->radius >= 0 ? capsule->radius : NAN;
    return (kiln_probe){vec3_add(a, half),
                        vec3_add(abs_components(half), (vec3){radius, radius, radius}),
                        widen(move)};
}

kiln_probe kiln_probe_of_box(const kiln_box *box) {
    bool is_valid = box->half_size.x >= 0 && box->half_size.y >= 0 && box->half_size.z >= 0 &&
                    isfinite(kiln_quat_dot(box->rotation, box->rotation));
    kiln_affine frame = kiln_affine_from(
        (kiln_transform){box->centre, kiln_quat_normalize(box->rotation), {1, 1, 1}});
    return kiln_transform_probe(
        &frame,
        (kiln_probe){.half_size = is_valid ? widen(box->half_size) : (vec3){NAN, NAN, NAN}});
}

bool kiln_is_valid_probe(const kiln_probe *probe) {
    return isfinite(vec3_length(probe->centre) + vec3_length(probe->half_size) +
                    vec3_length(probe->move));
}

static bool clip_axis(double low, double high, double move, double *enter, double *leave) {
    if (move == 0) return low <= 0 && high >= 0;
    double first = (move > 0 ? low : high) / move, last = (move > 0 ? high : low) / move;
    *enter = first > *enter ? first : *enter;
    *leave = last < *leave ? last : *leave;
    return *enter <= *leave;
}

double kiln_probe_entry(const kiln_probe *probe, vec3 low, vec3 high) {
    low = vec3_subtract(vec3_subtract(low, probe->centre), probe->half_size);
    high = vec3_add(vec3_subtract(high, probe->centre), probe->half_size);
    double enter = 0, leave = 1;
    bool meets = clip_axis(low.x, high.x, probe->move.x, &enter, &leave) &&
                 clip_axis(low.y, high.y, probe->move.y, &enter, &leave) &&
                 clip_axis(low.z, high.z, probe->move.z, &enter, &leave);
    return meets ? enter : INFINITY;
}

static vec3 corner_of(const kiln_cell *cell, const uint8_t steps[3][8], int child) {
    return (vec3){cell->origin[0] + (double)cell->step[0] * steps[0][child],
                  cell->origin[1] + (double)cell->step[1] * steps[1][child],
                  cell->origin[2] + (double)cell->step[2] * steps[2][child]};
}

double kiln_cull_box(kiln_traversal *traversal, vec3 low, vec3 high) {
    double near = traversal->lower_bound ? traversal->lower_bound(traversal, low, high)
                                         : kiln_probe_entry(&traversal->probe, low, high);
    return near <= traversal->limit && near < 1e38 ? near * (1 - 1e-6) : INFINITY;
}

static uint32_t cull_children(kiln_traversal *traversal, const kiln_cell *cell,
                              float lower_bound[8]) {
    uint32_t mask = 0;
    for (int child = 0; child < 8; child++) {
        if (cell->children[child] == KILN_CHILD_EMPTY) continue;
        vec3 low = corner_of(cell, cell->low, child), high = corner_of(cell, cell->high, child);
        lower_bound[child] = (float)kiln_cull_box(traversal, low, high);
        mask |= (uint32_t)(lower_bound[child] < INFINITY) << child;
    }
    return mask;
}

bool kiln_traverse_collider(kiln_traversal *traversal) {
    const kiln_asset *asset = traversal->collider->asset;
    if (!kiln_can_collide(asset) || !kiln_is_valid_probe(&traversal->probe)) return true;
    if (asset->terrain.count) return kiln_traverse_terrain(traversal);
    kiln_stack_entry stack[KILN_OCTREE_STACK];
    stack[0] = (kiln_stack_entry){.count = KILN_CHILD_CELL};
    for (uint32_t height = 1; height > 0;) {
        kiln_stack_entry visit = stack[--height];
        if (visit.lower_bound > traversal->limit) continue;
        if (visit.count == KILN_CHILD_CELL) {
            const kiln_cell *cell = &asset->cells.items[visit.first];
            float lower_bound[8] = {0};
            height = kiln_push_children(cell, cull_children(traversal, cell, lower_bound),
                                        lower_bound, stack, height);
            continue;
        }
        if (!traversal->visit) return false;
        for (uint32_t i = 0; i < visit.count; i++) {
            const kiln_triangle *triangle = &asset->triangles.items[visit.first + i];
            vec3 corners[3];
            for (int c = 0; c < 3; c++)
                corners[c] =
                    kiln_transform_point_double(&traversal->collider->to_world,
                                                widen(asset->points.items[triangle->points[c]]));
            if (!traversal->visit(traversal, triangle, corners)) return false;
        }
    }
    return true;
}

kiln_hit kiln_hit_at(const kiln_collider *collider, const kiln_triangle *triangle,
                     const vec3 corners[3], const kiln_closest_points *closest, vec3 normal,
                     vec3 towards) {
    vec3 front = vec3_normalize(
        vec3_cross(vec3_subtract(corners[1], corners[0]), vec3_subtract(corners[2], corners[0])));
    if (kiln_affine_determinant(&collider->to_world) < 0) front = vec3_scale(front, -1);
    if (vec3_dot(normal, normal) == 0)
        normal =
            vec3_scale(front, vec3_dot(front, vec3_subtract(towards, corners[0])) < 0 ? -1 : 1);
    kiln_hit hit = {.position = narrow(closest->on_triangle),
                    .normal = narrow(normal),
                    .barycentric = narrow(closest->weights),
                    .back_face = vec3_dot(normal, front) < 0};
    kiln_identify_triangle(collider->asset, triangle, &hit);
    return hit;
}

void kiln_keep_nearest(kiln_hit *hits, size_t capacity, size_t count, const kiln_hit *hit) {
    size_t at = count < capacity ? count : capacity;
    for (; at > 0 && hits[at - 1].distance > hit->distance; at--)
        if (at < capacity) hits[at] = hits[at - 1];
    if (at < capacity) hits[at] = *hit;
}
