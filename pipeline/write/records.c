#include "pipeline/write/records.h"

#include "pipeline/base/text.h"

void write_hierarchy(blob *out, const scene *model) {
    EACH(const scene_node, node, model->nodes) {
        kiln_node record = {.name = blob_string(out, node->name),
                            .parent = node->parent,
                            .flags = node->flags,
                            .rest = transform_narrow(node->rest),
                            .skin_radius = node->skin_radius};
        BLOB_ADD(out, nodes, &record, 1);
    }
    EACH(const scene_morph, morph, model->morphs) {
        kiln_morph record = {.name = blob_string(out, morph->name),
                             .rest_weight = (float)morph->rest_weight};
        BLOB_ADD(out, morphs, &record, 1);
    }
    BLOB_ADD(out, instances, model->instances.items, model->instances.count);
    BLOB_ADD(out, cameras, model->cameras.items, model->cameras.count);
    BLOB_ADD(out, lights, model->lights.items, model->lights.count);
}

// Writes indices of `size` bytes each, and returns their byte offset.
static uint32_t write_indices(blob *out, const uint32_t *indices, uint32_t count, uint32_t size) {
    if (size == sizeof *indices)
        return (uint32_t)BLOB_ADD_BYTES(out, index_data, indices, (size_t)count * size, size);
    uint16_t *narrowed = ALLOC(out->work->memory, uint16_t, count);
    for (uint32_t i = 0; i < count; i++) narrowed[i] = (uint16_t)indices[i];
    // Direct3D and Metal want even 16-bit indices to start on four bytes.
    uint32_t offset = (uint32_t)BLOB_ADD_BYTES(out, index_data, narrowed, (size_t)count * size, 4);
    arena_free(out->work->memory, narrowed);
    return offset;
}

// Writes a LOD, with one part (submesh) for each run of triangles that share a material.
static void write_lod(blob *out, const cooked_mesh *mesh, const cooked_lod *lod,
                      uint32_t index_size) {
    kiln_lod record = {.first_part = (uint32_t)out->asset.parts.count,
                       .triangle_count = lod->index_count / 3,
                       .error = lod->error};
    for (uint32_t first = 0, end = 0; first < lod->index_count; first = end, record.part_count++) {
        kiln_part part = {.material = mesh->materials[lod->indices[first]]};
        while (end < lod->index_count && mesh->materials[lod->indices[end]] == part.material)
            end += 3;
        part.index_count = end - first;
        part.index_offset = write_indices(out, lod->indices + first, part.index_count, index_size);
        BLOB_ADD(out, parts, &part, 1);
    }
    BLOB_ADD(out, lods, &record, 1);
}

// Writes the vertex streams. The morph delta ranges of each vertex are rebased to the blob.
static void write_streams(blob *out, const cooked_mesh *mesh, kiln_mesh *record) {
    uint32_t first_delta = BLOB_ADD(out, deltas, mesh->deltas.items, mesh->deltas.count);
    for (kiln_attribute a = 0; a < KILN_ATTRIBUTE_COUNT; a++) {
        size_t size =
            (size_t)record->vertex_count * kiln_vertex_format_size(record->streams[a].format);
        if (size == 0) continue;
        record->streams[a].offset = (uint32_t)BLOB_ADD_BYTES(out, vertex_data, mesh->streams[a],
                                                             size, KILN_STREAM_ALIGNMENT);
        uint32_t *runs = (uint32_t *)(out->asset.vertex_data.items + record->streams[a].offset);
        for (size_t v = 0; a == KILN_ATTRIBUTE_DELTAS && v < record->vertex_count; v++)
            runs[2 * v] += first_delta;
    }
}

void write_mesh(blob *out, const char *name, const cooked_mesh *mesh) {
    kiln_mesh record = mesh->record;
    record.name = blob_string(out, name);
    // Some APIs reserve the last 16-bit index for restarting a strip.
    record.index_size = record.vertex_count <= UINT16_MAX ? 2 : 4;
    write_streams(out, mesh, &record);
    record.first_lod = (uint32_t)out->asset.lods.count;
    record.lod_count = mesh->lods.count;
    EACH(const cooked_lod, lod, mesh->lods) {
        write_lod(out, mesh, lod, record.index_size);
    }
    record.first_target =
        BLOB_ADD(out, morph_targets, mesh->morph_targets.items, mesh->morph_targets.count);
    record.target_count = mesh->morph_targets.count;
    record.first_binding = (uint32_t)out->asset.bindings.count;
    record.binding_count = mesh->skinning.bindings.count;
    for (uint32_t i = 0; i < record.binding_count; i++) {
        kiln_binding stored = get_skin_binding(&mesh->skinning, i);
        BLOB_ADD(out, bindings, &stored, 1);
    }
    BLOB_ADD(out, meshes, &record, 1);
}

