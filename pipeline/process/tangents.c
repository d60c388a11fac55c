// MikkTSpace tangents. Corners share a tangent if they have the same position, normal and UV, and
// are connected through faces with the same UV orientation. The tangent is the average of those
// faces' directions of increasing u, each projected onto the normal's plane and weighted by the
// corner's angle in that plane.
#include "pipeline/process/tangents.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/triangulate.h"

#include <float.h>

typedef struct tangent_builder {
    const scene_mesh *mesh;
    const kiln_vec2 *uvs;
    const uint32_t *triangles;
    // For each corner, its own face's contribution. w is 1, or -1 for a mirrored face, or 0 for a
    // face with no UV area.
    kiln_vec4 *tangents;
} tangent_builder;

static vec3 position_of(const tangent_builder *builder, uint32_t corner) {
    return widen(builder->mesh->points[builder->mesh->corners[corner]]);
}

static vec3 project_onto_plane(vec3 v, vec3 normal) {
    return vec3_add_scaled(v, normal, -vec3_dot(v, normal));
}

static void add_to(kiln_vec4 *sum, vec3 contribution) {
    *sum = (kiln_vec4){sum->x + (float)contribution.x, sum->y + (float)contribution.y,
                       sum->z + (float)contribution.z, sum->w};
}

// Adds a triangle's tangent to its three corners. Returns twice its signed UV area, with v pointing
// up.
static double add_triangle(const tangent_builder *builder, const uint32_t corners[3]) {
    vec3 p[3];
    for (int i = 0; i < 3; i++) p[i] = position_of(builder, corners[i]);
    kiln_vec2 t0 = builder->uvs[corners[0]], t1 = builder->uvs[corners[1]],
              t2 = builder->uvs[corners[2]];
    double u1 = (double)t1.x - t0.x, v1 = (double)t0.y - t1.y, u2 = (double)t2.x - t0.x,
           v2 = (double)t0.y - t2.y;
    double area = u1 * v2 - u2 * v1;
    vec3 along_u =
        vec3_add_scaled(vec3_scale(vec3_subtract(p[1], p[0]), v2), vec3_subtract(p[2], p[0]), -v1);
    if (!(fabs(area) > FLT_MIN) || vec3_dot(along_u, along_u) == 0) return 0;

    for (int i = 0; i < 3; i++) {
        vec3 normal = widen(builder->mesh->normals[corners[i]]);
        double angle = vec3_angle(project_onto_plane(vec3_subtract(p[(i + 1) % 3], p[i]), normal),
                                  project_onto_plane(vec3_subtract(p[(i + 2) % 3], p[i]), normal));
        add_to(
            &builder->tangents[corners[i]],
            vec3_scale(vec3_normalize(project_onto_plane(along_u, normal)), copysign(angle, area)));
    }
    return area;
}

