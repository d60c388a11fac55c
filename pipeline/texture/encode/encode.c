#include "pipeline/texture/encode/encode.h"

#include "pipeline/base/parallel.h"
#include "pipeline/texture/encode/block.h"
#include "pipeline/texture/settings.h"
#include "pipeline/texture/transfer.h"

#include <string.h>

// How much more a texel counts on the edge of a cubemap's face, where an error would be a seam.
static const float SEAM_WEIGHT = 6;

typedef struct surface_task {
    const texture_encoder *encoder;
    const image_buffer *image;
    uint8_t *texels;
} surface_task;

texture_encoder begin_texture(job *work, cooked_texture *cooked, texture_quality quality,
                              image_depth source_depth) {
    kiln_texture *record = &cooked->record;
    record->flags |= srgb_flag(record->role, record->format);
    record->size = kiln_texture_surface(record, record->mip_count, 0).offset;
    uint8_t *texels = ALLOC(work->memory, uint8_t, record->size);
    cooked->texels = texels;
    // The other formats either err by more than the dither, or interpolate more finely than it.
    bool byte_exact = record->format == KILN_TEXELS_RGBA8 || record->format == KILN_TEXELS_BC7;
    return (texture_encoder){record, texels, quality,
                             byte_exact && source_depth != DEPTH_8 &&
                                 record->flags & KILN_TEXTURE_SRGB};
}

static bool is_on_seam(const surface_task *task, uint32_t x, uint32_t y) {
    uint32_t last = task->image->width - 1;
    return task->encoder->record->face_count == 6 && (!x || !y || x == last || y == last);
}

