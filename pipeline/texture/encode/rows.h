// The interface between encode_surface and the encoder of each texel format.
#ifndef PIPELINE_TEXTURE_ENCODE_ROWS_H
#define PIPELINE_TEXTURE_ENCODE_ROWS_H

#include "formats/texel_formats.h"
#include "pipeline/texture/encode/encode.h"

// One face of one mip that is being encoded.
typedef struct surface_task {
    const texture_encoder *encoder;
    const image_buffer *image;
    uint8_t *output; // the start of the surface's encoded data
} surface_task;

// Encodes the rows of blocks from `first` up to `end`. It runs on several threads at once, so it
// must not use the job.
typedef void row_encoder(const surface_task *task, uint32_t first, uint32_t end);

row_encoder encode_rgba8_rows, encode_rgba16f_rows, encode_bc1_rows, encode_bc2_rows,
    encode_bc3_rows, encode_bc4_rows, encode_bc5_rows, encode_bc6h_rows, encode_bc7_rows;

// Reads part of a row as the values that the format should store: sRGB-encoded, dithered or
// reduced to luminance, as the texture requires.
void get_target_span(const surface_task *task, uint32_t x, uint32_t y, uint32_t count,
                     float4 *texels);

// Whether a texel lies on the edge of a cubemap's face, where an error would show as a seam.
static inline bool is_on_seam(const surface_task *task, uint32_t x, uint32_t y) {
    uint32_t last = task->image->width - 1;
    return task->encoder->record->face_count == 6 && (!x || !y || x == last || y == last);
}

#endif
