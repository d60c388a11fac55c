// Measures a LOD's error by sampling both surfaces.
//
// Only the largest error matters. So each sample first tries a nearby place on the other surface,
// which gives an upper bound, and searches for a better one only if that bound is near the largest
// error so far. Triangles are subdivided only where their samples are near it too.
#include "pipeline/process/lod/error.h"

// An error counts as near the largest if it is at least this fraction of it.
static const float NEAR_MAX = 0.75f;
// This covers the places and the poses between the samples.
static const float MARGIN = 1.15f;
// A search by appearance is slow, so it is not made for a smaller gain than this.
static const float MIN_INCREASE = 1.04f;
// UVs count for more than distance, so that the best match is the one with the same texel, and the
// error is how far the texture has slid.
static const float UV_FACTOR = 3;

typedef struct measurement {
    const deformation *motion;
    const lod_source *source;
    const lod_surface *lod;
    lod_cursor cursor;
    uint32_t last_match;     // the triangle that the last search by appearance found
    kiln_vec3 last_position; // of the last sample of the full mesh
    float last_error;
    float max_error;
    uint32_t long_searches, skipped_searches; // see match_position
} measurement;

// A search of one surface for the best match of a place on the other.
typedef struct match_search {
    const measurement *state;
    const surface *from, *to;
    const surface_point *at;
    kiln_vec3 position;
    float good_enough; // the search ends at an error this small
    // These are used only in a search of the full mesh for the appearance of a place on the LOD.
    uint32_t material;
    kiln_vec3 normal;
    float values[MAX_WEDGE_VALUES];
    // The squared length that a change of 1 in a normal or a colour counts as. It is the area of
    // the LOD's triangle, since the change shows for as long as that is larger than a pixel.
    float area;
    // The best match so far:
    float error;
    surface_point match;
} match_search;

// Returns the distance to a place on the other surface in the worst pose. If that is at least
// `limit` it may return any number that is too.
static float compute_distance(const match_search *search, const surface_point *other, float limit) {
    kiln_vec3 offset = kiln_subtract(search->position, surface_position(search->to, other));
    float distance = kiln_length(offset);
    if (distance >= limit || !is_deformed(search->state->motion)) return distance;
    return compute_posed_distance(search->state->motion, search->from, search->at, search->to,
                                  other, offset);
}

// Keeps a better match, and returns the radius for the rest of the search.
static float offer_match(match_search *search, const surface_point *other, float error) {
    if (error < search->error) {
        search->error = error;
        search->match = *other;
    }
    return search->error > search->good_enough ? search->error : 0;
}

static float try_position(void *context, uint32_t triangle) {
    match_search *search = context;
    surface_point other = surface_closest_in_triangle(search->to, triangle, search->position);
    return offer_match(search, &other, compute_distance(search, &other, search->error));
}

static void start_search(match_search *search, const measurement *state, bool from_lod,
                         const surface_point *at) {
    search->state = state;
    search->from = from_lod ? &state->lod->mesh : &state->source->full;
    search->to = from_lod ? &state->source->full : &state->lod->mesh;
    search->at = at;
    search->position = surface_position(search->from, at);
}

// Improves on `search->match` by position alone, if its error is near the largest.
// A search for a fine LOD of a rigid mesh is long only among slivers that the BVH cannot separate,
// as in a large fan. After many of those, ever more samples are left out, for which it returns
// false.
static bool match_position(measurement *state, match_search *search) {
    enum { LONG_SEARCH = 256, FREE_LONG_SEARCHES = 128 };
    search->error = compute_distance(search, &search->match, INFINITY);
    search->good_enough = NEAR_MAX * state->max_error;
    if (search->error <= search->good_enough) return true;
    if (state->long_searches > FREE_LONG_SEARCHES + state->skipped_searches++) return false;
    state->skipped_searches = 0;
    uint32_t visits =
        surface_search(search->to, search->position, search->error, try_position, search);
    bool is_fine = state->lod->mesh.triangle_count > state->source->full.triangle_count / 3;
    state->long_searches += visits >= LONG_SEARCH && is_fine && !is_deformed(state->motion);
    return true;
}

static float blend_value(const float *const corners[3], const float weights[3], uint32_t i) {
    return corners[0][i] + weights[1] * (corners[1][i] - corners[0][i]) +
           weights[2] * (corners[2][i] - corners[0][i]);
}

