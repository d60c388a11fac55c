// Contact generation between a box or a hull and a mesh. Each triangle is tested with the
// separating axis theorem in the convex shape's local space. Contacts with similar normals form a
// manifold, which is reduced to a few points.
#include "runtime/physics/simulation.h"

#include "runtime/core/collision/traversal.h"

enum { MANIFOLD_POINTS = 5, MAX_MANIFOLDS = MAX_MESH_CONTACTS / MANIFOLD_POINTS };

typedef struct manifold {
    vec3 normal, sides[2];
    vec3 facing;  // of its first triangle
    bool is_edge; // it pushes along another axis than that triangle's normal
    mesh_contact points[MANIFOLD_POINTS]; // the deepest, and the furthest out in four directions
    double scores[MANIFOLD_POINTS];
} manifold;

typedef struct convex_mesh_query {
    kiln_traversal traversal;
    const collision_geom *convex;
    manifold manifolds[MAX_MANIFOLDS];
    int manifold_count;
} convex_mesh_query;

// A candidate separating axis.
typedef struct axis {
    vec3 normal;
    double lowest, depth; // of the geom along it, and of the overlap
} axis;

static vec3 vector_at(const dReal *v) { return (vec3){v[0], v[1], v[2]}; }

static vec3 point_of(const collision_geom *p, size_t index) {
    return vector_at(p->points + 3 * index);
}

// Each edge is found from one of its two faces.
static bool edge_of(const collision_geom *p, size_t index, vec3 ends[2]) {
    const unsigned *face = p->polygons + 4 * (index / 3) + 1;
    unsigned from = face[index % 3], to = face[(index + 1) % 3];
    ends[0] = point_of(p, from), ends[1] = point_of(p, to);
    return from < to;
}

static double highest_corner(const vec3 corners[3], vec3 normal) {
    return fmax(vec3_dot(corners[0], normal),
                fmax(vec3_dot(corners[1], normal), vec3_dot(corners[2], normal)));
}

static axis test_axis(const collision_geom *p, const vec3 corners[3], vec3 normal) {
    double lowest = INFINITY;
    for (size_t i = 0; i < p->point_count; i++)
        lowest = fmin(lowest, vec3_dot(point_of(p, i), normal));
    return (axis){normal, lowest, highest_corner(corners, normal) - lowest};
}

static axis best_face_axis(const collision_geom *p, const vec3 corners[3]) {
    axis best = {.depth = INFINITY};
    for (size_t i = 0; i < p->plane_count && best.depth > 0; i++) {
        vec3 normal = vec3_scale(vector_at(p->planes + 4 * i), -1);
        double lowest = -p->planes[4 * i + 3], depth = highest_corner(corners, normal) - lowest;
        if (depth < best.depth) best = (axis){normal, lowest, depth};
    }
    return best;
}

static axis best_edge_axis(const collision_geom *p, const vec3 corners[3]) {
    axis best = {.depth = INFINITY};
    vec3 ends[2];
    for (size_t i = 0; i < (size_t)3 * p->plane_count && best.depth > 0; i++) {
        if (!edge_of(p, i, ends)) continue;
        for (int c = 0; c < 3; c++) {
            vec3 normal = vec3_normalize(vec3_cross(
                vec3_subtract(ends[1], ends[0]), vec3_subtract(corners[(c + 1) % 3], corners[c])));
            if (vec3_dot(normal, ends[0]) > 0) normal = vec3_scale(normal, -1);
            // The geom reaches at least as low as this edge, which rules most axes out.
            if (vec3_dot(normal, normal) == 0 ||
                highest_corner(corners, normal) - vec3_dot(normal, ends[0]) >= best.depth)
                continue;
            axis tried = test_axis(p, corners, normal);
            if (tried.depth < best.depth) best = tried;
        }
    }
    return best;
}

