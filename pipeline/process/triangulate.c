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

static void emit(uint32_t **out, uint32_t a, uint32_t b, uint32_t c) {
    *(*out)++ = a;
    *(*out)++ = b;
    *(*out)++ = c;
}

// Along the first diagonal, as modelling tools draw it, unless that folds it or leaves a sliver of
// no area.
static void split_quad(const scene_mesh *mesh, uint32_t a, uint32_t **out) {
    uint32_t b = a + 1, c = a + 2, d = a + 3;
    double usual = vec3_dot(corner_area(mesh, a, b, c), corner_area(mesh, a, c, d));
    bool other =
        usual <= 0 && vec3_dot(corner_area(mesh, a, b, d), corner_area(mesh, b, c, d)) > usual;
    emit(out, a, b, other ? d : c);
    emit(out, other ? b : a, c, d);
}

// A corner of what is left of a polygon, flattened.
typedef struct link {
    double x, y;
    uint32_t previous, next;
    bool blocks; // not convex, so it could lie inside an ear
} link;

typedef struct ring {
    link *links;
    uint32_t *blockers, blocker_count;
} ring;

static double turn(const link *a, const link *b, const link *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static double turn_at(const ring *r, uint32_t i) {
    return turn(&r->links[r->links[i].previous], &r->links[i], &r->links[r->links[i].next]);
}

static bool coincide(const link *a, const link *b) { return a->x == b->x && a->y == b->y; }

static bool is_ear(const ring *r, uint32_t i) {
    const link *b = &r->links[i], *a = &r->links[b->previous], *c = &r->links[b->next];
    if (turn(a, b, c) <= 0) return false;
    for (uint32_t j = 0; j < r->blocker_count; j++) {
        const link *p = &r->links[r->blockers[j]];
        // The two sides of a bridge to a hole touch without blocking each other.
        if (p->blocks && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 &&
            !coincide(p, a) && !coincide(p, b) && !coincide(p, c))
            return false;
    }
    return true;
}

static void flatten(const scene_mesh *mesh, uint32_t face, uint32_t count, ring *r) {
    vec3 normal = face_area_vector(mesh, face);
    double along[3] = {normal.x, normal.y, normal.z};
    int up = fabs(along[1]) > fabs(along[0]);
    if (fabs(along[2]) > fabs(along[up])) up = 2;
    for (uint32_t i = 0; i < count; i++) {
        kiln_vec3 p = position_of(mesh, mesh->face_starts[face] + i);
        r->links[i] = (link){.x = kiln_component(p, (up + 1) % 3) * (along[up] < 0 ? -1.0 : 1.0),
                             .y = kiln_component(p, (up + 2) % 3),
                             .previous = (i + count - 1) % count,
                             .next = (i + 1) % count};
    }
    r->blocker_count = 0;
    for (uint32_t i = 0; i < count; i++)
        if ((r->links[i].blocks = turn_at(r, i) <= 0)) r->blockers[r->blocker_count++] = i;
}

static void clip_ears(const scene_mesh *mesh, uint32_t face, ring *r, uint32_t **out) {
    uint32_t first = mesh->face_starts[face], left = mesh->face_starts[face + 1] - first;
    flatten(mesh, face, left, r);
    // A polygon that crosses itself may have no ear. After a few fruitless rounds, anything goes.
    uint32_t at = 1, tried = 0, rounds_to_spare = 8;
    while (left > 2) {
        link *ear = &r->links[at];
        if (left > 3 && tried < left && rounds_to_spare && !is_ear(r, at)) {
            at = ear->next;
            rounds_to_spare -= ++tried == left;
            continue;
        }
        emit(out, first + ear->previous, first + at, first + ear->next);
        r->links[ear->previous].next = ear->next;
        r->links[ear->next].previous = ear->previous;
        ear->blocks = false;
        r->links[ear->previous].blocks &= turn_at(r, ear->previous) <= 0;
        r->links[ear->next].blocks &= turn_at(r, ear->next) <= 0;
        // Skipping a corner makes fat triangles, where clipping in turn would make a fan.
        at = r->links[ear->next].next;
        tried = 0;
        left--;
    }
}

uint32_t *triangulate(arena *memory, const scene_mesh *mesh) {
    uint32_t largest = 0;
    for (uint32_t face = 0; face < mesh->face_count; face++)
        if (mesh->face_starts[face + 1] - mesh->face_starts[face] > largest)
            largest = mesh->face_starts[face + 1] - mesh->face_starts[face];
    uint32_t *corners =
        ALLOC(memory, uint32_t, (size_t)3 * first_triangle_of(mesh, mesh->face_count));
    ring r = {.links = ALLOC(memory, link, largest), .blockers = ALLOC(memory, uint32_t, largest)};
    uint32_t *out = corners;
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        uint32_t first = mesh->face_starts[face], count = mesh->face_starts[face + 1] - first;
        if (count == 3)
            emit(&out, first, first + 1, first + 2);
        else if (count == 4)
            split_quad(mesh, first, &out);
        else
            clip_ears(mesh, face, &r, &out);
    }
    arena_free(memory, r.links);
    arena_free(memory, r.blockers);
    return corners;
}
