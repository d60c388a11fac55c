// Typed views of a validated blob.
#ifndef KILN_FORMAT_ASSET_H
#define KILN_FORMAT_ASSET_H

#include <kiln/format/blob.h>
#include <kiln/format/clip.h>
#include <kiln/format/collision.h>
#include <kiln/format/custom_data.h>
#include <kiln/format/effect.h>
#include <kiln/format/font.h>
#include <kiln/format/material.h>
#include <kiln/format/menu.h>
#include <kiln/format/mesh.h>
#include <kiln/format/model.h>
#include <kiln/format/scene.h>
#include <kiln/format/sound.h>
#include <kiln/format/terrain.h>
#include <kiln/format/texture.h>

#define KILN_VIEW(type)                                                                            \
    struct {                                                                                       \
        const type *items;                                                                         \
        size_t count;                                                                              \
    }

// The arrays that a clip's `first_time` and its tracks' offsets refer to.
typedef struct kiln_clip_keys {
    const float *times;
    const uint8_t *data;
    size_t data_size;
} kiln_clip_keys;

// An open blob, as typed array views. Each view points into the blob, and is empty if the blob
// lacks that section. Every index and range in the records has been validated, so code can use them
// without bounds checks. Only Kiln may create this struct, because later releases append views.
typedef struct kiln_asset {
    const kiln_header *header;
    KILN_VIEW(kiln_section) sections;
    KILN_VIEW(char) strings;

    KILN_VIEW(kiln_model) model; // one record in a model, none otherwise
    KILN_VIEW(kiln_node) nodes;
    KILN_VIEW(kiln_instance) instances;
    KILN_VIEW(kiln_binding) bindings;
    KILN_VIEW(kiln_morph) morphs;
    KILN_RENAMED(KILN_VIEW(kiln_morph_target), morph_targets, shapes);
    KILN_VIEW(kiln_camera) cameras;
    KILN_VIEW(kiln_light) lights;

    KILN_VIEW(kiln_mesh) meshes;
    KILN_VIEW(kiln_lod) lods;
    KILN_VIEW(kiln_part) parts;
    KILN_VIEW(uint8_t) vertex_data;
    KILN_VIEW(uint8_t) index_data;
    KILN_VIEW(kiln_delta) deltas;

    KILN_VIEW(kiln_shadow_mesh) shadows; // in order of mesh
    KILN_VIEW(kiln_shadow_face) shadow_faces;
    KILN_VIEW(uint32_t) shadow_indices;

    KILN_VIEW(kiln_material) materials;
    KILN_VIEW(kiln_texture) textures; // in a texture or cubemap blob, the first is the asset
    KILN_VIEW(kiln_environment) environments;
    KILN_VIEW(uint8_t) texel_data;

    KILN_VIEW(kiln_clip) clips;
    KILN_VIEW(kiln_track) tracks;
    KILN_VIEW(float) key_times;
    KILN_VIEW(uint8_t) key_data;
    KILN_VIEW(kiln_event) events;

    KILN_VIEW(kiln_cell) cells;
    KILN_VIEW(kiln_triangle) triangles;
    KILN_VIEW(kiln_vec3) points;
    KILN_VIEW(kiln_patch) patches;
    KILN_VIEW(kiln_hull) hulls;
    KILN_VIEW(kiln_hull_face) hull_faces;
    KILN_VIEW(kiln_vec3) hull_points;
    KILN_VIEW(kiln_hit_capsule) hit_capsules;

    KILN_VIEW(kiln_scene) scene;
    KILN_VIEW(kiln_link) links;
    KILN_VIEW(kiln_placement) placements;
    KILN_VIEW(kiln_material_override) overrides;
    KILN_RENAMED(KILN_VIEW(kiln_scene_path), paths, routes);
    KILN_RENAMED(KILN_VIEW(kiln_vec3), path_points, route_points);
    KILN_VIEW(kiln_motion) motions;
    KILN_VIEW(kiln_entity) entities;
    KILN_VIEW(kiln_property) properties;
    KILN_VIEW(uint8_t) occlusion;
    KILN_VIEW(uint8_t) embedded;

    KILN_VIEW(kiln_emitter) emitters;

    KILN_VIEW(kiln_terrain) terrain;
    KILN_VIEW(kiln_terrain_layer) terrain_layers;
    KILN_VIEW(kiln_terrain_node) terrain_nodes;
    KILN_VIEW(uint16_t) heights;

    KILN_VIEW(kiln_font) font;
    KILN_VIEW(kiln_glyph) glyphs;
    KILN_VIEW(kiln_kerning) kernings;

    KILN_VIEW(kiln_menu_style) menu_style;
    KILN_VIEW(kiln_menu_page) menu_pages;
    KILN_VIEW(kiln_menu_item) menu_items;
    KILN_VIEW(kiln_menu_choice) menu_choices;

    KILN_VIEW(kiln_sound) sound;
    KILN_VIEW(uint8_t) sample_data;

    KILN_VIEW(kiln_property_set) property_sets;
    KILN_VIEW(kiln_value) values;
    KILN_VIEW(kiln_custom_attribute) custom_attributes;
    KILN_VIEW(uint8_t) custom_vertex_data;

    // Empty in a blob. In the result of kiln_bind_clips it has an item for each clip, which takes
    // the place of `key_times` and `key_data`.
    KILN_VIEW(kiln_clip_keys) clip_keys;

    KILN_VIEW(kiln_bone_map) bone_maps;
    KILN_VIEW(kiln_mapped_joint) mapped_joints;

    KILN_VIEW(kiln_lod_detail) lod_details;
} kiln_asset;

// Returns the NUL-terminated string that a kiln_text field refers to. It lives in the asset.
KILN_INLINE const char *kiln_string(const kiln_asset *asset, kiln_text text) {
    return asset->strings.items + text;
}

#endif
