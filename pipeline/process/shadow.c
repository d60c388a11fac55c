#include "pipeline/process/shadow.h"

typedef struct builder {
    job *work;
    arena *scratch;
    cooked_shadow shadow;
    index_list opposite; // for the edge from each corner to the next
} builder;

static uint32_t next_corner(uint32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

// All the corners at one anchor use one vertex, so that a GPU poses them to the very same bits.
static void add_faces(builder *b, const cooked_mesh *mesh, cooked_lod lod) {
    const uint32_t *anchors = mesh->anchors.numbers;
    const uint32_t *vertex_of = weld_firsts(b->scratch, mesh->anchors, mesh->record.vertex_count);
    index_list corners = {0};
    for (const uint32_t *t = lod.indices; t < lod.indices + lod.index_count; t += 3) {
        kiln_shadow_face face = {.vertices = {vertex_of[anchors[t[0]]], vertex_of[anchors[t[1]]],
                                              vertex_of[anchors[t[2]]]}};
        const uint32_t *v = face.vertices;
        if (v[0] == v[1] || v[1] == v[2] || v[2] == v[0]) continue;
        PUSH(b->work->memory, b->shadow.faces, face);
        APPEND(b->scratch, corners, v, 3);
    }
    const uint32_t *next = next_corners(b->scratch, NULL, b->shadow.faces.count);
    APPEND(b->scratch, b->opposite,
           pair_edges(b->scratch, corners.items, next, corners.count, mesh->record.vertex_count),
           corners.count);
}

// A piece needs a reversed twin if it is open. So does one that is closed but faces inward, such as
// a room, since a light inside it would otherwise be counted as in shadow.
static bool *find_faces_to_twin(builder *b, const kiln_vec3 *positions) {
    uint32_t count = b->shadow.faces.count;
    const kiln_shadow_face *faces = b->shadow.faces.items;
    uint32_t *pieces = sets_make(b->scratch, count);
    for (uint32_t corner = 0; corner < 3 * count; corner++)
        if (b->opposite.items[corner] != KILN_NONE)
            sets_join(pieces, corner / 3, b->opposite.items[corner] / 3);

    bool *twinned = ALLOC(b->scratch, bool, count);
    double *volumes = ALLOC(b->scratch, double, count);
    for (uint32_t face = 0; face < count; face++) {
        uint32_t piece = sets_find(pieces, face);
        const uint32_t *v = faces[face].vertices;
        vec3 height =
            vec3_subtract(widen(positions[v[0]]), widen(positions[faces[piece].vertices[0]]));
        volumes[piece] += vec3_dot(
            height, triangle_area_vector(positions[v[0]], positions[v[1]], positions[v[2]]));
        for (uint32_t c = 0; c < 3; c++)
            twinned[piece] |= b->opposite.items[3 * face + c] == KILN_NONE;
    }
    for (uint32_t face = 0; face < count; face++) {
        uint32_t piece = sets_find(pieces, face);
        twinned[face] = twinned[piece] || volumes[piece] < 0;
    }
    return twinned;
}

// The twin of face (a, b, c) is (a, c, b), so its edge 2 - e is the reverse of the face's edge e.
static void add_twins(builder *b, const bool *twinned) {
    uint32_t count = b->shadow.faces.count;
    uint32_t *twins = ALLOC(b->scratch, uint32_t, count);
    for (uint32_t face = 0; face < count; face++) {
        if (!twinned[face]) continue;
        kiln_shadow_face original = b->shadow.faces.items[face];
        twins[face] = b->shadow.faces.count;
        PUSH(b->work->memory, b->shadow.faces,
             (kiln_shadow_face){
                 .vertices = {original.vertices[0], original.vertices[2], original.vertices[1]}});
        APPEND(b->scratch, b->opposite, NULL, 3);
    }
    uint32_t *opposite = b->opposite.items;
    for (uint32_t corner = 0; corner < 3 * count; corner++) {
        if (!twinned[corner / 3]) continue;
        uint32_t reversed = 3 * twins[corner / 3] + 2 - corner % 3, across = opposite[corner];
        opposite[reversed] = across == KILN_NONE ? corner : 3 * twins[across / 3] + 2 - across % 3;
        if (across == KILN_NONE) opposite[corner] = reversed;
    }
}

static void add_triangle(builder *b, uint32_t first, uint32_t second, uint32_t third) {
    const uint32_t corners[3] = {first, second, third};
    APPEND(b->work->memory, b->shadow.indices, corners, 3);
}

// Each face is followed by the quads on its edges, whose vertices are then still in the cache.
static void add_faces_and_quads(builder *b) {
    for (uint32_t corner = 0; corner < b->opposite.count; corner++) {
        uint32_t across = b->opposite.items[corner];
        if (corner % 3 == 0) add_triangle(b, corner, corner + 1, corner + 2);
        if (across > corner) continue;
        add_triangle(b, next_corner(corner), corner, next_corner(across));
        add_triangle(b, next_corner(corner), next_corner(across), across);
    }
}

// The ends of the quads leave a ring of no size round each vertex.
static void fill_rings(builder *b) {
    bool *done = ALLOC(b->scratch, bool, b->opposite.count);
    for (uint32_t first = 0; first < b->opposite.count; first++) {
        for (uint32_t corner = first; !done[corner];) {
            uint32_t following = next_corner(b->opposite.items[corner]);
            if (corner != first && following != first) add_triangle(b, first, following, corner);
            done[corner] = true;
            corner = following;
        }
    }
}

cooked_shadow build_shadow(job *work, const cooked_mesh *mesh, cooked_lod lod) {
    builder b = {
        .work = work, .scratch = arena_begin(work->memory), .shadow = {.error = lod.error}};
    add_faces(&b, mesh, lod);
    add_twins(&b, find_faces_to_twin(&b, mesh->positions));
    add_faces_and_quads(&b);
    b.shadow.drawn_count = b.shadow.indices.count;
    fill_rings(&b);
    arena_end(b.scratch);
    return b.shadow;
}
