// Every setting of a cook. One table gives the flags, the keys of YAML files, and the help.
#ifndef PIPELINE_OPTIONS_H
#define PIPELINE_OPTIONS_H

#include "pipeline/animation/edit.h"
#include "pipeline/base/yaml.h"
#include "pipeline/process/octree.h"
#include "pipeline/texture/texture.h"

typedef struct image_options {
    texture_settings settings;
    const char *height;    // an image of heights, to add to a normal map
    const char *packed[4]; // IMAGE[:CHANNEL], for red, green, blue and alpha
} image_options;

typedef struct cook_options {
    bool strict;
    string_list allowed;
    uint32_t importer;
    const char *codepage;
    double scale;
    uint32_t up; // 0 for the file's own, or 1 to 6 for x, y, z, -x, -y, -z

    bool no_tangents, no_lods, no_shadow, strip_channels;
    double crease_angle, position_error;
    uint32_t shadow_budget;

    bool no_collision, no_hulls;
    const char *collision_proxy;
    uint32_t hull_vertices;
    octree_settings octree;

    bool no_clips;
    double clip_error; // percent of the diagonal
    clip_edits clips;

    string_list characters;
    uint32_t glyph_size;

    bool mono;
    uint32_t sound_encoding; // 0 to go by length, or 1 + a kiln_sound_encoding

    bool no_textures, keep_materials, embed_textures;
    string_list texture_paths, material_libraries;
    LIST(const yaml_value *) material_overrides; // maps, each like a library's `materials`
    const struct asset_sharing *sharing;         // may be NULL
    const char *normal_map, *environment;
    image_options image;
} cook_options;

cook_options default_options(void);

// The model's image options, less those that make no sense for every one of its textures.
image_options options_for_slot(const cook_options *options, kiln_slot slot);

typedef enum option_type {
    OPTION_FLAG,
    OPTION_CHOICE, // `argument` lists them; the value is the place in that list
    OPTION_INTEGER,
    OPTION_REAL,
    OPTION_TEXT,
    OPTION_PATH, // in a YAML file, relative to that file
    OPTION_TEXTS,
    OPTION_PATHS,
} option_type;

typedef struct option {
    const char *group; // a heading in the help, on the first option under it
    const char *name;
    option_type type;
    size_t offset; // in cook_options
    const char *argument;
    double least, most;
    const char *help;
} option;

typedef struct option_setting {
    const option *which;
    const char *value;
} option_setting;

typedef LIST(option_setting) option_setting_list;

extern const option OPTIONS[];
extern const size_t OPTION_COUNT;

const option *option_find(const char *name);

// All the names, or those of image_options, separated by `|`.
const char *option_names(arena *memory, bool images_only);

// The options that differ from their defaults, as `name=value` lines. Two sets with the same text
// cook alike. For an image, those that only models heed are left out.
const char *options_describe(arena *memory, const cook_options *options, bool for_image);

// Sets an option, or adds to a list. Returns NULL, or what the value should have been.
const char *option_set(arena *memory, cook_options *options, const option *which,
                       const char *value);

// The same for a member of a YAML map, which must outlive the options. False if its key is no
// option's name. `materials` may hold the overrides themselves, in place of a library's name.
bool option_set_from_yaml(job *work, cook_options *options, const yaml_value *member,
                          bool images_only);

#endif
