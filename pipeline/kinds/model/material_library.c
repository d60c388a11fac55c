// Reads material overrides from YAML, and applies them to the materials whose names match.
#include "pipeline/kinds/model/material_library.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_renames.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/kinds/model/material_shader.h"
#include "pipeline/process/topology.h"

#include <string.h>

typedef struct material_reader {
    job *work;
    scene *model;
    const model_options *options;
} material_reader;

// Replaces the texture in a slot, or removes it if the value is "none".
static void set_texture_file(job *work, scene_material *material, kiln_slot slot,
                             const yaml_value *value) {
    const char *name = yaml_string(work, value);
    bool removes = string_equal(name, "none");
    material->images[slot] =
        (scene_texture){.name = removes ? NULL : name, .where = value->where, .is_final = true};
    material->values.maps[slot] = scene_material_make("").values.maps[slot];
    if (slot == KILN_SLOT_NORMAL) material->bump = (scene_texture){0};
    // A texture multiplies its slot's value, which is often still zero. The entry may then set it.
    kiln_material *values = &material->values;
    if (removes) return;
    if (slot == KILN_SLOT_COLOR) values->color = (kiln_vec4){1, 1, 1, values->color.w};
    if (slot == KILN_SLOT_SPECULAR) values->specular = kiln_v3(1, 1, 1);
    if (slot == KILN_SLOT_EMISSIVE) values->emissive = kiln_v3(1, 1, 1);
    if (slot == KILN_SLOT_METALLIC) values->metallic = 1;
    if (slot == KILN_SLOT_ROUGHNESS) values->roughness = 1;
    if (slot == KILN_SLOT_REFLECTION) values->reflection = 1;
}

// Reads one entry under `textures`, which is a file name or a map of settings.
static void read_texture(const material_reader *reader, scene_material *material, kiln_slot slot,
                         const yaml_value *entry) {
    static const char KEYS[] = "file|uv-set|channel|invert|tile|offset|rotate";
    enum { FILE_KEY, UV_SET, CHANNEL, INVERT, TILE, OFFSET, ROTATE };
    job *work = reader->work;
    if (entry->kind != VALUE_MAP) set_texture_file(work, material, slot, entry);
    EACH(const yaml_value, member, entry->members) {
        if (string_equal(member->key, "file")) set_texture_file(work, material, slot, member);
    }
    kiln_map *map = &material->values.maps[slot];
    scene_texture *image = &material->images[slot];
    texture_options options =
        image->options ? *image->options : options_for_slot(&reader->options->textures, slot);
    const option_group *group = &TEXTURE_OPTIONS;
    const option_group_list groups = {&group, 1, 1};
    setting_list settings = {0};
    kiln_vec2 tile = {1, 1}, offset = {0, 0};
    double degrees = 0;
    EACH(const yaml_value, member, entry->members) {
        uint32_t key = parse_choice(member->key, KEYS);
        if (key == UV_SET)
            map->uv_set = (uint8_t)yaml_number(work, member, 0, KILN_MAX_UV_SETS - 1);
        if (key == CHANNEL) map->channel = (uint8_t)yaml_choice(work, member, "r|g|b|a|rgb|rgba");
        if (key == CHANNEL) image->prefer_alpha = false;
        if (key == INVERT) map->flags = yaml_bool(work, member) ? KILN_MAP_INVERT : 0;
        if (key == TILE) tile = yaml_pair(work, member);
        if (key == OFFSET) offset = yaml_pair(work, member);
        if (key == ROTATE) degrees = yaml_number(work, member, -360, 360);
        if (key == TILE || key == OFFSET || key == ROTATE)
            scene_map_set_transform(map, tile, degrees * RADIANS_PER_DEGREE, offset);
        if (key == KILN_NONE && !settings_add_yaml(work, &settings, groups, member))
            yaml_fail_unknown(
                work, member,
                string_format(work->memory, "%s|%s", KEYS, option_names(work->memory, groups)));
    }
    settings_apply(work->memory, settings, group, &options);
    if (entry->kind == VALUE_MAP) image->options = COPY(work->memory, &options, 1);
}

static void read_textures(const material_reader *reader, scene_material *material,
                          const yaml_value *textures) {
    const char *names[KILN_SLOT_COUNT];
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) names[slot] = kiln_slot_name(slot);
    const char *known = string_join(reader->work->memory, names, KILN_SLOT_COUNT, "|");
    EACH(const yaml_value, member, yaml_expect(reader->work, textures, VALUE_MAP)->members) {
        uint32_t slot = parse_choice(member->key, known);
        if (slot == KILN_NONE) yaml_fail_unknown(reader->work, member, known);
        read_texture(reader, material, slot, member);
    }
}

