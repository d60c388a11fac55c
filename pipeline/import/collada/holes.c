// Turns a polygon with holes into one outline, by bridging each hole to a vertex that it can see.
// The order of the holes follows Eberly, "Triangulation by Ear Clipping".
#include "pipeline/import/collada/reader.h"

#include <stdlib.h>
#include <string.h>

typedef struct point2 {
    double x, y;
} point2;

typedef struct hole {
    uint32_t first, count;
    uint32_t rightmost;
    double max_x;
} hole;

// Returns twice the signed area of a triangle, which is positive if it is counter-clockwise.
static double signed_area(point2 a, point2 b, point2 c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool coincide(point2 a, point2 b) { return a.x == b.x && a.y == b.y; }

// Projects the points to the plane of the outline, in which that is counter-clockwise.
static point2 *project(arena *memory, const vec3 *points, uint32_t outline_count, uint32_t count) {
    vec3 normal = {0};
    for (uint32_t i = 1; i + 1 < outline_count; i++)
        normal = vec3_add(normal, vec3_cross(vec3_subtract(points[i], points[0]),
                                             vec3_subtract(points[i + 1], points[0])));
    const double n[3] = {normal.x, normal.y, normal.z};
    int axis = fabs(n[1]) > fabs(n[0]);
    if (fabs(n[2]) > fabs(n[axis])) axis = 2;
    point2 *projected = ALLOC(memory, point2, count);
    for (uint32_t i = 0; i < count; i++) {
        const double p[3] = {points[i].x, points[i].y, points[i].z};
        projected[i] = (point2){p[(axis + 1) % 3] * (n[axis] < 0 ? -1 : 1), p[(axis + 2) % 3]};
    }
    return projected;
}

// Returns whether a segment from corner `at` of the outline to `to` stays inside the outline.
static bool is_visible(const point2 *points, index_list outline, uint32_t at, point2 to) {
    uint32_t count = outline.count;
    point2 from = points[outline.items[at]], next = points[outline.items[(at + 1) % count]],
           previous = points[outline.items[(at + count - 1) % count]];
    if (coincide(from, to)) return true;
    bool left_of_in = signed_area(previous, from, to) > 0,
         left_of_out = signed_area(from, next, to) > 0;
    bool is_convex = signed_area(previous, from, next) > 0;
    if (is_convex ? !(left_of_in && left_of_out) : !(left_of_in || left_of_out)) return false;
    for (uint32_t i = 0; i < count; i++) {
        point2 a = points[outline.items[i]], b = points[outline.items[(i + 1) % count]];
        if (coincide(a, from) || coincide(b, from)) continue;
        if (signed_area(from, to, a) * signed_area(from, to, b) <= 0 &&
            signed_area(a, b, from) * signed_area(a, b, to) < 0)
            return false;
    }
    return true;
}

// Returns the nearest corner of the outline that is visible from `to` and to its right, or
// KILN_NONE. The holes that remain are all to the left, so none can be in the way.
static uint32_t find_bridge(collada_reader *reader, const xml_element *polygon,
                            const point2 *points, index_list outline, point2 to) {
    double rejected_distance = -1;
    uint32_t rejected = 0;
    for (;;) {
        collada_charge(reader, polygon, outline.count / 8 + 1);
        uint32_t best = KILN_NONE;
        double best_distance = INFINITY;
        for (uint32_t i = 0; i < outline.count; i++) {
            point2 p = points[outline.items[i]];
            double distance = (p.x - to.x) * (p.x - to.x) + (p.y - to.y) * (p.y - to.y);
            bool is_untried =
                distance > rejected_distance || (distance == rejected_distance && i > rejected);
            if ((p.x > to.x || distance == 0) && is_untried && distance < best_distance)
                best = i, best_distance = distance;
        }
        if (best == KILN_NONE || is_visible(points, outline, best, to)) return best;
        rejected = best, rejected_distance = best_distance;
    }
}

static int compare_holes(const void *a, const void *b) {
    const hole *left = a, *right = b;
    if (left->max_x != right->max_x) return left->max_x < right->max_x ? 1 : -1;
    return (left->first > right->first) - (left->first < right->first);
}

// Inserts a clockwise tour of the hole after corner `at`, and then that corner again.
static void splice_hole(arena *memory, index_list *outline, uint32_t at, const point2 *points,
                        const hole *h) {
    double area = 0;
    for (uint32_t i = h->first + 1; i + 1 < h->first + h->count; i++)
        area += signed_area(points[h->first], points[i], points[i + 1]);
    uint32_t old_count = APPEND(memory, *outline, NULL, (size_t)h->count + 2);
    uint32_t *items = outline->items + at;
    memmove(items + h->count + 2, items, (old_count - at) * sizeof *items);
    for (uint32_t i = 0; i <= h->count; i++)
        items[1 + i] = h->first + (h->rightmost + (area > 0 ? h->count - i : i)) % h->count;
}

index_list collada_bridge_holes(collada_reader *reader, arena *memory, const xml_element *polygon,
                                const vec3 *points, index_list ring_ends) {
    index_list outline = {0};
    for (uint32_t i = 0; i < ring_ends.items[0]; i++) PUSH(memory, outline, i);
    if (outline.count < 3) return outline;
    const point2 *projected = project(memory, points, outline.count, LAST(ring_ends));
    LIST(hole) holes = {0};
    for (uint32_t ring = 1; ring < ring_ends.count; ring++) {
        hole h = {.first = ring_ends.items[ring - 1], .max_x = -INFINITY};
        h.count = ring_ends.items[ring] - h.first;
        for (uint32_t i = 0; i < h.count; i++)
            if (projected[h.first + i].x > h.max_x)
                h.rightmost = i, h.max_x = projected[h.first + i].x;
        if (h.count >= 3) PUSH(memory, holes, h);
    }
    if (holes.count) qsort(holes.items, holes.count, sizeof(hole), compare_holes);
    EACH(const hole, h, holes) {
        uint32_t at =
            find_bridge(reader, polygon, projected, outline, projected[h->first + h->rightmost]);
        if (at == KILN_NONE)
            collada_ignore(reader, polygon, "a hole that lies outside its polygon");
        else
            splice_hole(memory, &outline, at, projected, h);
    }
    return outline;
}
