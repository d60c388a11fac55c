#include "pipeline/kinds/terrain/definition.h"

#include "pipeline/base/yaml_values.h"

enum { FARTHEST = 1000000 }; // metres

static const char *path_or_null(job *work, const yaml_value *map, const char *key) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_path(work, member) : NULL;
}

static interval read_interval(job *work, const yaml_value *value, double least, double most) {
    if (value->kind != VALUE_LIST || value->members.count != 2)
        job_fail(work, DIAG_UNCLASSIFIED, value->where, "%s must be two numbers, as in [0, 45]",
                 value->key);
    interval range = {.low = yaml_float(work, value->members.items, least, most)};
    range.high = yaml_float(work, value->members.items + 1, least, most);
    if (range.high - range.low < 1e-4f)
        job_fail(work, DIAG_UNCLASSIFIED, value->where,
                 "%s must rise from its first number to its second", value->key);
    return range;
}

static kiln_vec2 read_size(job *work, const yaml_value *value) {
    bool is_list = value->kind == VALUE_LIST;
    if (is_list && value->members.count != 2)
        job_fail(work, DIAG_UNCLASSIFIED, value->where,
                 "size must be the metres along X and Z, as in [512, 512]");
    float x = yaml_float(work, is_list ? value->members.items : value, 0.001, FARTHEST);
    return (kiln_vec2){x,
                       is_list ? yaml_float(work, value->members.items + 1, 0.001, FARTHEST) : x};
}

// Grass, rock, earth and snow.
static layer_definition plain_layer(uint32_t index) {
    static const kiln_vec3 colors[KILN_TERRAIN_MAX_LAYERS] = {
        {0.1f, 0.17f, 0.045f}, {0.2f, 0.18f, 0.16f}, {0.26f, 0.18f, 0.1f}, {0.8f, 0.82f, 0.85f}};
    return (layer_definition){.record = {.tile = 8, .color = colors[index], .roughness = 0.9f},
                              .slope = {0, 90},
                              .elevation = {-1e9f, 1e9f},
                              .fade = 0.2f};
}

static void read_ranges(job *work, const yaml_value *map, bool has_mask, uint32_t index,
                        layer_definition *layer) {
    const yaml_value *slope = yaml_member(map, "slope"), *elevation = yaml_member(map, "elevation");
    if (slope) layer->slope = read_interval(work, slope, 0, 90);
    if (elevation) layer->elevation = read_interval(work, elevation, -FARTHEST, FARTHEST);
    layer->fade = yaml_float_or(work, map, "fade", 0, 1, layer->fade);

    const yaml_value *range = slope ? slope : elevation;
    if (range && has_mask)
        job_warn(work, DIAG_UNCLASSIFIED, range->key_where,
                 "the mask places the layers, so %s does nothing", range->key);
    else if (range && index == 0)
        job_warn(work, DIAG_UNCLASSIFIED, range->key_where,
                 "the first layer lies under all the terrain, so %s does nothing", range->key);
    else if (!range && !has_mask && index > 0)
        job_warn(
            work, DIAG_UNCLASSIFIED, map->where,
            "this layer hides those before it; give it a slope or an elevation, or add a mask");
}

static layer_definition read_layer(job *work, const yaml_value *map, bool has_mask,
                                   uint32_t index) {
    yaml_map_of(work, map, "texture|normal|tile|color|roughness|slope|elevation|fade");
    layer_definition layer = plain_layer(index);
    kiln_terrain_layer *record = &layer.record;
    layer.texture = path_or_null(work, map, "texture");
    layer.normal = path_or_null(work, map, "normal");
    record->tile = yaml_float_or(work, map, "tile", 0.001, FARTHEST, record->tile);
    record->color =
        yaml_rgb_or(work, map, "color", layer.texture ? (kiln_vec3){1, 1, 1} : record->color);
    record->roughness = yaml_float_or(work, map, "roughness", 0, 1, record->roughness);
    read_ranges(work, map, has_mask, index, &layer);
    return layer;
}

static void read_layers(job *work, const yaml_value *root, terrain_definition *into) {
    const yaml_value *list = yaml_member(root, "layers");
    if (!list && into->mask)
        job_fail(work, DIAG_UNCLASSIFIED, yaml_member(root, "mask")->key_where,
                 "a mask needs `layers` to weigh");
    if (!list) {
        for (; into->layer_count < 2; into->layer_count++)
            into->layers[into->layer_count] = plain_layer(into->layer_count);
        into->layers[1].slope.low = 35;
        return;
    }
    uint32_t count = into->layer_count = yaml_expect(work, list, VALUE_LIST)->members.count;
    if (count == 0 || count > KILN_TERRAIN_MAX_LAYERS)
        job_fail(work, DIAG_UNCLASSIFIED,
                 count ? list->members.items[KILN_TERRAIN_MAX_LAYERS].where : list->key_where,
                 "a terrain has 1 to %d layers, and here are %u", KILN_TERRAIN_MAX_LAYERS, count);
    for (uint32_t i = 0; i < count; i++)
        into->layers[i] = read_layer(work, &list->members.items[i], into->mask, i);
}

static kiln_water read_water(job *work, const yaml_value *map) {
    yaml_map_of(work, map, "level|color|clarity|waves");
    kiln_water water = {.level = yaml_float_or(work, map, "level", -FARTHEST, FARTHEST, 0)};
    water.color = yaml_rgb_or(work, map, "color", (kiln_vec3){0.009f, 0.056f, 0.074f});
    water.clarity = yaml_float_or(work, map, "clarity", 0.001, FARTHEST, 3);
    water.waves = yaml_float_or(work, map, "waves", 0, 10, 0.5f);
    return water;
}

terrain_definition read_terrain_definition(job *work, const char *path) {
    const yaml_value *root =
        yaml_read_definition(work, path, "heights|size|height|mask|tint|layers|water");
    const yaml_value *heights = yaml_required(work, root, "heights"),
                     *size = yaml_member(root, "size");
    const yaml_value *height = yaml_member(root, "height"), *water = yaml_member(root, "water");
    terrain_definition read = {
        .heights = yaml_path(work, heights), .heights_where = heights->where, .has_water = water};
    if (size) read.size = read_size(work, size);
    if (height) read.height = read_interval(work, height, -FARTHEST, FARTHEST);
    read.mask = path_or_null(work, root, "mask");
    read.tint = path_or_null(work, root, "tint");
    read_layers(work, root, &read);
    if (water) read.water = read_water(work, water);
    return read;
}
