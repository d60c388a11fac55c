// Overlap tests for capsules and boxes, and the closest-point query.
#include "runtime/core/collision/traversal.h"

typedef struct overlap_query {
    kiln_traversal traversal;
    vec3 a, b; // a capsule's ends; a box's centre and half size
    double radius;
    vec3 axes[3]; // of a box
    kiln_hit *hits;
    size_t capacity, count;
} overlap_query;

static kiln_hit make_hit(const kiln_traversal *traversal, const kiln_triangle *triangle,
                         const vec3 corners[3], const kiln_closest_points *closest, vec3 towards) {
    vec3 gap = vec3_subtract(closest->on_line, closest->on_triangle);
    bool is_noise = closest->distance <= 1e-11 * vec3_length(closest->on_line);
    return kiln_hit_at(traversal->collider, triangle, corners, closest,
                       is_noise ? (vec3){0} : vec3_normalize(gap), towards);
}

static bool test_capsule_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                                  const vec3 corners[3]) {
    overlap_query *o = (overlap_query *)traversal;
    kiln_closest_points closest = kiln_closest_segment_triangle(o->a, o->b, corners);
    if (!(closest.distance <= o->radius)) return true;
    kiln_hit hit = make_hit(traversal, triangle, corners, &closest, vec3_lerp(o->a, o->b, 0.5));
    hit.distance = (float)(closest.distance - o->radius);
    kiln_keep_nearest(o->hits, o->capacity, o->count++, &hit);
    return o->capacity > 0;
}

size_t kiln_overlap_capsule(const kiln_collider *collider, const kiln_capsule *capsule,
                            kiln_hit *hits, size_t capacity) {
    kiln_probe probe =
        kiln_transform_probe(&collider->to_model, kiln_probe_of_capsule(capsule, kiln_v3(0, 0, 0)));
    overlap_query o = {.traversal = {collider, probe, 1, NULL, test_capsule_triangle},
                       .a = widen(capsule->a),
                       .b = widen(capsule->b),
                       .radius = capsule->radius,
                       .hits = hits,
                       .capacity = capacity};
    kiln_traverse_collider(&o.traversal);
    return o.count;
}

// An axis of no length separates nothing, so it needs no special case.
static bool is_separating_axis(vec3 axis, const vec3 corners[3], vec3 half_size) {
    double extent =
        fabs(axis.x) * half_size.x + fabs(axis.y) * half_size.y + fabs(axis.z) * half_size.z;
    double a = vec3_dot(axis, corners[0]), b = vec3_dot(axis, corners[1]),
           c = vec3_dot(axis, corners[2]);
    return (a > extent && b > extent && c > extent) || (a < -extent && b < -extent && c < -extent);
}

// The 13 axes of Akenine-Möller, "Fast 3D triangle-box overlap testing" (2001), in the box's frame.
static bool test_box_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                              const vec3 corners[3]) {
    overlap_query *o = (overlap_query *)traversal;
    vec3 local[3], edges[3];
    for (int c = 0; c < 3; c++) {
        vec3 offset = vec3_subtract(corners[c], o->a);
        local[c] = (vec3){vec3_dot(offset, o->axes[0]), vec3_dot(offset, o->axes[1]),
                          vec3_dot(offset, o->axes[2])};
    }
    for (int c = 0; c < 3; c++) edges[c] = vec3_subtract(local[(c + 1) % 3], local[c]);
    if (is_separating_axis(vec3_cross(edges[0], edges[1]), local, o->b)) return true;
    for (int i = 0; i < 3; i++) {
        vec3 axis = {i == 0, i == 1, i == 2};
        if (is_separating_axis(axis, local, o->b)) return true;
        for (int c = 0; c < 3; c++)
            if (is_separating_axis(vec3_cross(axis, edges[c]), local, o->b)) return true;
    }
    if (o->count < o->capacity) {
        kiln_closest_points closest = kiln_closest_segment_triangle(o->a, o->a, corners);
        o->hits[o->count] = make_hit(traversal, triangle, corners, &closest, o->a);
    }
    o->count++;
    return o->capacity > 0;
}