static float uv_distance_squared(kiln_vec2 a, kiln_vec2 b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

// Adds a quad's two triangles, and returns twice its signed UV area. MikkTSpace splits along the
// shorter diagonal in UV space, or in 3D on a tie, however the quad is split for drawing.
static double add_quad(const tangent_builder *builder, uint32_t first) {
    const uint32_t p = first, q = first + 1, r = first + 2, s = first + 3;
    float diagonal_pr = uv_distance_squared(builder->uvs[p], builder->uvs[r]),
          diagonal_qs = uv_distance_squared(builder->uvs[q], builder->uvs[s]);
    if (diagonal_pr == diagonal_qs) {
        diagonal_pr = (float)vec3_distance(position_of(builder, p), position_of(builder, r));
        diagonal_qs = (float)vec3_distance(position_of(builder, q), position_of(builder, s));
    }
    double area = add_triangle(builder, (uint32_t[]){p, q, diagonal_qs < diagonal_pr ? s : r});
    return area + add_triangle(builder, (uint32_t[]){diagonal_qs < diagonal_pr ? q : p, r, s});
}

// Computes the per-corner contributions of a range of faces. It is the body of a parallel loop.
static void add_faces(void *context, size_t first_face, size_t end_face) {
    const tangent_builder *builder = context;
    for (uint32_t face = (uint32_t)first_face; face < end_face; face++) {
        uint32_t first = builder->mesh->face_starts[face],
                 end = builder->mesh->face_starts[face + 1];
        double area = end - first == 4 ? add_quad(builder, first) : 0;
        for (size_t t = first_triangle_of(builder->mesh, face);
             end - first != 4 && t < first_triangle_of(builder->mesh, face + 1); t++)
            area += add_triangle(builder, builder->triangles + 3 * t);
        for (uint32_t i = first; i < end; i++)
            builder->tangents[i].w = (float)((area > 0) - (area < 0));
    }
}

// Groups the corners that have the same position, normal and UV.
static weld_map weld_corners(arena *memory, const tangent_builder *builder, weld_map positions) {
    typedef struct key {
        uint32_t position;
        kiln_vec3 normal;
        kiln_vec2 uv;
    } key;
    const scene_mesh *mesh = builder->mesh;
    key *keys = ALLOC(memory, key, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        keys[i] = (key){positions.ids[mesh->corners[i]],
                        mesh->normals[i],
                        {builder->uvs[i].x + 0.0f, builder->uvs[i].y + 0.0f}};
    weld_map vertices = weld(memory, keys, mesh->corner_count, sizeof *keys);
    arena_free(memory, keys);
    return vertices;
}

static vec3 direction_of(kiln_vec4 tangent) { return (vec3){tangent.x, tangent.y, tangent.z}; }

// Makes `direction` a unit vector perpendicular to the normal, with the sign of `side` in w.
static kiln_vec4 unit_tangent(vec3 direction, kiln_vec3 normal, float side) {
    vec3 flat = project_onto_plane(direction, widen(normal));
    kiln_vec3 unit = narrow(vec3_length(flat) > 1e-12 ? vec3_normalize(flat)
                                                      : vec3_perpendicular(widen(normal)));
    return (kiln_vec4){unit.x, unit.y, unit.z, side < 0 ? -1.0f : 1.0f};
}

// Sums and normalizes the contributions over each group of corners that share a tangent.
static void average_tangents(arena *scratch, const tangent_builder *builder, weld_map vertices) {
    const scene_mesh *mesh = builder->mesh;
    kiln_vec4 *tangents = builder->tangents;
    const uint32_t *next = next_corners(scratch, mesh->face_starts, mesh->face_count);
    const uint32_t *opposite =
        pair_edges(scratch, vertices.ids, next, mesh->corner_count, vertices.count);
    // A face with no UV area takes the orientation of a neighbour, so that it does not split a
    // group.
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        float side = tangents[i].w == 0 && opposite[i] != KILN_NONE ? tangents[opposite[i]].w : 0;
        for (uint32_t corner = i; side != 0 && tangents[corner].w == 0; corner = next[corner])
            tangents[corner].w = side;
    }
    uint32_t *groups = union_find_make(scratch, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if (opposite[i] != KILN_NONE && tangents[i].w == tangents[opposite[i]].w)
            union_find_merge(groups, i, next[opposite[i]]);

    // A group's representative is its lowest corner, so it is finished before the others copy it.
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if ((groups[i] = union_find_root(groups, i)) != i)
            add_to(&tangents[groups[i]], direction_of(tangents[i]));
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        tangents[i] = groups[i] == i
                          ? unit_tangent(direction_of(tangents[i]), mesh->normals[i], tangents[i].w)
                          : tangents[groups[i]];
}

// Orthonormalizes the source's tangents. Returns false if there are none, or if any is invalid.
static bool keep_source_tangents(scene_mesh *mesh) {
    for (uint32_t i = 0; mesh->tangents && i < mesh->corner_count; i++) {
        vec3 direction = direction_of(mesh->tangents[i]);
        if (!(vec3_length(direction) > 0 && isfinite(vec3_length(direction)))) return false;
        mesh->tangents[i] = unit_tangent(direction, mesh->normals[i], mesh->tangents[i].w);
    }
    return mesh->tangents;
}

void complete_tangents(job *work, scene_mesh *mesh, uint32_t uv_set, weld_map positions,
                       const uint32_t *triangles) {
    if (keep_source_tangents(mesh)) return;
    arena *scratch = arena_begin(work->memory);
    tangent_builder builder = {.mesh = mesh, .uvs = mesh->uvs[uv_set], .triangles = triangles};
    weld_map vertices = weld_corners(scratch, &builder, positions);
    builder.tangents = mesh->tangents = ALLOC(work->memory, kiln_vec4, mesh->corner_count);
    parallel_for(work, mesh->face_count, 8192, add_faces, &builder);
    average_tangents(scratch, &builder, vertices);
    arena_end(scratch);
}
