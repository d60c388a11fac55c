// Converts a heightmap image to a terrain's grid of 16-bit heights.
#include "pipeline/kinds/terrain/heightmap.h"

#include "pipeline/kinds/terrain/dequantize.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/texture/read/read.h"
#include "pipeline/texture/stats.h"

#include <kiln/math.h>

static void check_heightmap_size(job *work, const image_buffer *image, source_location where) {
    if (image->width < 2 || image->height < 2 || image->width > KILN_TERRAIN_MAX_SIDE ||
        image->height > KILN_TERRAIN_MAX_SIDE)
        job_fail(work, DIAG_INVALID_IMAGE_SIZE, where,
                 "this image is %u x %u, and a terrain has 2 to %d heights a side", image->width,
                 image->height, KILN_TERRAIN_MAX_SIDE);
}

// Returns the luminance of each pixel as stored, with no sRGB decoding. An image with only a red
// channel, as is usual for floats, gives that channel.
static float *read_samples(job *work, arena *memory, const image_buffer *image,
                           source_location where) {
    image_stats found = compute_image_stats(work, image);
    bool only_red =
        found.min[1] == 0 && found.max[1] == 0 && found.min[2] == 0 && found.max[2] == 0;
    if (!only_red && !is_grey(&found))
        job_warn(work, DIAG_HEIGHTMAP_NOT_GREY, where,
                 "this image is not grey; its brightness is taken as the height");
    float *values = ALLOC(memory, float, (size_t)image->width * image->height), *next = values;
    float4 texels[SPAN];
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width; x += SPAN) {
            uint32_t count = span_length(image, x);
            image_get_span(image, x, y, count, texels);
            for (uint32_t i = 0; i < count; i++)
                *next++ = only_red ? texels[i][0] : luminance(texels[i]);
        }
    }
    return values;
}

// Returns the range of the values, widened to include 0 to 1.
static interval value_range(const float *values, size_t count) {
    interval range = {0, 1};
    for (size_t i = 0; i < count; i++)
        range = (interval){kiln_min(range.low, values[i]), kiln_max(range.high, values[i])};
    return range;
}

// Sets the mapping from grid coordinates and 16-bit heights to metres. `stored` is the range of
// pixel values that the heights 0 and 65535 represent.
static void set_origin_and_scale(job *work, const terrain_definition *definition, interval stored,
                                 kiln_terrain *terrain) {
    kiln_vec2 cells = {(float)terrain->width - 1, (float)terrain->depth - 1};
    kiln_vec2 size = definition->size.x > 0 ? definition->size : cells;
    interval height = definition->height_range;
    // With no `height-range`, float values outside 0 to 1 are taken to be metres.
    if (height.low == height.high)
        height.high = stored.low < 0 || stored.high > 1 ? 1 : kiln_max(size.x, size.y) / 8;
    double span = (double)height.high - height.low;
    double low = height.low + span * stored.low, high = height.low + span * stored.high;
    if (low < -1e7 || high > 1e7)
        job_fail(work, DIAG_INVALID_VALUE, definition->heightmap_where,
                 "this image's heights run from %g to %g m; fill any holes in its data, or set a "
                 "smaller `height-range`",
                 low, high);
    terrain->origin = kiln_v3(-size.x / 2, (float)low, -size.y / 2);
    terrain->scale =
        kiln_v3(size.x / cells.x, (float)((high - low) / UINT16_MAX), size.y / cells.y);
}

uint16_t *read_heightmap(job *work, const terrain_definition *definition, kiln_terrain *terrain) {
    arena *scratch = arena_begin(work->memory);
    image_buffer image =
        read_image(work, scratch, load_image_file(work, definition->heightmap)).surfaces[0];
    check_heightmap_size(work, &image, definition->heightmap_where);
    terrain->width = image.width;
    terrain->depth = image.height;
    size_t count = (size_t)image.width * image.height;
    float *values = read_samples(work, scratch, &image, definition->heightmap_where);
    arena_free(scratch, image.samples);
    if (image.depth == DEPTH_8) dequantize_heights(scratch, values, image.width, image.height);

    interval stored = image.depth == DEPTH_FLOAT ? value_range(values, count) : (interval){0, 1};
    set_origin_and_scale(work, definition, stored, terrain);
    uint16_t *heights = ALLOC(work->memory, uint16_t, count);
    float steps = UINT16_MAX / (stored.high - stored.low);
    for (size_t i = 0; i < count; i++)
        heights[i] = (uint16_t)(clamp1((values[i] - stored.low) * steps, 0, UINT16_MAX) + 0.5f);
    arena_end(scratch);
    return heights;
}
