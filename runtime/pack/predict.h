// KILN_CODEC_PREDICTED, in both directions, so that they cannot drift apart.
//
// Each vertex is guessed to complete the parallelogram of a neighbouring triangle (Touma and
// Gotsman, "Triangle Mesh Compression", 1998). Only the error of the guess is stored.
#ifndef KILN_PREDICT_H
#define KILN_PREDICT_H

#include <kiln/format/pack.h>

typedef struct kiln_predictor {
    kiln_pack_prediction how;
    const uint8_t *blob; // which holds the triangles
    size_t vertex_count, stride;
    uint8_t *visited; // a zeroed byte for each vertex
} kiln_predictor;

// Whether `how` suits a stream that starts so many bytes into its blob.
bool kiln_predictor_is_sound(const kiln_predictor *predictor, uint64_t start);

size_t kiln_errors_size(const kiln_predictor *predictor);
void kiln_predict_errors(const kiln_predictor *predictor, const uint8_t *vertices, uint8_t *errors);
void kiln_predict_vertices(const kiln_predictor *predictor, const uint8_t *errors,
                           uint8_t *vertices);

#endif
