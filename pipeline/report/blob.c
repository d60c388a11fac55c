#include "pipeline/report/records.h"

#include "formats/container.h"

#include <kiln/mesh.h>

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
                     report_index(node->parent), "flags", FLAGS(node->flags, "joint", "helper"),
                     "translation", NUMBERS(node->rest.translation), "rotation",
                     NUMBERS(node->rest.rotation), "scale", NUMBERS(node->rest.scale));
}

static json_t *describe_joint(const kiln_asset *asset, size_t index) {
    const kiln_node *node = &asset->nodes.items[index];
    if (!(node->flags & KILN_NODE_JOINT)) return NULL;
    return json_pack("{so so}", "name", text_of(asset, node->name), "node", INTEGER(index));
}

static json_t *describe_instance(const kiln_asset *asset, size_t index) {
    const kiln_instance *instance = &asset->instances.items[index];
    return json_pack("{so so so so}", "name", node_name(asset, instance->node), "node",
                     INTEGER(instance->node), "mesh", INTEGER(instance->mesh), "flags",
                     FLAGS(instance->flags, "hidden"));
}

static json_t *describe_lod(const kiln_asset *asset, size_t index) {
    const kiln_lod *lod = &asset->lods.items[index];
    json_t *materials = json_array();
    for (uint32_t i = 0; i < lod->part_count; i++)
        json_array_append_new(materials, INTEGER(asset->parts.items[lod->first_part + i].material));
    return json_pack("{so so so}", "triangles", INTEGER(lod->triangle_count), "error",
                     report_number(lod->error), "materials", materials);
}

