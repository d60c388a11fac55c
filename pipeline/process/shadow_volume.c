#include "pipeline/process/shadow_volume.h"

typedef struct shadow_builder {
    job *work;
    arena *scratch;
    cooked_shadow shadow;
    index_list
        opposite; // for the edge from each corner to the next, the corner of its opposite half-edge
} shadow_builder;

// Adds the LOD's triangles, and pairs their edges. Corners that coincide in every pose use one
// vertex, so that the GPU gives them bit-identical positions.
static void add_faces(shadow_builder *builder, const cooked_mesh *mesh, cooked_lod lod) {
    const uint32_t *groups = mesh->position_groups.ids;
    const uint32_t *vertex_of =
        weld_firsts(builder->scratch, mesh->position_groups, mesh->record.vertex_count);
    index_list corners = {0};
    for (const uint32_t *t = lod.indices; t < lod.indices + lod.index_count; t += 3) {
        kiln_shadow_face face = {.vertices = {vertex_of[groups[t[0]]], vertex_of[groups[t[1]]],
                                              vertex_of[groups[t[2]]]}};
        const uint32_t *v = face.vertices;
        if (v[0] == v[1] || v[1] == v[2] || v[2] == v[0]) continue;
        PUSH(builder->work->memory, builder->shadow.faces, face);
        APPEND(builder->scratch, corners, v, 3);
    }
    const uint32_t *next = next_corners(builder->scratch, NULL, builder->shadow.faces.count);
    APPEND(
        builder->scratch, builder->opposite,
        pair_edges(builder->scratch, corners.items, next, corners.count, mesh->record.vertex_count),
        corners.count);
}

// Marks the faces that need a back face: all those of a connected piece that is open, or that is
// closed but faces inward. Without that, a light inside a room would count as being in shadow.
static bool *find_faces_to_double(shadow_builder *builder, const kiln_vec3 *positions) {
    uint32_t count = builder->shadow.faces.count;
    const kiln_shadow_face *faces = builder->shadow.faces.items;
    uint32_t *pieces = union_find_make(builder->scratch, count);
    for (uint32_t corner = 0; corner < 3 * count; corner++)
        if (builder->opposite.items[corner] != KILN_NONE)
            union_find_merge(pieces, corner / 3, builder->opposite.items[corner] / 3);

    bool *doubled = ALLOC(builder->scratch, bool, count);
    double *volumes = ALLOC(builder->scratch, double, count);
    for (uint32_t face = 0; face < count; face++) {
        uint32_t piece = union_find_root(pieces, face);
        const uint32_t *v = faces[face].vertices;
        vec3 height =
            vec3_subtract(widen(positions[v[0]]), widen(positions[faces[piece].vertices[0]]));
        volumes[piece] += vec3_dot(
            height, triangle_area_vector(positions[v[0]], positions[v[1]], positions[v[2]]));
        for (uint32_t c = 0; c < 3; c++)
            doubled[piece] |= builder->opposite.items[3 * face + c] == KILN_NONE;
    }
    for (uint32_t face = 0; face < count; face++) {
        uint32_t piece = union_find_root(pieces, face);
        doubled[face] = doubled[piece] || volumes[piece] < 0;
    }
    return doubled;
}

// Adds a reversed copy of each marked face, and joins the two along open edges. The copy of (a, b,
// c) is (a, c, b), so its edge 2 - e is the reverse of the original's edge e.
static void add_back_faces(shadow_builder *builder, const bool *doubled) {
    uint32_t count = builder->shadow.faces.count;
    uint32_t *back_faces = ALLOC(builder->scratch, uint32_t, count);
    for (uint32_t face = 0; face < count; face++) {
        if (!doubled[face]) continue;
        kiln_shadow_face original = builder->shadow.faces.items[face];
        back_faces[face] = builder->shadow.faces.count;
        PUSH(builder->work->memory, builder->shadow.faces,
             (kiln_shadow_face){
                 .vertices = {original.vertices[0], original.vertices[2], original.vertices[1]}});
        APPEND(builder->scratch, builder->opposite, NULL, 3);
    }
    uint32_t *opposite = builder->opposite.items;
    for (uint32_t corner = 0; corner < 3 * count; corner++) {
        if (!doubled[corner / 3]) continue;
        uint32_t reversed = 3 * back_faces[corner / 3] + 2 - corner % 3, across = opposite[corner];
        opposite[reversed] =
            across == KILN_NONE ? corner : 3 * back_faces[across / 3] + 2 - across % 3;
        if (across == KILN_NONE) opposite[corner] = reversed;
    }
}

static void add_triangle(shadow_builder *builder, uint32_t first, uint32_t second, uint32_t third) {
    const uint32_t corners[3] = {first, second, third};
    APPEND(builder->work->memory, builder->shadow.indices, corners, 3);
}

// Writes each face's indices, followed by the degenerate quads on its edges, whose vertices are
// then still in the cache.
static void add_faces_and_quads(shadow_builder *builder) {
    for (uint32_t corner = 0; corner < builder->opposite.count; corner++) {
        uint32_t across = builder->opposite.items[corner];
        if (corner % 3 == 0) add_triangle(builder, corner, corner + 1, corner + 2);
        if (across > corner) continue;
        add_triangle(builder, next_in_triangle(corner), corner, next_in_triangle(across));
        add_triangle(builder, next_in_triangle(corner), next_in_triangle(across), across);
    }
}

// The quads leave a zero-area hole around each vertex. This fills each with a triangle fan.
static void fill_vertex_holes(shadow_builder *builder) {
    bool *done = ALLOC(builder->scratch, bool, builder->opposite.count);
    for (uint32_t first = 0; first < builder->opposite.count; first++) {
        for (uint32_t corner = first; !done[corner];) {
            uint32_t following = next_in_triangle(builder->opposite.items[corner]);
            if (corner != first && following != first)
                add_triangle(builder, first, following, corner);
            done[corner] = true;
            corner = following;
        }
    }
}

cooked_shadow build_shadow(job *work, const cooked_mesh *mesh, cooked_lod lod) {
    shadow_builder builder = {
        .work = work, .scratch = arena_begin(work->memory), .shadow = {.error = lod.error}};
    add_faces(&builder, mesh, lod);
    add_back_faces(&builder, find_faces_to_double(&builder, mesh->positions));
    add_faces_and_quads(&builder);
    builder.shadow.drawn_count = builder.shadow.indices.count;
    fill_vertex_holes(&builder);
    arena_end(builder.scratch);
    return builder.shadow;
}
