#include "pipeline/process/normals.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/process/triangulate.h"

typedef struct smoother {
    const scene_mesh *mesh;
    const uint32_t *next;
    uint32_t *faces; // of each corner
    vec3 *face_normals;
    double least_cosine;
} smoother;

static bool is_smooth(const smoother *s, uint32_t corner, uint32_t opposite) {
    const scene_mesh *mesh = s->mesh;
    uint32_t a = s->faces[corner], b = s->faces[opposite];
    if (mesh->hard_edges) return !mesh->hard_edges[corner] && !mesh->hard_edges[opposite];
    if (mesh->face_groups) return mesh->face_groups[a] & mesh->face_groups[b];
    return vec3_dot(s->face_normals[a], s->face_normals[b]) >= s->least_cosine;
}

// The corners that share a normal.
static uint32_t *find_fans(arena *scratch, const smoother *s, welding positions) {
    const scene_mesh *mesh = s->mesh;
    // Where the artist has said what is smooth, points that were left apart stay apart.
    bool by_artist = mesh->hard_edges || mesh->face_groups;
    uint32_t *vertices = COPY(scratch, mesh->corners, mesh->corner_count);
    for (uint32_t i = 0; !by_artist && i < mesh->corner_count; i++)
        vertices[i] = positions.numbers[vertices[i]];
    const uint32_t *opposite =
        pair_edges(scratch, vertices, s->next, mesh->corner_count, mesh->point_count);
    uint32_t *fans = sets_make(scratch, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if (opposite[i] != KILN_NONE && is_smooth(s, i, opposite[i]))
            sets_join(fans, i, s->next[opposite[i]]);
    return fans;
}

static void make_missing(arena *scratch, scene_mesh *mesh, welding positions,
                         double crease_degrees) {
    // Even an all-smooth mesh keeps the two sides of a sheet apart, or they would cancel.
    const double sheet_degrees = 175, rounding = 1e-6;
    smoother s = {
        mesh, next_corners(scratch, mesh->face_starts, mesh->face_count),
        ALLOC(scratch, uint32_t, mesh->corner_count), ALLOC(scratch, vec3, mesh->face_count),
        portable_cos((mesh->all_smooth ? sheet_degrees : crease_degrees) * RADIANS_PER_DEGREE) -
            rounding};
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        s.face_normals[face] = vec3_normalize(face_area_vector(mesh, face));
        for (uint32_t i = mesh->face_starts[face]; i < mesh->face_starts[face + 1]; i++)
            s.faces[i] = face;
    }
    uint32_t *fans = find_fans(scratch, &s, positions);

    vec3 *sums = ALLOC(scratch, vec3, mesh->corner_count);
    for (uint32_t before = 0; before < mesh->corner_count; before++) {
        uint32_t corner = s.next[before], fan = sets_find(fans, corner);
        vec3 here = widen(mesh->points[mesh->corners[corner]]);
        vec3 back = vec3_subtract(widen(mesh->points[mesh->corners[before]]), here);
        vec3 on = vec3_subtract(widen(mesh->points[mesh->corners[s.next[corner]]]), here);
        vec3 normal = s.face_normals[s.faces[corner]];
        double angle = vec3_angle(on, back);
        bool reflex = vec3_dot(vec3_cross(on, back), normal) < 0 && angle > 1e-3;
        sums[fan] = vec3_add_scaled(sums[fan], normal, reflex ? 2 * PI - angle : angle);
    }
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        if (kiln_dot(mesh->normals[i], mesh->normals[i]) > 0) continue;
        vec3 sum = sums[sets_find(fans, i)];
        if (vec3_length(sum) < 1e-9) sum = s.face_normals[s.faces[i]];
        mesh->normals[i] = vec3_length(sum) > 0 ? narrow(vec3_normalize(sum)) : kiln_v3(0, 1, 0);
    }
}

void complete_normals(job *work, scene_mesh *mesh, welding positions, double crease_degrees) {
    uint32_t missing = 0;
    bool given = mesh->normals;
    if (!given) mesh->normals = ALLOC(work->memory, kiln_vec3, mesh->corner_count);
    for (uint32_t i = 0; given && i < mesh->corner_count; i++) {
        vec3 normal = widen(mesh->normals[i]);
        double length = vec3_length(normal);
        bool usable = length > 1e-20 && isfinite(length);
        mesh->normals[i] = usable ? narrow(vec3_scale(normal, 1 / length)) : kiln_v3(0, 0, 0);
        missing += !usable;
    }
    if (missing)
        job_warn(work, DIAG_UNCLASSIFIED, mesh->where,
                 "%u of the %u normals of \"%s\" are zero or undefined, and are made anew", missing,
                 mesh->corner_count, mesh->name);
    if (given && !missing) return;
    arena *scratch = arena_begin(work->memory);
    make_missing(scratch, mesh, positions, crease_degrees);
    arena_end(scratch);
}
