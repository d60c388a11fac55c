// Packs channels from several images into one image.
#include "pipeline/texture/cook/pack.h"

bool has_packed_channels(const texture_request *request) {
    for (int i = 0; i < 4; i++)
        if (request->packed[i].image.content.size) return true;
    return false;
}

static void grow_to_fit(image_buffer *target, const image_buffer *part) {
    if (part->width > target->width) target->width = part->width;
    if (part->height > target->height) target->height = part->height;
    if (part->depth > target->depth) target->depth = part->depth;
}

static image_buffer resize_to(job *work, arena *memory, const image_buffer *part,
                              const image_buffer *target, wrap_modes wrap) {
    if (part->width == target->width && part->height == target->height) return *part;
    return resample(work, memory, part, target->width, target->height,
                    (resample_options){.wrap = wrap});
}

// Packs up to SPAN texels of a row. parts[0] to parts[3] supply red, green, blue and alpha, and
// parts[4] is the base image, which supplies the other channels. A part with no samples is absent.
static void pack_span(const texture_request *request, const image_buffer parts[5],
                      image_buffer *packed, uint32_t x, uint32_t y) {
    float4 texels[SPAN], source[SPAN];
    uint32_t count = span_length(packed, x);
    for (uint32_t i = 0; i < count; i++) texels[i] = (float4){0, 0, 0, 1};
    if (parts[4].samples) image_get_span(&parts[4], x, y, count, texels);
    for (int to = 0; to < 4; to++) {
        if (!parts[to].samples) continue;
        kiln_channel from = request->packed[to].channel;
        image_get_span(&parts[to], x, y, count, source);
        for (uint32_t i = 0; i < count; i++)
            texels[i][to] = from <= KILN_CHANNEL_ALPHA ? source[i][from] : luminance(source[i]);
    }
    image_set_span(packed, x, y, count, texels);
}

source_image pack_channels(job *work, arena *memory, const texture_request *request,
                           const source_image *base, wrap_modes wrap) {
    arena *scratch = arena_begin(memory);
    source_image result = {.path = base ? base->path : NULL, .mip_count = 1, .face_count = 1};
    result.alpha_is_undeclared =
        base && base->alpha_is_undeclared && !request->packed[3].image.content.size;
    image_buffer parts[5] = {0}, target = {.depth = DEPTH_8};
    if (base) parts[4] = *base->surfaces;
    for (int i = 0; i < 4; i++) {
        if (!request->packed[i].image.content.size) continue;
        source_image part = read_image(work, scratch, request->packed[i].image);
        clamp_negative_texels(work, &part);
        parts[i] = *part.surfaces;
        if (!result.path) result.path = part.path;
    }
    for (int i = 0; i < 5; i++) grow_to_fit(&target, &parts[i]);
    // Floats would mark an sRGB base as linear light.
    if (base && parts[4].depth != DEPTH_FLOAT && target.depth == DEPTH_FLOAT)
        target.depth = DEPTH_16;
    for (int i = 0; i < 5; i++)
        if (parts[i].samples) parts[i] = resize_to(work, scratch, &parts[i], &target, wrap);

    image_buffer packed = image_create(memory, target.width, target.height, target.depth);
    for (uint32_t y = 0; y < packed.height; y++)
        for (uint32_t x = 0; x < packed.width; x += SPAN) pack_span(request, parts, &packed, x, y);
    arena_end(scratch);
    result.surfaces = COPY(memory, &packed, 1);
    return result;
}
