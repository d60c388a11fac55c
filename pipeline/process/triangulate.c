#include "pipeline/process/triangulate.h"

#include "pipeline/process/point_tree.h"

static kiln_vec3 position_of(const scene_mesh *mesh, uint32_t corner) {
    return mesh->points[mesh->corners[corner]];
}

static vec3 corner_area(const scene_mesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    return triangle_area_vector(position_of(mesh, a), position_of(mesh, b), position_of(mesh, c));
}

vec3 face_area_vector(const scene_mesh *mesh, uint32_t face) {
    vec3 sum = {0};
    uint32_t first = mesh->face_starts[face];
    for (uint32_t corner = first + 1; corner + 1 < mesh->face_starts[face + 1]; corner++)
        sum = vec3_add(sum, corner_area(mesh, first, corner, corner + 1));
    return sum;
}

static void emit_triangle(uint32_t **out, uint32_t a, uint32_t b, uint32_t c) {
    *(*out)++ = a;
    *(*out)++ = b;
    *(*out)++ = c;
}

// Splits a quad along the diagonal from its first corner, as modelling tools do, unless that gives
// a flipped or zero-area triangle and the other diagonal is better.
static void split_quad(const scene_mesh *mesh, uint32_t a, uint32_t **out) {
    uint32_t b = a + 1, c = a + 2, d = a + 3;
    double usual = vec3_dot(corner_area(mesh, a, b, c), corner_area(mesh, a, c, d));
    bool other =
        usual <= 0 && vec3_dot(corner_area(mesh, a, b, d), corner_area(mesh, b, c, d)) > usual;
    emit_triangle(out, a, b, other ? d : c);
    emit_triangle(out, other ? b : a, c, d);
}

// A corner of the remaining polygon, projected to 2D. It is in a circular list of all corners, and
// may be in a second one, in the same order, of the candidates for ears.
typedef struct polygon_corner {
    point2 position;
    uint32_t previous, next, previous_candidate, next_candidate;
    bool is_reflex; // not convex, so it could lie inside an ear
} polygon_corner;

typedef struct polygon_ring {
    polygon_corner *corners;
    point_tree reflex;
    uint64_t ear_tests;
} polygon_ring;

static double signed_area_at(const polygon_ring *ring, uint32_t i) {
    const polygon_corner *corners = ring->corners;
    return signed_area(corners[corners[i].previous].position, corners[i].position,
                       corners[corners[i].next].position);
}

// Returns whether corner `i` is convex, and its triangle contains no other corner. One that
// coincides with a corner of the triangle does not count, as on the two sides of a bridge to a
// hole.
static bool is_ear(polygon_ring *ring, uint32_t i) {
    const polygon_corner *corners = ring->corners;
    const point2 triangle[3] = {corners[corners[i].previous].position, corners[i].position,
                                corners[corners[i].next].position};
    ring->ear_tests++;
    return signed_area_at(ring, i) > 0 && !point_tree_any_inside(&ring->reflex, triangle);
}

// Projects a face along the dominant axis of its normal, and indexes its reflex corners.
static void project_face(const scene_mesh *mesh, uint32_t face, uint32_t count,
                         polygon_ring *ring) {
    vec3 normal = face_area_vector(mesh, face);
    double along[3] = {normal.x, normal.y, normal.z};
    int up = fabs(along[1]) > fabs(along[0]);
    if (fabs(along[2]) > fabs(along[up])) up = 2;
    for (uint32_t i = 0; i < count; i++) {
        kiln_vec3 p = position_of(mesh, mesh->face_starts[face] + i);
        ring->corners[i] = (polygon_corner){
            .position = {kiln_component(p, (up + 1) % 3) * (along[up] < 0 ? -1.0 : 1.0),
                         kiln_component(p, (up + 2) % 3)},
            .previous = (i + count - 1) % count,
            .next = (i + 1) % count};
    }
    ring->reflex.count = 0;
    for (uint32_t i = 0; i < count; i++)
        if ((ring->corners[i].is_reflex = signed_area_at(ring, i) <= 0))
            ring->reflex.points[ring->reflex.count++] =
                (tree_point){.position = ring->corners[i].position, .id = i};
    point_tree_build(&ring->reflex);
}

static void link_candidates(polygon_ring *ring, uint32_t first, uint32_t second) {
    ring->corners[first].next_candidate = second;
    ring->corners[second].previous_candidate = first;
}

