// Fits a LOD's positions and normals to samples of the full mesh, by least squares.
#include "pipeline/process/lod/fit.h"

#include "pipeline/process/quantize.h"

static const int ITERATIONS = 3;
// A vertex stays where it is unless it would move by this fraction of the RMS distance.
static const float MIN_MOVE = 0.3f;

// Returns the vertex for a corner, and adds it if it is new. A point's vertices form a linked list
// that starts at `newest` and goes on through `older`. Both hold a vertex plus 1, or 0.
static uint32_t find_or_add_vertex(const lod_source *source, lod_surface *lod, uint32_t point,
                                   corner_attributes attributes, uint32_t *newest,
                                   uint32_t *older) {
    const uint32_t *normals = source->mesh->streams[KILN_ATTRIBUTE_NORMAL];
    uint32_t added = lod->mesh.vertex_count, smoothed = added, steps = 0;
    for (uint32_t link = newest[point]; link && steps++ < MAX_FAN_SIZE; link = older[link - 1]) {
        uint32_t v = link - 1;
        if (lod->frames[v] != attributes.frame &&
            normals[lod->frames[v]] != normals[attributes.frame])
            continue;
        if (lod->mesh.vertices[v].wedge == attributes.wedge) return v;
        smoothed = lod->smoothed[v];
    }
    const surface_vertex *full = source->full.vertices;
    lod->mesh.vertices[added] =
        (surface_vertex){full[source->point_vertices[point]].position,
                         full[attributes.frame].normal, attributes.wedge, point};
    lod->positions[added] = source->mesh->positions[source->point_vertices[point]];
    lod->frames[added] = attributes.frame;
    lod->leaders[added] = newest[point] ? lod->leaders[newest[point] - 1] : added;
    lod->smoothed[added] = smoothed;
    older[added] = newest[point];
    newest[point] = ++lod->mesh.vertex_count;
    return added;
}

lod_surface build_lod_surface(arena *memory, const lod_source *source,
                              const simplified_mesh *simplified) {
    const triangle_set *triangles = &simplified->triangles;
    size_t count = (size_t)3 * triangles->count;
    lod_surface lod = {.mesh = {.vertices = ALLOC(memory, surface_vertex, count),
                                .triangle_count = triangles->count,
                                .indices = ALLOC(memory, uint32_t, count),
                                .codes = ALLOC(memory, uint32_t, triangles->count)},
                       .simplified = simplified,
                       .point_triangles = ALLOC(memory, uint32_t, source->point_count),
                       .frames = ALLOC(memory, uint32_t, count),
                       .leaders = ALLOC(memory, uint32_t, count),
                       .smoothed = ALLOC(memory, uint32_t, count),
                       .positions = ALLOC(memory, kiln_vec3, count)};
    uint32_t *newest = ALLOC(memory, uint32_t, source->point_count);
    uint32_t *older = ALLOC(memory, uint32_t, count);
    for (uint32_t corner = 0; corner < count; corner++) {
        uint32_t point = triangles->points[corner];
        lod.mesh.indices[corner] =
            find_or_add_vertex(source, &lod, point, triangles->attributes[corner], newest, older);
        lod.point_triangles[point] = corner / 3 + 1;
    }
    arena_free(memory, newest);
    arena_free(memory, older);
    for (uint32_t t = 0; t < triangles->count; t++)
        lod.mesh.codes[t] = source->full.codes[triangles->origins[t]];
    surface_build_queries(memory, &lod.mesh, source->point_count);
    return lod;
}

bool locate_on_lod(const lod_surface *lod, uint32_t point, kiln_vec3 position, lod_cursor *cursor,
                   surface_point *at) {
    uint32_t guess = lod->simplified ? lod->point_triangles[lod->simplified->survivors[point]] : 0;
    if (guess != cursor->first_guess && (guess || cursor->triangle == KILN_NONE))
        cursor->triangle = guess ? guess - 1 : 0;
    at->triangle = cursor->triangle;
    bool is_close = surface_walk(&lod->mesh, position, at);
    *cursor = (lod_cursor){guess, at->triangle};
    return is_close && guess;
}

// A place on the full mesh, with the closest place on the LOD.
typedef struct fit_sample {
    surface_point at;
    kiln_vec3 position, normal;
    float area;
} fit_sample;

typedef LIST(fit_sample) fit_sample_list;

// Returns the `index`th of a sequence of places that fills a triangle evenly (the R2 sequence).
static surface_point make_sample_point(uint32_t triangle, uint32_t index) {
    float s = (float)((index * 3242174889u) >> 8) * 0x1p-24f,
          t = (float)((index * 2447445414u) >> 8) * 0x1p-24f;
    if (s + t > 1) return (surface_point){triangle, {s + t - 1, 1 - s, 1 - t}};
    return (surface_point){triangle, {1 - s - t, s, t}};
}

