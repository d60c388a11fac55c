// Endpoint fitting for BC1, BC6H and BC7: finds two quantised endpoints, such that evenly
// spaced colours between them come near a block's texels.
//
// It starts from the principal axis, then alternates between giving each texel its nearest colour
// and solving for the endpoints by least squares. Endpoints are not simply rounded: of the
// quantized values around them, the pair that adds least to the error is taken.
#ifndef PIPELINE_TEXTURE_ENCODE_ENDPOINT_FIT_H
#define PIPELINE_TEXTURE_ENCODE_ENDPOINT_FIT_H

#include "pipeline/texture/encode/block.h"

// The values that an endpoint can take: floor(code * step + offset) in each channel, except that
// code 0 is 0 and the last code is `top`.
typedef struct quantizer {
    float4 step, offset, last_code;
    float top;
    // Where the lowest bit of an endpoint's codes is common to all channels: the pairs of such bits
    // that are allowed, as a set of (first + 2 * second). Otherwise 0.
    uint32_t p_bit_pairs;
} quantizer;

// Returns the quantizer for codes of `bits` bits, which the decoder expands to 8 by bit
// replication.
quantizer byte_quantizer(int4 bits);

typedef struct endpoint_problem {
    const plane *channels;
    int channel_count; // 1, 3 or 4
    plane weights;
    quantizer ends;
    float steps;    // one less than the number of colours
    float fraction; // the denominator of the decoder's interpolation weights
    float rounding; // added to a mix before it is rounded to nearest
} endpoint_problem;

typedef struct endpoint_pair {
    float4 ends[2];
} endpoint_pair;

typedef struct endpoint_fit {
    int4 codes[2];
    plane indices; // from 0 at the first endpoint to `steps` at the second
    float error;
} endpoint_fit;

// The extent of the texels along their principal axis.
endpoint_pair estimate_endpoints(const endpoint_problem *problem);

// The best fit that is found from `start`. Each unit of `effort`, from 0 to 3, searches further.
endpoint_fit fit_endpoints(const endpoint_problem *problem, endpoint_pair start, int effort);

// Exchanges the endpoints, which leaves the colours as they were.
void swap_endpoints(endpoint_fit *fit, float steps);

#endif