static void make_all_candidates(polygon_ring *ring, uint32_t start) {
    uint32_t at = start;
    do {
        link_candidates(ring, at, ring->corners[at].next);
        at = ring->corners[at].next;
    } while (at != start);
}

// Tests the candidates from `*at` on, and drops those that fail. If one is an ear, it is left in
// `*at`. If none is, all corners become candidates, and `*at` is the one after the last to fail.
static bool find_ear(polygon_ring *ring, uint32_t *at) {
    while (!is_ear(ring, *at)) {
        const polygon_corner *failed = &ring->corners[*at];
        if (failed->next_candidate == *at) {
            *at = failed->next;
            make_all_candidates(ring, *at);
            return false;
        }
        *at = failed->next_candidate;
        link_candidates(ring, failed->previous_candidate, *at);
    }
    return true;
}

static void clear_reflex(polygon_ring *ring, uint32_t i) {
    if (ring->corners[i].is_reflex) point_tree_remove(&ring->reflex, i);
    ring->corners[i].is_reflex = false;
}

// Removes a candidate from the polygon, and makes its two neighbours candidates.
static void remove_corner(polygon_ring *ring, uint32_t i) {
    const polygon_corner ear = ring->corners[i];
    ring->corners[ear.previous].next = ear.next;
    ring->corners[ear.next].previous = ear.previous;
    uint32_t before = ear.previous_candidate, after = ear.next_candidate;
    if (before == i) {
        link_candidates(ring, ear.next, ear.previous);
    } else {
        if (before != ear.previous) link_candidates(ring, before, ear.previous);
        if (after != ear.next) link_candidates(ring, ear.next, after);
    }
    link_candidates(ring, ear.previous, ear.next);
    clear_reflex(ring, i);
    if (signed_area_at(ring, ear.previous) > 0) clear_reflex(ring, ear.previous);
    if (signed_area_at(ring, ear.next) > 0) clear_reflex(ring, ear.next);
}

// In a simple polygon, a corner that is no ear can become one only when a neighbour is clipped, so
// it is not tested again until then. In others that can miss an ear, so all corners are tested
// before giving up, and always while few remain.
static void clip_ears(const scene_mesh *mesh, uint32_t face, polygon_ring *ring, uint32_t **out) {
    enum { FEW_CORNERS = 32 };
    uint32_t first = mesh->face_starts[face], remaining = mesh->face_starts[face + 1] - first;
    project_face(mesh, face, remaining, ring);
    make_all_candidates(ring, 0);
    // A self-intersecting polygon may have no ear. After a full round without one, a corner is
    // clipped anyway, and after a few such rounds the test is skipped.
    for (uint32_t at = 1, retries = 8; remaining > 2; remaining--) {
        if (remaining > 3 && retries && !find_ear(ring, &at)) retries -= !find_ear(ring, &at);
        const polygon_corner *ear = &ring->corners[at];
        emit_triangle(out, first + ear->previous, first + at, first + ear->next);
        remove_corner(ring, at);
        if (remaining <= FEW_CORNERS) make_all_candidates(ring, ear->next);
        // Skipping a corner gives well-shaped triangles. Clipping consecutive corners would give a
        // fan.
        at = ring->corners[ear->next].next_candidate;
    }
}

uint32_t *triangulate(arena *memory, const scene_mesh *mesh, uint64_t *steps) {
    uint32_t largest = 0;
    for (uint32_t face = 0; face < mesh->face_count; face++)
        if (mesh->face_starts[face + 1] - mesh->face_starts[face] > largest)
            largest = mesh->face_starts[face + 1] - mesh->face_starts[face];
    uint32_t *corners =
        ALLOC(memory, uint32_t, (size_t)3 * first_triangle_of(mesh, mesh->face_count));
    arena *scratch = arena_begin(memory);
    polygon_ring ring = {.corners = ALLOC(scratch, polygon_corner, largest),
                         .reflex = point_tree_make(scratch, largest)};
    uint32_t *out = corners;
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        uint32_t first = mesh->face_starts[face], count = mesh->face_starts[face + 1] - first;
        if (count == 3)
            emit_triangle(&out, first, first + 1, first + 2);
        else if (count == 4)
            split_quad(mesh, first, &out);
        else
            clip_ears(mesh, face, &ring, &out);
    }
    if (steps) *steps = ring.ear_tests + ring.reflex.steps;
    arena_end(scratch);
    return corners;
}
