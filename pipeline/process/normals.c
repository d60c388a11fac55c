#include "pipeline/process/normals.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/process/triangulate.h"

typedef struct normal_generator {
    const scene_mesh *mesh;
    const uint32_t *next;
    uint32_t *faces; // of each corner
    vec3 *face_normals;
    double min_cosine;
} normal_generator;

// Returns whether the edge between two opposite half-edges is smooth. Hard-edge flags take
// priority, then smoothing groups, then the crease angle.
static bool is_smooth(const normal_generator *generator, uint32_t corner, uint32_t opposite) {
    const scene_mesh *mesh = generator->mesh;
    uint32_t a = generator->faces[corner], b = generator->faces[opposite];
    if (mesh->hard_edges) return !mesh->hard_edges[corner] && !mesh->hard_edges[opposite];
    if (mesh->face_groups) return mesh->face_groups[a] & mesh->face_groups[b];
    return vec3_dot(generator->face_normals[a], generator->face_normals[b]) >=
           generator->min_cosine;
}

// Returns union-find sets of the corners that share a normal: the fans of faces around a point that
// smooth edges connect.
static uint32_t *find_fans(arena *scratch, const normal_generator *generator, weld_map positions) {
    const scene_mesh *mesh = generator->mesh;
    // If the source specifies smoothing, coincident points are not welded.
    bool has_smoothing = mesh->hard_edges || mesh->face_groups;
    uint32_t *vertices = COPY(scratch, mesh->corners, mesh->corner_count);
    for (uint32_t i = 0; !has_smoothing && i < mesh->corner_count; i++)
        vertices[i] = positions.ids[vertices[i]];
    const uint32_t *opposite =
        pair_edges(scratch, vertices, generator->next, mesh->corner_count, mesh->point_count);
    uint32_t *fans = union_find_make(scratch, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if (opposite[i] != KILN_NONE && is_smooth(generator, i, opposite[i]))
            union_find_merge(fans, i, generator->next[opposite[i]]);
    return fans;
}

// Replaces each zero normal by the angle-weighted average of the face normals in its fan.
static void generate_missing_normals(arena *scratch, scene_mesh *mesh, weld_map positions,
                                     double crease_degrees) {
    // Even an all-smooth mesh keeps the two sides of a thin sheet apart, or their normals would
    // cancel.
    const double sheet_degrees = 175, rounding = 1e-6;
    normal_generator generator = {
        mesh, next_corners(scratch, mesh->face_starts, mesh->face_count),
        ALLOC(scratch, uint32_t, mesh->corner_count), ALLOC(scratch, vec3, mesh->face_count),
        portable_cos((mesh->all_smooth ? sheet_degrees : crease_degrees) * RADIANS_PER_DEGREE) -
            rounding};
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        generator.face_normals[face] = vec3_normalize(face_area_vector(mesh, face));
        for (uint32_t i = mesh->face_starts[face]; i < mesh->face_starts[face + 1]; i++)
            generator.faces[i] = face;
    }
    uint32_t *fans = find_fans(scratch, &generator, positions);

    vec3 *sums = ALLOC(scratch, vec3, mesh->corner_count);
    for (uint32_t before = 0; before < mesh->corner_count; before++) {
        uint32_t corner = generator.next[before], fan = union_find_root(fans, corner);
        vec3 here = widen(mesh->points[mesh->corners[corner]]);
        vec3 to_previous = vec3_subtract(widen(mesh->points[mesh->corners[before]]), here);
        vec3 to_next =
            vec3_subtract(widen(mesh->points[mesh->corners[generator.next[corner]]]), here);
        vec3 normal = generator.face_normals[generator.faces[corner]];
        double angle = vec3_angle(to_next, to_previous);
        bool reflex = vec3_dot(vec3_cross(to_next, to_previous), normal) < 0 && angle > 1e-3;
        sums[fan] = vec3_add_scaled(sums[fan], normal, reflex ? 2 * PI - angle : angle);
    }
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        if (kiln_dot(mesh->normals[i], mesh->normals[i]) > 0) continue;
        vec3 sum = sums[union_find_root(fans, i)];
        if (vec3_length(sum) < 1e-9) sum = generator.face_normals[generator.faces[i]];
        mesh->normals[i] = vec3_length(sum) > 0 ? narrow(vec3_normalize(sum)) : kiln_v3(0, 1, 0);
    }
}

void complete_normals(job *work, scene_mesh *mesh, weld_map positions, double crease_degrees) {
    uint32_t missing = 0;
    bool has_normals = mesh->normals;
    if (!has_normals) mesh->normals = ALLOC(work->memory, kiln_vec3, mesh->corner_count);
    for (uint32_t i = 0; has_normals && i < mesh->corner_count; i++) {
        vec3 normal = widen(mesh->normals[i]);
        double length = vec3_length(normal);
        bool usable = length > 1e-20 && isfinite(length);
        mesh->normals[i] = usable ? narrow(vec3_scale(normal, 1 / length)) : kiln_v3(0, 0, 0);
        missing += !usable;
    }
    if (missing)
        job_warn(work, DIAG_INVALID_NORMALS, mesh->where,
                 "%u of the %u normals of \"%s\" are zero or not finite, and were regenerated",
                 missing, mesh->corner_count, mesh->name);
    if (has_normals && !missing) return;
    arena *scratch = arena_begin(work->memory);
    generate_missing_normals(scratch, mesh, positions, crease_degrees);
    arena_end(scratch);
}
