// Reads a glTF 2.0 file: checks its version and its required extensions, and builds the scene.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/gltf/draco.h"

static const char *const SUPPORTED_EXTENSIONS[] = {
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_specular",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_transform",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MSFT_texture_dds",
};

static void check_version(gltf_document *document) {
    const json_t *asset = gltf_peek(document->root, "asset"), *value = gltf_peek(asset, "version");
    if (!value)
        gltf_fail(document, DIAG_INVALID_DATA, document->root, "asset",
                  "is missing or has no version, so this is not a glTF file");
    // Some exporters write the version as a number.
    double version = 0, min_version = 0;
    if (!gltf_to_number(value, &version))
        text_read_number(gltf_get_string(document, asset, "version", ""), &version);
    if (!(version >= 2 && version < 3))
        gltf_fail(document, DIAG_UNSUPPORTED_FEATURE, asset, "version",
                  "is not 2; export the file as glTF 2.0");
    text_read_number(gltf_get_string(document, asset, "minVersion", ""), &min_version);
    if (min_version > 2)
        gltf_fail(document, DIAG_UNSUPPORTED_FEATURE, asset, "minVersion",
                  "is above 2.0; export the file as glTF 2.0");
    gltf_skip(document, document->root, "asset");
}

static void check_required_extensions(gltf_document *document) {
    const json_t *required = gltf_get_array(document, document->root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        bool is_supported = !name;
        for (size_t j = 0; j < COUNT_OF(SUPPORTED_EXTENSIONS) && !is_supported; j++)
            is_supported = string_equal(name, SUPPORTED_EXTENSIONS[j]);
        if (!is_supported)
            gltf_fail(document, DIAG_UNSUPPORTED_FEATURE, required, NULL,
                      "has %s, which Kiln does not read; export without it", name);
    }
    // An optional extension is reported where it is used.
    gltf_skip(document, document->root, "extensionsUsed");
}

static void open_arrays(gltf_reader *reader) {
    gltf_document *document = reader->document;
    const struct {
        const char *key;
        json_t **array;
    } arrays[] = {{"accessors", &reader->accessors}, {"animations", &reader->animations},
                  {"buffers", &reader->buffers},     {"bufferViews", &reader->buffer_views},
                  {"cameras", &reader->cameras},     {"images", &reader->images},
                  {"materials", &reader->materials}, {"meshes", &reader->meshes},
                  {"nodes", &reader->nodes},         {"samplers", &reader->samplers},
                  {"scenes", &reader->scenes},       {"skins", &reader->skins},
                  {"textures", &reader->textures}};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i].array = gltf_get_array(document, document->root, arrays[i].key);
    reader->lights = gltf_get_array(
        document, gltf_get_extension(document, document->root, "KHR_lights_punctual"), "lights");

    reader->buffer_data = ALLOC(reader->scratch, bytes, json_array_size(reader->buffers));
    reader->view_data = ALLOC(reader->scratch, bytes, json_array_size(reader->buffer_views));
    reader->image_data = ALLOC(reader->scratch, bytes, json_array_size(reader->images));
    size_t material_count = json_array_size(reader->materials) + 1;
    reader->material_indices = ALLOC(reader->scratch, uint32_t, material_count);
    for (size_t i = 0; i < material_count; i++) reader->material_indices[i] = KILN_NONE;
}

static void read_file(job *work, void *context) {
    (void)work;
    gltf_reader *reader = context;
    gltf_document *document = reader->document;
    gltf_parse(document);
    check_version(document);
    check_required_extensions(document);
    open_arrays(reader);
    gltf_read_nodes(reader);
    gltf_read_clips(reader);
    gltf_read_extras(reader, document->root, NULL, &reader->model->properties);
    gltf_report_unread(document);
}

scene import_gltf(const import_source *source) {
    scene model = scene_make(source->path);
    gltf_document document = {.source = source, .work = source->work, .scratch = source->scratch};
    gltf_reader reader = {.document = &document,
                          .work = source->work,
                          .scratch = source->scratch,
                          .model = &model,
                          .budget = read_budget_for(0)};
    bool was_read = job_run(source->work, read_file, &reader);
    draco_destroy(reader.draco);
    json_decref(document.root);
    if (!was_read) job_abort(source->work);
    model.format = document.is_binary ? "glTF 2.0 binary" : "glTF 2.0";
    return model;
}
