// Reports the meshes, clips and collision data of a model blob.
#include "pipeline/kinds/model/report.h"

#include "pipeline/report/records.h"

#include <kiln/mesh.h>

#include <math.h>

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
    float distance = asset->lod_details.count ? asset->lod_details.items[index].distance : 0;
    return json_pack("{so so so so*}", "triangles", INTEGER(lod->triangle_count), "error",
                     report_number(lod->error), "materials", materials, "distance",
                     distance > 0 ? report_number(distance) : NULL);
}

static json_t *describe_mesh(const kiln_asset *asset, size_t index) {
    const kiln_mesh *mesh = &asset->meshes.items[index];
    const kiln_shadow_mesh *shadow = kiln_mesh_shadow(asset, (uint32_t)index);
    uint32_t present = 0, vertex_size = 0, full_count = kiln_mesh_lod_vertex_count(asset, mesh, 0);
    for (kiln_attribute a = 0; a < KILN_ATTRIBUTE_COUNT; a++) {
        present |= (uint32_t)(mesh->streams[a].format != KILN_VERTEX_ABSENT) << a;
        vertex_size += kiln_vertex_format_size(mesh->streams[a].format);
    }
    return json_pack(
        "{so so so so so so so so so so}", "name", text_of(asset, mesh->name), "vertices",
        INTEGER(full_count), "lod_vertices", INTEGER(mesh->vertex_count - full_count), "triangles",
        INTEGER(asset->lods.items[mesh->first_lod].triangle_count), "attributes",
        FLAGS(present, "position", "normal", "tangent", "color", "uv0", "uv1", "uv2", "uv3",
              "joints0", "joints1", "weights0", "weights1", "deltas", "dual_quaternion"),
        "vertex_size", INTEGER(vertex_size), "joints", INTEGER(mesh->binding_count), "shapes",
        INTEGER(mesh->target_count), "shadow_faces", INTEGER(shadow ? shadow->face_count : 0),
        "lods", report_range(asset, mesh->first_lod, mesh->lod_count, describe_lod));
}

static json_t *describe_event(const kiln_asset *asset, size_t index) {
    return json_pack("{so sf}", "name", text_of(asset, asset->events.items[index].name), "time",
                     asset->events.items[index].time);
}

static json_t *describe_clip(const kiln_asset *asset, size_t index) {
    const kiln_clip *clip = &asset->clips.items[index];
    return json_pack(
        "{so so* sf sf so so so so sf so so so}", "name", text_of(asset, clip->name), "alias",
        clip->alias ? text_of(asset, clip->alias) : NULL, "duration", clip->duration, "frame_rate",
        clip->frame_rate, "tracks", INTEGER(clip->track_count), "size", INTEGER(clip->packed_size),
        "raw_size", INTEGER(clip->raw_size), "ratio",
        report_number((double)clip->raw_size / (double)clip->packed_size), "error", clip->error,
        "flags",
        FLAGS((clip->flags & KILN_CLIP_ADDITIVE) | (uint32_t)(clip->root_motion != KILN_NONE) << 1,
              "additive", "root-motion"),
        "bounds", describe_bounds(clip->bounds), "events",
        report_range(asset, clip->first_event, clip->event_count, describe_event));
}

static json_t *describe_mapped_joint(const kiln_asset *asset, size_t index) {
    const kiln_mapped_joint *joint = &asset->mapped_joints.items[index];
    bool is_blended = joint->blend != 0;
    return json_pack("{so so so so* so*}", "name", node_name(asset, joint->node), "source",
                     *kiln_string(asset, joint->source) ? text_of(asset, joint->source)
                                                        : json_null(),
                     "part", text_of(asset, joint->part), "blend_source",
                     is_blended ? text_of(asset, joint->blend_source) : NULL, "blend",
                     is_blended ? report_number(joint->blend) : NULL);
}

static json_t *describe_bone_map(const kiln_asset *asset, size_t index) {
    static const char *const methods[] = {"copied", "converted", "retargeted"};
    const kiln_bone_map *map = &asset->bone_maps.items[index];
    json_t *clips = json_array();
    for (size_t i = 0; i < asset->clips.count; i++)
        if (asset->clips.items[i].bone_map == index + 1)
            json_array_append_new(clips, text_of(asset, asset->clips.items[i].name));
    return json_pack(
        "{so ss sf so so}", "name", text_of(asset, map->source), "method",
        map->method < COUNT_OF(methods) ? methods[map->method] : "unknown", "scale", map->scale,
        "clips", clips, "joints",
        report_range(asset, map->first_joint, map->joint_count, describe_mapped_joint));
}

static json_t *describe_morph(const kiln_asset *asset, size_t index) {
    return json_pack("{so sf}", "name", text_of(asset, asset->morphs.items[index].name), "weight",
                     asset->morphs.items[index].rest_weight);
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

void report_model(const kiln_asset *asset, json_t *report) {
    json_object_set_new(report, "bounds", describe_bounds(asset->model.items->bounds));
    json_object_set_new(report, "collision", describe_collision(asset));
    ADD_LIST("meshes", meshes, describe_mesh);
    ADD_LIST("instances", instances, describe_instance);
    ADD_LIST("clips", clips, describe_clip);
    ADD_LIST("bone_maps", bone_maps, describe_bone_map);
    ADD_LIST("morphs", morphs, describe_morph);
    ADD_LIST("joints", nodes, describe_joint);
    ADD_LIST("hulls", hulls, describe_hull);
    ADD_LIST("hit_capsules", hit_capsules, describe_capsule);
    report_materials_and_nodes(asset, report);
    report_custom_data(asset, report);
}
