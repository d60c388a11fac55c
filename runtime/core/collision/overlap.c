// Queries of things that stand still: capsules, boxes and points.
#include "runtime/core/collision/walk.h"

typedef struct overlap {
    kiln_walk walk;
    vec3 a, b; // a capsule's ends; a box's centre and half size
    double radius;
    vec3 axes[3]; // of a box
    kiln_hit *hits;
    size_t capacity, count;
} overlap;

static kiln_hit describe(const kiln_walk *walk, const kiln_triangle *triangle,
                         const vec3 corners[3], const kiln_approach *approach, vec3 towards) {
    vec3 gap = vec3_subtract(approach->on_line, approach->on_triangle);
    bool is_noise = approach->distance <= 1e-11 * vec3_length(approach->on_line);
    return kiln_hit_at(walk->collider, triangle, corners, approach,
                       is_noise ? (vec3){0} : vec3_normalize(gap), towards);
}

static bool capsule_triangle(kiln_walk *walk, const kiln_triangle *triangle,
                             const vec3 corners[3]) {
    overlap *o = (overlap *)walk;
    kiln_approach approach = kiln_approach_of(o->a, o->b, corners);
    if (!(approach.distance <= o->radius)) return true;
    kiln_hit hit = describe(walk, triangle, corners, &approach, vec3_lerp(o->a, o->b, 0.5));
    hit.distance = (float)(approach.distance - o->radius);
    kiln_keep_nearest(o->hits, o->capacity, o->count++, &hit);
    return o->capacity > 0;
}

size_t kiln_overlap_capsule(const kiln_collider *collider, const kiln_capsule *capsule,
                            kiln_hit *hits, size_t capacity) {
    kiln_probe probe =
        kiln_probe_moved(&collider->to_model, kiln_probe_of_capsule(capsule, kiln_v3(0, 0, 0)));
    overlap o = {.walk = {collider, probe, 1, NULL, capsule_triangle},
                 .a = widen(capsule->a),
                 .b = widen(capsule->b),
                 .radius = capsule->radius,
                 .hits = hits,
                 .capacity = capacity};
    kiln_walk_collider(&o.walk);
    return o.count;
}

// An axis of no length separates nothing, so it needs no special case.
static bool separates(vec3 axis, const vec3 corners[3], vec3 half_size) {
    double reach =
        fabs(axis.x) * half_size.x + fabs(axis.y) * half_size.y + fabs(axis.z) * half_size.z;
    double a = vec3_dot(axis, corners[0]), b = vec3_dot(axis, corners[1]),
           c = vec3_dot(axis, corners[2]);
    return (a > reach && b > reach && c > reach) || (a < -reach && b < -reach && c < -reach);
}

// The 13 axes of Akenine-Möller, "Fast 3D triangle-box overlap testing" (2001), in the box's frame.
static bool box_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    overlap *o = (overlap *)walk;
    vec3 local[3], edges[3];
    for (int c = 0; c < 3; c++) {
        vec3 offset = vec3_subtract(corners[c], o->a);
        local[c] = (vec3){vec3_dot(offset, o->axes[0]), vec3_dot(offset, o->axes[1]),
                          vec3_dot(offset, o->axes[2])};
    }
    for (int c = 0; c < 3; c++) edges[c] = vec3_subtract(local[(c + 1) % 3], local[c]);
    if (separates(vec3_cross(edges[0], edges[1]), local, o->b)) return true;
    for (int i = 0; i < 3; i++) {
        vec3 axis = {i == 0, i == 1, i == 2};
        if (separates(axis, local, o->b)) return true;
        for (int c = 0; c < 3; c++)
            if (separates(vec3_cross(axis, edges[c]), local, o->b)) return true;
    }
    if (o->count < o->capacity) {
        kiln_approach approach = kiln_approach_of(o->a, o->a, corners);
        o->hits[o->count] = describe(walk, triangle, corners, &approach, o->a);
    }
    o->count++;
    return o->capacity > 0;
}

size_t kiln_overlap_box(const kiln_collider *collider, const kiln_box *box, kiln_hit *hits,
                        size_t capacity) {
    overlap o = {.walk = {collider, kiln_probe_moved(&collider->to_model, kiln_probe_of_box(box)),
                          1, NULL, box_triangle},
                 .a = widen(box->centre),
                 .b = widen(box->half_size),
                 .hits = hits,
                 .capacity = capacity};
    for (int i = 0; i < 3; i++)
        o.axes[i] =
            widen(kiln_quat_rotate(kiln_quat_normalize(box->rotation),
                                   kiln_v3((float)(i == 0), (float)(i == 1), (float)(i == 2))));
    kiln_walk_collider(&o.walk);
    return o.count;
}

typedef struct search {
    kiln_walk walk;
    vec3 point;
    // The least that a unit in the model is in the world: across the planes of each axis, and at
    // all.
    vec3 least_by_axis;
    double least;
    bool found;
    kiln_hit *hit;
} search;

static double least_distance(kiln_walk *walk, vec3 low, vec3 high) {
    const search *s = (const search *)walk;
    vec3 below = vec3_subtract(vec3_subtract(low, walk->probe.centre), walk->probe.half_size);
    vec3 above = vec3_subtract(vec3_subtract(walk->probe.centre, high), walk->probe.half_size);
    vec3 gap = {fmax(fmax(below.x, above.x), 0), fmax(fmax(below.y, above.y), 0),
                fmax(fmax(below.z, above.z), 0)};
    vec3 by_axis = vec3_multiply(gap, s->least_by_axis);
    return fmax(vec3_length(gap) * s->least, fmax(by_axis.x, fmax(by_axis.y, by_axis.z))) *
           (1 - 1e-5);
}

static bool point_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    search *s = (search *)walk;
    kiln_approach approach = kiln_approach_of(s->point, s->point, corners);
    if (!(approach.distance <= walk->limit && isfinite(approach.distance))) return true;
    s->found = true;
    walk->limit = approach.distance;
    if (!s->hit) return false;
    *s->hit = describe(walk, triangle, corners, &approach, s->point);
    s->hit->distance = (float)approach.distance;
    return true;
}

bool kiln_closest_point(const kiln_collider *collider, kiln_vec3 point, float reach,
                        kiln_hit *hit) {
    vec3 rows[3];
    double most = 0; // Gershgorin's bound on how much the way into the model lengthens, squared
    for (int r = 0; r < 3; r++)
        rows[r] = (vec3){collider->to_model.m[r][0], collider->to_model.m[r][1],
                         collider->to_model.m[r][2]};
    for (int r = 0; r < 3; r++)
        most = fmax(most, fabs(vec3_dot(rows[r], rows[0])) + fabs(vec3_dot(rows[r], rows[1])) +
                              fabs(vec3_dot(rows[r], rows[2])));
    kiln_probe probe = kiln_probe_moved(&collider->to_model, (kiln_probe){.centre = widen(point)});
    search s = {.walk = {collider, probe, reach, least_distance, point_triangle},
                .point = widen(point),
                .least_by_axis = {1 / vec3_length(rows[0]), 1 / vec3_length(rows[1]),
                                  1 / vec3_length(rows[2])},
                .least = 1 / sqrt(most),
                .hit = hit};
    kiln_walk_collider(&s.walk);
    return s.found;
}
