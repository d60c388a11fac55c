// Allocates the texels of a cooked texture, and runs the encoder of its format on each surface.
#include "pipeline/texture/encode/encode.h"

#include "pipeline/base/parallel.h"
#include "pipeline/texture/encode/rows.h"
#include "pipeline/texture/settings.h"
#include "pipeline/texture/transfer.h"

static row_encoder *const ENCODERS[KILN_TEXEL_FORMAT_COUNT] = {
#define TEXEL_FORMAT(id, name, decoder, encoder, ...) [KILN_TEXELS_##id] = (encoder),
#include "formats/texel_format_rows.h"
#undef TEXEL_FORMAT
};

const char TEXEL_FORMAT_CHOICES[] = "auto"
#define TEXEL_FORMAT(id, name, ...) "|" name
#include "formats/texel_format_rows.h"
#undef TEXEL_FORMAT
    ;

texture_encoder begin_texture(job *work, cooked_texture *cooked, texture_quality quality,
                              image_depth source_depth) {
    kiln_texture *record = &cooked->record;
    record->flags |= srgb_flag(record->role, record->format);
    record->size = kiln_texture_surface(record, record->mip_count, 0).offset;
    uint8_t *texels = ALLOC(work->memory, uint8_t, record->size);
    cooked->texels = texels;
    bool dither = format_has_flag(record->format, TEXEL_DITHER) && source_depth != DEPTH_8 &&
                  record->flags & KILN_TEXTURE_SRGB;
    return (texture_encoder){record, texels, quality, dither};
}

// Ordered dithering to 8 bits. The 4 x 4 Bayer matrix keeps the mean of each 4 x 4 block.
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

void get_target_span(const surface_task *task, uint32_t x, uint32_t y, uint32_t count,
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
    if (get_format_info(record->format)->channels == 1 && record->role != KILN_ROLE_DATA)
        for (uint32_t i = 0; i < count; i++) texels[i][0] = luminance(texels[i]);
    if (task->encoder->dither) dither(task, x, y, count, texels);
}

static void encode_rows(void *context, size_t first, size_t end) {
    const surface_task *task = context;
    ENCODERS[task->encoder->record->format](task, (uint32_t)first, (uint32_t)end);
}

void encode_surface(job *work, const texture_encoder *encoder, uint32_t mip, uint32_t face,
                    const image_buffer *image) {
    kiln_texel_format format = encoder->record->format;
    surface_task task = {encoder, image,
                         encoder->texels + kiln_texture_surface(encoder->record, mip, face).offset};
    size_t grain = format_is_compressed(format) ? 1024 / image->width + 1 : row_grain(image);
    parallel_for(work, count_blocks(image->height, get_format_info(format)->block_height), grain,
                 encode_rows, &task);
}
