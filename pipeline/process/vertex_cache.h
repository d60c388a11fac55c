// Orders triangles for the GPU's vertex cache, in linear time whatever the mesh.
#ifndef PIPELINE_VERTEX_CACHE_H
#define PIPELINE_VERTEX_CACHE_H

#include "pipeline/base/list.h"

enum { MAX_VERTEX_VALENCE = 256 };

// Splits each vertex that has more than MAX_VERTEX_VALENCE triangles into copies that have few.
// Returns new indices, or `indices` itself if there is no such vertex. Copy i is numbered
// `vertex_count + i`, and `originals` receives the vertex that it stands for.
const uint32_t *limit_valence(arena *memory, const uint32_t *indices, uint32_t index_count,
                              uint32_t vertex_count, index_list *originals);

// Writes the reordered triangles to `result`, which must not overlap `indices`.
void optimize_vertex_cache(arena *memory, uint32_t *result, const uint32_t *indices,
                           uint32_t index_count, uint32_t vertex_count);

#endif
