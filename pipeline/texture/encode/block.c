// Splits a surface into 4 x 4 blocks, and passes each to a block encoder.
#include "pipeline/texture/encode/block.h"

#include <string.h>

// The weight of a texel on the edge of a cubemap's face, where an error would show as a seam.
static const float SEAM_WEIGHT = 6;

// Copies one block out of four rows. Texels beyond the image repeat its edge, and have no weight.
static void fill_block(const surface_task *task, float4 rows[4][SPAN], uint32_t left, uint32_t top,
                       block *texels) {
    const image_buffer *image = task->image;
    bool is_hdr = format_has_flag(task->encoder->record->format, TEXEL_HDR);
    bool inner = left && top && left + 4 < image->width && top + 4 < image->height;
    for (uint32_t y = 0; y < 4; y++) {
        const float4 *four = &rows[y][left % SPAN];
        for (int c = 0; c < 4; c++) {
            float4 values = {four[0][c], four[1][c], four[2][c], four[3][c]};
            texels->channels[c].rows[y] = is_hdr ? values : clamp4(values, 0, 1) * 255;
        }
        texels->weights.rows[y] = splat(1);
        for (uint32_t x = 0; !inner && x < 4; x++) {
            if (is_on_seam(task, left + x, top + y)) texels->weights.rows[y][x] = SEAM_WEIGHT;
            if (left + x >= image->width || top + y >= image->height)
                texels->weights.rows[y][x] = 0;
        }
    }
}

void encode_4x4_blocks(const surface_task *task, uint32_t first, uint32_t end,
                       block_encoder *encode_block) {
    const image_buffer *image = task->image;
    kiln_texel_format format = task->encoder->record->format;
    size_t block_size = kiln_texels_size(format, 4, 4);
    uint8_t *encoded = task->output + first * kiln_texels_size(format, image->width, 4);
    float4 rows[4][SPAN];
    for (uint32_t top = first * 4; top < end * 4; top += 4) {
        for (uint32_t x = 0; x < image->width; x += SPAN) {
            uint32_t count = span_length(image, x);
            for (uint32_t y = 0; y < 4; y++) {
                get_target_span(task, x, wrap_index(top + y, image->height, WRAP_CLAMP), count,
                                rows[y]);
                for (uint32_t i = count; i % 4; i++) rows[y][i] = rows[y][count - 1];
            }
            block texels[2];
            for (uint32_t i = 0; i < count; i += 4, encoded += block_size) {
                block *current = &texels[i / 4 % 2];
                fill_block(task, rows, x + i, top, current);
                // Flat areas are common, and a block that equals the previous one encodes alike.
                if (i && blocks_are_equal(&texels[0], &texels[1]))
                    memcpy(encoded, encoded - block_size, block_size);
                else
                    encode_block(current, task->encoder->quality, encoded);
            }
        }
    }
}
