#include "pipeline/kinds/scene/report.h"

#include "pipeline/report/records.h"

static json_t *link_name(const kiln_asset *asset, uint32_t link) {
    return link == KILN_NONE ? json_null() : text_of(asset, asset->links.items[link].name);
}

static json_t *describe_link(const kiln_asset *asset, size_t index) {
    const kiln_link *link = &asset->links.items[index];
    json_int_t uses = 0;
    EACH(const kiln_placement, placement, asset->placements) uses += placement->link == index;
    return json_pack("{so ss? sI so}", "name", text_of(asset, link->name), "kind",
                     kiln_kind_name(link->kind), "placements", uses, "embedded_size",
                     INTEGER(link->size));
}

static json_t *describe_placement(const kiln_asset *asset, size_t index) {
    const kiln_placement *p = &asset->placements.items[index];
    return json_pack("{so so so so sb so}", "node", INTEGER(p->node), "asset",
                     link_name(asset, p->link), "clip", text_of(asset, p->clip), "flags",
                     FLAGS(p->flags, "hidden", "no-shadow", "once", "music"), "collides",
                     p->collision_layers != 0, "overrides", INTEGER(p->override_count));
}

static json_t *describe_path(const kiln_asset *asset, size_t index) {
    const kiln_scene_path *path = &asset->paths.items[index];
    return json_pack("{so so so}", "name", text_of(asset, path->name), "points",
                     INTEGER(path->point_count), "flags", FLAGS(path->flags, "bezier", "closed"));
}

static json_t *describe_entity(const kiln_asset *asset, size_t index) {
    const kiln_entity *entity = &asset->entities.items[index];
    json_t *properties = json_object();
    for (uint32_t i = 0; i < entity->property_count; i++) {
        const kiln_property *p = &asset->properties.items[entity->first_property + i];
        json_t *name = text_of(asset, p->name);
        json_object_set_new(properties, json_string_value(name),
                            p->text || !p->number_count
                                ? text_of(asset, p->text)
                                : report_numbers(p->numbers, p->number_count));
        json_decref(name);
    }
    return json_pack("{so so so so}", "type", text_of(asset, entity->type), "name",
                     node_name(asset, entity->node), "node", INTEGER(entity->node), "properties",
                     properties);
}

void report_scene(const kiln_asset *asset, json_t *report) {
    const kiln_scene *record = asset->scene.items;
    const uint32_t *cells = record->occlusion_size;
    json_object_set_new(report, "bounds", describe_bounds(record->bounds));
    json_object_set_new(report, "sky", link_name(asset, record->sky));
    json_object_set_new(report, "occlusion_cells",
                        json_pack("[iii]", (int)cells[0], (int)cells[1], (int)cells[2]));
    ADD_LIST("assets", links, describe_link);
    ADD_LIST("paths", paths, describe_path);
    ADD_LIST("entities", entities, describe_entity);
    ADD_LIST("placements", placements, describe_placement);
    report_materials_and_nodes(asset, report);
}