// A small LOD gets many samples for each of its triangles, and a large one few.
static fit_sample_list collect_samples(arena *memory, const lod_source *source,
                                       const lod_surface *lod) {
    const surface *full = &source->full;
    uint64_t triangles = lod->mesh.triangle_count;
    uint64_t count = triangles + (triangles < 1000 ? 15 * triangles : 15000) + 500;
    fit_sample_list samples = {0};
    RESERVE(memory, samples, count);
    lod_cursor cursor = {KILN_NONE, KILN_NONE};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t t = (uint32_t)((uint64_t)i * full->triangle_count / count);
        surface_point on_full = count > (uint64_t)2 * full->triangle_count
                                    ? make_sample_point(t, i)
                                    : (surface_point){t, {1.0f / 3, 1.0f / 3, 1.0f / 3}};
        kiln_vec3 cross = surface_cross(full, t);
        fit_sample sample = {.position = surface_position(full, &on_full),
                             .normal = surface_normal(full, &on_full),
                             .area = kiln_length(cross)};
        if (!locate_on_lod(lod, surface_corner(full, t, 0)->point, sample.position, &cursor,
                           &sample.at))
            surface_find_closest(&lod->mesh, sample.position, &sample.at);
        // The back of a thin part must not pull on its front.
        if (kiln_dot(cross, surface_cross(&lod->mesh, sample.at.triangle)) > 0)
            samples.items[samples.count++] = sample;
    }
    return samples;
}

// The weighted sums of the residuals of the samples around one vertex.
typedef struct correction {
    kiln_vec3 position, normal;
    float position_weight, normal_weight;
} correction;

// Moves each vertex by the weighted mean of the residuals around it. This is a Jacobi iteration
// with a lumped mass matrix, which always converges. Returns the RMS distance before the step.
static float relax_vertices(arena *memory, lod_surface *lod, const bool *locked,
                            fit_sample_list samples) {
    surface *mesh = &lod->mesh;
    correction *sums = ALLOC(memory, correction, mesh->vertex_count);
    double squares = 0, area = 0;
    EACH(const fit_sample, sample, samples) {
        kiln_vec3 offset = kiln_subtract(sample->position, surface_position(mesh, &sample->at));
        kiln_vec3 turn = kiln_subtract(sample->normal, surface_normal(mesh, &sample->at));
        squares += sample->area * squared_length(offset);
        area += sample->area;
        for (size_t c = 0; c < 3; c++) {
            uint32_t v = mesh->indices[(size_t)3 * sample->at.triangle + c];
            float weight = sample->area * kiln_max(sample->at.weights[c], 0);
            correction *of_point = &sums[lod->leaders[v]], *of_normal = &sums[lod->smoothed[v]];
            of_point->position = kiln_add_scaled(of_point->position, offset, weight);
            of_point->position_weight += weight;
            of_normal->normal = kiln_add_scaled(of_normal->normal, turn, weight);
            of_normal->normal_weight += weight;
        }
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        surface_vertex *vertex = &mesh->vertices[v];
        const correction *of_point = &sums[lod->leaders[v]], *of_normal = &sums[lod->smoothed[v]];
        if (of_point->position_weight > 1e-30f && !locked[vertex->point])
            vertex->position = kiln_add_scaled(vertex->position, of_point->position,
                                               1 / of_point->position_weight);
        if (of_normal->normal_weight > 1e-30f)
            vertex->normal =
                kiln_add_scaled(vertex->normal, of_normal->normal, 1 / of_normal->normal_weight);
    }
    arena_free(memory, sums);
    return area > 0 ? (float)sqrt(squares / area) : 0;
}

// Undoes the changes that are too small to be worth a new vertex, and rounds the others to what the
// mesh can store.
static void round_vertices(const lod_source *source, lod_surface *lod, float min_distance) {
    const float min_turn = 0.02f;
    for (uint32_t v = 0; v < lod->mesh.vertex_count; v++) {
        surface_vertex *vertex = &lod->mesh.vertices[v];
        kiln_vec3 offset =
            kiln_subtract(vertex->position, to_surface_units(source, lod->positions[v]));
        bool moves = kiln_length(offset) > min_distance;
        if (moves)
            lod->positions[v] =
                round_position(&source->mesh->record,
                               kiln_add_scaled(lod->positions[v], offset, 1 / source->scale));
        vertex->position = to_surface_units(source, lod->positions[v]);
        kiln_vec3 old = source->full.vertices[lod->frames[v]].normal;
        vertex->normal = kiln_normalize(vertex->normal);
        if (!(kiln_dot(vertex->normal, old) > 0) ||
            (!moves && kiln_distance(vertex->normal, old) < min_turn))
            vertex->normal = old;
    }
}

void fit_lod_surface(arena *memory, const lod_source *source, const bool *locked,
                     lod_surface *lod) {
    fit_sample_list samples = collect_samples(memory, source, lod);
    float distance = 0;
    for (int i = 0; i < ITERATIONS; i++) distance = relax_vertices(memory, lod, locked, samples);
    arena_free(memory, samples.items);
    round_vertices(source, lod, kiln_max(distance * MIN_MOVE, 1e-6f));
    surface_refit_bvh(&lod->mesh);
}
