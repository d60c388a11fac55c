// Prefilters a cubemap with the GGX lobe, for specular image-based lighting.
//
// The sky is stored as a quadtree of patches. Each output texel sums small patches near the lobe's
// peak, and large ones further away.
#include "pipeline/texture/cube/prefilter.h"

#include "pipeline/base/parallel.h"

#include <math.h>

enum { TILE = 4, MAX_DEPTHS = 15 };

// A patch is split if its width is more than this fraction of the angle over which the lobe varies
// at that patch.
static const float MAX_PATCH_RATIO = 0.25f;

// The fraction of the sky's light above which a patch is always split. Such a patch holds a sun,
// which the horizon may cut in two.
static const float BRIGHT_FRACTION = 1.0f / 64;

// A square of the sky.
typedef struct patch {
    float4 center; // weighted by brightness, so a sun stays in place; lane 3 is the width
    float4 power;  // radiance times solid angle; lane 3 is the solid angle
} patch;

struct sky_tree {
    patch *patches[MAX_DEPTHS]; // depth n has 2^n patches along the side of a face
    uint32_t deepest;
    float bright; // BRIGHT_FRACTION of the power in red, green and blue
};

static patch *patch_at(const sky_tree *tree, uint32_t depth, uint32_t face, uint32_t x,
                       uint32_t y) {
    return &tree->patches[depth][((((size_t)face << depth) + y) << depth) + x];
}

// Builds a patch from its four children.
static patch merge_patches(const sky_tree *tree, uint32_t depth, uint32_t face, uint32_t x,
                           uint32_t y) {
    float4 power = {0}, moment = {0};
    for (uint32_t i = 0; i < 4; i++) {
        const patch *part = patch_at(tree, depth + 1, face, 2 * x + i % 2, 2 * y + i / 2);
        power += part->power;
        moment += part->center * dot3(part->power + 1e-6f * part->power[3], splat(1));
    }
    moment[3] = 0;
    moment /= max_lane(abs4(moment)); // so that the square cannot underflow
    float4 center = moment / sqrtf(dot3(moment, moment));
    center[3] = sqrtf(power[3]);
    return (patch){center, power};
}

static patch texel_patch(const cube *sky, uint32_t face, uint32_t x, uint32_t y) {
    float4 center = cube_texel_direction(face, x, y, sky->size);
    float4 power = image_row(&sky->faces[face], y)[x] * center[3];
    power[3] = center[3];
    center[3] = sqrtf(center[3]);
    return (patch){center, power};
}

const sky_tree *sky_tree_create(arena *memory, const cube *sky) {
    sky_tree *tree = ALLOC(memory, sky_tree, 1);
    tree->deepest = kiln_count_trailing_zeros(sky->size);
    for (uint32_t depth = tree->deepest + 1; depth-- > 0;) {
        uint32_t side = 1u << depth;
        tree->patches[depth] = ALLOC(memory, patch, (size_t)FACES * side * side);
        for (uint32_t face = 0; face < FACES; face++)
            for (uint32_t y = 0; y < side; y++)
                for (uint32_t x = 0; x < side; x++)
                    *patch_at(tree, depth, face, x, y) =
                        depth == tree->deepest ? texel_patch(sky, face, x, y)
                                               : merge_patches(tree, depth, face, x, y);
    }
    for (uint32_t face = 0; face < FACES; face++)
        tree->bright += dot3(tree->patches[0][face].power, splat(BRIGHT_FRACTION));
    return tree;
}

typedef struct prefilter_task {
    const sky_tree *tree;
    cube result;
    float alpha;
} prefilter_task;

// Sixteen texels of the result, which share one walk of the tree. A vector holds a row.
typedef struct tile {
    float4 directions[3][TILE], sums[4][TILE];
    float4 center;
    float radius;
} tile;

// Adds a patch's light to all the texels of a tile, weighted by the GGX lobe.
static inline void add_patch(const prefilter_task *task, tile *texels, const patch *light) {
    // The weight is D(h) n.l without its constant factor, where (n.h)^2 = (1 + n.l) / 2.
    float square = task->alpha * task->alpha;
    float4 toward = light->center, power = light->power;
    for (int row = 0; row < TILE; row++) {
        float4 cosine = texels->directions[0][row] * toward[0] +
                        texels->directions[1][row] * toward[1] +
                        texels->directions[2][row] * toward[2];
        float4 spread = (1 + square) - cosine * (1 - square);
        float4 weight = max4(cosine, splat(0)) / (spread * spread);
        for (int channel = 0; channel < 4; channel++)
            texels->sums[channel][row] += weight * power[channel];
    }
}

// Adds a patch to the tile if it is small and dim enough, and otherwise recurses into its children.
static void gather_light(const prefilter_task *task, tile *texels, uint32_t depth, uint32_t face,
                         uint32_t x, uint32_t y) {
    const patch *light = patch_at(task->tree, depth, face, x, y);
    float width = light->center[3], cosine = dot3(light->center, texels->center);
    if (cosine < -(texels->radius + 2 * width)) return; // below every texel's horizon
    float distance = sqrtf(clamp1(2 - 2 * cosine, 0, 4)) - texels->radius - width / 2;
    float scale = clamp1(distance, clamp1(2 * task->alpha, 0, 0.5f), 1);
    if (depth == task->tree->deepest ||
        (width <= MAX_PATCH_RATIO * scale && dot3(light->power, splat(1)) <= task->tree->bright)) {
        add_patch(task, texels, light);
        return;
    }
    for (uint32_t i = 0; i < 4; i++)
        gather_light(task, texels, depth + 1, face, 2 * x + i % 2, 2 * y + i / 2);
}

static void filter_tile(const prefilter_task *task, uint32_t face, uint32_t left, uint32_t top) {
    uint32_t size = task->result.size;
    tile texels = {.center = cube_texel_direction(face, left / TILE, top / TILE, size / TILE)};
    for (uint32_t y = 0; y < TILE; y++) {
        for (uint32_t x = 0; x < TILE; x++) {
            float4 direction = cube_texel_direction(face, left + x, top + y, size);
            float4 offset = direction - texels.center;
            texels.radius = fmaxf(texels.radius, sqrtf(dot3(offset, offset)));
            for (int axis = 0; axis < 3; axis++) texels.directions[axis][y][x] = direction[axis];
        }
    }
    for (uint32_t root = 0; root < FACES; root++) gather_light(task, &texels, 0, root, 0, 0);
    for (uint32_t y = 0; y < TILE; y++) {
        for (uint32_t x = 0; x < TILE; x++) {
            float4 sum = {texels.sums[0][y][x], texels.sums[1][y][x], texels.sums[2][y][x],
                          texels.sums[3][y][x]};
            image_row(&task->result.faces[face], top + y)[left + x] = sum / sum[3];
        }
    }
}

static void filter_tiles(void *context, size_t first, size_t end) {
    const prefilter_task *task = context;
    uint32_t side = task->result.size / TILE;
    for (uint32_t i = (uint32_t)first; i < end; i++)
        filter_tile(task, i / (side * side), i % side * TILE, i / side % side * TILE);
}

cube cube_prefilter(job *work, arena *memory, const sky_tree *tree, uint32_t size,
                    float roughness) {
    prefilter_task task = {tree, cube_create(memory, size), roughness * roughness};
    parallel_for(work, (size_t)FACES * (size / TILE) * (size / TILE), 16, filter_tiles, &task);
    return task.result;
}