static json_t *describe_mesh(const kiln_asset *asset, size_t index) {
    const kiln_mesh *mesh = &asset->meshes.items[index];
    const kiln_shadow_mesh *shadow = kiln_mesh_shadow(asset, (uint32_t)index);
    uint32_t present = 0, vertex_size = 0;
    for (kiln_attribute a = 0; a < KILN_ATTRIBUTE_COUNT; a++) {
        present |= (uint32_t)(mesh->streams[a].format != KILN_VERTEX_ABSENT) << a;
        vertex_size += kiln_vertex_format_size(mesh->streams[a].format);
    }
    return json_pack("{so so so so so so so so so}", "name", text_of(asset, mesh->name), "vertices",
                     INTEGER(mesh->vertex_count), "triangles",
                     INTEGER(asset->lods.items[mesh->first_lod].triangle_count), "attributes",
                     FLAGS(present, "position", "normal", "tangent", "color", "uv0", "uv1", "uv2",
                           "uv3", "joints0", "joints1", "weights0", "weights1", "deltas"),
                     "vertex_size", INTEGER(vertex_size), "joints", INTEGER(mesh->binding_count),
                     "shapes", INTEGER(mesh->target_count), "shadow_faces",
                     INTEGER(shadow ? shadow->face_count : 0), "lods",
                     list(asset, mesh->first_lod, mesh->lod_count, describe_lod));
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
    json_object_update_new(result,
                           json_pack("{sf sf so so}", "glow", m->glow, "alpha_cutoff",
                                     m->alpha_cutoff, "next_pass", report_index(m->next_pass),
                                     "textures", describe_maps(asset, m)));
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

static json_t *describe_event(const kiln_asset *asset, size_t index) {
    return json_pack("{so sf}", "name", text_of(asset, asset->events.items[index].name), "time",
                     asset->events.items[index].time);
}

static json_t *describe_clip(const kiln_asset *asset, size_t index) {
    const kiln_clip *clip = &asset->clips.items[index];
    return json_pack(
        "{so sf sf so so so so sf so so so}", "name", text_of(asset, clip->name), "duration",
        clip->duration, "frame_rate", clip->frame_rate, "tracks", INTEGER(clip->track_count),
        "size", INTEGER(clip->packed_size), "raw_size", INTEGER(clip->raw_size), "ratio",
        report_number((double)clip->raw_size / (double)clip->packed_size), "error", clip->error,
        "flags",
        FLAGS((clip->flags & KILN_CLIP_ADDITIVE) | (uint32_t)(clip->root_motion != KILN_NONE) << 1,
              "additive", "root-motion"),
        "bounds", describe_bounds(clip->bounds), "events",
        list(asset, clip->first_event, clip->event_count, describe_event));
}

static json_t *describe_morph(const kiln_asset *asset, size_t index) {
    return json_pack("{so sf}", "name", text_of(asset, asset->morphs.items[index].name), "weight",
                     asset->morphs.items[index].rest_weight);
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

static json_t *describe_hull(const kiln_asset *asset, size_t index) {
    const kiln_hull *hull = &asset->hulls.items[index];
    return json_pack("{so so sf so so}", "vertices", INTEGER(hull->point_count), "faces",
                     INTEGER(hull->face_count), "volume", hull->volume, "centre",
                     NUMBERS(hull->centre), "inertia", NUMBERS(hull->inertia));
}

static json_t *describe_capsule(const kiln_asset *asset, size_t index) {
    const kiln_hit_capsule *capsule = &asset->hit_capsules.items[index];
    return json_pack("{so so so sf}", "name", node_name(asset, capsule->node), "a",
                     NUMBERS(capsule->a), "b", NUMBERS(capsule->b), "radius", capsule->radius);
}

static json_t *describe_collision(const kiln_asset *asset) {
    if (asset->cells.count == 0) return json_null();
    uint32_t depth = 0;
    for (size_t cell = 0; cell < asset->cells.count; cell = asset->cells.items[cell].first_cell)
        depth++;
    size_t size = asset->cells.count * sizeof(kiln_cell) +
                  asset->triangles.count * sizeof(kiln_triangle) +
                  asset->patches.count * sizeof(kiln_patch);
    return json_pack("{so so so so so sf}", "triangles", INTEGER(asset->triangles.count), "dropped",
                     INTEGER(asset->model.items->dropped_triangles), "points",
                     INTEGER(asset->points.count), "cells", INTEGER(asset->cells.count), "depth",
                     INTEGER(depth), "bytes_per_triangle",
                     (double)size / fmax((double)asset->triangles.count, 1));
}

json_t *describe_blob(const kiln_asset *asset) {
    json_t *report =
        json_pack("{ss so so}", "kind", kiln_kind_name(asset->header->kind), "format_version",
                  INTEGER(asset->header->format_version), "size", INTEGER(asset->header->size));
    if (asset->header->kind == KILN_KIND_MODEL) {
        json_object_set_new(report, "bounds", describe_bounds(asset->model.items->bounds));
        json_object_set_new(report, "collision", describe_collision(asset));
        ADD_LIST("meshes", meshes, describe_mesh);
        ADD_LIST("instances", instances, describe_instance);

        ADD_LIST("clips", clips, describe_clip);
        ADD_LIST("morphs", morphs, describe_morph);
        ADD_LIST("joints", nodes, describe_joint);

        ADD_LIST("hulls", hulls, describe_hull);
        ADD_LIST("hit_capsules", hit_capsules, describe_capsule);
    }
    if (asset->scene.count) describe_scene(asset, report);
    if (asset->emitters.count) describe_effect(asset, report);
    if (asset->model.count || asset->scene.count) {
        ADD_LIST("materials", materials, describe_material);
        ADD_LIST("nodes", nodes, describe_node);
        ADD_LIST("cameras", cameras, describe_camera);
        ADD_LIST("lights", lights, describe_light);
    }
    if (asset->header->kind == KILN_KIND_TERRAIN) describe_terrain(asset, report);
    if (asset->header->kind == KILN_KIND_FONT) describe_font(asset, report);
    if (asset->header->kind == KILN_KIND_MENU) describe_menu(asset, report);
    if (asset->header->kind == KILN_KIND_SOUND) describe_sound(asset, report);
    ADD_LIST("textures", textures, describe_texture);
    ADD_LIST("environments", environments, describe_environment);
    ADD_LIST("sections", sections, describe_section);
    return report;
}
