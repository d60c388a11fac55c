// The contacts of a box or a hull with a mesh. Each triangle is judged by separating axes, in the
// piece's own space, and the points of those that push one way are thinned out together.
#include "runtime/physics/simulation.h"

#include "runtime/core/collision/walk.h"

enum { PATCH_POINTS = 5, MAX_PATCHES = MAX_MESH_CONTACTS / PATCH_POINTS };

typedef struct patch {
    vec3 normal, sides[2];
    vec3 facing;                       // of its first triangle
    bool is_edge;                      // it pushes along another axis than that triangle's normal
    mesh_contact points[PATCH_POINTS]; // the deepest, and the furthest out in four directions
    double scores[PATCH_POINTS];
} patch;

typedef struct meeting {
    kiln_walk walk;
    const piece *solid;
    patch patches[MAX_PATCHES];
    int patch_count;
} meeting;

// A way to push the piece off a triangle.
typedef struct axis {
    vec3 normal;
    double lowest, depth; // of the piece along it, and of the overlap
} axis;

static vec3 vector_at(const dReal *v) { return (vec3){v[0], v[1], v[2]}; }

static vec3 point_of(const piece *p, size_t index) { return vector_at(p->points + 3 * index); }

// Each edge is found from one of its two faces.
static bool edge_of(const piece *p, size_t index, vec3 ends[2]) {
    const unsigned *face = p->polygons + 4 * (index / 3) + 1;
    unsigned from = face[index % 3], to = face[(index + 1) % 3];
    ends[0] = point_of(p, from), ends[1] = point_of(p, to);
    return from < to;
}

static double highest_corner(const vec3 corners[3], vec3 normal) {
    return fmax(vec3_dot(corners[0], normal),
                fmax(vec3_dot(corners[1], normal), vec3_dot(corners[2], normal)));
}

static axis measure(const piece *p, const vec3 corners[3], vec3 normal) {
    double lowest = INFINITY;
    for (size_t i = 0; i < p->point_count; i++)
        lowest = fmin(lowest, vec3_dot(point_of(p, i), normal));
    return (axis){normal, lowest, highest_corner(corners, normal) - lowest};
}

static axis least_of_faces(const piece *p, const vec3 corners[3]) {
    axis best = {.depth = INFINITY};
    for (size_t i = 0; i < p->plane_count && best.depth > 0; i++) {
        vec3 normal = vec3_scale(vector_at(p->planes + 4 * i), -1);
        double lowest = -p->planes[4 * i + 3], depth = highest_corner(corners, normal) - lowest;
        if (depth < best.depth) best = (axis){normal, lowest, depth};
    }
    return best;
}

static axis least_of_edges(const piece *p, const vec3 corners[3]) {
    axis best = {.depth = INFINITY};
    vec3 ends[2];
    for (size_t i = 0; i < (size_t)3 * p->plane_count && best.depth > 0; i++) {
        if (!edge_of(p, i, ends)) continue;
        for (int c = 0; c < 3; c++) {
            vec3 normal = vec3_normalize(vec3_cross(
                vec3_subtract(ends[1], ends[0]), vec3_subtract(corners[(c + 1) % 3], corners[c])));
            if (vec3_dot(normal, ends[0]) > 0) normal = vec3_scale(normal, -1);
            // The piece reaches at least as low as this edge, which rules most axes out.
            if (vec3_dot(normal, normal) == 0 ||
                highest_corner(corners, normal) - vec3_dot(normal, ends[0]) >= best.depth)
                continue;
            axis tried = measure(p, corners, normal);
            if (tried.depth < best.depth) best = tried;
        }
    }
    return best;
}

