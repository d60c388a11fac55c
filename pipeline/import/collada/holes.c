// Turns a polygon with holes into one outline, by bridging each hole to a vertex that it can see.
// The order of the holes follows Eberly, "Triangulation by Ear Clipping".
#include "pipeline/import/collada/reader.h"

#include "pipeline/process/point_tree.h"

#include <stdlib.h>

typedef struct hole {
    uint32_t first, count;
    uint32_t rightmost;
    double max_x;
} hole;

// One place in the outline, which is a circular list. A point has one more for each of its bridges.
typedef struct outline_corner {
    uint32_t point, previous, next;
    uint32_t next_copy; // another corner at the same point, or KILN_NONE
} outline_corner;

typedef struct outline_builder {
    collada_reader *reader;
    const xml_element *polygon;
    arena *memory;
    const point2 *points;
    LIST(outline_corner) corners;
    // For each point: a corner, or KILN_NONE while it is not in the outline, and the other ends of
    // its edge in its ring and of the bridge that starts from it. Those are the point if it has
    // none.
    uint32_t *first_corners, *edge_ends, *bridge_ends;
    point_tree vertices, edges; // both have every point, and `edges` extends each to those ends
} outline_builder;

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

// The search for the point to which a hole's rightmost point, `to`, is bridged.
typedef struct bridge_search {
    const outline_builder *outline;
    point2 to;
    uint32_t best, rejected; // the nearest point so far, and the last that could not see `to`
    double best_distance, rejected_distance; // squared
} bridge_search;

static double rank_by_distance(void *context, point2 min, point2 max) {
    const bridge_search *search = context;
    point2 to = search->to;
    double x = fmax(min.x - to.x, 0), y = fmax(fmax(min.y - to.y, to.y - max.y), 0),
           distance = x * x + y * y;
    bool has_candidates = max.x > to.x || (max.x == to.x && distance == 0);
    return has_candidates && distance <= search->best_distance ? distance : INFINITY;
}

static bool keep_if_nearer(void *context, uint32_t point) {
    bridge_search *s = context;
    point2 p = s->outline->points[point], to = s->to;
    double distance = (p.x - to.x) * (p.x - to.x) + (p.y - to.y) * (p.y - to.y);
    bool is_untried = distance > s->rejected_distance ||
                      (distance == s->rejected_distance && point > s->rejected);
    bool is_nearer =
        distance < s->best_distance || (distance == s->best_distance && point < s->best);
    if (s->outline->first_corners[point] != KILN_NONE && (p.x > to.x || distance == 0) &&
        is_untried && is_nearer)
        s->best = point, s->best_distance = distance;
    return false;
}

static double rank_by_overlap(void *context, point2 min, point2 max) {
    const bridge_search *search = context;
    point2 from = search->outline->points[search->best], to = search->to;
    bool overlaps = max.x >= to.x && min.x <= from.x && max.y >= fmin(from.y, to.y) &&
                    min.y <= fmax(from.y, to.y);
    return overlaps ? 0 : INFINITY;
}

// Returns whether a point's edge or bridge is in the way of the bridge that is being tried.
static bool blocks_bridge(void *context, uint32_t point) {
    const bridge_search *search = context;
    const outline_builder *outline = search->outline;
    const uint32_t ends[] = {outline->edge_ends[point], outline->bridge_ends[point]};
    point2 from = outline->points[search->best], to = search->to, a = outline->points[point];
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        point2 b = outline->points[ends[i]];
        if (!coincide(a, from) && !coincide(b, from) &&
            signed_area(from, to, a) * signed_area(from, to, b) <= 0 &&
            signed_area(a, b, from) * signed_area(a, b, to) < 0)
            return true;
    }
    return false;
}

// Returns the corner at a point whose inner angle holds the direction of `to`, or KILN_NONE.
static uint32_t find_facing_corner(const outline_builder *outline, uint32_t point, point2 to) {
    const outline_corner *corners = outline->corners.items;
    uint32_t at = outline->first_corners[point];
    for (; at != KILN_NONE; at = corners[at].next_copy) {
        collada_charge(outline->reader, outline->polygon, 1);
        point2 from = outline->points[point],
               next = outline->points[corners[corners[at].next].point],
               previous = outline->points[corners[corners[at].previous].point];
        bool left_of_in = signed_area(previous, from, to) > 0,
             left_of_out = signed_area(from, next, to) > 0;
        bool is_convex = signed_area(previous, from, next) > 0;
        if (is_convex ? left_of_in && left_of_out : left_of_in || left_of_out) break;
    }
    return at;
}

