#include "pipeline/kinds/model/materials.h"

#include "formats/container.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/material_library.h"

#include <string.h>

static void give_default(job *work, scene *model) {
    uint32_t plain = model->materials.count;
    PUSH(work->memory, model->materials, scene_material_make("default"));
    EACH(scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            if (mesh->face_materials[face] == KILN_NONE) mesh->face_materials[face] = plain;
    }
}

typedef struct usage {
    bool used, on_colored_mesh;
} usage;

static usage *find_usage(job *work, const scene *model) {
    usage *uses = ALLOC(work->memory, usage, model->materials.count);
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

static void settle_values(scene_material *material, usage use, const cook_options *options) {
    const float modest_reflection = 0.3f;
    kiln_material *values = &material->values;
    // On a textured mesh, colours are more often masks for some shader than paint.
    if (!material->vertex_color_is_given && use.on_colored_mesh &&
        !material->images[KILN_SLOT_COLOR].name)
        values->flags |= KILN_MATERIAL_VERTEX_COLOR;
    if (options->environment && !material->reflection_is_given && values->reflection == 0)
        values->reflection = modest_reflection;
}

static void describe_image(arena *memory, byte_list *key, const scene_texture *image) {
    const uint64_t facts[] = {
        image->embedded.size ? kiln_checksum(image->embedded.data, image->embedded.size) : 0,
        image->flags, image->prefer_alpha, (uintptr_t)image->options};
    const char *name = image->embedded.size ? ""
                       : image->path        ? image->path
                       : image->name        ? image->name
                                            : "";
    APPEND(memory, *key, facts, sizeof facts);
    APPEND(memory, *key, name, strlen(name) + 1);
}

// All that makes a material look as it does.
static byte_list describe(arena *memory, const scene_material *material) {
    byte_list key = {0};
    APPEND(memory, key, &material->values, sizeof material->values);
    PUSH(memory, key, (uint8_t)(material->blend_is_given | material->is_pass << 1));
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        describe_image(memory, &key, &material->images[slot]);
    describe_image(memory, &key, &material->bump);
    if (material->program) APPEND(memory, key, material->program, strlen(material->program) + 1);
    if (material->shader && !material->images[KILN_SLOT_COLOR].name)
        APPEND(memory, key, material->shader, strlen(material->shader));
    return key;
}

static void merge(job *work, scene *model, const usage *uses, bool keep_all) {
    uint32_t *places = ALLOC(work->memory, uint32_t, model->materials.count), kept = 0;
    hash_table looks = {.memory = work->memory};
    for (uint32_t i = 0; i < model->materials.count; i++) {
        if (!uses[i].used) continue;
        scene_material material = model->materials.items[i];
        byte_list key = describe(work->memory, &material);
        places[i] = keep_all || material.is_pass
                        ? kept
                        : hash_table_add(&looks, key.items, key.count, kept);
        if (places[i] == kept) model->materials.items[kept++] = material;
    }
    model->materials.count = kept;
    EACH(scene_material, material, model->materials) {
        if (material->values.next_pass != KILN_NONE)
            material->values.next_pass = places[material->values.next_pass];
    }
    EACH(scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            mesh->face_materials[face] = places[mesh->face_materials[face]];
    }
}

void prepare_materials(job *work, scene *model, const cook_options *options) {
    give_default(work, model);
    EACH(const char *, path, options->material_libraries) {
        apply_material_library(work, model, *path, options);
    }
    EACH(const yaml_value *, overrides, options->material_overrides) {
        apply_material_overrides(work, model, *overrides, options);
    }
    const usage *uses = find_usage(work, model);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        if (!uses[i].used) continue;
        if (!options->no_textures) gather_images(work, model, &model->materials.items[i], options);
        settle_values(&model->materials.items[i], uses[i], options);
    }
    merge(work, model, uses, options->keep_materials);
}
