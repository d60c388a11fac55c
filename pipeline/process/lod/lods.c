// The order of the steps that make LODs: simplify, and then fit, measure and index each result.
#include "pipeline/process/lod/lods.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/lod/error.h"
#include "pipeline/process/lod/vertices.h"

enum {
    MIN_MESH_TRIANGLES = 64, // a smaller mesh gets no LODs unless ratios are given
    MIN_LOD_TRIANGLES = 16,
};

typedef struct lod_chain {
    const deformation *motion;
    const bool *locked;
    uint32_t count;
    simplified_mesh simplified[MAX_LODS - 1];
    pending_lod finished[MAX_LODS - 1];
} lod_chain;

static void simplify_chain(job *work, arena *memory, const lod_settings *settings,
                           lod_chain *chain) {
    arena *scratch = arena_begin(memory);
    simplifier state = start_simplifier(work, scratch, chain->motion, chain->locked);
    uint32_t full = state.triangles.count, previous = full;
    uint32_t steps = settings->ratio_count ? settings->ratio_count : MAX_LODS - 1;
    for (uint32_t step = 0; step < steps; step++) {
        uint32_t target =
            settings->ratio_count ? (uint32_t)(full * settings->ratios[step]) : previous / 2;
        if (!settings->ratio_count && target < MIN_LOD_TRIANGLES) break;
        if (target >= previous) continue;
        simplified_mesh result = simplify(&state, memory, target);
        uint32_t count = result.triangles.count;
        // A LOD that misses its target is still worth having if it saves a fifth.
        if (count == 0 || (count > target && count > previous - previous / 5 - 1)) break;
        chain->simplified[chain->count++] = result;
        previous = count;
    }
    arena_end(scratch);
}

static void finish_lod(job *task, void *context, size_t index) {
    lod_chain *chain = context;
    const lod_source *source = chain->motion->source;
    arena *scratch = arena_begin(task->memory);
    lod_surface lod = build_lod_surface(scratch, source, &chain->simplified[index]);
    fit_lod_surface(scratch, source, chain->locked, &lod);
    chain->finished[index] = index_lod_surface(task->memory, source, &lod);
    chain->finished[index].lod.error = measure_lod_error(scratch, chain->motion, &lod);
    arena_end(scratch);
}

void add_lods(job *work, cooked_mesh *mesh, const lod_settings *settings) {
    if (!settings->ratio_count && mesh->lods.items->index_count / 3 < MIN_MESH_TRIANGLES) return;
    job_begin_step(work, "LODs");
    arena *scratch = arena_begin(work->memory);
    lod_source source = prepare_lod_source(scratch, mesh, mesh->lods.items, true);
    deformation motion = prepare_deformation(scratch, &source, settings->poses);
    lod_chain chain = {
        .motion = &motion,
        .locked = find_locked_points(scratch, &source, settings->borders, settings->touching)};
    simplify_chain(work, scratch, settings, &chain);
    parallel_jobs(work, chain.count, finish_lod, &chain);
    arena_end(scratch);

    kiln_bounds bounds = mesh->record.bounds;
    double max_error = settings->max_error * vec3_distance(widen(bounds.min), widen(bounds.max));
    uint32_t kept = 0;
    for (; kept < chain.count && chain.finished[kept].lod.error <= max_error; kept++) {
        float *error = &chain.finished[kept].lod.error;
        if (kept > 0) *error = kiln_max(*error, chain.finished[kept - 1].lod.error);
    }
    append_lods(work->memory, mesh, chain.finished, kept);
}

void measure_artist_lods(job *work, cooked_mesh *mesh, const lod_poses *poses) {
    arena *scratch = arena_begin(work->memory);
    lod_source source = prepare_lod_source(scratch, mesh, mesh->lods.items, false);
    deformation motion = prepare_deformation(scratch, &source, poses);
    for (cooked_lod *own = mesh->lods.items + 1; own <= &LAST(mesh->lods); own++) {
        lod_surface lod = {.mesh = {source.full.vertices, source.full.vertex_count,
                                    own->index_count / 3, .indices = own->indices}};
        surface_sort_triangles(scratch, &lod.mesh);
        surface_build_queries(scratch, &lod.mesh, source.point_count);
        own->error = kiln_max(own[-1].error, measure_lod_error(scratch, &motion, &lod));
    }
    arena_end(scratch);
}

cooked_lod lod_within_budget(job *work, const cooked_mesh *mesh, const lod_poses *poses,
                             uint32_t budget) {
    EACH(const cooked_lod, lod, mesh->lods) {
        if (lod->index_count / 3 <= budget) return *lod;
    }
    cooked_lod result = LAST(mesh->lods);
    arena *scratch = arena_begin(work->memory);
    lod_source source = prepare_lod_source(scratch, mesh, &result, false);
    deformation motion = prepare_deformation(scratch, &source, poses);
    simplifier state =
        start_simplifier(work, scratch, &motion, ALLOC(scratch, bool, source.point_count));
    simplified_mesh simplified = simplify(&state, scratch, budget);
    if (simplified.triangles.count > 0) {
        lod_surface lod = build_lod_surface(scratch, &source, &simplified);
        result.error += measure_lod_error(scratch, &motion, &lod);
        result.index_count = 3 * simplified.triangles.count;
        result.indices = ALLOC(work->memory, uint32_t, result.index_count);
        for (uint32_t i = 0; i < result.index_count; i++)
            result.indices[i] = source.point_vertices[simplified.triangles.points[i]];
    }
    arena_end(scratch);
    return result;
}
