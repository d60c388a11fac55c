// The encoders of the uncompressed formats.
#include "pipeline/texture/encode/rows.h"
#include "pipeline/texture/transfer.h"

void encode_rgba8_rows(const surface_task *task, uint32_t first, uint32_t end) {
    image_buffer output = {task->image->width, task->image->height, DEPTH_8,
                           .samples = task->output};
    float4 texels[SPAN];
    for (uint32_t y = first; y < end; y++) {
        for (uint32_t x = 0; x < output.width; x += SPAN) {
            uint32_t count = span_length(&output, x);
            get_target_span(task, x, y, count, texels);
            image_set_span(&output, x, y, count, texels);
        }
    }
}

void encode_rgba16f_rows(const surface_task *task, uint32_t first, uint32_t end) {
    uint16_t *halves = (uint16_t *)task->output + (size_t)first * task->image->width * 4;
    float4 texels[SPAN];
    for (uint32_t y = first; y < end; y++) {
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            uint32_t count = span_length(task->image, x);
            get_target_span(task, x, y, count, texels);
            for (uint32_t i = 0; i < count * 4; i++)
                *halves++ = half_from_float(texels[i / 4][i % 4]);
        }
    }
}
