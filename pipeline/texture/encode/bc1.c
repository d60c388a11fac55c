// BC1, and BC3, which is the same colours behind a BC4 block of alpha.
#include "pipeline/texture/encode/line.h"

#include <string.h>

enum { CLEAR_INDEX = 3 };

static uint32_t color_word(int4 code) { return (uint32_t)(code[0] << 11 | code[1] << 5 | code[2]); }

// The order of the endpoints is what tells four colours from three and a clear one.
static void write_colors(line_fit fit, float steps, const plane *alpha, uint8_t encoded[8]) {
    static const uint32_t four[] = {0, 2, 3, 1}, three[] = {0, 2, 1};
    bool has_four = steps == 3;
    if ((color_word(fit.codes[0]) > color_word(fit.codes[1])) != has_four)
        line_reverse(&fit, steps);
    uint32_t first = color_word(fit.codes[0]), second = color_word(fit.codes[1]);
    uint32_t words[2] = {first | second << 16, 0};
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index =
            first == second ? 0 : (has_four ? four : three)[(int)plane_at(&fit.indices, i)];
        words[1] |= (alpha && plane_at(alpha, i) < 127.5f ? CLEAR_INDEX : index) << 2 * i;
    }
    memcpy(encoded, words, sizeof words);
}

static line_problem color_problem(const block *texels) {
    return (line_problem){.channels = texels->channels,
                          .channel_count = 3,
                          .weights = texels->weights,
                          .ends = byte_lattice((int4){5, 6, 5, 8}),
                          .steps = 3,
                          .fraction = 3,
                          .rounding = -0.4f};
}

static int effort_of(texture_quality quality) {
    return quality == QUALITY_FAST ? 0 : quality == QUALITY_NORMAL ? 2 : 3;
}

void encode_bc1(const block *texels, texture_quality quality, uint8_t encoded[8]) {
    const plane *alpha = &texels->channels[3];
    line_problem problem = color_problem(texels);
    float least_alpha, greatest_alpha;
    plane_range(alpha, &least_alpha, &greatest_alpha);
    for (int row = 0; row < 4; row++)
        problem.weights.rows[row] =
            select4(alpha->rows[row] < 127.5f, splat(0), problem.weights.rows[row]);
    segment start = line_estimate(&problem);
    line_fit four = {0};
    bool is_opaque = least_alpha >= 127.5f;
    if (is_opaque) four = line_solve(&problem, start, effort_of(quality));
    if (!is_opaque || (quality != QUALITY_FAST && four.error > 0)) {
        problem.steps = problem.fraction = 2;
        line_fit three = line_solve(&problem, start, quality == QUALITY_BEST ? 3 : 1);
        if (!is_opaque || three.error < four.error) {
            write_colors(three, 2, alpha, encoded);
            return;
        }
    }
    write_colors(four, 3, NULL, encoded);
}

void encode_bc3(const block *texels, texture_quality quality, uint8_t encoded[16]) {
    encode_bc4(texels, 3, quality, encoded);
    line_problem problem = color_problem(texels);
    write_colors(line_solve(&problem, line_estimate(&problem), effort_of(quality)), 3, NULL,
                 encoded + 8);
}
