// Reports the records that several asset kinds have in common.
#include "pipeline/report/records.h"

#include "formats/container.h"

#include <string.h>

static json_t *describe_section(const kiln_asset *asset, size_t index) {
    const kiln_section *section = &asset->sections.items[index];
    const kiln_section_type *known = kiln_section_type_of(section);
    char type[5] = {0};
    memcpy(type, &section->type, 4);
    return json_pack("{so ss si so so}", "type", report_text(type), "holds",
                     known ? known->name : "unknown", "version", section->version, "offset",
                     INTEGER(section->offset), "size", INTEGER(section->size));
}

static json_t *describe_node(const kiln_asset *asset, size_t index) {
    const kiln_node *node = &asset->nodes.items[index];
    return json_pack("{so so so so so so}", "name", text_of(asset, node->name), "parent",
                     report_index(node->parent), "flags",
                     FLAGS(node->flags, "joint", "helper", "posed"), "translation",
                     NUMBERS(node->rest.translation), "rotation", NUMBERS(node->rest.rotation),
                     "scale", NUMBERS(node->rest.scale));
}

static json_t *describe_maps(const kiln_asset *asset, const kiln_material *material) {
    static const char *const channels[KILN_CHANNEL_COUNT] = {"r", "g", "b", "a", "rgb", "rgba"};
    json_t *maps = json_object();
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        const kiln_map *map = &material->maps[slot];
        if (map->texture == KILN_NONE) continue;
        json_object_set_new(maps, kiln_slot_name(slot),
                            json_pack("{so so si ss so so}", "name",
                                      text_of(asset, asset->textures.items[map->texture].name),
                                      "texture", INTEGER(map->texture), "uv_set", map->uv_set,
                                      "channel", channels[map->channel], "flags",
                                      FLAGS(map->flags, "invert"), "uv_transform",
                                      NUMBERS(map->uv_transform)));
    }
    return maps;
}

static json_t *describe_material(const kiln_asset *asset, size_t index) {
    static const char *const shadings[KILN_SHADING_COUNT] = {"phong", "metal-roughness", "unlit"};
    static const char *const blends[KILN_BLEND_COUNT] = {"opaque", "cutout", "alpha", "add",
                                                         "multiply"};
    const kiln_material *m = &asset->materials.items[index];
    json_t *result = json_pack("{so ss ss so so so}", "name", text_of(asset, m->name), "shading",
                               shadings[m->shading], "blend", blends[m->blend], "flags",
                               FLAGS(m->flags, "two-sided", "vertex-color"), "color",
                               NUMBERS(m->color), "emissive", NUMBERS(m->emissive));
    json_object_update_new(
        result, m->shading == KILN_SHADING_METAL_ROUGHNESS
                    ? json_pack("{sf sf}", "metallic", m->metallic, "roughness", m->roughness)
                    : json_pack("{so sf sf}", "specular", NUMBERS(m->specular), "shininess",
                                m->shininess, "reflection", m->reflection));
    json_object_update_new(result, json_pack("{sf sf sf so so}", "glow", m->glow, "alpha_cutoff",
                                             m->alpha_cutoff, "normal_scale", m->normal_scale,
                                             "next_pass", report_index(m->next_pass), "textures",
                                             describe_maps(asset, m)));
    return result;
}

static json_t *describe_texture(const kiln_asset *asset, size_t index) {
    const kiln_texture *t = &asset->textures.items[index];
    return json_pack("{so so ss so ss so so so so so so}", "name", text_of(asset, t->name), "asset",
                     t->flags & KILN_TEXTURE_REFERENCE ? text_of(asset, t->asset) : json_null(),
                     "role", kiln_role_name(t->role), "reason", text_of(asset, t->reason), "format",
                     kiln_texel_format_name(t->format), "width", INTEGER(t->width), "height",
                     INTEGER(t->height), "faces", INTEGER(t->face_count), "mips",
                     INTEGER(t->mip_count), "size", INTEGER(t->size), "flags",
                     FLAGS(t->flags, "srgb", "point", "clamp-u", "clamp-v", "mirror-u", "mirror-v",
                           "alpha-cutout", "alpha-blend", "alpha-specular", "placeholder",
                           "reference"));
}

static json_t *describe_environment(const kiln_asset *asset, size_t index) {
    const kiln_environment *e = &asset->environments.items[index];
    return json_pack("{so so so so}", "sky", INTEGER(e->sky), "prefiltered",
                     INTEGER(e->prefiltered), "ambient_cube", NUMBERS(e->ambient_cube),
                     "irradiance", NUMBERS(e->irradiance));
}

static json_t *describe_camera(const kiln_asset *asset, size_t index) {
    const kiln_camera *c = &asset->cameras.items[index];
    return json_pack("{so so so so sf sf sf sf sf}", "name", node_name(asset, c->node), "node",
                     INTEGER(c->node), "forward", NUMBERS(c->forward), "up", NUMBERS(c->up),
                     "vertical_fov", c->vertical_fov, "height", c->height, "aspect", c->aspect,
                     "near", c->near_plane, "far", c->far_plane);
}

static json_t *describe_light(const kiln_asset *asset, size_t index) {
    static const char *const types[KILN_LIGHT_TYPE_COUNT] = {"directional", "point", "spot"};
    const kiln_light *l = &asset->lights.items[index];
    return json_pack("{so so ss so so sf sf sf sf}", "name", node_name(asset, l->node), "node",
                     INTEGER(l->node), "type", types[l->type], "direction", NUMBERS(l->direction),
                     "color", NUMBERS(l->color), "intensity", l->intensity, "range", l->range,
                     "inner_angle", l->inner_angle, "outer_angle", l->outer_angle);
}

void report_materials_and_nodes(const kiln_asset *asset, json_t *report) {
    ADD_LIST("materials", materials, describe_material);
    ADD_LIST("nodes", nodes, describe_node);
    ADD_LIST("cameras", cameras, describe_camera);
    ADD_LIST("lights", lights, describe_light);
}

void report_textures(const kiln_asset *asset, json_t *report) {
    ADD_LIST("textures", textures, describe_texture);
    ADD_LIST("environments", environments, describe_environment);
}

void report_sections(const kiln_asset *asset, json_t *report) {
    ADD_LIST("sections", sections, describe_section);
}
