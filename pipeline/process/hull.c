#include "pipeline/process/hull.h"

#include "pipeline/base/geometry.h"
#include "pipeline/base/string.h"
#include "pipeline/os/system.h"

#include <libqhull_r/qhull_ra.h>

typedef struct hull_triangle {
    uint32_t points[3];
} hull_triangle;

// Writes at most `capacity` hull triangles, as indices into `coordinates`, and returns their count.
// Nothing here can fail the job, so qhull's memory is always freed.
static uint32_t run_qhull(qhT *qh, double *coordinates, uint32_t count, char *command,
                          hull_triangle *faces, uint32_t capacity) {
    FILE *quiet = os_open_null_stream();
    if (!quiet) return 0;
    qh_zero(qh, quiet);
    uint32_t found = 0;
    if (qh_new_qhull(qh, 3, (int)count, coordinates, False, command, NULL, quiet) == 0 &&
        (uint32_t)qh->num_facets <= capacity) {
        for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next, found++) {
            for (int i = 0; i < 3; i++) {
                const vertexT *vertex = SETelem_(facet->vertices, i);
                faces[found].points[i] = (uint32_t)qh_pointid(qh, vertex->point);
            }
        }
    }
    int unfreed_blocks, unfreed_bytes;
    qh_freeqhull(qh, !qh_ALL);
    qh_memfreeshort(qh, &unfreed_blocks, &unfreed_bytes);
    fclose(quiet);
    return found;
}

// Returns the index of a point in the hull, adding it if it is new.
static uint32_t add_point(job *work, cooked_hull *hull, kiln_vec3 point) {
    for (uint32_t i = 0; i < hull->points.count; i++)
        if (kiln_distance(hull->points.items[i], point) == 0) return i;
    return APPEND(work->memory, hull->points, &point, 1);
}

// Adds a triangle, wound so that it faces away from `inside`. Degenerate triangles are skipped.
static void add_face(job *work, cooked_hull *hull, const kiln_vec3 *points, hull_triangle corners,
                     vec3 inside) {
    const uint32_t *p = corners.points;
    vec3 normal = vec3_normalize(triangle_area_vector(points[p[0]], points[p[1]], points[p[2]]));
    if (vec3_length(normal) == 0) return;
    bool inward = vec3_dot(normal, vec3_subtract(widen(points[p[0]]), inside)) < 0;
    if (inward) normal = vec3_scale(normal, -1);
    kiln_hull_face face = {.normal = narrow(normal),
                           .distance = (float)vec3_dot(normal, widen(points[p[0]]))};
    for (int i = 0; i < 3; i++)
        face.points[i] = add_point(work, hull, points[p[inward && i ? 3 - i : i]]);
    PUSH(work->memory, hull->faces, face);
}

// Computes the volume, centre of mass and inertia tensor, by summing over the tetrahedra that join
// `inside` to each face. For one with corners v, the integral of x·y is its volume times (Σ vx·vy +
// Σ vx · Σ vy) / 20.
static void compute_mass_properties(cooked_hull *hull, vec3 inside) {
    static const int pairs[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    double volume = 0, first[3] = {0}, second[6] = {0};
    EACH(const kiln_hull_face, face, hull->faces) {
        vec3 v[4];
        for (int i = 0; i < 3; i++)
            v[i] = vec3_subtract(widen(hull->points.items[face->points[i]]), inside);
        v[3] = vec3_add(vec3_add(v[0], v[1]), v[2]);
        double part = vec3_dot(v[0], vec3_cross(v[1], v[2])) / 6;
        volume += part;
        for (int i = 0; i < 4; i++) {
            const double at[3] = {v[i].x, v[i].y, v[i].z};
            for (int k = 0; k < 6; k++) second[k] += part * at[pairs[k][0]] * at[pairs[k][1]] / 20;
            for (int k = 0; k < 3 && i == 3; k++) first[k] += part * at[k] / 4;
        }
    }
    for (int k = 0; k < 6; k++) second[k] -= first[pairs[k][0]] * first[pairs[k][1]] / volume;
    hull->record.volume = (float)volume;
    hull->record.centre =
        narrow(vec3_add_scaled(inside, (vec3){first[0], first[1], first[2]}, 1 / volume));
    for (int k = 0; k < 6; k++)
        hull->record.inertia[k] =
            (float)((k < 3 ? second[0] + second[1] + second[2] : 0) - second[k]) + 0.0f;
}

cooked_hull build_hull(job *work, const kiln_vec3 *points, uint32_t count, uint32_t max_vertices) {
    cooked_hull hull = {0};
    if (count < 4) return hull;
    arena *scratch = arena_begin(work->memory);
    vec3 *coordinates = ALLOC(scratch, vec3, count);
    for (uint32_t i = 0; i < count; i++)
        coordinates[i] = vec3_subtract(widen(points[i]), widen(points[0]));
    // Qt: triangles only. Q9: the furthest point of all goes in next. TA: stop after so many more.
    char *command = string_format(scratch, "qhull Qt Q9 TA%u", max_vertices - 4);
    hull_triangle *faces = ALLOC(scratch, hull_triangle, (size_t)2 * max_vertices);
    uint32_t face_count =
        run_qhull(ALLOC(scratch, qhT, 1), &coordinates->x, count, command, faces, 2 * max_vertices);

    vec3 inside = {0};
    for (uint32_t i = 0; i < 3 * face_count; i++)
        inside = vec3_add_scaled(inside, widen(points[faces[i / 3].points[i % 3]]),
                                 1.0 / (3 * face_count));
    for (uint32_t i = 0; i < face_count; i++) add_face(work, &hull, points, faces[i], inside);
    arena_end(scratch);
    hull.record.point_count = hull.points.count;
    hull.record.face_count = hull.faces.count;
    if (hull.faces.count >= 4) compute_mass_properties(&hull, inside);
    return hull.record.volume > 0 && isfinite(hull.record.inertia[0] + hull.record.inertia[1] +
                                              hull.record.inertia[2])
               ? hull
               : (cooked_hull){0};
}
