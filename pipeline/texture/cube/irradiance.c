// Integrates a cubemap into irradiance spherical harmonics and an ambient cube.
#include "pipeline/texture/cube/irradiance.h"

enum { HARMONICS = 9, TERMS = HARMONICS + FACES };

// The scale of each integral. For a harmonic, it is the square of its normalisation constant, times
// 4 pi, times its band's cosine lobe factor (1, 2/3 or 1/4). For a side of the ambient cube it is
// 4, because a clamped cosine has a mean of 1/4 over the sphere.
static const double FACTORS[TERMS] = {1,         2, 2, 2, 15.0 / 4, 15.0 / 4, 5.0 / 16, 15.0 / 4,
                                      15.0 / 16, 4, 4, 4, 4,        4,        4};

typedef struct integrals {
    double terms[TERMS][3], solid_angle;
} integrals;

// Adds one row of a face to the integrals, weighting each texel by its solid angle.
static void add_row(integrals *total, const cube *sky, uint32_t face, uint32_t row) {
    float4 sums[TERMS] = {0};
    for (uint32_t column = 0; column < sky->size; column++) {
        float4 direction = cube_texel_direction(face, column, row, sky->size);
        float4 power = image_row(&sky->faces[face], row)[column] * direction[3];
        float4 ahead = max4(direction, splat(0)), behind = ahead - direction;
        float x = direction[0], y = direction[1], z = direction[2];
        float weights[TERMS] = {1,
                                y,
                                z,
                                x,
                                x * y,
                                y * z,
                                3 * z * z - 1,
                                x * z,
                                x * x - y * y,
                                ahead[0],
                                behind[0],
                                ahead[1],
                                behind[1],
                                ahead[2],
                                behind[2]};
        for (int term = 0; term < TERMS; term++) sums[term] += power * weights[term];
        total->solid_angle += direction[3];
    }
    for (int term = 0; term < TERMS; term++)
        for (int channel = 0; channel < 3; channel++)
            total->terms[term][channel] += sums[term][channel];
}

kiln_environment cube_irradiance(const cube *sky) {
    integrals total = {0};
    for (uint32_t face = 0; face < FACES; face++)
        for (uint32_t row = 0; row < sky->size; row++) add_row(&total, sky, face, row);

    kiln_environment lighting = {0};
    for (int term = 0; term < TERMS; term++) {
        const double *sum = total.terms[term], scale = FACTORS[term] / total.solid_angle;
        kiln_vec3 *to = term < HARMONICS ? &lighting.irradiance[term]
                                         : &lighting.ambient_cube[term - HARMONICS];
        *to =
            (kiln_vec3){(float)(sum[0] * scale), (float)(sum[1] * scale), (float)(sum[2] * scale)};
    }
    return lighting;
}
