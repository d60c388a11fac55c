// Parses a *.terrain.yaml file: its heightmap, size, texture layers and water.
#include "pipeline/kinds/terrain/definition.h"

#include "pipeline/base/yaml_values.h"

enum { MAX_DISTANCE = 1000000 }; // metres

static const char *path_or_null(job *work, const yaml_value *map, const char *key) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_path(work, member) : NULL;
}

static interval read_interval(job *work, const yaml_value *value, double min, double max) {
    if (value->kind != VALUE_LIST || value->members.count != 2)
        job_fail(work, DIAG_INVALID_VALUE, value->where, "%s must be two numbers, as in [0, 45]",
                 value->key);
    interval range = {.low = yaml_float(work, value->members.items, min, max)};
    range.high = yaml_float(work, value->members.items + 1, min, max);
    if (range.high - range.low < 1e-4f)
        job_fail(work, DIAG_INVALID_VALUE, value->where,
                 "%s must rise from its first number to its second", value->key);
    return range;
}

static kiln_vec2 read_size(job *work, const yaml_value *value) {
    bool is_list = value->kind == VALUE_LIST;
    if (is_list && value->members.count != 2)
        job_fail(work, DIAG_INVALID_VALUE, value->where,
                 "size must be the metres along X and Z, as in [512, 512]");
    float x = yaml_float(work, is_list ? value->members.items : value, 0.001, MAX_DISTANCE);
    return (kiln_vec2){x, is_list ? yaml_float(work, value->members.items + 1, 0.001, MAX_DISTANCE)
                                  : x};
}

// Returns the defaults for a layer. The colours of layers 0 to 3 are grass, rock, earth and snow.
static layer_definition default_layer(uint32_t index) {
    static const kiln_vec3 colors[KILN_TERRAIN_MAX_LAYERS] = {
        {0.1f, 0.17f, 0.045f}, {0.2f, 0.18f, 0.16f}, {0.26f, 0.18f, 0.1f}, {0.8f, 0.82f, 0.85f}};
    return (layer_definition){.record = {.tile = 8, .color = colors[index], .roughness = 0.9f},
                              .slope = {0, 90},
                              .elevation = {-1e9f, 1e9f},
                              .fade = 0.2f};
}

// Reads the slope and elevation ranges in which a layer appears, and warns if they are useless or
// missing.
static void read_ranges(job *work, const yaml_value *map, bool has_mask, uint32_t index,
                        layer_definition *layer) {
    const yaml_value *slope = yaml_member(map, "slope"), *elevation = yaml_member(map, "elevation");
    if (slope) layer->slope = read_interval(work, slope, 0, 90);
    if (elevation) layer->elevation = read_interval(work, elevation, -MAX_DISTANCE, MAX_DISTANCE);
    layer->fade = yaml_float_or(work, map, "fade", 0, 1, layer->fade);

    const yaml_value *range = slope ? slope : elevation;
    if (range && has_mask)
        job_warn(work, DIAG_TERRAIN_RANGE_IGNORED, range->key_where,
                 "the mask decides where the layers appear, so %s does nothing", range->key);
    else if (range && index == 0)
        job_warn(work, DIAG_TERRAIN_RANGE_IGNORED, range->key_where,
                 "the first layer lies under all the terrain, so %s does nothing", range->key);
    else if (!range && !has_mask && index > 0)
        job_warn(
            work, DIAG_TERRAIN_LAYER_HIDDEN, map->where,
            "this layer hides those before it; give it a slope or an elevation, or add a mask");
}

static layer_definition read_layer(job *work, const yaml_value *map, bool has_mask,
                                   uint32_t index) {
    yaml_check_keys(work, map, "texture|normal|tile|color|roughness|slope|elevation|fade");
    layer_definition layer = default_layer(index);
    kiln_terrain_layer *record = &layer.record;
    layer.texture = path_or_null(work, map, "texture");
    layer.normal = path_or_null(work, map, "normal");
    record->tile = yaml_float_or(work, map, "tile", 0.001, MAX_DISTANCE, record->tile);
    record->color =
        yaml_rgb_or(work, map, "color", layer.texture ? (kiln_vec3){1, 1, 1} : record->color);
    record->roughness = yaml_float_or(work, map, "roughness", 0, 1, record->roughness);
    read_ranges(work, map, has_mask, index, &layer);
    return layer;
}

// Reads `layers`. Without that key, the terrain is grass with rock on slopes over 35 degrees.
static void read_layers(job *work, const yaml_value *root, terrain_definition *definition) {
    const yaml_value *list = yaml_member(root, "layers");
    if (!list && definition->mask)
        job_fail(work, DIAG_MISSING_KEY, yaml_member(root, "mask")->key_where,
                 "a mask needs `layers`");
    if (!list) {
        for (; definition->layer_count < 2; definition->layer_count++)
            definition->layers[definition->layer_count] = default_layer(definition->layer_count);
        definition->layers[1].slope.low = 35;
        return;
    }
    uint32_t count = definition->layer_count = yaml_expect(work, list, VALUE_LIST)->members.count;
    if (count == 0 || count > KILN_TERRAIN_MAX_LAYERS)
        job_fail(work, DIAG_LIMIT_EXCEEDED,
                 count ? list->members.items[KILN_TERRAIN_MAX_LAYERS].where : list->key_where,
                 "a terrain has 1 to %d layers, and here are %u", KILN_TERRAIN_MAX_LAYERS, count);
    for (uint32_t i = 0; i < count; i++)
        definition->layers[i] = read_layer(work, &list->members.items[i], definition->mask, i);
}

static kiln_water read_water(job *work, const yaml_value *map) {
    yaml_check_keys(work, map, "level|color|clarity|waves");
    kiln_water water = {.level = yaml_float_or(work, map, "level", -MAX_DISTANCE, MAX_DISTANCE, 0)};
    water.color = yaml_rgb_or(work, map, "color", (kiln_vec3){0.009f, 0.056f, 0.074f});
    water.clarity = yaml_float_or(work, map, "clarity", 0.001, MAX_DISTANCE, 3);
    water.waves = yaml_float_or(work, map, "waves", 0, 10, 0.5f);
    return water;
}

terrain_definition read_terrain_definition(job *work, const char *path) {
    const yaml_value *root = yaml_read_definition(
        work, path, "terrain", "heightmap|size|height-range|mask|tint|layers|water");
    const yaml_value *heightmap = yaml_required(work, root, "heightmap"),
                     *size = yaml_member(root, "size");
    const yaml_value *height_range = yaml_member(root, "height-range"),
                     *water = yaml_member(root, "water");
    terrain_definition definition = {.heightmap = yaml_path(work, heightmap),
                                     .heightmap_where = heightmap->where,
                                     .has_water = water};
    if (size) definition.size = read_size(work, size);
    if (height_range)
        definition.height_range = read_interval(work, height_range, -MAX_DISTANCE, MAX_DISTANCE);
    definition.mask = path_or_null(work, root, "mask");
    definition.tint = path_or_null(work, root, "tint");
    read_layers(work, root, &definition);
    if (water) definition.water = read_water(work, water);
    return definition;
}
