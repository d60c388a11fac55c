#include "pipeline/texture/pack.h"

bool has_packed_channels(const texture_request *request) {
    for (int i = 0; i < 4; i++)
        if (request->packed[i].image.content.size) return true;
    return false;
}

static void grow_to_hold(picture *shape, const picture *part) {
    if (part->width > shape->width) shape->width = part->width;
    if (part->height > shape->height) shape->height = part->height;
    if (part->depth > shape->depth) shape->depth = part->depth;
}

static picture at_size_of(job *work, arena *memory, const picture *part, const picture *shape,
                          wrapping wrap) {
    if (part->width == shape->width && part->height == shape->height) return *part;
    return resample(work, memory, part, shape->width, shape->height, (resampling){.wrap = wrap});
}

// A part without samples is absent. The last is the base.
static void pack_span(const texture_request *request, const picture parts[5], picture *packed,
                      uint32_t x, uint32_t y) {
    float4 texels[SPAN], source[SPAN];
    uint32_t count = span_at(packed, x);
    for (uint32_t i = 0; i < count; i++) texels[i] = (float4){0, 0, 0, 1};
    if (parts[4].samples) picture_load(&parts[4], x, y, count, texels);
    for (int to = 0; to < 4; to++) {
        if (!parts[to].samples) continue;
        kiln_channel from = request->packed[to].channel;
        picture_load(&parts[to], x, y, count, source);
        for (uint32_t i = 0; i < count; i++)
            texels[i][to] = from <= KILN_CHANNEL_ALPHA ? source[i][from] : luminance(source[i]);
    }
    picture_store(packed, x, y, count, texels);
}

source_image pack_channels(job *work, arena *memory, const texture_request *request,
                           const source_image *base, wrapping wrap) {
    arena *scratch = arena_begin(memory);
    source_image result = {.path = base ? base->path : NULL, .mip_count = 1, .face_count = 1};
    picture parts[5] = {0}, shape = {.depth = DEPTH_8};
    if (base) parts[4] = *base->pictures;
    for (int i = 0; i < 4; i++) {
        if (!request->packed[i].image.content.size) continue;
        source_image part = image_read(work, scratch, request->packed[i].image);
        image_repair_negatives(work, &part);
        parts[i] = *part.pictures;
        if (!result.path) result.path = part.path;
    }
    for (int i = 0; i < 5; i++) grow_to_hold(&shape, &parts[i]);
    // Floats would mark an sRGB base as linear light.
    if (base && parts[4].depth != DEPTH_FLOAT && shape.depth == DEPTH_FLOAT) shape.depth = DEPTH_16;
    for (int i = 0; i < 5; i++)
        if (parts[i].samples) parts[i] = at_size_of(work, scratch, &parts[i], &shape, wrap);

    picture packed = picture_new(memory, shape.width, shape.height, shape.depth);
    for (uint32_t y = 0; y < packed.height; y++)
        for (uint32_t x = 0; x < packed.width; x += SPAN) pack_span(request, parts, &packed, x, y);
    arena_end(scratch);
    result.pictures = COPY(memory, &packed, 1);
    return result;
}