static void get_corner_values(const lod_source *source, const surface *mesh, uint32_t triangle,
                              const float *corners[3]) {
    for (int c = 0; c < 3; c++)
        corners[c] = wedge_values(source, surface_corner(mesh, triangle, c)->wedge);
}

// Returns the factor that converts a squared difference in a wedge's value to a squared length.
static float get_value_weight(const match_search *search, uint32_t i) {
    return i < search->state->source->uv_count ? UV_FACTOR * UV_FACTOR : search->area;
}

static uint32_t get_material(const lod_source *source, const surface *mesh, uint32_t triangle) {
    return source->wedge_materials[surface_corner(mesh, triangle, 0)->wedge];
}

static float squared_appearance_difference(const match_search *search, const surface_point *other) {
    const lod_source *source = search->state->source;
    const float *corners[3];
    get_corner_values(source, search->to, other->triangle, corners);
    kiln_vec3 normal = kiln_normalize(surface_normal(search->to, other));
    float sum = search->area * squared_length(kiln_subtract(normal, search->normal));
    for (uint32_t i = 0; i < source->value_count; i++) {
        float difference = blend_value(corners, other->weights, i) - search->values[i];
        sum += get_value_weight(search, i) * difference * difference;
    }
    return sum;
}

static void add_products(triangle_products *sum, triangle_products term, float weight) {
    *sum = (triangle_products){sum->uu + weight * term.uu, sum->uv + weight * term.uv,
                               sum->vv + weight * term.vv, sum->pu + weight * term.pu,
                               sum->pv + weight * term.pv};
}

// Tries the place in a triangle that is closest in position and attributes together.
static float try_appearance(void *context, uint32_t triangle) {
    match_search *search = context;
    const lod_source *source = search->state->source;
    if (get_material(source, search->to, triangle) != search->material) return search->error;
    const surface_vertex *a = surface_corner(search->to, triangle, 0),
                         *b = surface_corner(search->to, triangle, 1),
                         *c = surface_corner(search->to, triangle, 2);
    triangle_products products =
        compute_products(a->position, b->position, c->position, search->position);
    add_products(&products, compute_products(a->normal, b->normal, c->normal, search->normal),
                 search->area);
    const float *corners[3];
    get_corner_values(source, search->to, triangle, corners);
    for (uint32_t i = 0; i < source->value_count; i++) {
        float u = corners[1][i] - corners[0][i], v = corners[2][i] - corners[0][i],
              p = search->values[i] - corners[0][i];
        add_products(&products, (triangle_products){u * u, u * v, v * v, p * u, p * v},
                     get_value_weight(search, i));
    }
    surface_point other = {.triangle = triangle};
    find_closest_weights(&products, other.weights);
    float squared = squared_appearance_difference(search, &other);
    float remaining = search->error * search->error - squared;
    if (!(remaining > 0)) return search->error;
    float distance = compute_distance(search, &other, sqrtf(remaining));
    return offer_match(search, &other, sqrtf(distance * distance + squared));
}

static float find_longest_edge(const surface *mesh, uint32_t triangle) {
    kiln_vec3 a = surface_corner(mesh, triangle, 0)->position,
              b = surface_corner(mesh, triangle, 1)->position,
              c = surface_corner(mesh, triangle, 2)->position;
    return sqrtf(kiln_max(
        squared_length(kiln_subtract(a, b)),
        kiln_max(squared_length(kiln_subtract(b, c)), squared_length(kiln_subtract(c, a)))));
}

static uint32_t find_longest_edge_start(const surface *mesh, uint32_t triangle) {
    float lengths[3];
    for (int c = 0; c < 3; c++)
        lengths[c] =
            squared_length(kiln_subtract(surface_corner(mesh, triangle, c)->position,
                                         surface_corner(mesh, triangle, (c + 1) % 3)->position));
    return lengths[0] > kiln_max(lengths[1], lengths[2]) ? 0 : lengths[1] > lengths[2] ? 1 : 2;
}

