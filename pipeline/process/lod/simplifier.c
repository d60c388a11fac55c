// Simplifies a mesh in passes. Each pass chooses every changed point's cheapest collapse, in
// parallel, and then applies the cheapest of those that do not touch each other's triangles.
#include "pipeline/process/lod/simplifier.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/lod/borders.h"

#include <string.h>

// The weights of the planes that keep an edge in place, for each unit of its squared length.
static const float BORDER_WEIGHT = 1;
static const float SEAM_WEIGHT = 0.1f;

static void add_plane(quadric *q, kiln_vec3 normal, float weight) {
    kiln_vec3 weighted = kiln_scale(normal, weight);
    q->xx += weighted.x * normal.x;
    q->yy += weighted.y * normal.y;
    q->zz += weighted.z * normal.z;
    q->xy += weighted.x * normal.y;
    q->xz += weighted.x * normal.z;
    q->yz += weighted.y * normal.z;
}

// Adds `from` to the quadric of a point that is at `offset` from its own.
static void merge_quadric(quadric *to, const quadric *from, kiln_vec3 offset) {
    to->xx += from->xx;
    to->yy += from->yy;
    to->zz += from->zz;
    to->xy += from->xy;
    to->xz += from->xz;
    to->yz += from->yz;
    to->linear = kiln_add(to->linear, kiln_add(from->linear, quadric_transform(from, offset)));
    to->constant += quadric_evaluate(from, offset);
    to->area += from->area;
}

// Returns how firmly the edge from a corner to the next must stay where it is.
static float get_edge_weight(const simplifier *state, uint32_t corner) {
    const corner_attributes *attributes = state->triangles.attributes;
    uint32_t across = state->source->full.opposite[corner];
    if (across == KILN_NONE) return BORDER_WEIGHT;
    bool is_seam = attributes[corner].wedge != attributes[next_in_triangle(across)].wedge ||
                   attributes[next_in_triangle(corner)].wedge != attributes[across].wedge;
    return is_seam ? SEAM_WEIGHT : 0;
}

static void compute_quadrics(simplifier *state) {
    const uint32_t *points = state->triangles.points;
    for (uint32_t t = 0; t < state->triangles.count; t++) {
        kiln_vec3 cross = surface_cross(&state->source->full, t), normal = kiln_normalize(cross);
        float area = kiln_length(cross) / 2;
        for (uint32_t corner = 3 * t; corner < 3 * t + 3; corner++) {
            uint32_t from = points[corner], to = points[next_in_triangle(corner)];
            add_plane(&state->quadrics[from], normal, area);
            state->quadrics[from].area += area;
            float weight = get_edge_weight(state, corner);
            if (weight == 0) continue;
            // This is as long as the edge, so the plane's weight grows with the squared length.
            kiln_vec3 sideways =
                kiln_cross(kiln_subtract(state->positions[to], state->positions[from]), normal);
            add_plane(&state->quadrics[from], sideways, weight);
            add_plane(&state->quadrics[to], sideways, weight);
        }
    }
}

// Rebuilds the fans, and drops the points that have none from `live_points`.
static void build_fans(simplifier *state) {
    const uint32_t *points = state->triangles.points;
    uint32_t corner_count = 3 * state->triangles.count, first = 0, kept = 0;
    fan *fans = state->fans;
    EACH(const uint32_t, point, state->live_points) {
        fans[*point].count = 0;
    }
    for (uint32_t corner = 0; corner < corner_count; corner++) fans[points[corner]].count++;
    EACH(const uint32_t, point, state->live_points) {
        if (fans[*point].count == 0) continue;
        fans[*point].first = first += fans[*point].count;
        state->live_points.items[kept++] = *point;
    }
    state->live_points.count = kept;
    for (uint32_t corner = corner_count; corner-- > 0;)
        state->fan_corners[--fans[points[corner]].first] = corner;
}

simplifier start_simplifier(job *work, arena *memory, const deformation *motion,
                            const bool *locked) {
    const lod_source *source = motion->source;
    const surface *full = &source->full;
    uint32_t count = source->point_count;
    size_t corner_count = (size_t)3 * full->triangle_count;
    simplifier state = {.work = work,
                        .source = source,
                        .triangles = {full->triangle_count, ALLOC(memory, uint32_t, corner_count),
                                      ALLOC(memory, corner_attributes, corner_count),
                                      ALLOC(memory, uint32_t, full->triangle_count)},
                        .fan_corners = ALLOC(memory, uint32_t, corner_count),
                        .live_points = {ALLOC(memory, uint32_t, count), count, count},
                        .positions = ALLOC(memory, kiln_vec3, count),
                        .quadrics = ALLOC(memory, quadric, count),
                        .signatures = compute_motion_signatures(memory, motion),
                        .locked = locked,
                        .part_gaps = measure_part_gaps(memory, source),
                        .fans = ALLOC(memory, fan, count),
                        .collapses = ALLOC(memory, collapse, count),
                        .changed = ALLOC(memory, bool, count),
                        .survivors = ALLOC(memory, uint32_t, count)};
    for (uint32_t point = 0; point < count; point++) {
        state.positions[point] = full->vertices[source->point_vertices[point]].position;
        state.live_points.items[point] = state.survivors[point] = point;
        state.changed[point] = true;
    }
    for (size_t corner = 0; corner < corner_count; corner++) {
        const surface_vertex *vertex = &full->vertices[full->indices[corner]];
        state.triangles.points[corner] = vertex->point;
        state.triangles.attributes[corner] =
            (corner_attributes){vertex->wedge, full->indices[corner]};
    }
    for (uint32_t t = 0; t < full->triangle_count; t++) state.triangles.origins[t] = t;
    compute_quadrics(&state);
    build_fans(&state);
    return state;
}

