// Closest-point queries on a triangle mesh, by walking across edges and by a linear BVH.
#include "pipeline/process/lod/surface.h"

#include "pipeline/process/topology.h"

#include <string.h>

enum { MORTON_BITS = 10, LEAF_SIZE = 6, MAX_BVH_DEPTH = 3 * MORTON_BITS + 34 };

// Quantizes -1 to 1, and puts two zero bits after each bit of the result.
static uint32_t spread_bits(float coordinate) {
    uint32_t bits = (uint32_t)kiln_clamp((coordinate + 1) * 512, 0, 1023);
    bits = (bits | bits << 16) & 0x030000FF;
    bits = (bits | bits << 8) & 0x0300F00F;
    bits = (bits | bits << 4) & 0x030C30C3;
    return (bits | bits << 2) & 0x09249249;
}

// A radix sort, which is stable.
void surface_sort_triangles(arena *memory, surface *mesh) {
    arena *scratch = arena_begin(memory);
    size_t count = mesh->triangle_count;
    uint64_t *keys = ALLOC(scratch, uint64_t, count), *sorted = ALLOC(scratch, uint64_t, count);
    for (uint32_t t = 0; t < count; t++) {
        kiln_vec3 p = surface_position(mesh, &(surface_point){t, {1.0f / 3, 1.0f / 3, 1.0f / 3}});
        keys[t] = (uint64_t)(spread_bits(p.x) << 2 | spread_bits(p.y) << 1 | spread_bits(p.z))
                  << 32;
        keys[t] |= t;
    }
    for (int shift = 32; shift < 32 + 3 * MORTON_BITS; shift += MORTON_BITS) {
        uint32_t starts[1025] = {0};
        for (size_t t = 0; t < count; t++) starts[(keys[t] >> shift & 1023) + 1]++;
        for (size_t digit = 1; digit < 1024; digit++) starts[digit] += starts[digit - 1];
        for (size_t t = 0; t < count; t++) sorted[starts[keys[t] >> shift & 1023]++] = keys[t];
        uint64_t *spare = keys;
        keys = sorted;
        sorted = spare;
    }
    const uint32_t *unsorted = mesh->indices;
    mesh->indices = ALLOC(memory, uint32_t, 3 * count);
    mesh->codes = ALLOC(memory, uint32_t, count);
    for (size_t t = 0; t < count; t++) {
        mesh->codes[t] = (uint32_t)(keys[t] >> 32);
        memcpy(mesh->indices + 3 * t, unsorted + 3 * (keys[t] & UINT32_MAX), 3 * sizeof *unsorted);
    }
    arena_end(scratch);
}

// Returns where the highest differing bit of a range of codes changes, or else the middle.
static uint32_t find_split(const uint32_t *codes, uint32_t first, uint32_t end) {
    uint32_t bit = codes[first] ^ codes[end - 1], low = first, high = end - 1;
    if (!bit) return first + (end - first) / 2;
    while (bit & (bit - 1)) bit &= bit - 1;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(codes[middle] & bit ? &high : &low) = middle;
    }
    return high;
}

static void add_bvh_node(arena *memory, surface *mesh, uint32_t first, uint32_t end) {
    uint32_t index = mesh->nodes.count;
    PUSH(memory, mesh->nodes, (bvh_node){.first = first, .count = end - first});
    if (end - first <= LEAF_SIZE) return;
    uint32_t split = find_split(mesh->codes, first, end);
    add_bvh_node(memory, mesh, first, split);
    mesh->nodes.items[index] = (bvh_node){.first = mesh->nodes.count};
    add_bvh_node(memory, mesh, split, end);
}

void surface_refit_bvh(surface *mesh) {
    for (uint32_t index = mesh->nodes.count; index-- > 0;) {
        bvh_node *node = &mesh->nodes.items[index];
        kiln_bounds bounds =
            node->count ? kiln_bounds_empty()
                        : kiln_bounds_union(node[1].bounds, mesh->nodes.items[node->first].bounds);
        for (size_t i = (size_t)3 * node->first; i < (size_t)3 * (node->first + node->count); i++)
            bounds = kiln_bounds_include(bounds, mesh->vertices[mesh->indices[i]].position);
        node->bounds = bounds;
    }
}

void surface_build_queries(arena *memory, surface *mesh, uint32_t point_count) {
    size_t count = (size_t)3 * mesh->triangle_count;
    uint32_t *points = ALLOC(memory, uint32_t, count);
    uint32_t *next = next_corners(memory, NULL, mesh->triangle_count);
    for (size_t i = 0; i < count; i++) points[i] = mesh->vertices[mesh->indices[i]].point;
    mesh->opposite = pair_edges(memory, points, next, count, point_count);
    arena_free(memory, points);
    arena_free(memory, next);
    add_bvh_node(memory, mesh, 0, mesh->triangle_count);
    surface_refit_bvh(mesh);
}

// Computes the barycentric weights of the point's projection onto the triangle's plane. Returns
// false if the triangle is too thin for that.
static bool project_onto_plane(const triangle_products *d, float weights[3]) {
    double area = (double)d->uu * d->vv - (double)d->uv * d->uv;
    if (!(area > 1e-6 * d->uu * d->vv)) return false;
    double inverse = 1 / area;
    weights[1] = (float)(((double)d->vv * d->pu - (double)d->uv * d->pv) * inverse);
    weights[2] = (float)(((double)d->uu * d->pv - (double)d->uv * d->pu) * inverse);
    weights[0] = 1 - weights[1] - weights[2];
    return true;
}