void write_lod_details(blob *out, const cooked_mesh *meshes, uint32_t count) {
    for (uint32_t i = 0; i < count && out->asset.lods.count > count; i++) {
        EACH(const cooked_lod, lod, meshes[i].lods) {
            kiln_lod_detail record = {count_lod_vertices(lod), .distance = lod->distance};
            BLOB_ADD(out, lod_details, &record, 1);
        }
    }
}

void write_shadow(blob *out, uint32_t mesh, const cooked_shadow *shadow) {
    if (shadow->faces.count == 0) return;
    kiln_shadow_mesh record = {.mesh = mesh,
                               .face_count = shadow->faces.count,
                               .index_count = shadow->indices.count,
                               .drawn_count = shadow->drawn_count,
                               .error = shadow->error};
    record.first_face = BLOB_ADD(out, shadow_faces, shadow->faces.items, shadow->faces.count);
    record.first_index =
        BLOB_ADD(out, shadow_indices, shadow->indices.items, shadow->indices.count);
    BLOB_ADD(out, shadows, &record, 1);
}

static void write_clip(blob *out, const scene_clip *source, const cooked_clip *clip) {
    kiln_clip record = clip->record;
    record.name = blob_string(out, source->name);
    if (source->alias) record.alias = blob_string(out, source->alias);
    record.bone_map = source->bone_map;
    record.first_time = BLOB_ADD(out, key_times, clip->times.items, clip->times.count);
    record.first_track = (uint32_t)out->asset.tracks.count;
    if (record.root_motion != KILN_NONE) record.root_motion += record.first_track;
    uint32_t data_offset = BLOB_ADD(out, key_data, clip->data.items, clip->data.count);
    EACH(const kiln_track, track, clip->tracks) {
        kiln_track moved = *track;
        moved.offset += data_offset;
        BLOB_ADD(out, tracks, &moved, 1);
    }
    record.first_event = (uint32_t)out->asset.events.count;
    record.event_count = source->events.count;
    EACH(const scene_event, event, source->events) {
        kiln_event stored = {blob_string(out, event->name), (float)event->time};
        BLOB_ADD(out, events, &stored, 1);
    }
    BLOB_ADD(out, clips, &record, 1);
}

static void write_bone_map(blob *out, const scene_bone_map *map) {
    kiln_bone_map record = {.source = blob_string(out, map->source),
                            .method = map->method,
                            .scale = (float)map->scale,
                            .first_joint = (uint32_t)out->asset.mapped_joints.count,
                            .joint_count = map->joints.count};
    EACH(const scene_mapped_joint, joint, map->joints) {
        kiln_mapped_joint stored = {.node = joint->node, .blend = (float)joint->blend};
        stored.source = blob_string(out, joint->source);
        stored.blend_source = blob_string(out, joint->blend_source);
        stored.part = blob_string(out, joint->part);
        BLOB_ADD(out, mapped_joints, &stored, 1);
    }
    BLOB_ADD(out, bone_maps, &record, 1);
}

void write_clips(blob *out, const scene *model, const cooked_clip *clips) {
    static const uint8_t slack[KILN_KEY_DATA_SLACK];
    for (uint32_t i = 0; i < model->clips.count; i++)
        write_clip(out, &model->clips.items[i], &clips[i]);
    EACH(const scene_bone_map, map, model->bone_maps) write_bone_map(out, map);
    if (out->asset.tracks.count) BLOB_ADD(out, key_data, slack, sizeof slack);
}

uint32_t write_texture(blob *out, const cooked_texture *texture) {
    kiln_texture record = texture->record;
    record.name = blob_string(out, utf8_repair(out->work->memory, texture->name));
    record.reason = blob_string(out, utf8_repair(out->work->memory, texture->reason));
    record.offset =
        BLOB_ADD_BYTES(out, texel_data, texture->texels, record.size, KILN_TEXTURE_ALIGNMENT);
    return BLOB_ADD(out, textures, &record, 1);
}

uint32_t write_environment(blob *out, const cooked_texture *cubemap) {
    kiln_environment record = cubemap->lighting;
    record.sky = write_texture(out, cubemap);
    record.prefiltered =
        cubemap->prefiltered ? write_texture(out, cubemap->prefiltered) : record.sky;
    return BLOB_ADD(out, environments, &record, 1);
}
