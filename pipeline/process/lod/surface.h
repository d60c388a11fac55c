// A triangle mesh with the adjacency and the BVH that closest-point queries need. Both the full
// mesh and each LOD take this form while the LOD is fitted and measured.
#ifndef PIPELINE_LOD_SURFACE_H
#define PIPELINE_LOD_SURFACE_H

#include "pipeline/base/list.h"

#include <kiln/math.h>

typedef struct surface_vertex {
    kiln_vec3 position, normal;
    uint32_t wedge; // see lod_source
    uint32_t point; // see lod_source
} surface_vertex;

typedef struct bvh_node {
    kiln_bounds bounds;
    // A leaf's triangles. An inner node has a count of 0. Its children are the next node and
    // `first`.
    uint32_t first, count;
} bvh_node;

typedef struct surface {
    surface_vertex *vertices;
    uint32_t vertex_count, triangle_count;
    uint32_t *indices;
    uint32_t *codes;    // a Morton code for each triangle, in ascending order
    uint32_t *opposite; // for the edge from each corner to the next, as pair_edges returns it
    LIST(bvh_node) nodes;
} surface;

// A place on a surface.
typedef struct surface_point {
    uint32_t triangle;
    float weights[3]; // barycentric
} surface_point;

// Sorts the triangles along a Morton curve, and sets `codes`. The positions must be within -1 to 1.
void surface_sort_triangles(arena *memory, surface *mesh);

// Sets `opposite` and `nodes`. Vertices with the same point count as connected.
void surface_build_queries(arena *memory, surface *mesh, uint32_t point_count);

// Updates the BVH after vertices have moved.
void surface_refit_bvh(surface *mesh);

static inline const surface_vertex *surface_corner(const surface *mesh, uint32_t triangle,
                                                   int corner) {
    return &mesh->vertices[mesh->indices[(size_t)3 * triangle + (size_t)corner]];
}

static inline kiln_vec3 blend_vectors(kiln_vec3 a, kiln_vec3 b, kiln_vec3 c,
                                      const float weights[3]) {
    return kiln_add_scaled(kiln_add_scaled(a, kiln_subtract(b, a), weights[1]), kiln_subtract(c, a),
                           weights[2]);
}

static inline kiln_vec3 surface_position(const surface *mesh, const surface_point *at) {
    return blend_vectors(surface_corner(mesh, at->triangle, 0)->position,
                         surface_corner(mesh, at->triangle, 1)->position,
                         surface_corner(mesh, at->triangle, 2)->position, at->weights);
}

static inline kiln_vec3 surface_normal(const surface *mesh, const surface_point *at) {
    return blend_vectors(surface_corner(mesh, at->triangle, 0)->normal,
                         surface_corner(mesh, at->triangle, 1)->normal,
                         surface_corner(mesh, at->triangle, 2)->normal, at->weights);
}

// Returns the cross product of two edges of a triangle, whose length is twice its area.
static inline kiln_vec3 surface_cross(const surface *mesh, uint32_t triangle) {
    kiln_vec3 a = surface_corner(mesh, triangle, 0)->position;
    return kiln_cross(kiln_subtract(surface_corner(mesh, triangle, 1)->position, a),
                      kiln_subtract(surface_corner(mesh, triangle, 2)->position, a));
}

static inline float squared_length(kiln_vec3 v) { return kiln_dot(v, v); }

// The dot products that locate a point relative to a triangle, in any number of dimensions. `u` and
// `v` are the edges from the first corner, and `p` is the point's offset from that corner.
typedef struct triangle_products {
    float uu, uv, vv, pu, pv;
} triangle_products;

static inline triangle_products compute_products(kiln_vec3 a, kiln_vec3 b, kiln_vec3 c,
                                                 kiln_vec3 point) {
    kiln_vec3 u = kiln_subtract(b, a), v = kiln_subtract(c, a), p = kiln_subtract(point, a);
    return (triangle_products){kiln_dot(u, u), kiln_dot(u, v), kiln_dot(v, v), kiln_dot(p, u),
                               kiln_dot(p, v)};
}

// Computes the barycentric weights of the triangle's closest point.
void find_closest_weights(const triangle_products *products, float weights[3]);

surface_point surface_closest_in_triangle(const surface *mesh, uint32_t triangle, kiln_vec3 point);

// Walks from triangle to adjacent triangle towards `point`, starting at `at->triangle`. This is
// fast, but finds only a local minimum of the distance. Returns false if it ends well short of
// that.
bool surface_walk(const surface *mesh, kiln_vec3 point, surface_point *at);

// Calls `visit` for the triangles within `radius` of `point`, roughly nearest first. `visit`
// returns the radius for the rest of the search, or 0 to end it. The search also ends after a few
// thousand triangles, so that a heap of coincident ones cannot take quadratic time.
// Returns how many nodes and triangles it visited.
uint32_t surface_search(const surface *mesh, kiln_vec3 point, float radius,
                        float (*visit)(void *context, uint32_t triangle), void *context);

// Replaces `at` by the closest point of the whole surface.
void surface_find_closest(const surface *mesh, kiln_vec3 point, surface_point *at);

#endif
