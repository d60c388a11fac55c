#include "pipeline/kinds/terrain/maps.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/cook/images.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/resample.h"
#include "pipeline/texture/settings.h"
#include "runtime/core/terrain/quadtree.h"

// The blend map is not compressed, so that its weights sum to exactly one.
enum { MAX_BLEND_SIDE = 2048 };

static const resample_options CLAMPED = {.wrap = {WRAP_CLAMP, WRAP_CLAMP}};

typedef struct baking {
    const terrain_definition *definition;
    const kiln_asset *shape;
    image_buffer *image;
} baking;

// One texel for each square, with the mean slope of its two triangles.
static void bake_normal_rows(void *context, size_t first, size_t end) {
    const baking *task = context;
    const kiln_terrain *terrain = task->shape->terrain.items;
    float per_x = terrain->scale.y / (2 * terrain->scale.x),
          per_z = terrain->scale.y / (2 * terrain->scale.z);
    float4 texels[SPAN];
    for (size_t z = first; z < end; z++) {
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            const uint16_t *near = task->shape->heights.items + z * terrain->width + x,
                           *far = near + terrain->width;
            uint32_t count = span_length(task->image, x);
            for (uint32_t i = 0; i < count; i++) {
                int falling = far[i + 1] - near[i], rising = near[i + 1] - far[i];
                float4 normal = {(float)(falling + rising) * -per_x,
                                 (float)(falling - rising) * per_z, 1, 0};
                texels[i] =
                    normal * (0.5f / sqrtf(dot3(normal, normal))) + (float4){0.5f, 0.5f, 0.5f, 1};
            }
            image_set_span(task->image, x, z, count, texels);
        }
    }
}

static float smooth_step(float beyond, float width) {
    float share = width > 0 ? clamp1(beyond / width + 0.5f, 0, 1) : (float)(beyond >= 0);
    return share * share * (3 - 2 * share);
}

// An end of the range that nothing lies beyond does not fade.
static float share_within(float value, interval range, interval possible, float fade) {
    float width = fade * (kiln_min(range.high, possible.high) - kiln_max(range.low, possible.low));
    float slack = (possible.high - possible.low) * 1e-4f;
    return (range.low <= possible.low + slack ? 1 : smooth_step(value - range.low, width)) *
           (range.high >= possible.high - slack ? 1 : smooth_step(range.high - value, width));
}

// Turns normals into weights, in place.
static void paint_rows(void *context, size_t first, size_t end) {
    const baking *task = context;
    kiln_bounds bounds = task->shape->terrain.items->bounds;
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    for (size_t row = first; row < end; row++) {
        float4 *texels = image_row(task->image, row);
        float z = bounds.min.z + size.z * ((float)row + 0.5f) / (float)task->image->height;
        for (uint32_t i = 0; i < task->image->width; i++) {
            float x = bounds.min.x + size.x * ((float)i + 0.5f) / (float)task->image->width;
            float4 normal = texels[i] * 2 - 1;
            float lean = sqrtf(normal[0] * normal[0] + normal[1] * normal[1]);
            float slope = (float)(portable_atan2(lean, normal[2]) / RADIANS_PER_DEGREE);
            float elevation = kiln_terrain_height(task->shape, x, z);
            float4 weights = {1, 0, 0, 0};
            for (uint32_t n = 1; n < task->definition->layer_count; n++) {
                const layer_definition *layer = &task->definition->layers[n];
                float cover = share_within(slope, layer->slope, (interval){0, 90}, layer->fade) *
                              share_within(elevation, layer->elevation,
                                           (interval){bounds.min.y, bounds.max.y}, layer->fade);
                weights *= 1 - cover;
                weights[n] = cover;
            }
            texels[i] = weights;
        }
    }
}

typedef struct mask_reading {
    uint32_t layer_count;
    bool has_alpha;
} mask_reading;

static float4 weights_of_mask(float4 texel, const void *context) {
    const mask_reading *mask = context;
    if (!mask->has_alpha) texel[3] = 1 - texel[0] - texel[1] - texel[2];
    texel = clamp4(texel, 0, 1e9f);
    for (uint32_t n = mask->layer_count; n < 4; n++) texel[n] = 0;
    return sum4(texel) > 1e-4f ? texel / sum4(texel) : (float4){1, 0, 0, 0};
}

