// Which of glTF's extensions are carried, and what is said of the rest.
#include "pipeline/import/assimp/gltf.h"

#include "pipeline/base/string.h"
#include "pipeline/base/yaml.h"

#define EMISSIVE_STRENGTH "KHR_materials_emissive_strength"
#define SPECULAR_GLOSSINESS "KHR_materials_pbrSpecularGlossiness"

static bool is_understood(const char *name) {
    // The last two hold only metadata.
    return parse_choice(name, EMISSIVE_STRENGTH
                        "|" SPECULAR_GLOSSINESS "|KHR_materials_unlit|KHR_texture_transform|"
                        "KHR_lights_punctual|KHR_draco_mesh_compression|KHR_xmp|KHR_xmp_json_ld") !=
           KILN_NONE;
}

void gltf_check_extensions(assimp_reader *reader) {
    const json_t *required = json_object_get(reader->gltf->root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && !is_understood(name))
            job_fail(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, "extensionsRequired"),
                     "the file requires %s, which Kiln does not read; export without it", name);
    }
}

void gltf_finish_material(assimp_reader *reader, scene_material *material) {
    gltf *file = reader->gltf;
    const json_t *given = json_array_get(json_object_get(file->root, "materials"),
                                         assimp_label_number(material->name));
    if (!given) return;
    const char *name = gltf_string(given, "name");
    material->name = *name ? string_copy(reader->work->memory, name)
                           : string_format(reader->work->memory, "material%u",
                                           assimp_label_number(material->name));
    kiln_material *values = &material->values;
    values->emissive =
        kiln_scale(values->emissive, (float)gltf_number(gltf_extension(given, EMISSIVE_STRENGTH),
                                                        "emissiveStrength", 1));
    const json_t *glossy = gltf_extension(given, SPECULAR_GLOSSINESS);
    if (glossy) {
        values->metallic = 0;
        values->roughness = kiln_clamp(1 - (float)gltf_number(glossy, "glossinessFactor", 1), 0, 1);
        material->images[KILN_SLOT_METALLIC] = material->images[KILN_SLOT_ROUGHNESS] =
            (scene_texture){0};
        job_warn(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, SPECULAR_GLOSSINESS),
                 "\"%s\" has specular and glossiness, and is approximated as no metal, of even "
                 "roughness",
                 material->name);
    }
    if (gltf_number(json_object_get(given, "occlusionTexture"), "strength", 1) != 1)
        job_warn(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, "occlusionTexture"),
                 "the occlusion strength of \"%s\" is left out; bake it into the texture",
                 material->name);
    json_t *extensions = json_object_get(given, "extensions");
    for (void *at = json_object_iter(extensions); at; at = json_object_iter_next(extensions, at)) {
        const char *extension = json_object_iter_key(at);
        if (is_understood(extension)) continue;
        hash_table_add_name(&file->extensions, extension, 0);
        job_warn(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, extension),
                 "the %s of \"%s\" is left out", extension, material->name);
    }
}

void gltf_warn_of_extensions(assimp_reader *reader) {
    const json_t *used = json_object_get(reader->gltf->root, "extensionsUsed");
    for (size_t i = 0; i < json_array_size(used); i++) {
        const char *name = json_string_value(json_array_get(used, i));
        if (name && !is_understood(name) &&
            hash_table_find_name(&reader->gltf->extensions, name) == KILN_NONE)
            job_warn(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, name),
                     "the extension %s is left out", name);
    }
}
