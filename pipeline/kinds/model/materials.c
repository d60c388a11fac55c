// Prepares a model's materials for cooking: defaults, overrides, texture paths and duplicates.
#include "pipeline/kinds/model/materials.h"

#include "formats/container.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/material_library.h"

#include <string.h>

static void assign_default_material(job *work, scene *model) {
    uint32_t default_index = model->materials.count;
    PUSH(work->memory, model->materials, scene_material_make("default"));
    EACH(scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            if (mesh->face_materials[face] == KILN_NONE) mesh->face_materials[face] = default_index;
    }
}

typedef struct material_usage {
    bool used, on_colored_mesh;
} material_usage;

// Finds how each material is used. An extra pass is used wherever its base material is.
static material_usage *find_usage(job *work, const scene *model) {
    material_usage *uses = ALLOC(work->memory, material_usage, model->materials.count);
    EACH(const scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++) {
            uses[mesh->face_materials[face]].used = true;
            uses[mesh->face_materials[face]].on_colored_mesh |= mesh->colors != NULL;
        }
    }
    for (uint32_t i = 0; i < model->materials.count; i++) {
        uint32_t next = model->materials.items[i].values.next_pass;
        if (uses[i].used && next != KILN_NONE) uses[next] = uses[i];
    }
    return uses;
}

// Decides vertex colours and reflection, where neither the source nor an override has set them.
static void apply_defaults(scene_material *material, material_usage use,
                           const model_options *options) {
    const float default_reflection = 0.3f;
    kiln_material *values = &material->values;
    // On a textured mesh, vertex colours are more often shader masks than colours.
    if (!material->vertex_color_is_given && use.on_colored_mesh &&
        !material->images[KILN_SLOT_COLOR].name)
        values->flags |= KILN_MATERIAL_VERTEX_COLOR;
    if (options->environment && !material->reflection_is_given && values->reflection == 0)
        values->reflection = default_reflection;
}

static void append_texture_key(arena *memory, byte_list *key, const scene_texture *image) {
    const uint64_t fields[] = {
        image->embedded.size ? kiln_checksum(image->embedded.data, image->embedded.size) : 0,
        image->flags, image->prefer_alpha, (uintptr_t)image->options};
    const char *name = image->embedded.size ? ""
                       : image->path        ? image->path
                       : image->name        ? image->name
                                            : "";
    APPEND(memory, *key, fields, sizeof fields);
    APPEND(memory, *key, name, strlen(name) + 1);
}

static void append_properties_key(arena *memory, byte_list *key, scene_properties properties) {
    APPEND(memory, *key, &properties.count, sizeof properties.count);
    EACH(const scene_property, property, properties) {
        APPEND(memory, *key, property->name, strlen(property->name) + 1);
        PUSH(memory, *key, (uint8_t)property->type);
        if (property->type == KILN_VALUE_STRING)
            APPEND(memory, *key, property->text, strlen(property->text) + 1);
        else
            APPEND(memory, *key, &property->integer, sizeof property->integer);
        append_properties_key(memory, key, property->children);
    }
}

// Serializes a material's appearance and custom properties, so that equal keys mean duplicates.
static byte_list make_material_key(arena *memory, const scene_material *material) {
    byte_list key = {0};
    APPEND(memory, key, &material->values, sizeof material->values);
    PUSH(memory, key, (uint8_t)(material->blend_is_given | material->is_pass << 1));
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        append_texture_key(memory, &key, &material->images[slot]);
    append_texture_key(memory, &key, &material->bump);
    append_properties_key(memory, &key, material->properties);
    if (material->program) APPEND(memory, key, material->program, strlen(material->program) + 1);
    if (material->shader && !material->images[KILN_SLOT_COLOR].name)
        APPEND(memory, key, material->shader, strlen(material->shader));
    return key;
}

// Removes unused materials, and duplicates unless `keep_all` is set, and renumbers the references.
static void merge_duplicates(job *work, scene *model, const material_usage *uses, bool keep_all) {
    uint32_t *remap = ALLOC(work->memory, uint32_t, model->materials.count), kept = 0;
    hash_table unique = {.memory = work->memory};
    for (uint32_t i = 0; i < model->materials.count; i++) {
        if (!uses[i].used) continue;
        scene_material material = model->materials.items[i];
        byte_list key = make_material_key(work->memory, &material);
        remap[i] = keep_all || material.is_pass
                       ? kept
                       : hash_table_add(&unique, key.items, key.count, kept);
        if (remap[i] == kept) model->materials.items[kept++] = material;
    }
    model->materials.count = kept;
    EACH(scene_material, material, model->materials) {
        if (material->values.next_pass != KILN_NONE)
            material->values.next_pass = remap[material->values.next_pass];
    }
    EACH(scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            mesh->face_materials[face] = remap[mesh->face_materials[face]];
    }
}

void prepare_materials(job *work, scene *model, const model_options *options) {
    assign_default_material(work, model);
    EACH(const char *, path, options->material_libraries) {
        apply_material_library(work, model, *path, options);
    }
    EACH(const yaml_value *, overrides, options->material_overrides) {
        apply_material_overrides(work, model, *overrides, options);
    }
    const material_usage *uses = find_usage(work, model);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        if (!uses[i].used) continue;
        if (!options->no_textures)
            resolve_textures(work, model, &model->materials.items[i], options);
        apply_defaults(&model->materials.items[i], uses[i], options);
    }
    merge_duplicates(work, model, uses, options->keep_materials);
}