static float clamped_ratio(float numerator, float denominator) {
    return numerator <= 0 ? 0 : numerator >= denominator ? 1 : numerator / denominator;
}

void find_closest_weights(const triangle_products *d, float weights[3]) {
    if (project_onto_plane(d, weights) && weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0)
        return;
    float along = clamped_ratio(d->pv - d->pu + d->uu - d->uv, d->uu - 2 * d->uv + d->vv);
    const float on_edges[3][2] = {
        {clamped_ratio(d->pu, d->uu), 0}, {0, clamped_ratio(d->pv, d->vv)}, {1 - along, along}};
    double best = INFINITY;
    for (int edge = 0; edge < 3; edge++) {
        double s = on_edges[edge][0], t = on_edges[edge][1];
        // The squared distance, less the squared length of p, which all three share.
        double distance = s * (s * d->uu + 2 * (t * d->uv - d->pu)) + t * (t * d->vv - 2 * d->pv);
        if (edge > 0 && !(distance < best)) continue;
        best = distance;
        weights[0] = (float)(1 - s - t);
        weights[1] = (float)s;
        weights[2] = (float)t;
    }
}

surface_point surface_closest_in_triangle(const surface *mesh, uint32_t triangle, kiln_vec3 point) {
    surface_point at = {.triangle = triangle};
    triangle_products products = compute_products(
        surface_corner(mesh, triangle, 0)->position, surface_corner(mesh, triangle, 1)->position,
        surface_corner(mesh, triangle, 2)->position, point);
    find_closest_weights(&products, at.weights);
    return at;
}

bool surface_walk(const surface *mesh, kiln_vec3 point, surface_point *at) {
    enum { MAX_STEPS = 12 };
    for (uint32_t step = 0, previous = KILN_NONE, t = at->triangle;; step++) {
        kiln_vec3 a = surface_corner(mesh, t, 0)->position, p = kiln_subtract(point, a);
        kiln_vec3 u = kiln_subtract(surface_corner(mesh, t, 1)->position, a),
                  v = kiln_subtract(surface_corner(mesh, t, 2)->position, a);
        float uu = kiln_dot(u, u), uv = kiln_dot(u, v), vv = kiln_dot(v, v), pu = kiln_dot(p, u),
              pv = kiln_dot(p, v);
        // The barycentric weights, times `area`.
        float area = uu * vv - uv * uv, w1 = vv * pu - uv * pv, w2 = uu * pv - uv * pu,
              w0 = area - w1 - w2, min = kiln_min(w0, kiln_min(w1, w2));
        if (min >= 0 && area > 1e-3f * uu * vv) {
            *at = (surface_point){t, {w0 / area, w1 / area, w2 / area}};
            return true;
        }
        uint32_t edge = (uint32_t)(min != w2) * (1 + (uint32_t)(min != w0));
        uint32_t across = mesh->opposite[3 * t + edge];
        if (across == KILN_NONE || across / 3 == previous || step == MAX_STEPS ||
            min >= -1e-5f * area) {
            *at = surface_closest_in_triangle(mesh, t, point);
            return min > -0.1f * area;
        }
        previous = t;
        t = across / 3;
    }
}

static float squared_distance_to_box(const kiln_bounds *box, kiln_vec3 p) {
    kiln_vec3 closest = {kiln_clamp(p.x, box->min.x, box->max.x),
                         kiln_clamp(p.y, box->min.y, box->max.y),
                         kiln_clamp(p.z, box->min.z, box->max.z)};
    return squared_length(kiln_subtract(closest, p));
}

uint32_t surface_search(const surface *mesh, kiln_vec3 point, float radius,
                        float (*visit)(void *context, uint32_t triangle), void *context) {
    enum { MAX_VISITS = 4096 };
    struct {
        uint32_t node;
        float squared_distance;
    } stack[MAX_BVH_DEPTH + 2] = {{0, 0}};
    const bvh_node *nodes = mesh->nodes.items;
    uint32_t visits = 0;
    for (uint32_t depth = 1; depth > 0 && visits < MAX_VISITS; visits++) {
        if (stack[--depth].squared_distance >= radius * radius) continue;
        const bvh_node *node = &nodes[stack[depth].node];
        for (uint32_t i = 0; i < node->count; i++, visits++)
            if (!((radius = visit(context, node->first + i)) > 0)) return visits;
        if (node->count) continue;
        const uint32_t children[2] = {stack[depth].node + 1, node->first};
        const float distances[2] = {squared_distance_to_box(&nodes[children[0]].bounds, point),
                                    squared_distance_to_box(&nodes[children[1]].bounds, point)};
        for (int i = 0, child = distances[1] >= distances[0]; i < 2; i++, child ^= 1) {
            stack[depth].node = children[child];
            stack[depth++].squared_distance = distances[child];
        }
    }
    return visits;
}

typedef struct closest_search {
    const surface *mesh;
    kiln_vec3 point;
    surface_point *best;
    float distance;
} closest_search;

static float keep_if_closer(void *context, uint32_t triangle) {
    closest_search *search = context;
    surface_point at = surface_closest_in_triangle(search->mesh, triangle, search->point);
    float distance = kiln_distance(surface_position(search->mesh, &at), search->point);
    if (distance < search->distance) {
        search->distance = distance;
        *search->best = at;
    }
    return search->distance;
}

void surface_find_closest(const surface *mesh, kiln_vec3 point, surface_point *at) {
    closest_search search = {mesh, point, at, kiln_distance(surface_position(mesh, at), point)};
    surface_search(mesh, point, search.distance, keep_if_closer, &search);
}
