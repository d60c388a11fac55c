// Reads glTF materials and their extensions.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"

#include <float.h>

typedef struct material_reader {
    gltf_reader *reader;
    gltf_document *document;
    scene_material material;
} material_reader;

static const json_t *read_texture(material_reader *self, const json_t *owner, const char *key,
                                  kiln_slot slot) {
    return gltf_read_texture(self->reader, owner, key, &self->material, slot);
}

static float get_float(const material_reader *self, const json_t *object, const char *key,
                       double fallback) {
    return (float)gltf_get_number(self->document, object, key, fallback);
}

static void read_color(material_reader *self, const json_t *owner, const char *factor_key,
                       const char *texture_key) {
    double c[4] = {1, 1, 1, 1};
    gltf_get_numbers(self->document, owner, factor_key, c, 4);
    self->material.values.color =
        (kiln_vec4){(float)c[0], (float)c[1], (float)c[2], kiln_clamp((float)c[3], 0, 1)};
    read_texture(self, owner, texture_key, KILN_SLOT_COLOR);
}

// Reads KHR_materials_specular and KHR_materials_ior. Kiln's specular colour scales a reflectance
// of 0.04, which is that of the default index of refraction.
static void read_reflectance(material_reader *self, const json_t *json) {
    gltf_document *document = self->document;
    const json_t *specular = gltf_get_extension(document, json, "KHR_materials_specular");
    double ior = fabs(gltf_get_number(
        document, gltf_get_extension(document, json, "KHR_materials_ior"), "ior", 1.5));
    double ratio = (ior - 1) / (ior + 1), color[3] = {1, 1, 1};
    double strength = kiln_clamp(get_float(self, specular, "specularFactor", 1), 0, 1);
    gltf_get_numbers(document, specular, "specularColorFactor", color, 3);
    for (int i = 0; i < 3; i++)
        color[i] = fmax(fmin(ratio * ratio * color[i], 1), 0) * strength / 0.04;
    self->material.values.specular = narrow((vec3){color[0], color[1], color[2]});
    read_texture(self, specular, "specularColorTexture", KILN_SLOT_SPECULAR);
}

static void read_metal_roughness(material_reader *self, const json_t *json) {
    const json_t *pbr = gltf_get_object(self->document, json, "pbrMetallicRoughness");
    read_color(self, pbr, "baseColorFactor", "baseColorTexture");
    self->material.values.metallic = get_float(self, pbr, "metallicFactor", 1);
    self->material.values.roughness = get_float(self, pbr, "roughnessFactor", 1);
    if (self->material.values.shading == KILN_SHADING_UNLIT) {
        gltf_skip(self->document, pbr, "metallicRoughnessTexture");
        return;
    }
    read_texture(self, pbr, "metallicRoughnessTexture", KILN_SLOT_METALLIC);
    read_texture(self, pbr, "metallicRoughnessTexture", KILN_SLOT_ROUGHNESS);
    read_reflectance(self, json);
}

static void read_specular_glossiness(material_reader *self, const json_t *json,
                                     const json_t *extension) {
    read_color(self, extension, "diffuseFactor", "diffuseTexture");
    read_texture(self, extension, "specularGlossinessTexture", KILN_SLOT_SPECULAR);
    self->material.values.roughness =
        kiln_clamp(1 - get_float(self, extension, "glossinessFactor", 1), 0, 1);
    gltf_skip(self->document, extension, "specularFactor");
    gltf_skip(self->document, json, "pbrMetallicRoughness");
    gltf_warn(self->document, DIAG_IGNORED_FEATURE, extension, NULL,
              "of \"%s\" is approximated as a non-metal of even roughness", self->material.name);
}

// Reads the normal map, the occlusion map and the emission.
static void read_lit_terms(material_reader *self, const json_t *json) {
    gltf_document *document = self->document;
    kiln_material *values = &self->material.values;
    values->normal_scale =
        get_float(self, read_texture(self, json, "normalTexture", KILN_SLOT_NORMAL), "scale", 1);
    const json_t *occlusion = read_texture(self, json, "occlusionTexture", KILN_SLOT_OCCLUSION);
    if (get_float(self, occlusion, "strength", 1) != 1)
        gltf_warn(document, DIAG_IGNORED_FEATURE, occlusion, "strength",
                  "of \"%s\" is left out; bake it into the texture", self->material.name);
    read_texture(self, json, "emissiveTexture", KILN_SLOT_EMISSIVE);
    double color[3] = {0, 0, 0};
    gltf_get_numbers(document, json, "emissiveFactor", color, 3);
    float strength =
        get_float(self, gltf_get_extension(document, json, "KHR_materials_emissive_strength"),
                  "emissiveStrength", 1);
    values->emissive = kiln_scale(narrow((vec3){color[0], color[1], color[2]}), strength);
    if (!(kiln_length(values->emissive) <= FLT_MAX))
        gltf_fail(document, DIAG_INVALID_DATA, json, "emissiveFactor", "is too large for a float");
}