size_t kiln_overlap_box(const kiln_collider *collider, const kiln_box *box, kiln_hit *hits,
                        size_t capacity) {
    overlap_query o = {
        .traversal = {collider, kiln_transform_probe(&collider->to_model, kiln_probe_of_box(box)),
                      1, NULL, test_box_triangle},
        .a = widen(box->centre),
        .b = widen(box->half_size),
        .hits = hits,
        .capacity = capacity};
    for (int i = 0; i < 3; i++)
        o.axes[i] =
            widen(kiln_quat_rotate(kiln_quat_normalize(box->rotation),
                                   kiln_v3((float)(i == 0), (float)(i == 1), (float)(i == 2))));
    kiln_traverse_collider(&o.traversal);
    return o.count;
}

typedef struct closest_point_query {
    kiln_traversal traversal;
    vec3 point;
    // Lower bounds on the world length of one model unit: along each axis, and in any direction.
    vec3 min_axis_scale;
    double min_scale;
    bool found;
    kiln_hit *hit;
} closest_point_query;

static double distance_lower_bound(kiln_traversal *traversal, vec3 low, vec3 high) {
    const closest_point_query *s = (const closest_point_query *)traversal;
    vec3 below =
        vec3_subtract(vec3_subtract(low, traversal->probe.centre), traversal->probe.half_size);
    vec3 above =
        vec3_subtract(vec3_subtract(traversal->probe.centre, high), traversal->probe.half_size);
    vec3 gap = {fmax(fmax(below.x, above.x), 0), fmax(fmax(below.y, above.y), 0),
                fmax(fmax(below.z, above.z), 0)};
    vec3 by_axis = vec3_multiply(gap, s->min_axis_scale);
    return fmax(vec3_length(gap) * s->min_scale, fmax(by_axis.x, fmax(by_axis.y, by_axis.z))) *
           (1 - 1e-5);
}

static bool test_point_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                                const vec3 corners[3]) {
    closest_point_query *s = (closest_point_query *)traversal;
    kiln_closest_points closest = kiln_closest_segment_triangle(s->point, s->point, corners);
    if (!(closest.distance <= traversal->limit && isfinite(closest.distance))) return true;
    s->found = true;
    traversal->limit = closest.distance;
    if (!s->hit) return false;
    *s->hit = make_hit(traversal, triangle, corners, &closest, s->point);
    s->hit->distance = (float)closest.distance;
    return true;
}

bool kiln_closest_point(const kiln_collider *collider, kiln_vec3 point, float max_distance,
                        kiln_hit *hit) {
    vec3 rows[3];
    double max_stretch = 0; // Gershgorin's bound on the squared scale from world to model space
    for (int r = 0; r < 3; r++)
        rows[r] = (vec3){collider->to_model.m[r][0], collider->to_model.m[r][1],
                         collider->to_model.m[r][2]};
    for (int r = 0; r < 3; r++)
        max_stretch =
            fmax(max_stretch, fabs(vec3_dot(rows[r], rows[0])) + fabs(vec3_dot(rows[r], rows[1])) +
                                  fabs(vec3_dot(rows[r], rows[2])));
    kiln_probe probe =
        kiln_transform_probe(&collider->to_model, (kiln_probe){.centre = widen(point)});
    closest_point_query s = {
        .traversal = {collider, probe, max_distance, distance_lower_bound, test_point_triangle},
        .point = widen(point),
        .min_axis_scale = {1 / vec3_length(rows[0]), 1 / vec3_length(rows[1]),
                           1 / vec3_length(rows[2])},
        .min_scale = 1 / sqrt(max_stretch),
        .hit = hit};
    kiln_traverse_collider(&s.traversal);
    return s.found;
}
