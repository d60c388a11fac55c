// The encoder and decoder of KILN_CODEC_PREDICTED. They share one traversal, so they cannot
// disagree.
//
// Each vertex is predicted to complete the parallelogram of an adjacent triangle (Touma and
// Gotsman, "Triangle Mesh Compression", 1998). Only the residual is stored.
#ifndef KILN_PREDICT_H
#define KILN_PREDICT_H

#include <kiln/format/pack.h>

typedef struct kiln_predictor {
    kiln_pack_prediction how;
    const uint8_t *blob; // which holds the triangles
    size_t vertex_count, stride;
    uint8_t *visited; // a zeroed byte for each vertex
} kiln_predictor;

// Returns whether the parameters are valid for a vertex stream that is `start` bytes into its blob.
bool kiln_predictor_is_valid(const kiln_predictor *predictor, uint64_t start);

size_t kiln_residuals_size(const kiln_predictor *predictor);
void kiln_predict_residuals(const kiln_predictor *predictor, const uint8_t *vertices,
                            uint8_t *residuals);
void kiln_predict_vertices(const kiln_predictor *predictor, const uint8_t *residuals,
                           uint8_t *vertices);

#endif