// Rounding the running total leaves whole steps that sum to 255.
static float4 in_whole_steps(float4 weights, const void *context) {
    (void)context;
    float4 totals = weights;
    for (int n = 1; n < 4; n++) totals[n] += totals[n - 1];
    totals = round4(totals * (255 / totals[3]));
    return (totals - (float4){0, totals[0], totals[1], totals[2]}) / 255;
}

static image_buffer at_blend_size(job *work, arena *memory, const image_buffer *image) {
    uint32_t width = kiln_lesser(image->width, MAX_BLEND_SIDE),
             height = kiln_lesser(image->height, MAX_BLEND_SIDE);
    if (width == image->width && height == image->height)
        return image_to_linear(work, memory, image);
    return resample(work, memory, image, width, height, CLAMPED);
}

static image_buffer weigh_by_mask(job *work, arena *memory, const terrain_definition *definition) {
    image_buffer mask =
        read_image(work, memory, load_image_file(work, definition->mask)).surfaces[0];
    mask_reading reading = {definition->layer_count, compute_image_stats(work, &mask).min[3] < 1};
    image_buffer weights = at_blend_size(work, memory, &mask);
    arena_free(memory, mask.samples);
    image_map_texels(work, &weights, weights_of_mask, &reading);
    return weights;
}

// `level` lies in `scratch`, and is used up.
static void encode_map(job *work, arena *scratch, image_buffer level, texture_quality quality,
                       cooked_texture *map) {
    kiln_texture *record = &map->record;
    record->flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V;
    record->width = level.width;
    record->height = level.height;
    record->face_count = 1;
    record->mip_count = count_mips(&(texture_settings){0}, level.width, level.height);
    texture_encoder encoder = begin_texture(work, map, quality, DEPTH_8);
    for (uint32_t mip = 0; mip < record->mip_count; mip++) {
        image_buffer larger = level;
        if (mip > 0) {
            level = resample(work, scratch, &larger, next_mip_size(larger.width),
                             next_mip_size(larger.height), CLAMPED);
            arena_free(scratch, larger.samples);
        }
        if (record->role == KILN_ROLE_DATA) image_map_texels(work, &level, in_whole_steps, NULL);
        encode_surface(work, &encoder, mip, 0, &level);
    }
}

terrain_maps bake_terrain_maps(job *work, const terrain_definition *definition,
                               const kiln_asset *shape, const texture_settings *settings) {
    arena *scratch = arena_begin(work->memory);
    const kiln_terrain *terrain = shape->terrain.items;
    image_buffer normals = image_create(scratch, terrain->width - 1, terrain->depth - 1, DEPTH_8),
                 weights;
    normals.encoding = ENCODING_NORMALS;
    parallel_for(work, normals.height, row_grain(&normals), bake_normal_rows,
                 &(baking){definition, shape, &normals});
    if (definition->mask) {
        weights = weigh_by_mask(work, scratch, definition);
    } else {
        weights = at_blend_size(work, scratch, &normals);
        weights.encoding = ENCODING_LINEAR;
        parallel_for(work, weights.height, row_grain(&weights), paint_rows,
                     &(baking){definition, shape, &weights});
    }
    terrain_maps maps = {
        .normals = {.record = {.role = KILN_ROLE_NORMAL,
                               .format =
                                   settings->no_compression ? KILN_TEXELS_RGBA8 : KILN_TEXELS_BC5},
                    .name = "terrain normals",
                    .reason = "baked from the heights"},
        .blend = {.record = {.role = KILN_ROLE_DATA, .format = KILN_TEXELS_RGBA8},
                  .name = "terrain blend",
                  .reason = "the weights of the layers"}};
    encode_map(work, scratch, weights, settings->quality, &maps.blend);
    encode_map(work, scratch, normals, settings->quality, &maps.normals);
    arena_end(scratch);
    return maps;
}
