// Mesh-against-mesh overlap test. A node of the first mesh is visited only if it overlaps a leaf of
// the second.
#include "runtime/core/collision/traversal.h"

typedef struct mesh_pair_query {
    kiln_traversal traversal;
    const kiln_collider *other;
    const kiln_triangle *triangle; // of the first, while the second is walked
    const vec3 *corners;
    kiln_hit *hits;
} mesh_pair_query;

static kiln_probe probe_from_bounds(vec3 low, vec3 high) {
    return (kiln_probe){.centre = vec3_lerp(low, high, 0.5),
                        .half_size = vec3_scale(vec3_subtract(high, low), 0.5)};
}

static bool is_all_on_one_side(const vec3 points[3], const vec3 plane[3]) {
    vec3 normal = vec3_cross(vec3_subtract(plane[1], plane[0]), vec3_subtract(plane[2], plane[0]));
    double a = vec3_dot(vec3_subtract(points[0], plane[0]), normal),
           b = vec3_dot(vec3_subtract(points[1], plane[0]), normal);
    double c = vec3_dot(vec3_subtract(points[2], plane[0]), normal);
    return (a > 0 && b > 0 && c > 0) || (a < 0 && b < 0 && c < 0);
}

// Where two triangles meet, an edge of one meets the other.
static bool intersect_triangles(const vec3 *both[2], vec3 *point) {
    if (is_all_on_one_side(both[0], both[1]) || is_all_on_one_side(both[1], both[0])) return false;
    for (int i = 0; i < 6; i++) {
        const vec3 *edge_source = both[i / 3];
        kiln_closest_points closest = kiln_closest_segment_triangle(
            edge_source[i % 3], edge_source[(i + 1) % 3], both[1 - i / 3]);
        *point = closest.on_triangle;
        if (closest.distance <=
            1e-12 * (vec3_length(edge_source[i % 3]) + vec3_length(edge_source[(i + 1) % 3])))
            return true;
    }
    return false;
}

static bool visit_second_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                                  const vec3 corners[3]) {
    const mesh_pair_query *m = (const mesh_pair_query *)traversal;
    const vec3 *both[2] = {m->corners, corners};
    vec3 point;
    if (!intersect_triangles(both, &point)) return true;
    for (int i = 0; m->hits && i < 2; i++) {
        const kiln_collider *own = i ? traversal->collider : m->other,
                            *other = i ? m->other : traversal->collider;
        kiln_closest_points closest = kiln_closest_segment_triangle(point, point, both[i]);
        m->hits[i] = kiln_hit_at(own, i ? triangle : m->triangle, both[i], &closest, (vec3){0},
                                 widen(kiln_affine_column(&other->to_world, 3)));
    }
    return false;
}

static bool visit_first_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                                 const vec3 corners[3]) {
    const mesh_pair_query *m = (const mesh_pair_query *)traversal;
    vec3 low = corners[0], high = corners[0];
    for (int c = 1; c < 3; c++) {
        low =
            (vec3){fmin(low.x, corners[c].x), fmin(low.y, corners[c].y), fmin(low.z, corners[c].z)};
        high = (vec3){fmax(high.x, corners[c].x), fmax(high.y, corners[c].y),
                      fmax(high.z, corners[c].z)};
    }
    kiln_probe probe = kiln_transform_probe(&m->other->to_model, probe_from_bounds(low, high));
    mesh_pair_query inner = {{m->other, probe, 1, NULL, visit_second_triangle},
                             traversal->collider,
                             triangle,
                             corners,
                             m->hits};
    return kiln_traverse_collider(&inner.traversal);
}

static double cull_against_second(kiln_traversal *traversal, vec3 low, vec3 high) {
    const kiln_collider *other = ((const mesh_pair_query *)traversal)->other;
    kiln_probe in_world =
        kiln_transform_probe(&traversal->collider->to_world, probe_from_bounds(low, high));
    kiln_traversal inner = {other, kiln_transform_probe(&other->to_model, in_world), 1, NULL, NULL};
    return kiln_traverse_collider(&inner) ? INFINITY : 0;
}

bool kiln_overlap_models(const kiln_collider *first, const kiln_collider *second,
                         kiln_hit hits[2]) {
    mesh_pair_query m = {.traversal = {.collider = first,
                                       .limit = 1,
                                       .lower_bound = cull_against_second,
                                       .visit = visit_first_triangle},
                         .other = second,
                         .hits = hits};
    return !kiln_traverse_collider(&m.traversal);
}