// Returns the error of the appearance of a place on the LOD, or 0 if it is not the largest so far.
// `nearby` is a place on the full mesh, at `distance` from it.
static float match_appearance(measurement *state, const surface_point *at,
                              const surface_point *nearby, float distance) {
    const lod_source *source = state->source;
    match_search search;
    search.good_enough = kiln_max(state->max_error, distance) * MIN_INCREASE;
    // However wrong a triangle looks, it covers at most a pixel once its radius is half of one.
    search.error = find_longest_edge(&state->lod->mesh, at->triangle) / 2;
    if (search.error <= search.good_enough) return 0;
    start_search(&search, state, true, at);
    search.area = kiln_length(surface_cross(search.from, at->triangle)) / 2;
    search.material = get_material(source, search.from, at->triangle);
    search.normal = kiln_normalize(surface_normal(search.from, at));
    const float *corners[3];
    get_corner_values(source, search.from, at->triangle, corners);
    for (uint32_t i = 0; i < source->value_count; i++)
        search.values[i] = blend_value(corners, at->weights, i);
    if (get_material(source, search.to, nearby->triangle) == search.material &&
        distance * distance + squared_appearance_difference(&search, nearby) <=
            search.good_enough * search.good_enough)
        return 0;
    search.match = *nearby;
    if (try_appearance(&search, state->last_match) > 0 &&
        try_appearance(&search, nearby->triangle) > 0)
        surface_search(search.to, search.position, search.error, try_appearance, &search);
    state->last_match = search.match.triangle;
    return search.error > search.good_enough ? search.error : 0;
}

// The error at one place, and the triangle of the other surface that is nearest to it.
typedef struct sample_result {
    float error;
    uint32_t triangle;
} sample_result;

// Measures a place on either surface. `guess` is a triangle of the full mesh near a place on the
// LOD.
static sample_result measure_sample(measurement *state, bool from_lod, const surface_point *at,
                                    uint32_t guess) {
    match_search search;
    start_search(&search, state, from_lod, at);
    if (from_lod) {
        search.match.triangle = guess;
        surface_walk(search.to, search.position, &search.match);
    } else {
        int corner = at->weights[1] > 0.5f ? 1 : at->weights[2] > 0.5f ? 2 : 0;
        locate_on_lod(state->lod, surface_corner(search.from, at->triangle, corner)->point,
                      search.position, &state->cursor, &search.match);
    }
    if (!match_position(state, &search)) return (sample_result){0, search.match.triangle};
    float error =
        kiln_max(search.error, match_appearance(state, from_lod ? at : &search.match,
                                                from_lod ? &search.match : at, search.error));
    state->max_error = kiln_max(state->max_error, error);
    if (!from_lod) state->last_position = search.position, state->last_error = error;
    return (sample_result){error, search.match.triangle};
}

typedef struct patch_corner {
    surface_point at;
    sample_result result;
} patch_corner;

static float find_max_error(const patch_corner corners[3]) {
    return kiln_max(corners[0].result.error,
                    kiln_max(corners[1].result.error, corners[2].result.error));
}

// Samples the midpoints of the edges of a part of a triangle, and then its four quarters. It does
// so at least `min_depth` times, and up to three times more where the error is near the largest.
static void measure_patch(measurement *state, bool from_lod, const patch_corner corners[3],
                          float size, int min_depth) {
    if (min_depth <= -3 ||
        (min_depth <= 0 && find_max_error(corners) < NEAR_MAX * state->max_error))
        return;
    if (size < (MARGIN - 1) * state->max_error) return;
    patch_corner middles[3];
    for (int c = 0; c < 3; c++) {
        middles[c].at = corners[c].at;
        for (int i = 0; i < 3; i++)
            middles[c].at.weights[i] =
                (corners[c].at.weights[i] + corners[(c + 1) % 3].at.weights[i]) / 2;
        middles[c].result =
            measure_sample(state, from_lod, &middles[c].at, corners[c].result.triangle);
    }
    measure_patch(state, from_lod, middles, size / 2, min_depth - 1);
    for (int c = 0; c < 3; c++)
        measure_patch(state, from_lod,
                      (patch_corner[]){corners[c], middles[c], middles[(c + 2) % 3]}, size / 2,
                      min_depth - 1);
}

// Measures a triangle's corner. `results` remembers each vertex's, with its triangle plus 1.
static patch_corner measure_corner(measurement *state, bool from_lod, sample_result *results,
                                   uint32_t triangle, uint32_t c) {
    const surface *mesh = from_lod ? &state->lod->mesh : &state->source->full;
    const simplified_mesh *simplified = state->lod->simplified;
    patch_corner corner = {.at = {triangle, {c == 0, c == 1, c == 2}}};
    sample_result *known = &results[mesh->indices[(size_t)3 * triangle + c]];
    if (!known->triangle) {
        uint32_t guess =
            from_lod && simplified ? simplified->triangles.origins[triangle] : state->last_match;
        *known = measure_sample(state, from_lod, &corner.at, guess);
        known->triangle++;
    }
    corner.result = (sample_result){known->error, known->triangle - 1};
    return corner;
}

