// The options of the model asset kind.
#ifndef PIPELINE_MODEL_OPTIONS_H
#define PIPELINE_MODEL_OPTIONS_H

#include "pipeline/animation/edit.h"
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/process/octree.h"

typedef struct model_options {
    const char *codepage;
    double scale;
    uint32_t importer;
    uint32_t up; // 0 for the file's own up axis, or 1 to 6 for x, y, z, -x, -y, -z
    bool recenter;

    bool no_tangents, no_lods, no_shadow, strip_channels;
    double crease_angle, position_error;
    double lod_error; // percent of a mesh's diagonal
    const char *lod_ratios;
    uint32_t lod_borders; // border_mode
    uint32_t shadow_budget;

    bool no_collision, no_hulls;
    const char *collision_proxy;
    uint32_t hull_vertices;
    octree_settings octree;

    bool no_clips, clips_only;
    double clip_error; // percent of the diagonal
    clip_edits clips;
    const char *bone_map;

    bool keep_materials;
    string_list texture_paths, material_libraries;
    yaml_value_list material_overrides; // maps, each like a library's `materials`
    const char *normal_map, *environment;

    // These are not in MODEL_OPTIONS. resolve_model_options copies them from the request.
    texture_options textures;
    bool no_textures, embed_textures;
    const asset_sharing *sharing; // may be NULL
    const char *starter_bone_map; // where to write one if a clip does not fit, or NULL

    const vec3 *origin; // for a collision proxy: the point that `recenter` moved in its model
} model_options;

extern const option_group MODEL_OPTIONS;

model_options default_model_options(void);

model_options resolve_model_options(arena *memory, const cook_request *request);

#endif
