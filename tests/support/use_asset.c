// Calls the runtime on every part of a validated asset, so that a sanitizer detects any
// out-of-bounds read. The results are ignored.
#include "tests/support/use_asset.h"

#include "pipeline/base/open_blob.h"

#include <kiln/kiln.h>
#include <kiln/sound.h>

static void skin_meshes(job *work, const kiln_asset *asset, const kiln_pose *pose) {
    EACH(const kiln_instance, instance, asset->instances) {
        uint32_t count = asset->meshes.items[instance->mesh].vertex_count;
        kiln_vec3 *positions = ALLOC(work->memory, kiln_vec3, count);
        kiln_posed_positions(asset, instance, pose, positions);
        arena_free(work->memory, positions);
        for (uint32_t v = 0; v < count; v++) kiln_posed_vertex(asset, instance, pose, v);
        kiln_instance_is_mirrored(asset, instance, pose);
    }
}

static void read_faces(const kiln_asset *asset) {
    EACH(const kiln_mesh, mesh, asset->meshes) {
        for (uint32_t lod_index = 0; lod_index < mesh->lod_count; lod_index++) {
            const kiln_lod *lod = &asset->lods.items[mesh->first_lod + lod_index];
            for (uint32_t p = 0; p < lod->part_count; p++) {
                const kiln_part *part = &asset->parts.items[lod->first_part + p];
                for (uint32_t i = 0; i < part->index_count; i++)
                    kiln_mesh_vertex(asset, mesh, kiln_part_vertex(asset, mesh, part, i));
            }
        }
        const kiln_shadow_mesh *shadow =
            kiln_mesh_shadow(asset, (uint32_t)(mesh - asset->meshes.items));
        for (uint32_t i = 0; shadow && i < shadow->index_count; i++) {
            uint32_t corner = asset->shadow_indices.items[shadow->first_index + i];
            const kiln_shadow_face *face =
                &asset->shadow_faces.items[shadow->first_face + corner / 3];
            kiln_mesh_vertex(asset, mesh, face->vertices[corner % 3]);
        }
    }
}

static void play_clip(job *work, const kiln_asset *asset, uint32_t clip, kiln_pose *pose) {
    enum { CROWD = 9, MAX_EVENTS = 100 };
    float duration = asset->clips.items[clip].duration, times[CROWD];
    kiln_pose crowd[CROWD];
    for (int i = 0; i < CROWD; i++) {
        times[i] = duration / (CROWD - 1) * (float)i;
        crowd[i] = make_pose(work, asset);
    }
    kiln_pose_crowd(asset, clip, times, crowd, CROWD,
                    ALLOC(work->memory, uint8_t, kiln_crowd_scratch_size(asset, CROWD)));
    kiln_crossfader fader = {0};
    for (kiln_repeat repeat = KILN_LOOP; repeat <= KILN_PING_PONG; repeat++) {
        kiln_crossfade_to(&fader, kiln_play(asset, clip, repeat, repeat == KILN_ONCE ? -1 : 1), 1);
        kiln_playback_step step = kiln_crossfader_advance(asset, &fader, 0.7f);
        for (int i = 0; i < MAX_EVENTS && kiln_next_event(asset, &step); i++) continue;
        kiln_crossfader_sample(asset, &fader, pose, crowd);
    }
    kiln_pose_add(asset, pose, (kiln_clip_weight){clip, duration / 3, 0.5f}, NULL);
    kiln_pose_resolve(asset, pose);
}

static void run_collision_queries(const kiln_asset *asset, const kiln_pose *pose) {
    kiln_collider collider = kiln_collider_make(asset, NULL);
    const kiln_segment segments[] = {{{0.2f, 90, 0.3f}, {0.2f, -90, 0.3f}},
                                     {{-3, -2, -4}, {4, 3, 5}},
                                     {{1e6f, 0.1f, 0}, {-1e6f, 0.1f, 0}}};
    kiln_hit hits[4];
    for (const kiln_segment *s = segments; s < segments + COUNT_OF(segments); s++) {
        kiln_raycast(asset, s, hits);
        kiln_raycast(asset, s, NULL);
        kiln_cast_hit_capsules(asset, pose, NULL, s, hits);
        kiln_sweep(&collider, &(kiln_capsule){s->from, s->from, 0.3f},
                   kiln_subtract(s->to, s->from), hits);
    }
    kiln_overlap_capsule(&collider, &(kiln_capsule){{0, -1, 0}, {0, 1, 0}, 1}, hits, 4);
    kiln_overlap_box(&collider, &(kiln_box){.half_size = {1, 2, 1}}, hits, 4);
    kiln_closest_point(&collider, kiln_v3(1, 2, 3), INFINITY, hits);
    kiln_overlap_models(&collider, &collider, hits);
}

