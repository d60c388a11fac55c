// Bakes a terrain's normal map, and its blend map (splat map) of layer weights.
#include "pipeline/kinds/terrain/maps.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/texture/encode/encode.h"
#include "pipeline/texture/read/read.h"
#include "pipeline/texture/resample.h"
#include "pipeline/texture/settings.h"
#include "runtime/core/terrain/quadtree.h"

// The blend map is not compressed, so that its weights sum to exactly one.
enum { MAX_BLEND_SIDE = 2048 };

static const resample_options CLAMPED = {.wrap = {WRAP_CLAMP, WRAP_CLAMP}};

typedef struct bake_task {
    const terrain_definition *definition;
    const kiln_asset *heightfield;
    image_buffer *image;
} bake_task;

// Bakes rows of the normal map. Each grid cell gets one texel, from the mean slope of its two
// triangles.
static void bake_normal_rows(void *context, size_t first, size_t end) {
    const bake_task *task = context;
    const kiln_terrain *terrain = task->heightfield->terrain.items;
    float per_x = terrain->scale.y / (2 * terrain->scale.x),
          per_z = terrain->scale.y / (2 * terrain->scale.z);
    float4 texels[SPAN];
    for (size_t z = first; z < end; z++) {
        for (uint32_t x = 0; x < task->image->width; x += SPAN) {
            const uint16_t *row = task->heightfield->heights.items + z * terrain->width + x,
                           *next_row = row + terrain->width;
            uint32_t count = span_length(task->image, x);
            for (uint32_t i = 0; i < count; i++) {
                int diagonal = next_row[i + 1] - row[i], antidiagonal = row[i + 1] - next_row[i];
                float4 normal = {(float)(diagonal + antidiagonal) * -per_x,
                                 (float)(diagonal - antidiagonal) * per_z, 1, 0};
                texels[i] =
                    normal * (0.5f / sqrtf(dot3(normal, normal))) + (float4){0.5f, 0.5f, 0.5f, 1};
            }
            image_set_span(task->image, x, z, count, texels);
        }
    }
}

// A smoothstep from 0 to 1 that is `width` wide and centred on a distance of 0.
static float smooth_step(float distance, float width) {
    float fraction = width > 0 ? clamp1(distance / width + 0.5f, 0, 1) : (float)(distance >= 0);
    return fraction * fraction * (3 - 2 * fraction);
}

// Returns 1 for a value inside `range` and 0 outside it, fading at each end. An end that is at or
// beyond the `possible` values does not fade.
static float range_coverage(float value, interval range, interval possible, float fade) {
    float width = fade * (kiln_min(range.high, possible.high) - kiln_max(range.low, possible.low));
    float tolerance = (possible.high - possible.low) * 1e-4f;
    return (range.low <= possible.low + tolerance ? 1 : smooth_step(value - range.low, width)) *
           (range.high >= possible.high - tolerance ? 1 : smooth_step(range.high - value, width));
}

// Replaces each normal in the image with the four layer weights for that slope and elevation. Each
// layer is composited over the earlier ones.
static void bake_weight_rows(void *context, size_t first, size_t end) {
    const bake_task *task = context;
    kiln_bounds bounds = task->heightfield->terrain.items->bounds;
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    for (size_t row = first; row < end; row++) {
        float4 *texels = image_row(task->image, row);
        float z = bounds.min.z + size.z * ((float)row + 0.5f) / (float)task->image->height;
        for (uint32_t i = 0; i < task->image->width; i++) {
            float x = bounds.min.x + size.x * ((float)i + 0.5f) / (float)task->image->width;
            float4 normal = texels[i] * 2 - 1;
            float horizontal = sqrtf(normal[0] * normal[0] + normal[1] * normal[1]);
            float slope = (float)(portable_atan2(horizontal, normal[2]) / RADIANS_PER_DEGREE);
            float elevation = kiln_terrain_height(task->heightfield, x, z);
            float4 weights = {1, 0, 0, 0};
            for (uint32_t n = 1; n < task->definition->layer_count; n++) {
                const layer_definition *layer = &task->definition->layers[n];
                float coverage =
                    range_coverage(slope, layer->slope, (interval){0, 90}, layer->fade) *
                    range_coverage(elevation, layer->elevation,
                                   (interval){bounds.min.y, bounds.max.y}, layer->fade);
                weights *= 1 - coverage;
                weights[n] = coverage;
            }
            texels[i] = weights;
        }
    }
}