static void set_flag(uint32_t *flags, uint32_t flag, bool on) {
    *flags = on ? *flags | flag : *flags & ~flag;
}

static const char SHADINGS[] = "phong|metal-roughness|unlit";
static const char MATERIAL_KEYS[] =
    "shading|blend|color|specular|emissive|shininess|metallic|roughness|reflection|glow|"
    "alpha-cutoff|normal-scale|two-sided|vertex-color|shared-normal|shader|parameters|bounds-"
    "margin|"
    "textures|passes";
enum {
    SHADING,
    BLEND,
    COLOR,
    SPECULAR,
    EMISSIVE,
    SHININESS,
    METALLIC,
    ROUGHNESS,
    REFLECTION,
    GLOW,
    ALPHA_CUTOFF,
    NORMAL_SCALE,
    TWO_SIDED,
    VERTEX_COLOR,
    SHARED_NORMAL,
    SHADER,
    PARAMETERS,
    BOUNDS_MARGIN,
    TEXTURES,
    PASSES
};

static void read_parameters(job *work, const yaml_value *list, kiln_material *values) {
    if (yaml_expect(work, list, VALUE_LIST)->members.count > COUNT_OF(values->parameters))
        job_fail(work, DIAG_LIMIT_EXCEEDED, list->where, "a shader has at most %zu parameters",
                 COUNT_OF(values->parameters));
    for (uint32_t i = 0; i < list->members.count; i++)
        values->parameters[i] = yaml_float(work, &list->members.items[i], -1e9, 1e9);
}

static void read_value(job *work, scene_material *material, const yaml_value *member,
                       bool is_pass) {
    kiln_material *values = &material->values;
    switch (parse_choice(member->key, MATERIAL_KEYS)) {
    case SHADING:
        // A reflection that is usual for a metal-roughness surface would make a Phong one a mirror.
        if (values->shading == KILN_SHADING_METAL_ROUGHNESS && !material->reflection_is_given &&
            yaml_choice(work, member, SHADINGS) == KILN_SHADING_PHONG)
            values->reflection = 0;
        values->shading = yaml_choice(work, member, SHADINGS);
        if (values->shading == KILN_SHADING_PHONG)
            material->images[KILN_SLOT_METALLIC].is_final =
                material->images[KILN_SLOT_ROUGHNESS].is_final = true;
        break;
    case BLEND:
        values->blend = yaml_choice(work, member, "opaque|cutout|alpha|add|multiply");
        material->blend_is_given = true;
        break;
    case COLOR: values->color = yaml_color(work, member, values->color.w); break;
    case SPECULAR: values->specular = yaml_rgb(work, member); break;
    case EMISSIVE: values->emissive = yaml_rgb(work, member); break;
    case SHININESS: values->shininess = (float)yaml_number(work, member, 1, 2048); break;
    case METALLIC:
        values->metallic = (float)yaml_number(work, member, 0, 1);
        material->images[KILN_SLOT_METALLIC].is_final = true;
        break;
    case ROUGHNESS:
        values->roughness = (float)yaml_number(work, member, 0, 1);
        material->images[KILN_SLOT_ROUGHNESS].is_final = true;
        break;
    case REFLECTION:
        values->reflection = (float)yaml_number(work, member, 0, 1);
        material->reflection_is_given = true;
        break;
    case GLOW: values->glow = (float)yaml_number(work, member, 0, 100); break;
    case ALPHA_CUTOFF: values->alpha_cutoff = (float)yaml_number(work, member, 0.001, 1); break;
    case NORMAL_SCALE: values->normal_scale = (float)yaml_number(work, member, -100, 100); break;
    case TWO_SIDED:
        set_flag(&values->flags, KILN_MATERIAL_TWO_SIDED, yaml_bool(work, member));
        break;
    case VERTEX_COLOR:
        set_flag(&values->flags, KILN_MATERIAL_VERTEX_COLOR, yaml_bool(work, member));
        material->vertex_color_is_given = true;
        break;
    case SHARED_NORMAL:
        set_flag(&values->flags, KILN_MATERIAL_SHARED_NORMAL, yaml_bool(work, member));
        break;
    case SHADER:
        // Each entry is first applied to an unnamed material, so compile the shader only then.
        material->program =
            string_equal(member->scalar, "none")
                ? NULL
                : read_material_shader(work, member, strcspn(material->name, "$") == 0);
        break;
    case PARAMETERS: read_parameters(work, member, values); break;
    case BOUNDS_MARGIN: values->bounds_margin = yaml_float(work, member, 0, 1e6); break;
    case TEXTURES: break;
    case PASSES:
        if (is_pass)
            job_fail(work, DIAG_UNKNOWN_KEY, member->key_where,
                     "a pass cannot have passes of its own");
        break;
    default: yaml_fail_unknown(work, member, MATERIAL_KEYS);
    }
}

