// Cooks a terrain: builds its quadtree, bakes its maps, cooks its textures and writes its blob.
#include "pipeline/kinds/terrain/terrain.h"

#include "pipeline/kinds/terrain/heightmap.h"
#include "pipeline/kinds/terrain/maps.h"
#include "pipeline/kinds/terrain/quadtree.h"
#include "pipeline/kinds/terrain/report.h"
#include "pipeline/write/records.h"
#include "runtime/core/terrain/quadtree.h"

#include <string.h>

// Cooks an image into the blob and returns its texture index, or KILN_NONE for a NULL path or with
// --no-textures.
static uint32_t embed_image(blob *out, const terrain_options *options, const char *path,
                            kiln_slot slot, bool clamped) {
    if (!path || options->no_textures) return KILN_NONE;
    texture_request request = {.images = {load_image_file(out->work, path)},
                               .image_count = 1,
                               .slot = slot + 1,
                               .settings = options_for_slot(&options->textures, slot).settings};
    request.settings.alpha = ALPHA_NONE;
    request.settings.clamp_u = request.settings.clamp_v = clamped;
    cooked_texture cooked = texture_cook(out->work, &request);
    return write_texture(out, &cooked);
}

static bool is_same_path(const char *a, const char *b) { return a && b && strcmp(a, b) == 0; }

// Writes the layers. Layers that name the same image share one texture.
static void write_layers(blob *out, const terrain_definition *definition,
                         const terrain_options *options) {
    const layer_definition *layers = definition->layers;
    for (uint32_t i = 0; i < definition->layer_count; i++) {
        uint32_t same_texture = 0, same_normal = 0;
        while (same_texture < i && !is_same_path(layers[same_texture].texture, layers[i].texture))
            same_texture++;
        while (same_normal < i && !is_same_path(layers[same_normal].normal, layers[i].normal))
            same_normal++;
        const kiln_terrain_layer *earlier = out->asset.terrain_layers.items;
        kiln_terrain_layer record = layers[i].record;
        record.texture = same_texture < i
                             ? earlier[same_texture].texture
                             : embed_image(out, options, layers[i].texture, KILN_SLOT_COLOR, false);
        record.normal_map =
            same_normal < i ? earlier[same_normal].normal_map
                            : embed_image(out, options, layers[i].normal, KILN_SLOT_NORMAL, false);
        BLOB_ADD(out, terrain_layers, &record, 1);
    }
}

blob build_terrain_blob(job *work, const terrain_definition *definition, kiln_terrain terrain,
                        const uint16_t *heights, const terrain_options *options) {
    const kiln_terrain_node *nodes = build_quadtree(work, &terrain, heights);
    uint32_t node_count = kiln_terrain_quadtree(&terrain).node_count;
    const kiln_terrain_node *root = &nodes[node_count - 1];
    terrain.bounds = kiln_box_in_metres(
        &terrain, (kiln_sample_box){0, terrain.width, 0, terrain.depth, root->low, root->high});
    terrain.flags = definition->has_water ? KILN_TERRAIN_WATER : 0;
    terrain.water = definition->water;
    kiln_asset heightfield = {.terrain = {&terrain, 1},
                              .heights = {heights, (size_t)terrain.width * terrain.depth}};
    terrain_maps maps =
        bake_terrain_maps(work, definition, &heightfield, &options->textures.settings);

    blob out = blob_begin(work, KILN_KIND_TERRAIN);
    terrain.blend_map = write_texture(&out, &maps.blend);
    terrain.normal_map = write_texture(&out, &maps.normals);
    terrain.tint_map = embed_image(&out, options, definition->tint, KILN_SLOT_COLOR, true);
    write_layers(&out, definition, options);
    BLOB_ADD(&out, terrain, &terrain, 1);
    BLOB_ADD(&out, terrain_nodes, nodes, node_count);
    BLOB_ADD(&out, heights, heights, heightfield.heights.count);
    return out;
}

static blob cook_terrain(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const texture_storage_options *storage =
        settings_resolve(work->memory, request->settings, &TEXTURE_STORAGE_OPTIONS);
    terrain_options options = {.no_textures = storage->no_textures};
    settings_apply(work->memory, request->settings, &TEXTURE_OPTIONS, &options.textures);
    terrain_definition definition = read_terrain_definition(work, path);
    kiln_terrain terrain = {0};
    const uint16_t *heights = read_heightmap(work, &definition, &terrain);
    return build_terrain_blob(work, &definition, terrain, heights, &options);
}

const asset_kind TERRAIN_KIND = {
    .name = "terrain",
    .description = "a terrain",
    .blob_kinds = {KILN_KIND_TERRAIN},
    .suffixes = ".terrain.yaml",
    .option_groups = {&TEXTURE_STORAGE_OPTIONS, &TEXTURE_OPTIONS},
    .excluded_options = IMAGE_ONLY_OPTIONS "|size|height",
    .cook = cook_terrain,
    .report = report_terrain,
};