static void measure_triangle(measurement *state, bool from_lod, sample_result *results,
                             uint32_t triangle) {
    const surface *mesh = from_lod ? &state->lod->mesh : &state->source->full;
    patch_corner corners[3];
    for (uint32_t c = 0; c < 3; c++)
        corners[c] = measure_corner(state, from_lod, results, triangle, c);
    // The distance to one triangle is convex, so it is largest at a corner.
    if (!from_lod && corners[0].result.triangle == corners[1].result.triangle &&
        corners[1].result.triangle == corners[2].result.triangle)
        return;
    // A mesh with few triangles can afford more samples on each.
    int min_depth = from_lod && mesh->triangle_count <= LARGE_TRIANGLE_COUNT;
    while (min_depth < 4 && (uint64_t)mesh->triangle_count << 2 * (min_depth + 1) < 6000)
        min_depth++;
    if (min_depth == 0 && find_max_error(corners) < NEAR_MAX * state->max_error) {
        if (!from_lod) return;
        // An error between the vertices is most likely in the middle of the longest edge.
        uint32_t c = find_longest_edge_start(mesh, triangle);
        surface_point middle = {triangle, {0.5f, 0.5f, 0.5f}};
        middle.weights[(c + 2) % 3] = 0;
        if (measure_sample(state, true, &middle, corners[c].result.triangle).error <
            NEAR_MAX * state->max_error)
            return;
        min_depth = 1;
    }
    float size = find_longest_edge(mesh, triangle);
    // No place in a triangle is further than this from all of its corners. Only a rigid mesh is
    // sure to keep its size.
    float radius = is_deformed(state->motion) ? INFINITY : 0.58f * size;
    if (find_max_error(corners) + radius > state->max_error)
        measure_patch(state, from_lod, corners, size, min_depth);
}

// Whether a triangle of the full mesh is so near the last sample that it cannot raise the error.
static bool is_near_last_sample(const measurement *state, uint32_t triangle) {
    float radius = state->max_error - state->last_error;
    for (int c = 0; c < 3; c++)
        if (squared_length(
                kiln_subtract(surface_corner(&state->source->full, triangle, c)->position,
                              state->last_position)) >= radius * radius)
            return false;
    return !is_deformed(state->motion);
}

// Measures the triangles of the full mesh that are under a node of its BVH. One sample stands for a
// node that is small beside the largest error.
static void measure_node(measurement *state, sample_result *results, uint32_t index) {
    const bvh_node *node = &state->source->full.nodes.items[index], *leaf = node;
    float size = kiln_distance(node->bounds.min, node->bounds.max);
    if (size < state->max_error && !is_deformed(state->motion)) {
        while (!leaf->count) leaf++;
        float error = measure_corner(state, false, results, leaf->first, 0).result.error;
        if (error + size <= state->max_error) return;
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_near_last_sample(state, node->first + i))
            measure_triangle(state, false, results, node->first + i);
    if (node->count) return;
    measure_node(state, results, index + 1);
    measure_node(state, results, node->first);
}

float measure_lod_error(arena *memory, const deformation *motion, const lod_surface *lod) {
    const surface *full = &motion->source->full;
    // The error starts at that of the arithmetic.
    measurement state = {motion, motion->source, lod, {KILN_NONE, KILN_NONE}, .max_error = 1e-6f};
    sample_result *of_full = ALLOC(memory, sample_result, full->vertex_count);
    sample_result *of_lod = ALLOC(memory, sample_result, lod->mesh.vertex_count);
    // A sparse first pass finds a large error early, which spares the rest most of their work.
    for (uint32_t t = 0; t < full->triangle_count; t += 7 + full->triangle_count / 4096)
        measure_corner(&state, false, of_full, t, 0);
    measure_node(&state, of_full, 0);
    for (uint32_t t = 0; t < lod->mesh.triangle_count; t++)
        measure_triangle(&state, true, of_lod, t);
    arena_free(memory, of_full);
    arena_free(memory, of_lod);
    return state.max_error * MARGIN / state.source->scale;
}
