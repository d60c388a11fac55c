// For each triangle that it emits, meshoptimizer rescores all triangles of the cached vertices.
// That is quadratic in a vertex's valence, so it is given a mesh in which the valence is bounded.
#include "pipeline/process/vertex_cache.h"

#include <meshoptimizer.h>
#include <stdbool.h>

const uint32_t *limit_valence(arena *memory, const uint32_t *indices, uint32_t index_count,
                              uint32_t vertex_count, index_list *originals) {
    enum { COPY_VALENCE = 32 };
    uint32_t *valences = ALLOC(memory, uint32_t, vertex_count);
    bool is_over_limit = false;
    for (uint32_t i = 0; i < index_count; i++)
        is_over_limit |= ++valences[indices[i]] > MAX_VERTEX_VALENCE;
    if (!is_over_limit) {
        arena_free(memory, valences);
        return indices;
    }
    uint32_t *split = COPY(memory, indices, index_count),
             *uses = ALLOC(memory, uint32_t, vertex_count),
             *latest_copy = ALLOC(memory, uint32_t, vertex_count);
    for (uint32_t i = 0; i < index_count; i++) {
        uint32_t vertex = indices[i];
        if (valences[vertex] <= MAX_VERTEX_VALENCE) continue;
        if (uses[vertex]++ % COPY_VALENCE == 0)
            latest_copy[vertex] = vertex_count + APPEND(memory, *originals, &vertex, 1);
        split[i] = latest_copy[vertex];
    }
    return split;
}

void optimize_vertex_cache(arena *memory, uint32_t *result, const uint32_t *indices,
                           uint32_t index_count, uint32_t vertex_count) {
    arena *scratch = arena_begin(memory);
    index_list originals = {0};
    const uint32_t *split = limit_valence(scratch, indices, index_count, vertex_count, &originals);
    meshopt_optimizeVertexCache(result, split, index_count, (size_t)vertex_count + originals.count);
    for (uint32_t i = 0; originals.count && i < index_count; i++)
        if (result[i] >= vertex_count) result[i] = originals.items[result[i] - vertex_count];
    arena_end(scratch);
}
