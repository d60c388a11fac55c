// Model against model. A box of the first is entered only if it reaches a leaf of the second.
#include "runtime/core/collision/walk.h"

typedef struct meeting {
    kiln_walk walk;
    const kiln_collider *other;
    const kiln_triangle *triangle; // of the first, while the second is walked
    const vec3 *corners;
    kiln_hit *hits;
} meeting;

static kiln_probe probe_between(vec3 low, vec3 high) {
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
static bool find_crossing(const vec3 *both[2], vec3 *place) {
    if (is_all_on_one_side(both[0], both[1]) || is_all_on_one_side(both[1], both[0])) return false;
    for (int i = 0; i < 6; i++) {
        const vec3 *edged = both[i / 3];
        kiln_approach approach =
            kiln_approach_of(edged[i % 3], edged[(i + 1) % 3], both[1 - i / 3]);
        *place = approach.on_triangle;
        if (approach.distance <=
            1e-12 * (vec3_length(edged[i % 3]) + vec3_length(edged[(i + 1) % 3])))
            return true;
    }
    return false;
}

static bool second_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    const meeting *m = (const meeting *)walk;
    const vec3 *both[2] = {m->corners, corners};
    vec3 place;
    if (!find_crossing(both, &place)) return true;
    for (int i = 0; m->hits && i < 2; i++) {
        const kiln_collider *own = i ? walk->collider : m->other,
                            *other = i ? m->other : walk->collider;
        kiln_approach approach = kiln_approach_of(place, place, both[i]);
        m->hits[i] = kiln_hit_at(own, i ? triangle : m->triangle, both[i], &approach, (vec3){0},
                                 widen(kiln_affine_column(&other->to_world, 3)));
    }
    return false;
}

static bool first_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    const meeting *m = (const meeting *)walk;
    vec3 low = corners[0], high = corners[0];
    for (int c = 1; c < 3; c++) {
        low =
            (vec3){fmin(low.x, corners[c].x), fmin(low.y, corners[c].y), fmin(low.z, corners[c].z)};
        high = (vec3){fmax(high.x, corners[c].x), fmax(high.y, corners[c].y),
                      fmax(high.z, corners[c].z)};
    }
    kiln_probe probe = kiln_probe_moved(&m->other->to_model, probe_between(low, high));
    meeting inner = {
        {m->other, probe, 1, NULL, second_triangle}, walk->collider, triangle, corners, m->hits};
    return kiln_walk_collider(&inner.walk);
}

static double reaches_a_leaf(kiln_walk *walk, vec3 low, vec3 high) {
    const kiln_collider *other = ((const meeting *)walk)->other;
    kiln_probe in_world = kiln_probe_moved(&walk->collider->to_world, probe_between(low, high));
    kiln_walk inner = {other, kiln_probe_moved(&other->to_model, in_world), 1, NULL, NULL};
    return kiln_walk_collider(&inner) ? INFINITY : 0;
}

bool kiln_overlap_models(const kiln_collider *first, const kiln_collider *second,
                         kiln_hit hits[2]) {
    meeting m = {.walk = {.collider = first,
                          .limit = 1,
                          .nearness = reaches_a_leaf,
                          .visit = first_triangle},
                 .other = second,
                 .hits = hits};
    return !kiln_walk_collider(&m.walk);
}
