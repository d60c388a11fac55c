// Reads a Material object and its textures.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

#include <string.h>

// Direct3D 9 lit in display space, so the file's colours are sRGB.
static kiln_vec3 read_color(x_cursor *cursor) {
    float linear[3];
    for (int i = 0; i < 3; i++)
        linear[i] = (float)srgb_to_linear(kiln_clamp((float)x_read_any_number(cursor), 0, 1));
    return kiln_v3(linear[0], linear[1], linear[2]);
}

// Guesses a texture's slot from the name of its object or effect parameter.
static kiln_slot guess_slot(arena *scratch, const char *label, kiln_slot fallback) {
    static const struct {
        const char *keyword;
        kiln_slot slot;
    } keywords[] = {{"norm", KILN_SLOT_NORMAL},    {"bump", KILN_SLOT_NORMAL},
                    {"spec", KILN_SLOT_SPECULAR},  {"emiss", KILN_SLOT_EMISSIVE},
                    {"illum", KILN_SLOT_EMISSIVE}, {"opac", KILN_SLOT_OPACITY},
                    {"diffuse", KILN_SLOT_COLOR},  {"color", KILN_SLOT_COLOR}};
    char *lower = string_copy(scratch, label);
    for (char *at = lower; *at; at++) *at = ascii_lower(*at);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strstr(lower, keywords[i].keyword)) return keywords[i].slot;
    return fallback;
}

static void set_image(x_cursor *cursor, scene_material *material, kiln_slot slot) {
    const char *file = x_read_string(cursor);
    if (!*file) return;
    job *work = cursor->document->work;
    if (slot == KILN_SLOT_COUNT || material->images[slot].name) {
        if (slot == KILN_SLOT_COUNT || !string_equal(file, material->images[slot].name))
            job_warn(work, DIAG_IGNORED_FEATURE, x_cursor_location(cursor),
                     "material \"%s\" has no slot for \"%s\", which is left out", material->name,
                     file);
        return;
    }
    material->images[slot] = (scene_texture){.name = string_copy(work->memory, file),
                                             .where = x_cursor_location(cursor),
                                             .prefer_alpha = slot == KILN_SLOT_OPACITY};
}

static void read_effect(x_document *document, const x_object *effect, scene_material *material) {
    job_warn(document->work, DIAG_IGNORED_FEATURE, x_location(document, effect->offset),
             "the effect of material \"%s\" is left out; only its textures are used",
             material->name);
    x_mark_reported(document, effect);
    EACH(const x_object, parameter, effect->children) {
        if (!x_has_type(parameter, "EffectParamString")) continue;
        x_cursor cursor = {document, parameter, "effect", material->name, 0};
        kiln_slot slot = guess_slot(document->scratch, x_read_string(&cursor), KILN_SLOT_COUNT);
        set_image(&cursor, material, slot);
    }
}

static void read_textures(x_document *document, const x_object *object, scene_material *material) {
    EACH(const x_object, child, object->children) {
        const x_object *texture = x_resolve(document, child, "TextureFilename");
        x_cursor cursor = {document, texture ? texture : child, "texture", material->name, 0};
        if (x_has_type(child, "EffectInstance")) read_effect(document, child, material);
        if (cursor.object->values.count == 0) continue;
        if (texture)
            set_image(&cursor, material,
                      guess_slot(document->scratch, texture->name, KILN_SLOT_COLOR));
        if (x_has_type(child, "NormalmapFilename") || x_has_type(child, "BumpMapFilename"))
            set_image(&cursor, material, KILN_SLOT_NORMAL);
    }
}

uint32_t x_read_material(x_reader *reader, const x_object *object) {
    scene *model = reader->model;
    uint32_t index =
        hash_table_add(&reader->materials, &object, sizeof object, model->materials.count);
    if (index < model->materials.count) return index;

    arena *memory = reader->work->memory;
    scene_material material =
        scene_material_make(*object->name ? string_copy(memory, object->name)
                                          : string_format(memory, "material%u", index));
    kiln_material *values = &material.values;
    x_cursor cursor = {reader->document, object, "colours", material.name, 0};
    kiln_vec3 color = read_color(&cursor);
    float alpha = kiln_clamp((float)x_read_any_number(&cursor), 0, 1);
    float power = kiln_clamp((float)x_read_any_number(&cursor), 0, 2048);
    values->specular = read_color(&cursor);
    values->emissive = read_color(&cursor);
    if (power > 0)
        values->shininess = power;
    else
        values->specular = kiln_v3(0, 0, 0); // a power of zero turns the highlight off
    read_textures(reader->document, object, &material);
    // Tools that let a texture replace the colour leave that colour black.
    if (material.images[KILN_SLOT_COLOR].name && kiln_length(color) == 0) color = kiln_v3(1, 1, 1);
    values->color = (kiln_vec4){color.x, color.y, color.z, alpha};
    PUSH(memory, model->materials, material);
    return index;
}