// Returns the nearest corner of the outline that is visible from `to` and to its right, or
// KILN_NONE. The holes that remain are all to the left, so none can be in the way.
static uint32_t find_bridge(outline_builder *outline, point2 to) {
    bridge_search search = {outline, to, .rejected_distance = -1};
    const point_search nearest = {rank_by_distance, keep_if_nearer, &search},
                       blocker = {rank_by_overlap, blocks_bridge, &search};
    for (;;) {
        collada_charge(outline->reader, outline->polygon,
                       (outline->vertices.steps + outline->edges.steps) / 4 + 1);
        outline->vertices.steps = outline->edges.steps = 0;
        search.best = KILN_NONE, search.best_distance = INFINITY;
        point_tree_search(&outline->vertices, &nearest);
        if (search.best == KILN_NONE) return KILN_NONE;
        if (search.best_distance == 0) return outline->first_corners[search.best];
        uint32_t corner = find_facing_corner(outline, search.best, to);
        if (corner != KILN_NONE && !point_tree_search(&outline->edges, &blocker)) return corner;
        search.rejected = search.best, search.rejected_distance = search.best_distance;
    }
}

static int compare_holes(const void *a, const void *b) {
    const hole *left = a, *right = b;
    if (left->max_x != right->max_x) return left->max_x < right->max_x ? 1 : -1;
    return (left->first > right->first) - (left->first < right->first);
}

// Inserts a corner after corner `at`, which is 0 in an empty outline, and returns the new one.
static uint32_t insert_corner(outline_builder *outline, uint32_t at, uint32_t point) {
    uint32_t added = outline->corners.count;
    PUSH(outline->memory, outline->corners,
         (outline_corner){point, at, 0, outline->first_corners[point]});
    outline_corner *corners = outline->corners.items;
    corners[added].next = corners[at].next;
    corners[corners[at].next].previous = added;
    corners[at].next = added;
    return outline->first_corners[point] = added;
}

// Records the edges of a ring of consecutive points, as obstacles for later bridges.
static void add_ring_edges(outline_builder *outline, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t end = outline->edge_ends[first + i] = first + (i + 1) % count;
        point_tree_extend(&outline->edges, first + i, outline->points[end]);
    }
}

// Inserts a clockwise tour of the hole after corner `at`, and then that corner again.
static void splice_hole(outline_builder *outline, uint32_t at, const hole *h) {
    const point2 *points = outline->points;
    double area = 0;
    for (uint32_t i = h->first + 1; i + 1 < h->first + h->count; i++)
        area += signed_area(points[h->first], points[i], points[i + 1]);
    uint32_t start = h->first + h->rightmost, end = outline->corners.items[at].point;
    for (uint32_t i = 0; i <= h->count; i++)
        at = insert_corner(outline, at,
                           h->first + (h->rightmost + (area > 0 ? h->count - i : i)) % h->count);
    insert_corner(outline, at, end);
    add_ring_edges(outline, h->first, h->count);
    outline->bridge_ends[start] = end;
    point_tree_extend(&outline->edges, start, points[end]);
}

static point_tree index_points(arena *memory, const point2 *points, uint32_t count) {
    point_tree tree = point_tree_make(memory, count);
    for (uint32_t i = 0; i < count; i++)
        tree.points[tree.count++] = (tree_point){.position = points[i], .id = i};
    point_tree_build(&tree);
    return tree;
}

// Starts the outline with the outer ring, which has the first `ring_count` of `count` points.
static void begin_outline(outline_builder *outline, uint32_t ring_count, uint32_t count) {
    outline->first_corners = ALLOC(outline->memory, uint32_t, count);
    outline->edge_ends = ALLOC(outline->memory, uint32_t, count);
    outline->bridge_ends = ALLOC(outline->memory, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        outline->first_corners[i] = KILN_NONE;
        outline->edge_ends[i] = outline->bridge_ends[i] = i;
    }
    outline->vertices = index_points(outline->memory, outline->points, count);
    outline->edges = index_points(outline->memory, outline->points, count);
    for (uint32_t i = 0, at = 0; i < ring_count; i++) at = insert_corner(outline, at, i);
    add_ring_edges(outline, 0, ring_count);
}

index_list collada_bridge_holes(collada_reader *reader, arena *memory, const xml_element *polygon,
                                const vec3 *points, index_list ring_ends) {
    const point2 *projected = project(memory, points, ring_ends.items[0], LAST(ring_ends));
    outline_builder outline = {reader, polygon, memory, .points = projected};
    begin_outline(&outline, ring_ends.items[0], LAST(ring_ends));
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
        uint32_t at = find_bridge(&outline, projected[h->first + h->rightmost]);
        if (at == KILN_NONE)
            collada_ignore(reader, polygon, "a hole that lies outside its polygon");
        else
            splice_hole(&outline, at, h);
    }
    index_list order = {0};
    for (uint32_t at = 0; order.count < outline.corners.count; at = outline.corners.items[at].next)
        PUSH(memory, order, outline.corners.items[at].point);
    return order;
}