// Bayer's matrix has the period of a block, so each block gets the mean of its texels right.
static void dither(const surface_task *task, uint32_t left, uint32_t y, uint32_t count,
                   float4 *texels) {
    static const float ranks[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    for (uint32_t i = 0; i < count; i++) {
        if (is_on_seam(task, left + i, y)) continue;
        float offset = (ranks[y % 4][(left + i) % 4] - 7.5f) / 16;
        float4 rounded = round4(texels[i] * 255 + (float4){offset, offset, offset, 0});
        texels[i] = rounded / 255;
    }
}

// Part of a row as the format is to hold it.
static void read_targets(const surface_task *task, uint32_t x, uint32_t y, uint32_t count,
                         float4 *texels) {
    const kiln_texture *record = task->encoder->record;
    bool srgb = record->flags & KILN_TEXTURE_SRGB;
    if (srgb && task->image->encoding == ENCODING_SRGB) {
        image_get_span(task->image, x, y, count, texels);
    } else {
        image_get_linear_span(task->image, x, y, count, texels);
        if (srgb) srgb_encode(texels, count);
    }
    if (record->face_count == 6)
        for (uint32_t i = 0; i < count; i++) texels[i][3] = 1;
    if (record->format == KILN_TEXELS_BC4 && record->role != KILN_ROLE_DATA)
        for (uint32_t i = 0; i < count; i++) texels[i][0] = luminance(texels[i]);
    if (task->encoder->dither) dither(task, x, y, count, texels);
}

static void encode_plain_rows(void *context, size_t first, size_t end) {
    const surface_task *task = context;
    image_buffer stored = {task->image->width, task->image->height, DEPTH_8,
                           .samples = task->texels};
    float4 texels[SPAN];
    for (uint32_t y = (uint32_t)first; y < end; y++) {
        for (uint32_t x = 0; x < stored.width; x += SPAN) {
            uint32_t count = span_length(&stored, x);
            read_targets(task, x, y, count, texels);
            if (task->encoder->record->format == KILN_TEXELS_RGBA8) {
                image_set_span(&stored, x, y, count, texels);
                continue;
            }
            uint16_t *halves = (uint16_t *)task->texels + ((size_t)y * stored.width + x) * 4;
            for (uint32_t i = 0; i < count * 4; i++)
                halves[i] = half_from_float(texels[i / 4][i % 4]);
        }
    }
}

// Texels beyond the picture repeat its edge, and have no weight.
static void fill_block(const surface_task *task, float4 rows[4][SPAN], uint32_t left, uint32_t top,
                       block *texels) {
    const image_buffer *image = task->image;
    bool high_range = task->encoder->record->format == KILN_TEXELS_BC6H;
    bool inner = left && top && left + 4 < image->width && top + 4 < image->height;
    for (uint32_t y = 0; y < 4; y++) {
        const float4 *four = &rows[y][left % SPAN];
        for (int c = 0; c < 4; c++) {
            float4 values = {four[0][c], four[1][c], four[2][c], four[3][c]};
            texels->channels[c].rows[y] = high_range ? values : clamp4(values, 0, 1) * 255;
        }
        texels->weights.rows[y] = splat(1);
        for (uint32_t x = 0; !inner && x < 4; x++) {
            if (is_on_seam(task, left + x, top + y)) texels->weights.rows[y][x] = SEAM_WEIGHT;
            if (left + x >= image->width || top + y >= image->height)
                texels->weights.rows[y][x] = 0;
        }
    }
}

static void encode_block(kiln_texel_format format, const block *texels, texture_quality quality,
                         uint8_t *encoded) {
    switch (format) {
    case KILN_TEXELS_BC1: encode_bc1(texels, quality, encoded); break;
    case KILN_TEXELS_BC3: encode_bc3(texels, quality, encoded); break;
    case KILN_TEXELS_BC4: encode_bc4(texels, 0, quality, encoded); break;
    case KILN_TEXELS_BC5:
        encode_bc4(texels, 0, quality, encoded);
        encode_bc4(texels, 1, quality, encoded + 8);
        break;
    case KILN_TEXELS_BC6H: encode_bc6h(texels, quality, encoded); break;
    default: encode_bc7(texels, quality, encoded); break;
    }
}

static void encode_block_rows(void *context, size_t first, size_t end) {
    const surface_task *task = context;
    const image_buffer *image = task->image;
    kiln_texel_format format = task->encoder->record->format;
    size_t block_size = kiln_texels_size(format, 4, 4);
    uint8_t *encoded = task->texels + first * kiln_texels_size(format, image->width, 4);
    float4 rows[4][SPAN];
    for (uint32_t top = (uint32_t)first * 4; top < end * 4; top += 4) {
        for (uint32_t x = 0; x < image->width; x += SPAN) {
            uint32_t count = span_length(image, x);
            for (uint32_t y = 0; y < 4; y++) {
                read_targets(task, x, wrap_index(top + y, image->height, WRAP_CLAMP), count,
                             rows[y]);
                for (uint32_t i = count; i % 4; i++) rows[y][i] = rows[y][count - 1];
            }
            block texels[2];
            for (uint32_t i = 0; i < count; i += 4, encoded += block_size) {
                block *current = &texels[i / 4 % 2];
                fill_block(task, rows, x + i, top, current);
                // Flat areas are common, and a block like the last one has the same answer.
                if (i && blocks_are_equal(&texels[0], &texels[1]))
                    memcpy(encoded, encoded - block_size, block_size);
                else
                    encode_block(format, current, task->encoder->quality, encoded);
            }
        }
    }
}

void encode_surface(job *work, const texture_encoder *encoder, uint32_t mip, uint32_t face,
                    const image_buffer *image) {
    kiln_texel_format format = encoder->record->format;
    surface_task task = {encoder, image,
                         encoder->texels + kiln_texture_surface(encoder->record, mip, face).offset};
    if (format == KILN_TEXELS_RGBA8 || format == KILN_TEXELS_RGBA16F)
        parallel_for(work, image->height, row_grain(image), encode_plain_rows, &task);
    else
        parallel_for(work, (image->height + 3) / 4, 1024 / image->width + 1, encode_block_rows,
                     &task);
}
