// Between linear values and the forms in which texels hold them: sRGB and half floats.
#ifndef PIPELINE_TEXTURE_TRANSFER_H
#define PIPELINE_TEXTURE_TRANSFER_H

#include "pipeline/texture/float4.h"

#include <stddef.h>

#define MAX_HALF 65504.0f

// In place, clamping to [0, 1] and leaving alpha alone. Good to a tenth of a 16-bit step or so.
void srgb_decode(float4 *texels, size_t count);
void srgb_encode(float4 *texels, size_t count);

// The linear value of each of the 256 bytes.
const float *srgb_byte_table(void);

// Rounds to nearest. What is too large, or not a number, becomes the largest finite half.
uint16_t half_from_float(float value);
float half_to_float(uint16_t half);

#endif
