// Describes a cooked terrain for `kiln inspect`.
#include "pipeline/kinds/terrain/report.h"

static json_t *describe_layer(const kiln_terrain_layer *layer) {
    return json_pack("{so so so so so}", "texture", report_index(layer->texture), "normal_map",
                     report_index(layer->normal_map), "tile", report_number(layer->tile), "color",
                     report_numbers(&layer->color, 3), "roughness",
                     report_number(layer->roughness));
}

static json_t *describe_water(const kiln_water *water) {
    return json_pack("{so so so so}", "level", report_number(water->level), "color",
                     report_numbers(&water->color, 3), "clarity", report_number(water->clarity),
                     "waves", report_number(water->waves));
}

void report_terrain(const kiln_asset *asset, json_t *report) {
    const kiln_terrain *terrain = asset->terrain.items;
    json_t *layers = json_array();
    for (size_t i = 0; i < asset->terrain_layers.count; i++)
        json_array_append_new(layers, describe_layer(&asset->terrain_layers.items[i]));
    json_object_set_new(report, "bounds",
                        json_pack("{so so}", "min", report_numbers(&terrain->bounds.min, 3), "max",
                                  report_numbers(&terrain->bounds.max, 3)));
    json_object_set_new(report, "terrain",
                        json_pack("{s[ii] so si so so so}", "samples", (int)terrain->width,
                                  (int)terrain->depth, "scale", report_numbers(&terrain->scale, 3),
                                  "levels", (int)kiln_terrain_quadtree(terrain).level_count,
                                  "blend_map", report_index(terrain->blend_map), "normal_map",
                                  report_index(terrain->normal_map), "tint_map",
                                  report_index(terrain->tint_map)));
    json_object_set_new(report, "layers", layers);
    json_object_set_new(report, "water",
                        terrain->flags & KILN_TERRAIN_WATER ? describe_water(&terrain->water)
                                                            : json_null());
}