static void walk_terrain(const kiln_asset *asset) {
    kiln_terrain_patch patches[4];
    kiln_terrain_view view = {.eye = {1, 5, 2}, .tolerance = 0.001f};
    size_t count = kiln_terrain_select(asset, &view, patches, COUNT_OF(patches));
    for (size_t i = 0; i < count && i < COUNT_OF(patches); i++)
        for (uint32_t along = 0; along <= KILN_TERRAIN_PATCH; along++)
            kiln_terrain_vertex(asset, &patches[i], along, along);
    kiln_terrain_height(asset, 0.3f, -1e9f);
    kiln_terrain_normal(asset, 1e9f, 0.3f);
}

static void decode_textures(job *work, const kiln_asset *asset) {
    EACH(const kiln_texture, texture, asset->textures) {
        if (texture->flags & KILN_TEXTURE_REFERENCE) continue;
        for (uint32_t mip = 0; mip < texture->mip_count; mip++) {
            kiln_surface last = kiln_texture_surface(texture, mip, texture->face_count - 1);
            uint64_t size =
                kiln_texels_size(kiln_decoded_format(texture->format), last.width, last.height);
            kiln_decode_texels(texture->format,
                               asset->texel_data.items + texture->offset + last.offset, last.width,
                               last.height, ALLOC(work->memory, uint8_t, size));
        }
    }
}

static void read_scene(job *work, const kiln_asset *asset) {
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(asset, NULL, e));)
        kiln_property_vector(asset, e, "n", kiln_v3(0, 0, 0));
    for (size_t i = 0; i < asset->property_sets.count; i++) {
        const kiln_property_set *set = &asset->property_sets.items[i];
        const kiln_value *properties = kiln_custom_properties(asset, set->owner, set->index);
        kiln_value_string(asset, kiln_find_value(asset, properties, "loot.0.name"), "");
    }
    kiln_find_custom_attribute(asset, 0, "_WIND");
    if (asset->nodes.count) kiln_entity_at(asset, (uint32_t)asset->nodes.count - 1);
    EACH(const kiln_scene_path, record, asset->paths) {
        float *table =
            ALLOC(work->memory, float, kiln_path_table_count(record->point_count, record->flags));
        kiln_path path;
        if (record->point_count &&
            kiln_path_make(asset->path_points.items + record->first_point, record->point_count,
                           record->flags, table, &path, NULL))
            kiln_path_at(&path, 2.5);
    }
}

static void play_sound(const kiln_asset *asset) {
    enum { FRAMES = 256 };
    float samples[2 * FRAMES];
    kiln_mixer *mixer = kiln_mixer_create(&(kiln_mixer_options){.voices = 2}, NULL);
    kiln_play_sound(mixer, &(kiln_voice_options){.sound = asset, .pitch = 16, .loop = true});
    kiln_play_sound(mixer, &(kiln_voice_options){.sound = asset, .start = 0.01f});
    kiln_mix(mixer, samples, FRAMES);
    kiln_mixer_destroy(mixer);
}

void use_asset(job *work, const kiln_asset *asset) {
    kiln_error error;
    kiln_find_node(asset, "absent", &error);
    kiln_find_clip(asset, "absent", &error);
    kiln_find_morph(asset, "absent", &error);
    kiln_find_material(asset, "absent", &error);
    kiln_pose pose = make_pose(work, asset);
    for (uint32_t clip = 0; clip < asset->clips.count; clip++) play_clip(work, asset, clip, &pose);
    skin_meshes(work, asset, &pose);
    read_faces(asset);
    run_collision_queries(asset, &pose);
    walk_terrain(asset);
    decode_textures(work, asset);
    read_scene(work, asset);
    if (asset->sound.count) play_sound(asset);
}