// With all patches taken, the one that is most alike.
static patch *find_patch(meeting *m, vec3 normal, vec3 facing, bool is_edge) {
    patch *nearest = NULL;
    for (patch *p = m->patches; p < m->patches + m->patch_count; p++)
        if (!nearest || vec3_dot(p->normal, normal) > vec3_dot(nearest->normal, normal))
            nearest = p;
    if (nearest && (vec3_dot(nearest->normal, normal) > 0.999 || m->patch_count == MAX_PATCHES)) {
        nearest->is_edge &= is_edge;
        return nearest;
    }
    dVector3 sides[2];
    dPlaneSpace((dVector3){normal.x, normal.y, normal.z}, sides[0], sides[1]);
    patch *added = &m->patches[m->patch_count++];
    *added = (patch){.normal = normal,
                     .sides = {vector_at(sides[0]), vector_at(sides[1])},
                     .facing = facing,
                     .is_edge = is_edge};
    for (int i = 0; i < PATCH_POINTS; i++) added->scores[i] = -INFINITY;
    return added;
}

static void offer(meeting *m, mesh_contact contact, vec3 facing, bool is_edge) {
    // Askew, so that the sides of a box do not tie.
    static const double ways[PATCH_POINTS][2] = {
        {0, 0}, {0.8, 0.6}, {-0.6, 0.8}, {-0.8, -0.6}, {0.6, -0.8}};
    patch *p = find_patch(m, contact.normal, facing, is_edge);
    double across = vec3_dot(contact.position, p->sides[0]),
           along = vec3_dot(contact.position, p->sides[1]);
    for (int i = 0; i < PATCH_POINTS; i++) {
        double score = ways[i][0] * across + ways[i][1] * along + contact.depth;
        if (score <= p->scores[i]) continue;
        p->scores[i] = score;
        p->points[i] = contact;
    }
}

// Shortens a line to the part where `normal` . x <= `limit`. False if there is none.
static bool clip(vec3 ends[2], vec3 normal, double limit) {
    double from = vec3_dot(normal, ends[0]) - limit, to = vec3_dot(normal, ends[1]) - limit;
    if (from > 0 && to > 0) return false;
    if (from > 0 || to > 0) ends[to > 0] = vec3_lerp(ends[0], ends[1], from / (from - to));
    return true;
}

static bool clip_to_piece(vec3 ends[2], const piece *p) {
    for (size_t i = 0; i < p->plane_count; i++)
        if (!clip(ends, vector_at(p->planes + 4 * i), p->planes[4 * i + 3])) return false;
    return true;
}

// To what lies straight beneath the triangle.
static bool clip_to_prism(vec3 ends[2], const vec3 corners[3], vec3 facing) {
    if (!clip(ends, facing, vec3_dot(facing, corners[0]))) return false;
    for (int c = 0; c < 3; c++) {
        vec3 outward = vec3_cross(vec3_subtract(corners[(c + 1) % 3], corners[c]), facing);
        if (!clip(ends, outward, vec3_dot(outward, corners[c]))) return false;
    }
    return true;
}

// The piece's edges that have sunk below the triangle, and its surface beneath the triangle's
// corners.
static void press_on_face(meeting *m, const vec3 corners[3], axis face) {
    const piece *p = m->solid;
    double surface = face.lowest + face.depth;
    size_t edges = (size_t)3 * p->plane_count;
    for (size_t i = 0; i < edges + 3; i++) {
        vec3 ends[2];
        if (i >= edges)
            ends[0] = corners[i - edges],
            ends[1] = vec3_add_scaled(ends[0], face.normal, -face.depth);
        if (i < edges ? !edge_of(p, i, ends) || !clip_to_prism(ends, corners, face.normal)
                      : !clip_to_piece(ends, p))
            continue;
        for (int end = i >= edges; end < 2; end++)
            offer(m,
                  (mesh_contact){ends[end], face.normal,
                                 fmax(surface - vec3_dot(ends[end], face.normal), 0)},
                  face.normal, false);
    }
}