static void read_material(const material_reader *reader, scene_material *material,
                          const yaml_value *entry, bool is_pass) {
    const yaml_value upgraded = yaml_upgrade_keys(reader->work, *entry, "material");
    entry = &upgraded;
    EACH(const yaml_value, member, yaml_expect(reader->work, entry, VALUE_MAP)->members) {
        if (string_equal_ignore_case(member->key, "textures"))
            read_textures(reader, material, member);
    }
    EACH(const yaml_value, member, entry->members) {
        read_value(reader->work, material, member, is_pass);
    }
}

// Applies one entry to a material, and adds a new material for each of its extra passes.
static void apply_entry(const material_reader *reader, uint32_t index, const yaml_value *entry) {
    scene *model = reader->model;
    read_material(reader, &model->materials.items[index], entry, false);
    EACH(const yaml_value, member, entry->members) {
        if (!string_equal_ignore_case(member->key, "passes")) continue;
        uint32_t previous = index, number = 2;
        model->materials.items[index].values.next_pass = KILN_NONE;
        set_flag(&model->materials.items[index].values.flags, KILN_MATERIAL_INHERITS_PASSES, false);
        EACH(const yaml_value, item, yaml_expect(reader->work, member, VALUE_LIST)->members) {
            const scene_material *base = &model->materials.items[index];
            scene_material pass = scene_material_make(
                string_format(reader->work->memory, "%s$pass%u", base->name, number++));
            pass.values.color = (kiln_vec4){1, 1, 1, 1};
            pass.values.blend = KILN_BLEND_ALPHA;
            pass.values.flags = base->values.flags & KILN_MATERIAL_TWO_SIDED;
            pass.is_pass = pass.blend_is_given = pass.reflection_is_given =
                pass.vertex_color_is_given = true;
            read_material(reader, &pass, item, true);
            model->materials.items[previous].values.next_pass = model->materials.count;
            previous = APPEND(reader->work->memory, model->materials, &pass, 1);
        }
    }
}

void apply_material_overrides(job *work, scene *model, const yaml_value *section,
                              const model_options *options) {
    const material_reader reader = {work, model, options};
    // Entries add only passes, so the materials that they can match are known now.
    uint32_t count = model->materials.count, *groups = ALLOC(work->memory, uint32_t, count);
    hash_table names = {.memory = work->memory};
    for (uint32_t i = 0; i < count; i++)
        groups[i] = hash_table_add_name(&names, model->materials.items[i].name, i);
    const buckets by_name = bucket_sort(work->memory, groups, count, count);
    EACH(const yaml_value, entry, yaml_expect(work, section, VALUE_MAP)->members) {
        // Apply it to an unused material first, so that its errors show even if nothing matches.
        scene_material unused = scene_material_make("");
        unused.is_pass = true;
        apply_entry(&reader, APPEND(work->memory, model->materials, &unused, 1), entry);
        uint32_t group = hash_table_find_name(&names, entry->key), first = 0, end = 0;
        bool is_pattern = strchr(entry->key, '*') != NULL;
        if (is_pattern)
            end = count;
        else if (group != KILN_NONE)
            first = by_name.starts[group], end = by_name.starts[group + 1];
        for (uint32_t at = first; at < end; at++) {
            uint32_t i = is_pattern ? at : by_name.items[at];
            if (!model->materials.items[i].is_pass &&
                string_matches(model->materials.items[i].name, entry->key, false))
                apply_entry(&reader, i, entry);
        }
    }
}

void apply_material_library(job *work, scene *model, const char *path,
                            const model_options *options) {
    yaml_value root = yaml_read(work, path);
    EACH(const yaml_value, section, yaml_expect(work, &root, VALUE_MAP)->members) {
        if (string_equal(section->key, "version")) {
            yaml_check_version(work, section);
            continue;
        }
        if (!string_equal(section->key, "materials"))
            yaml_fail_unknown(work, section, "version|materials");
        apply_material_overrides(work, model, section, options);
    }
}