// The specification says that an unlit material's other members are a fallback, to be ignored.
static void skip_lit_terms(gltf_document *document, const json_t *json) {
    static const char *const keys[] = {"normalTexture", "occlusionTexture", "emissiveTexture",
                                       "emissiveFactor"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) gltf_skip(document, json, keys[i]);
    gltf_skip(document, gltf_peek(json, "extensions"), "KHR_materials_emissive_strength");
}

// Exporters write some extensions that Kiln lacks with a factor of zero, which turns them off.
static void skip_disabled_extensions(gltf_document *document, const json_t *json) {
    static const struct {
        const char *name, *factor;
    } extensions[] = {{"KHR_materials_anisotropy", "anisotropyStrength"},
                      {"KHR_materials_clearcoat", "clearcoatFactor"},
                      {"KHR_materials_diffuse_transmission", "diffuseTransmissionFactor"},
                      {"KHR_materials_dispersion", "dispersion"},
                      {"KHR_materials_iridescence", "iridescenceFactor"},
                      {"KHR_materials_sheen", "sheenColorFactor"},
                      {"KHR_materials_transmission", "transmissionFactor"},
                      {"KHR_materials_volume", "thicknessFactor"}};
    const json_t *all = gltf_peek(json, "extensions");
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        const json_t *factor = gltf_peek(gltf_peek(all, extensions[i].name), extensions[i].factor);
        bool is_zero = json_number_value(factor) == 0;
        for (size_t c = 0; c < json_array_size(factor); c++)
            is_zero &= json_number_value(json_array_get(factor, c)) == 0;
        if (is_zero) gltf_skip(document, all, extensions[i].name);
    }
}

static void read_alpha_mode(material_reader *self, const json_t *json) {
    kiln_material *values = &self->material.values;
    const char *mode = gltf_get_string(self->document, json, "alphaMode", "OPAQUE");
    values->alpha_cutoff = get_float(self, json, "alphaCutoff", 0.5);
    if (string_equal(mode, "MASK"))
        values->blend = KILN_BLEND_CUTOUT;
    else if (string_equal(mode, "BLEND"))
        values->blend = KILN_BLEND_ALPHA;
    else if (!string_equal(mode, "OPAQUE"))
        gltf_warn(self->document, DIAG_IGNORED_FEATURE, json, "alphaMode",
                  "is not OPAQUE, MASK or BLEND, so \"%s\" is opaque", self->material.name);
}

// `json` is NULL for glTF's default material.
static scene_material read_material(gltf_reader *reader, const json_t *json, const char *name) {
    gltf_document *document = reader->document;
    material_reader self = {reader, document, scene_material_make(name)};
    kiln_material *values = &self.material.values;
    bool is_unlit = gltf_get_extension(document, json, "KHR_materials_unlit");
    values->shading = is_unlit ? KILN_SHADING_UNLIT : KILN_SHADING_METAL_ROUGHNESS;
    values->specular = kiln_v3(1, 1, 1);
    values->reflection = 1;
    values->maps[KILN_SLOT_METALLIC].channel = KILN_CHANNEL_BLUE;
    values->maps[KILN_SLOT_ROUGHNESS].channel = KILN_CHANNEL_GREEN;
    values->flags = KILN_MATERIAL_VERTEX_COLOR;
    if (gltf_get_bool(document, json, "doubleSided", false))
        values->flags |= KILN_MATERIAL_TWO_SIDED;
    self.material.blend_is_given = self.material.vertex_color_is_given = true;

    const json_t *glossy =
        gltf_get_extension(document, json, "KHR_materials_pbrSpecularGlossiness");
    if (glossy)
        read_specular_glossiness(&self, json, glossy);
    else
        read_metal_roughness(&self, json);
    if (is_unlit)
        skip_lit_terms(document, json);
    else
        read_lit_terms(&self, json);
    read_alpha_mode(&self, json);
    skip_disabled_extensions(document, json);
    gltf_read_extras(reader, json, NULL, &self.material.properties);
    return self.material;
}

uint32_t gltf_read_material(gltf_reader *reader, const json_t *primitive) {
    gltf_document *document = reader->document;
    scene *model = reader->model;
    uint32_t index = gltf_get_index(document, primitive, "material", reader->materials);
    bool is_default = index == KILN_NONE;
    uint32_t *result =
        &reader->material_indices[is_default ? json_array_size(reader->materials) : index];
    if (*result != KILN_NONE) return *result;
    const json_t *json = is_default ? NULL : gltf_visit(document, reader->materials, index);
    const char *name = gltf_get_name(document, json);
    if (!name)
        name = string_format(reader->work->memory, "material%u",
                             is_default ? model->materials.count : index);
    PUSH(reader->work->memory, model->materials, read_material(reader, json, name));
    return *result = model->materials.count - 1;
}
