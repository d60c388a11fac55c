// Parallelogram prediction of vertex streams; see predict.h.
#include "runtime/pack/predict.h"

#include "formats/validate.h"

// The cache of recent edges is part of the format: the encoder and decoder must evict the same
// ones.
enum { EDGE_BITS = 10, MAX_TRIANGLES_PER_VERTEX = 16 };

typedef struct edge {
    uint32_t from, to, opposite;
} edge;

typedef struct traversal {
    const kiln_predictor *predictor;
    const uint8_t *vertices, *residuals;
    uint8_t *new_vertices, *new_residuals; // the output is the matching input; the other is NULL
    uint32_t last;                         // the vertex that was visited last, or KILN_NONE
    edge edges[1 << EDGE_BITS];
} traversal;

bool kiln_predictor_is_valid(const kiln_predictor *predictor, uint64_t start) {
    const kiln_pack_prediction *how = &predictor->how;
    return (how->index_size == 2 || how->index_size == 4) && how->lane_bits >= 8 &&
           how->lane_bits <= 32 &&
           how->triangle_count <= MAX_TRIANGLES_PER_VERTEX * (uint64_t)predictor->vertex_count &&
           in_range(how->index_offset, 3 * (uint64_t)how->index_size * how->triangle_count, start);
}

static uint32_t lane_width(const kiln_predictor *predictor, uint32_t shift) {
    return predictor->how.lane_bits < 32 - shift ? predictor->how.lane_bits : 32 - shift;
}

size_t kiln_residuals_size(const kiln_predictor *predictor) {
    size_t planes = 0;
    for (uint32_t shift = 0; shift < 32; shift += predictor->how.lane_bits)
        planes += (lane_width(predictor, shift) + 7) / 8;
    return planes * (predictor->stride / 4) * predictor->vertex_count;
}

static uint32_t read_word(const traversal *w, uint32_t vertex, size_t offset) {
    uint32_t word = 0;
    if (vertex != KILN_NONE)
        memcpy(&word, w->vertices + vertex * w->predictor->stride + offset, sizeof word);
    return word;
}

// Encodes or decodes a vertex against the prediction a + b - c. Residuals are zigzag-coded.
static void code_vertex(traversal *w, uint32_t vertex, uint32_t a, uint32_t b, uint32_t c) {
    const kiln_predictor *p = w->predictor;
    size_t at = vertex;
    for (size_t offset = 0; offset < p->stride; offset += 4) {
        uint32_t first = read_word(w, a, offset), second = read_word(w, b, offset),
                 across = read_word(w, c, offset),
                 word = w->new_residuals ? read_word(w, vertex, offset) : 0;
        for (uint32_t shift = 0; shift < 32; shift += p->how.lane_bits) {
            uint32_t width = lane_width(p, shift), mask = (uint32_t)(((uint64_t)1 << width) - 1),
                     zigzag = 0,
                     prediction = (first >> shift) + (second >> shift) - (across >> shift);
            if (w->new_residuals) {
                uint32_t residual = ((word >> shift) - prediction) & mask;
                zigzag = (residual << 1 ^ -(uint32_t)(residual > mask / 2)) & mask;
                for (uint32_t bit = 0; bit < width; bit += 8, at += p->vertex_count)
                    w->new_residuals[at] = (uint8_t)(zigzag >> bit);
            } else {
                for (uint32_t bit = 0; bit < width; bit += 8, at += p->vertex_count)
                    zigzag |= (uint32_t)w->residuals[at] << bit;
                word |= ((prediction + (zigzag >> 1 ^ -(zigzag & 1))) & mask) << shift;
            }
        }
        if (w->new_vertices)
            memcpy(w->new_vertices + vertex * p->stride + offset, &word, sizeof word);
    }
    p->visited[vertex] = 1;
    w->last = vertex;
}

static edge *edge_slot(traversal *w, uint32_t from, uint32_t to) {
    return &w->edges[(from * 0x9E3779B1u + to * 0x85EBCA77u) >> (32 - EDGE_BITS)];
}

static void code_triangle(traversal *w, const uint32_t *corners) {
    const uint8_t *visited = w->predictor->visited;
    for (int i = 0; i < 3; i++) {
        if (visited[corners[i]]) continue;
        uint32_t next = corners[(i + 1) % 3], previous = corners[(i + 2) % 3];
        const edge *shared = edge_slot(w, previous, next);
        if (shared->from == previous && shared->to == next)
            code_vertex(w, corners[i], next, previous, shared->opposite);
        else
            code_vertex(w, corners[i],
                        visited[next]       ? next
                        : visited[previous] ? previous
                                            : w->last,
                        KILN_NONE, KILN_NONE);
    }
    for (int i = 0; i < 3; i++) {
        edge side = {corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]};
        *edge_slot(w, side.from, side.to) = side;
    }
}

static uint32_t read_index(const uint8_t *at, size_t size) {
    uint32_t low = at[0] | (uint32_t)at[1] << 8;
    return size == 2 ? low : low | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static void code_stream(traversal *w) {
    const kiln_predictor *p = w->predictor;
    w->last = KILN_NONE;
    memset(w->edges, 0xFF, sizeof w->edges);
    const uint8_t *at = p->blob + p->how.index_offset;
    for (uint32_t t = 0; t < p->how.triangle_count; t++) {
        uint32_t corners[3];
        bool is_inside = true;
        for (int i = 0; i < 3; i++, at += p->how.index_size)
            is_inside &= (corners[i] = read_index(at, p->how.index_size)) < p->vertex_count;
        if (is_inside) code_triangle(w, corners);
    }
    for (uint32_t vertex = 0; vertex < p->vertex_count; vertex++)
        if (!p->visited[vertex]) code_vertex(w, vertex, w->last, KILN_NONE, KILN_NONE);
}

void kiln_predict_residuals(const kiln_predictor *predictor, const uint8_t *vertices,
                            uint8_t *residuals) {
    code_stream(&(traversal){predictor, vertices, residuals, .new_residuals = residuals});
}

void kiln_predict_vertices(const kiln_predictor *predictor, const uint8_t *residuals,
                           uint8_t *vertices) {
    code_stream(&(traversal){predictor, vertices, residuals, .new_vertices = vertices});
}