typedef struct mask_format {
    uint32_t layer_count;
    bool has_alpha;
} mask_format;

// Normalizes a texel of the mask to weights that sum to 1. If the mask has no alpha, the fourth
// layer gets the remainder.
static float4 mask_texel_to_weights(float4 texel, const void *context) {
    const mask_format *mask = context;
    if (!mask->has_alpha) texel[3] = 1 - texel[0] - texel[1] - texel[2];
    texel = clamp4(texel, 0, 1e9f);
    for (uint32_t n = mask->layer_count; n < 4; n++) texel[n] = 0;
    return sum4(texel) > 1e-4f ? texel / sum4(texel) : (float4){1, 0, 0, 0};
}

// Rounds weights to multiples of 1/255. Rounding their running total keeps the sum at exactly 1.
static float4 quantize_weights(float4 weights, const void *context) {
    (void)context;
    float4 totals = weights;
    for (int n = 1; n < 4; n++) totals[n] += totals[n - 1];
    totals = round4(totals * (255 / totals[3]));
    return (totals - (float4){0, totals[0], totals[1], totals[2]}) / 255;
}

// Returns a float copy of the image, scaled down to MAX_BLEND_SIDE if it is larger.
static image_buffer to_blend_map_size(job *work, arena *memory, const image_buffer *image) {
    uint32_t width = kiln_min_u32(image->width, MAX_BLEND_SIDE),
             height = kiln_min_u32(image->height, MAX_BLEND_SIDE);
    if (width == image->width && height == image->height)
        return image_to_linear(work, memory, image);
    return resample(work, memory, image, width, height, CLAMPED);
}

static image_buffer read_mask_weights(job *work, arena *memory,
                                      const terrain_definition *definition) {
    image_buffer mask =
        read_image(work, memory, load_image_file(work, definition->mask)).surfaces[0];
    mask_format format = {definition->layer_count, compute_image_stats(work, &mask).min[3] < 1};
    image_buffer weights = to_blend_map_size(work, memory, &mask);
    arena_free(memory, mask.samples);
    image_map_texels(work, &weights, mask_texel_to_weights, &format);
    return weights;
}

// Generates mips from `mip_image` and encodes them into `map`. `mip_image` must be allocated in
// `scratch`, and is consumed.
static void encode_map(job *work, arena *scratch, image_buffer mip_image, texture_quality quality,
                       cooked_texture *map) {
    kiln_texture *record = &map->record;
    record->flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V;
    record->width = mip_image.width;
    record->height = mip_image.height;
    record->face_count = 1;
    record->mip_count = count_mips(&(texture_settings){0}, mip_image.width, mip_image.height);
    texture_encoder encoder = begin_texture(work, map, quality, DEPTH_8);
    for (uint32_t mip = 0; mip < record->mip_count; mip++) {
        image_buffer larger = mip_image;
        if (mip > 0) {
            mip_image = resample(work, scratch, &larger, next_mip_size(larger.width),
                                 next_mip_size(larger.height), CLAMPED);
            arena_free(scratch, larger.samples);
        }
        if (record->role == KILN_ROLE_DATA)
            image_map_texels(work, &mip_image, quantize_weights, NULL);
        encode_surface(work, &encoder, mip, 0, &mip_image);
    }
}

terrain_maps bake_terrain_maps(job *work, const terrain_definition *definition,
                               const kiln_asset *heightfield, const texture_settings *settings) {
    arena *scratch = arena_begin(work->memory);
    const kiln_terrain *terrain = heightfield->terrain.items;
    image_buffer normals = image_create(scratch, terrain->width - 1, terrain->depth - 1, DEPTH_8),
                 weights;
    normals.encoding = ENCODING_NORMALS;
    parallel_for(work, normals.height, row_grain(&normals), bake_normal_rows,
                 &(bake_task){definition, heightfield, &normals});
    if (definition->mask) {
        weights = read_mask_weights(work, scratch, definition);
    } else {
        weights = to_blend_map_size(work, scratch, &normals);
        weights.encoding = ENCODING_LINEAR;
        parallel_for(work, weights.height, row_grain(&weights), bake_weight_rows,
                     &(bake_task){definition, heightfield, &weights});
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
