// Corners share a tangent if they have the same position, normal and UV, and are joined by edges
// through faces that are mirrored alike. It is the mean of their faces' directions of rising u,
// each laid into the plane of the normal and weighted by its angle in that plane.
#include "pipeline/process/tangents.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/triangulate.h"

#include <float.h>

typedef struct builder {
    const scene_mesh *mesh;
    const kiln_vec2 *uvs;
    const uint32_t *triangles;
    // For each corner: its own face's share, and w = 1, -1 for a mirrored face, or 0 for one that
    // has no area in the texture.
    kiln_vec4 *tangents;
} builder;

static vec3 position_of(const builder *b, uint32_t corner) {
    return widen(b->mesh->points[b->mesh->corners[corner]]);
}

static vec3 flatten(vec3 v, vec3 normal) {
    return vec3_add_scaled(v, normal, -vec3_dot(v, normal));
}

static void add_to(kiln_vec4 *sum, vec3 share) {
    *sum = (kiln_vec4){sum->x + (float)share.x, sum->y + (float)share.y, sum->z + (float)share.z,
                       sum->w};
}

// Returns twice the triangle's area in the texture, with v running up.
static double add_triangle(const builder *b, const uint32_t corners[3]) {
    vec3 p[3];
    for (int i = 0; i < 3; i++) p[i] = position_of(b, corners[i]);
    kiln_vec2 t0 = b->uvs[corners[0]], t1 = b->uvs[corners[1]], t2 = b->uvs[corners[2]];
    double u1 = (double)t1.x - t0.x, v1 = (double)t0.y - t1.y, u2 = (double)t2.x - t0.x,
           v2 = (double)t0.y - t2.y;
    double area = u1 * v2 - u2 * v1;
    vec3 along_u =
        vec3_add_scaled(vec3_scale(vec3_subtract(p[1], p[0]), v2), vec3_subtract(p[2], p[0]), -v1);
    if (!(fabs(area) > FLT_MIN) || vec3_dot(along_u, along_u) == 0) return 0;

    for (int i = 0; i < 3; i++) {
        vec3 normal = widen(b->mesh->normals[corners[i]]);
        double angle = vec3_angle(flatten(vec3_subtract(p[(i + 1) % 3], p[i]), normal),
                                  flatten(vec3_subtract(p[(i + 2) % 3], p[i]), normal));
        add_to(&b->tangents[corners[i]],
               vec3_scale(vec3_normalize(flatten(along_u, normal)), copysign(angle, area)));
    }
    return area;
}

static float uv_distance(kiln_vec2 a, kiln_vec2 b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

// A baker splits a quad along its shorter diagonal in the texture, or failing that in space,
// however it is split for drawing.
static double add_quad(const builder *b, uint32_t first) {
    const uint32_t p = first, q = first + 1, r = first + 2, s = first + 3;
    float usual = uv_distance(b->uvs[p], b->uvs[r]), other = uv_distance(b->uvs[q], b->uvs[s]);
    if (usual == other) {
        usual = (float)vec3_distance(position_of(b, p), position_of(b, r));
        other = (float)vec3_distance(position_of(b, q), position_of(b, s));
    }
    double area = add_triangle(b, (uint32_t[]){p, q, other < usual ? s : r});
    return area + add_triangle(b, (uint32_t[]){other < usual ? q : p, r, s});
}

static void add_faces(void *context, size_t first_face, size_t end_face) {
    const builder *b = context;
    for (uint32_t face = (uint32_t)first_face; face < end_face; face++) {
        uint32_t first = b->mesh->face_starts[face], end = b->mesh->face_starts[face + 1];
        double area = end - first == 4 ? add_quad(b, first) : 0;
        for (size_t t = first_triangle_of(b->mesh, face);
             end - first != 4 && t < first_triangle_of(b->mesh, face + 1); t++)
            area += add_triangle(b, b->triangles + 3 * t);
        for (uint32_t i = first; i < end; i++) b->tangents[i].w = (float)((area > 0) - (area < 0));
    }
}

static welding weld_corners(arena *memory, const builder *b, welding positions) {
    typedef struct key {
        uint32_t position;
        kiln_vec3 normal;
        kiln_vec2 uv;
    } key;
    const scene_mesh *mesh = b->mesh;
    key *keys = ALLOC(memory, key, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        keys[i] = (key){positions.numbers[mesh->corners[i]],
                        mesh->normals[i],
                        {b->uvs[i].x + 0.0f, b->uvs[i].y + 0.0f}};
    welding vertices = weld(memory, keys, mesh->corner_count, sizeof *keys);
    arena_free(memory, keys);
    return vertices;
}

static vec3 direction_of(kiln_vec4 tangent) { return (vec3){tangent.x, tangent.y, tangent.z}; }

static kiln_vec4 unit_tangent(vec3 direction, kiln_vec3 normal, float side) {
    vec3 flat = flatten(direction, widen(normal));
    kiln_vec3 unit = narrow(vec3_length(flat) > 1e-12 ? vec3_normalize(flat)
                                                      : vec3_perpendicular(widen(normal)));
    return (kiln_vec4){unit.x, unit.y, unit.z, side < 0 ? -1.0f : 1.0f};
}

static void share_tangents(arena *scratch, const builder *b, welding vertices) {
    const scene_mesh *mesh = b->mesh;
    kiln_vec4 *tangents = b->tangents;
    const uint32_t *next = next_corners(scratch, mesh->face_starts, mesh->face_count);
    const uint32_t *opposite =
        pair_edges(scratch, vertices.numbers, next, mesh->corner_count, vertices.count);
    // A face with no area in the texture goes along with a neighbour, and links it to the next.
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        float side = tangents[i].w == 0 && opposite[i] != KILN_NONE ? tangents[opposite[i]].w : 0;
        for (uint32_t corner = i; side != 0 && tangents[corner].w == 0; corner = next[corner])
            tangents[corner].w = side;
    }
    uint32_t *groups = sets_make(scratch, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if (opposite[i] != KILN_NONE && tangents[i].w == tangents[opposite[i]].w)
            sets_join(groups, i, next[opposite[i]]);

    // A group is known by its lowest corner, which is therefore finished before the others copy it.
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        if ((groups[i] = sets_find(groups, i)) != i)
            add_to(&tangents[groups[i]], direction_of(tangents[i]));
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        tangents[i] = groups[i] == i
                          ? unit_tangent(direction_of(tangents[i]), mesh->normals[i], tangents[i].w)
                          : tangents[groups[i]];
}

static bool keep_given(scene_mesh *mesh) {
    for (uint32_t i = 0; mesh->tangents && i < mesh->corner_count; i++) {
        vec3 direction = direction_of(mesh->tangents[i]);
        if (!(vec3_length(direction) > 0 && isfinite(vec3_length(direction)))) return false;
        mesh->tangents[i] = unit_tangent(direction, mesh->normals[i], mesh->tangents[i].w);
    }
    return mesh->tangents;
}

void complete_tangents(job *work, scene_mesh *mesh, uint32_t uv_set, welding positions,
                       const uint32_t *triangles) {
    if (keep_given(mesh)) return;
    arena *scratch = arena_begin(work->memory);
    builder b = {.mesh = mesh, .uvs = mesh->uvs[uv_set], .triangles = triangles};
    welding vertices = weld_corners(scratch, &b, positions);
    b.tangents = mesh->tangents = ALLOC(work->memory, kiln_vec4, mesh->corner_count);
    parallel_for(work, mesh->face_count, 8192, add_faces, &b);
    share_tangents(scratch, &b, vertices);
    arena_end(scratch);
}
