// Converts between linear values and sRGB, and between floats and half floats.
#include "pipeline/texture/transfer.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/os/system.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_BYTE = 8, STEPS = 255 * STEPS_PER_BYTE };

// Lookup tables for the sRGB curve, filled on first use. `encoded` is indexed by the square root of
// the linear value, which makes the curve nearly straight. The last entry repeats, so that 1 needs
// no special case.
static struct { float bytes[256], linear[STEPS + 2], encoded[STEPS + 2]; } tables;
static atomic_bool has_tables;

static void fill_tables(void) {
    for (int i = 0; i < STEPS + 2; i++) {
        double at = i < STEPS ? (double)i / STEPS : 1;
        tables.linear[i] = (float)srgb_to_linear(at);
        tables.encoded[i] = (float)linear_to_srgb(at * at);
    }
    for (int i = 0; i < 256; i++) tables.bytes[i] = tables.linear[i * STEPS_PER_BYTE];
}

static inline float4 look_up(const float *table, float4 at, float alpha) {
    at *= (float)STEPS;
    int4 step = truncate4(at);
    float4 below = {table[step[0]], table[step[1]], table[step[2]], alpha};
    float4 above = {table[step[0] + 1], table[step[1] + 1], table[step[2] + 1], alpha};
    return below + (above - below) * (at - to_float4(step));
}

void srgb_decode(float4 *texels, size_t count) {
    os_once(&has_tables, fill_tables);
    for (size_t i = 0; i < count; i++)
        texels[i] = look_up(tables.linear, clamp4(texels[i], 0, 1), texels[i][3]);
}

void srgb_encode(float4 *texels, size_t count) {
    os_once(&has_tables, fill_tables);
    for (size_t i = 0; i < count; i++)
        texels[i] = look_up(tables.encoded, sqrt4(clamp4(texels[i], 0, 1)), texels[i][3]);
}

const float *srgb_byte_table(void) {
    os_once(&has_tables, fill_tables);
    return tables.bytes;
}

uint16_t half_from_float(float value) {
    uint32_t sign = signbit(value) ? 0x8000 : 0, bits;
    float size = fabsf(value) < MAX_HALF ? fabsf(value) : MAX_HALF;
    if (size < 0x1p-14f) return (uint16_t)(sign | (uint32_t)(size * 0x1p24f + 0.5f));
    memcpy(&bits, &size, sizeof bits);
    bits += 0xfff + (bits >> 13 & 1); // ties go to the even neighbour
    return (uint16_t)(sign | ((bits >> 13) - ((127 - 15) << 10)));
}

float half_to_float(uint16_t half) {
    uint32_t exponent = half >> 10 & 31u, mantissa = half & 1023u;
    float size = (float)mantissa * 0x1p-24f;
    if (exponent) {
        uint32_t bits = (exponent == 31 ? 255 : exponent + 127 - 15) << 23 | mantissa << 13;
        memcpy(&size, &bits, sizeof size);
    }
    return half & 0x8000 ? -size : size;
}