// Finds or adds the manifold for a normal. If all are in use, it returns the most similar one.
static manifold *find_manifold(convex_mesh_query *m, vec3 normal, vec3 facing, bool is_edge) {
    manifold *nearest = NULL;
    for (manifold *p = m->manifolds; p < m->manifolds + m->manifold_count; p++)
        if (!nearest || vec3_dot(p->normal, normal) > vec3_dot(nearest->normal, normal))
            nearest = p;
    if (nearest &&
        (vec3_dot(nearest->normal, normal) > 0.999 || m->manifold_count == MAX_MANIFOLDS)) {
        nearest->is_edge &= is_edge;
        return nearest;
    }
    dVector3 sides[2];
    dPlaneSpace((dVector3){normal.x, normal.y, normal.z}, sides[0], sides[1]);
    manifold *added = &m->manifolds[m->manifold_count++];
    *added = (manifold){.normal = normal,
                        .sides = {vector_at(sides[0]), vector_at(sides[1])},
                        .facing = facing,
                        .is_edge = is_edge};
    for (int i = 0; i < MANIFOLD_POINTS; i++) added->scores[i] = -INFINITY;
    return added;
}

static void add_contact(convex_mesh_query *m, mesh_contact contact, vec3 facing, bool is_edge) {
    // The directions are skewed so that the corners of a box do not tie.
    static const double directions[MANIFOLD_POINTS][2] = {
        {0, 0}, {0.8, 0.6}, {-0.6, 0.8}, {-0.8, -0.6}, {0.6, -0.8}};
    manifold *p = find_manifold(m, contact.normal, facing, is_edge);
    double across = vec3_dot(contact.position, p->sides[0]),
           along = vec3_dot(contact.position, p->sides[1]);
    for (int i = 0; i < MANIFOLD_POINTS; i++) {
        double score = directions[i][0] * across + directions[i][1] * along + contact.depth;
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

static bool clip_to_convex(vec3 ends[2], const collision_geom *p) {
    for (size_t i = 0; i < p->plane_count; i++)
        if (!clip(ends, vector_at(p->planes + 4 * i), p->planes[4 * i + 3])) return false;
    return true;
}

// Clips a segment to the prism directly beneath the triangle.
static bool clip_to_prism(vec3 ends[2], const vec3 corners[3], vec3 facing) {
    if (!clip(ends, facing, vec3_dot(facing, corners[0]))) return false;
    for (int c = 0; c < 3; c++) {
        vec3 outward = vec3_cross(vec3_subtract(corners[(c + 1) % 3], corners[c]), facing);
        if (!clip(ends, outward, vec3_dot(outward, corners[c]))) return false;
    }
    return true;
}

// Adds contacts for the shape's edges below the triangle, and for its surface beneath the
// triangle's corners.
static void add_face_contacts(convex_mesh_query *m, const vec3 corners[3], axis face) {
    const collision_geom *p = m->convex;
    double surface = face.lowest + face.depth;
    size_t edges = (size_t)3 * p->plane_count;
    for (size_t i = 0; i < edges + 3; i++) {
        vec3 ends[2];
        if (i >= edges)
            ends[0] = corners[i - edges],
            ends[1] = vec3_add_scaled(ends[0], face.normal, -face.depth);
        if (i < edges ? !edge_of(p, i, ends) || !clip_to_prism(ends, corners, face.normal)
                      : !clip_to_convex(ends, p))
            continue;
        for (int end = i >= edges; end < 2; end++)
            add_contact(m,
                        (mesh_contact){ends[end], face.normal,
                                       fmax(surface - vec3_dot(ends[end], face.normal), 0)},
                        face.normal, false);
    }
}

// Adds contacts for the triangle's edges that are inside the shape.
static void add_edge_contacts(convex_mesh_query *m, const vec3 corners[3], axis push, vec3 facing) {
    for (int c = 0; c < 3; c++) {
        vec3 ends[2] = {corners[c], corners[(c + 1) % 3]};
        if (!clip_to_convex(ends, m->convex)) continue;
        for (int end = 0; end < 2; end++)
            add_contact(m,
                        (mesh_contact){ends[end], push.normal,
                                       fmax(vec3_dot(ends[end], push.normal) - push.lowest, 0)},
                        facing, true);
    }
}

// Returns whether an axis is so much shallower that it should replace a more stable one.
static bool is_far_shallower(axis other, axis preferred) {
    return other.depth < 0.7 * preferred.depth - 3 * REST_DEPTH;
}

// Returns whether the mesh has a surface in this plane directly beneath the shape's centre. If so,
// pushing the shape out past an edge is wrong, however shallow that axis is for this one triangle.
static bool is_over_surface(const convex_mesh_query *m, axis face) {
    double surface = face.lowest + face.depth, margin = 0.1 * face.depth;
    kiln_segment probe = {narrow(vec3_scale(face.normal, surface + margin)),
                          narrow(vec3_scale(face.normal, surface - margin))};
    return kiln_cast_segment(m->traversal.collider, &probe, NULL);
}

static bool collide_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                             const vec3 points[3]) {
    (void)triangle;
    convex_mesh_query *m = (convex_mesh_query *)traversal;
    // The side that counts is the one that the geom's centre is on.
    vec3 facing = vec3_normalize(
        vec3_cross(vec3_subtract(points[1], points[0]), vec3_subtract(points[2], points[0])));
    bool is_behind = vec3_dot(facing, points[0]) > 0;
    const vec3 corners[3] = {points[0], points[1 + is_behind], points[2 - is_behind]};
    axis face = test_axis(m->convex, corners, vec3_scale(facing, is_behind ? -1 : 1));
    if (!(face.depth > 0)) return true;
    axis push = best_face_axis(m->convex, corners);
    if (push.depth <= 0) return true;
    bool has_choice = is_far_shallower((axis){.depth = 0}, face) && !is_over_surface(m, face);
    if (has_choice) {
        axis crossing = best_edge_axis(m->convex, corners);
        if (crossing.depth <= 0) return true;
        if (is_far_shallower(crossing, push)) push = crossing;
    }
    if (has_choice && is_far_shallower(push, face))
        add_edge_contacts(m, corners, push, face.normal);
    else
        add_face_contacts(m, corners, face);
    return true;
}

// A shape that has sunk into a floor hits the next triangle edge-on, and must not catch on that
// edge.
static bool is_internal_edge(const convex_mesh_query *m, const manifold *edge) {
    for (const manifold *p = m->manifolds; edge->is_edge && p < m->manifolds + m->manifold_count;
         p++)
        if (!p->is_edge && vec3_dot(p->normal, edge->facing) > 0.9 &&
            vec3_dot(p->normal, edge->normal) < 0.9)
            return true;
    return false;
}

int kiln_collide_convex_mesh(const kiln_collider *mesh, const collision_geom *convex,
                             mesh_contact *contacts) {
    kiln_bounds bounds = kiln_bounds_empty();
    for (size_t i = 0; i < convex->point_count; i++)
        bounds = kiln_bounds_include(bounds, narrow(point_of(convex, i)));
    kiln_probe probe = {.centre = widen(kiln_bounds_centre(bounds)),
                        .half_size = vec3_scale(widen(kiln_subtract(bounds.max, bounds.min)), 0.5)};
    convex_mesh_query m = {.traversal = {mesh, kiln_transform_probe(&mesh->to_model, probe), 1,
                                         NULL, collide_triangle},
                           .convex = convex};
    kiln_traverse_collider(&m.traversal);

    int count = 0;
    for (const manifold *p = m.manifolds; p < m.manifolds + m.manifold_count; p++) {
        if (is_internal_edge(&m, p)) continue;
        for (int i = 0, first = count; i < MANIFOLD_POINTS; i++) {
            bool is_repeat = false;
            for (int k = first; k < count; k++)
                is_repeat |= vec3_distance(contacts[k].position, p->points[i].position) <
                             0.01 * convex->inner_radius;
            if (!is_repeat) contacts[count++] = p->points[i];
        }
    }
    return count;
}
