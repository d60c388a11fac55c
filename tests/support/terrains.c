// Generates terrains for tests. A relief is a kind of height field, such as hills or a cliff.
#include "tests/support/terrains.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/kinds/terrain/terrain.h"

static double height_of(relief kind, rng *source, double x, double z) {
    switch (kind) {
    case RELIEF_HILLS: return 32768 + 12000 * sin(x / 9) * cos(z / 13) + 2000 * sin(x / 3 + z / 4);
    case RELIEF_SPIKES: return random_below(source, 900) ? 20000 : random_below(source, 65536);
    case RELIEF_NOISE: return 30000 + random_below(source, 3000);
    case RELIEF_CLIFF: return 3 * x + 2 * z > 150 ? 65535 : 0;
    default: return 200 * x;
    }
}

const kiln_asset *cook_relief(job *work, relief kind, uint32_t width, uint32_t depth,
                              kiln_vec2 spacing) {
    rng source = {width * 1000 + depth};
    uint16_t *heights = ALLOC(work->memory, uint16_t, (size_t)width * depth), *next = heights;
    for (uint32_t z = 0; z < depth; z++)
        for (uint32_t x = 0; x < width; x++) *next++ = (uint16_t)height_of(kind, &source, x, z);
    kiln_terrain terrain = {
        width, depth,
        .origin = {spacing.x * (float)(width - 1) / -2, -4, spacing.y * (float)(depth - 1) / -2},
        .scale = {spacing.x, 0x1p-12f, spacing.y}};
    terrain_definition definition = {.layers = {{.record = {.tile = 1}}}, .layer_count = 1};
    terrain_options options = {.textures.settings.no_compression = true};
    blob out = build_terrain_blob(work, &definition, terrain, heights, &options);
    kiln_asset asset = open_pieces(work, blob_finish(&out));
    return COPY(work->memory, &asset, 1);
}

soup soup_of_terrain(job *work, const kiln_asset *asset) {
    const kiln_terrain *terrain = asset->terrain.items;
    soup triangles = {0};
    for (uint32_t z = 0; z + 1 < terrain->depth; z++) {
        for (uint32_t x = 0; x + 1 < terrain->width; x++) {
            kiln_vec3 corners[4];
            for (uint32_t i = 0; i < 4; i++)
                corners[i] =
                    kiln_terrain_point(terrain, kiln_terrain_sample(asset, x + i % 2, z + i / 2));
            soup_triangle(work, &triangles, corners[0], corners[2], corners[3]);
            soup_triangle(work, &triangles, corners[0], corners[3], corners[1]);
        }
    }
    return triangles;
}