// The triangle's edges that have entered the piece.
static void press_on_edges(meeting *m, const vec3 corners[3], axis push, vec3 facing) {
    for (int c = 0; c < 3; c++) {
        vec3 ends[2] = {corners[c], corners[(c + 1) % 3]};
        if (!clip_to_piece(ends, m->solid)) continue;
        for (int end = 0; end < 2; end++)
            offer(m,
                  (mesh_contact){ends[end], push.normal,
                                 fmax(vec3_dot(ends[end], push.normal) - push.lowest, 0)},
                  facing, true);
    }
}

// Whether to give up a steadier axis for another.
static bool is_far_shallower(axis other, axis steadier) {
    return other.depth < 0.7 * steadier.depth - 3 * REST_DEPTH;
}

// If the triangle's plane is solid straight beneath the piece's centre, then there is no way out
// round an edge, however short it looks from this one triangle.
static bool is_over_surface(const meeting *m, axis face) {
    double surface = face.lowest + face.depth, margin = 0.1 * face.depth;
    kiln_segment probe = {narrow(vec3_scale(face.normal, surface + margin)),
                          narrow(vec3_scale(face.normal, surface - margin))};
    return kiln_cast_segment(m->walk.collider, &probe, NULL);
}

static bool meet_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 given[3]) {
    (void)triangle;
    meeting *m = (meeting *)walk;
    // The side that counts is the one that the piece's centre is on.
    vec3 facing = vec3_normalize(
        vec3_cross(vec3_subtract(given[1], given[0]), vec3_subtract(given[2], given[0])));
    bool is_behind = vec3_dot(facing, given[0]) > 0;
    const vec3 corners[3] = {given[0], given[1 + is_behind], given[2 - is_behind]};
    axis face = measure(m->solid, corners, vec3_scale(facing, is_behind ? -1 : 1));
    if (!(face.depth > 0)) return true;
    axis push = least_of_faces(m->solid, corners);
    if (push.depth <= 0) return true;
    bool has_choice = is_far_shallower((axis){.depth = 0}, face) && !is_over_surface(m, face);
    if (has_choice) {
        axis crossing = least_of_edges(m->solid, corners);
        if (crossing.depth <= 0) return true;
        if (is_far_shallower(crossing, push)) push = crossing;
    }
    if (has_choice && is_far_shallower(push, face))
        press_on_edges(m, corners, push, face.normal);
    else
        press_on_face(m, corners, face);
    return true;
}

// A piece that is sunk in a floor meets the next triangle of it edge on, and must not trip on that.
static bool is_seam(const meeting *m, const patch *edge) {
    for (const patch *p = m->patches; edge->is_edge && p < m->patches + m->patch_count; p++)
        if (!p->is_edge && vec3_dot(p->normal, edge->facing) > 0.9 &&
            vec3_dot(p->normal, edge->normal) < 0.9)
            return true;
    return false;
}

int kiln_meet_convex(const kiln_collider *mesh, const piece *solid, mesh_contact *contacts) {
    kiln_bounds bounds = kiln_bounds_empty();
    for (size_t i = 0; i < solid->point_count; i++)
        bounds = kiln_bounds_include(bounds, narrow(point_of(solid, i)));
    kiln_probe probe = {.centre = widen(kiln_bounds_centre(bounds)),
                        .half_size = vec3_scale(widen(kiln_subtract(bounds.max, bounds.min)), 0.5)};
    meeting m = {.walk = {mesh, kiln_probe_moved(&mesh->to_model, probe), 1, NULL, meet_triangle},
                 .solid = solid};
    kiln_walk_collider(&m.walk);

    int count = 0;
    for (const patch *p = m.patches; p < m.patches + m.patch_count; p++) {
        if (is_seam(&m, p)) continue;
        for (int i = 0, first = count; i < PATCH_POINTS; i++) {
            bool is_repeat = false;
            for (int k = first; k < count; k++)
                is_repeat |= vec3_distance(contacts[k].position, p->points[i].position) <
                             0.01 * solid->inner_radius;
            if (!is_repeat) contacts[count++] = p->points[i];
        }
    }
    return count;
}