static void update_collapses(void *context, size_t first, size_t end) {
    simplifier *state = context;
    for (size_t i = first; i < end; i++) {
        uint32_t point = state->live_points.items[i];
        if (state->changed[point]) state->collapses[point] = choose_collapse(state, point);
        state->changed[point] = false;
    }
}

// Applies a point's collapse, marks the triangles that it removes, and returns their number.
static uint32_t apply_collapse(simplifier *state, uint32_t point) {
    triangle_set *triangles = &state->triangles;
    const collapse *chosen = &state->collapses[point];
    const uint32_t *corners = state->fan_corners + state->fans[point].first;
    uint32_t shared[MAX_FAN_SIZE], shared_count = 0, moved[MAX_FAN_SIZE], moved_count = 0;
    for (uint32_t i = 0; i < state->fans[point].count; i++) {
        uint32_t second = triangles->points[next_in_triangle(corners[i])],
                 third = triangles->points[previous_in_triangle(corners[i])];
        state->changed[second] = state->changed[third] = true;
        if (second == chosen->target || third == chosen->target)
            shared[shared_count++] = corners[i];
        else
            moved[moved_count++] = corners[i];
    }
    for (uint32_t i = 0; i < moved_count; i++) {
        triangles->attributes[moved[i]] =
            map_attributes(state, moved[i], shared, shared_count, chosen->target);
        triangles->points[moved[i]] = chosen->target;
    }
    for (uint32_t i = 0; i < shared_count; i++) triangles->origins[shared[i] / 3] = KILN_NONE;
    quadric *merged = &state->quadrics[chosen->target];
    merge_quadric(merged, &state->quadrics[point],
                  kiln_subtract(state->positions[chosen->target], state->positions[point]));
    merged->constant += chosen->attribute_error;
    state->survivors[point] = chosen->target;
    return shared_count;
}

static void remove_marked_triangles(triangle_set *set) {
    size_t kept = 0;
    for (size_t t = 0; t < set->count; t++) {
        if (set->origins[t] == KILN_NONE) continue;
        set->origins[kept] = set->origins[t];
        for (size_t c = 0; c < 3; c++) {
            set->points[3 * kept + c] = set->points[3 * t + c];
            set->attributes[3 * kept + c] = set->attributes[3 * t + c];
        }
        kept++;
    }
    set->count = (uint32_t)kept;
}

// Sorts the live points by the exponent and the first two bits of their cost. Points of similar
// cost stay in spatial order, which is kind to the cache. Those that cannot move come last.
static buckets sort_by_cost(arena *memory, const simplifier *state, uint32_t *movable_count) {
    enum { KEY_COUNT = 1024 };
    uint32_t *keys = ALLOC(memory, uint32_t, state->live_points.count);
    for (uint32_t i = 0; i < state->live_points.count; i++) {
        const collapse *chosen = &state->collapses[state->live_points.items[i]];
        memcpy(&keys[i], &chosen->cost, sizeof *keys);
        keys[i] = chosen->target == KILN_NONE ? KEY_COUNT : (keys[i] >> 21) % KEY_COUNT;
    }
    buckets sorted = bucket_sort(memory, keys, state->live_points.count, KEY_COUNT + 1);
    *movable_count = sorted.starts[KEY_COUNT];
    return sorted;
}

// Runs one pass, and returns whether it removed any triangle.
static bool run_pass(simplifier *state, arena *memory, uint32_t triangle_count) {
    arena *scratch = arena_begin(memory);
    parallel_for(state->work, state->live_points.count, 4096, update_collapses, state);
    uint32_t movable_count, remaining = state->triangles.count;
    buckets sorted = sort_by_cost(scratch, state, &movable_count);
    // A smaller share follows the order of cost more closely, and takes more passes.
    uint32_t share = remaining > LARGE_TRIANGLE_COUNT ? 2 : 6;
    uint32_t end = (movable_count + share - 1) / share;
    for (uint32_t i = 0; i < end && remaining > triangle_count; i++) {
        uint32_t point = state->live_points.items[sorted.items[i]];
        if (!state->changed[point]) remaining -= apply_collapse(state, point);
    }
    arena_end(scratch);
    if (remaining == state->triangles.count) return false;
    remove_marked_triangles(&state->triangles);
    build_fans(state);
    return true;
}

simplified_mesh simplify(simplifier *state, arena *memory, uint32_t triangle_count) {
    // Where only a few points can move at a time, a pass achieves almost nothing. So the passes
    // together may visit only so many triangles.
    uint64_t budget = (uint64_t)state->triangles.count * 40 + 100000;
    for (uint64_t visited = 0; state->triangles.count > triangle_count && visited < budget;
         visited += state->triangles.count)
        if (!run_pass(state, memory, triangle_count)) break;

    const triangle_set *set = &state->triangles;
    uint32_t point_count = state->source->point_count;
    for (uint32_t point = 0; point < point_count; point++)
        state->survivors[point] = union_find_root(state->survivors, point);
    return (simplified_mesh){{set->count, COPY(memory, set->points, (size_t)3 * set->count),
                              COPY(memory, set->attributes, (size_t)3 * set->count),
                              COPY(memory, set->origins, set->count)},
                             COPY(memory, state->survivors, point_count)};
}
