#include "pipeline/process/triangulate.h"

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

// A corner of the remaining polygon, projected to 2D, in a doubly linked list.
typedef struct polygon_corner {
    double x, y;
    uint32_t previous, next;
    bool is_reflex; // not convex, so it could lie inside an ear
} polygon_corner;

typedef struct polygon_ring {
    polygon_corner *corners;
    uint32_t *reflex, reflex_count;
} polygon_ring;

// Returns twice the signed area of a triangle, which is positive if it is counter-clockwise.
static double signed_area(const polygon_corner *a, const polygon_corner *b,
                          const polygon_corner *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static double signed_area_at(const polygon_ring *ring, uint32_t i) {
    return signed_area(&ring->corners[ring->corners[i].previous], &ring->corners[i],
                       &ring->corners[ring->corners[i].next]);
}

static bool coincide(const polygon_corner *a, const polygon_corner *b) {
    return a->x == b->x && a->y == b->y;
}

// Returns whether corner `i` is convex, and its triangle contains no other corner.
static bool is_ear(const polygon_ring *ring, uint32_t i) {
    const polygon_corner *b = &ring->corners[i], *a = &ring->corners[b->previous],
                         *c = &ring->corners[b->next];
    if (signed_area(a, b, c) <= 0) return false;
    for (uint32_t j = 0; j < ring->reflex_count; j++) {
        const polygon_corner *p = &ring->corners[ring->reflex[j]];
        // The two sides of a bridge to a hole touch without blocking each other.
        if (p->is_reflex && signed_area(a, b, p) >= 0 && signed_area(b, c, p) >= 0 &&
            signed_area(c, a, p) >= 0 && !coincide(p, a) && !coincide(p, b) && !coincide(p, c))
            return false;
    }
    return true;
}

// Projects a face along the dominant axis of its normal, and lists its reflex corners.
static void project_face(const scene_mesh *mesh, uint32_t face, uint32_t count,
                         polygon_ring *ring) {
    vec3 normal = face_area_vector(mesh, face);
    double along[3] = {normal.x, normal.y, normal.z};
    int up = fabs(along[1]) > fabs(along[0]);
    if (fabs(along[2]) > fabs(along[up])) up = 2;
    for (uint32_t i = 0; i < count; i++) {
        kiln_vec3 p = position_of(mesh, mesh->face_starts[face] + i);
        ring->corners[i] =
            (polygon_corner){.x = kiln_component(p, (up + 1) % 3) * (along[up] < 0 ? -1.0 : 1.0),
                             .y = kiln_component(p, (up + 2) % 3),
                             .previous = (i + count - 1) % count,
                             .next = (i + 1) % count};
    }
    ring->reflex_count = 0;
    for (uint32_t i = 0; i < count; i++)
        if ((ring->corners[i].is_reflex = signed_area_at(ring, i) <= 0))
            ring->reflex[ring->reflex_count++] = i;
}

static void clip_ears(const scene_mesh *mesh, uint32_t face, polygon_ring *ring, uint32_t **out) {
    uint32_t first = mesh->face_starts[face], remaining = mesh->face_starts[face + 1] - first;
    project_face(mesh, face, remaining, ring);
    // A self-intersecting polygon may have no ear. After a full round without one, a corner is
    // clipped anyway, and after a few such rounds the test is skipped.
    uint32_t at = 1, tried = 0, retries = 8;
    while (remaining > 2) {
        polygon_corner *ear = &ring->corners[at];
        if (remaining > 3 && tried < remaining && retries && !is_ear(ring, at)) {
            at = ear->next;
            retries -= ++tried == remaining;
            continue;
        }
        emit_triangle(out, first + ear->previous, first + at, first + ear->next);
        ring->corners[ear->previous].next = ear->next;
        ring->corners[ear->next].previous = ear->previous;
        ear->is_reflex = false;
        ring->corners[ear->previous].is_reflex &= signed_area_at(ring, ear->previous) <= 0;
        ring->corners[ear->next].is_reflex &= signed_area_at(ring, ear->next) <= 0;
        // Skipping a corner gives well-shaped triangles. Clipping consecutive corners would give a
        // fan.
        at = ring->corners[ear->next].next;
        tried = 0;
        remaining--;
    }
}

uint32_t *triangulate(arena *memory, const scene_mesh *mesh) {
    uint32_t largest = 0;
    for (uint32_t face = 0; face < mesh->face_count; face++)
        if (mesh->face_starts[face + 1] - mesh->face_starts[face] > largest)
            largest = mesh->face_starts[face + 1] - mesh->face_starts[face];
    uint32_t *corners =
        ALLOC(memory, uint32_t, (size_t)3 * first_triangle_of(mesh, mesh->face_count));
    polygon_ring ring = {.corners = ALLOC(memory, polygon_corner, largest),
                         .reflex = ALLOC(memory, uint32_t, largest)};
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
    arena_free(memory, ring.corners);
    arena_free(memory, ring.reflex);
    return corners;
}
