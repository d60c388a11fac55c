// Parsing a glTF file, and making the copy of it that assimp reads.
#include "pipeline/import/assimp/gltf.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"

#include <string.h>

enum { GLB_LENGTH = 8, GLB_JSON_LENGTH = 12, GLB_JSON = 20, CHUNK_HEADER = 8 };

source_location gltf_place(const assimp_reader *reader, const char *word) {
    const source_text *text = &reader->gltf->text;
    const char *at =
        text->start ? strstr(text->start, string_format(reader->scratch, "\"%s\"", word)) : NULL;
    return at ? text_location(text, at) : in_file(reader->source->path);
}

// Returns the JSON.
static bytes open_container(assimp_reader *reader) {
    const import_source *source = reader->source;
    gltf *file = reader->gltf;
    bytes whole = source->file;
    if (!string_starts_with((const char *)whole.data, "glTF")) {
        file->text = text_decode(reader->work, reader->scratch, source->path, whole,
                                 source->options->codepage);
        return (bytes){(const uint8_t *)file->text.start,
                       (size_t)(file->text.end - file->text.start)};
    }
    if (whole.size < GLB_JSON || read_u32(whole.data + GLB_LENGTH) > whole.size ||
        read_u32(whole.data + GLB_JSON_LENGTH) > whole.size - GLB_JSON)
        job_fail(reader->work, DIAG_UNCLASSIFIED, at_byte(source->path, whole.size),
                 "reached the end of the file before the length that its header gives");
    bytes json = {whole.data + GLB_JSON, read_u32(whole.data + GLB_JSON_LENGTH)};
    size_t next = (GLB_JSON + json.size + 3) / 4 * 4;
    if (next + CHUNK_HEADER > whole.size) return json;
    file->binary = (bytes){whole.data + next + CHUNK_HEADER, read_u32(whole.data + next)};
    if (file->binary.size > whole.size - next - CHUNK_HEADER)
        job_fail(reader->work, DIAG_UNCLASSIFIED, at_byte(source->path, next),
                 "the binary chunk runs past the end of the file");
    return json;
}

static void parse(assimp_reader *reader) {
    gltf *file = reader->gltf;
    const char *path = reader->source->path;
    bytes json = open_container(reader);
    json_error_t error;
    file->root = json_loadb((const char *)json.data, json.size,
                            JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    if (file->root) return;
    source_location line = {
        .path = path, .line = (uint32_t)error.line, .column = (uint32_t)error.column};
    job_fail(reader->work, DIAG_UNCLASSIFIED,
             file->text.start ? line : at_byte(path, GLB_JSON + (size_t)error.position),
             "bad JSON: %s", utf8_repair(reader->scratch, error.text));
}

// One of the copy's lists, made safe to change.
static json_t *own_list(const gltf *file, const char *key) {
    json_t *list = json_object_get(file->root, key);
    if (json_is_array(list)) json_object_set_new(file->edited, key, json_deep_copy(list));
    return json_object_get(file->edited, key);
}

// Returns its index.
static json_int_t append(const gltf *file, const char *key, json_t *item) {
    json_t *list = json_object_get(file->edited, key);
    if (list == json_object_get(file->root, key)) {
        list = list ? json_copy(list) : json_array();
        json_object_set_new(file->edited, key, list);
    }
    json_array_append_new(list, item);
    return (json_int_t)json_array_size(list) - 1;
}

static void label_nodes(assimp_reader *reader, json_t *nodes) {
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i);
        const char *name = gltf_string(node, "name");
        PUSH(reader->scratch, reader->node_names,
             *name ? string_copy(reader->work->memory, name)
                   : string_format(reader->work->memory, "nodes[%zu]", i));
        const char *label = assimp_label(reader->scratch, i);
        json_object_set_new(node, "name", json_string(label));
        json_object_del(node, "camera");
        json_object_del(node, "extensions");
    }
}

// assimp keeps the joints in the mesh, so every skin needs a copy of its own.
static void separate_skins(assimp_reader *reader, json_t *nodes) {
    const gltf *file = reader->gltf;
    hash_table used = {.memory = reader->scratch}, copies = {.memory = reader->scratch};
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i), *skin = json_object_get(node, "skin"),
               *index = json_object_get(node, "mesh"),
               *mesh = gltf_item(file->root, "meshes", index);
        if (!mesh) continue;
        const json_int_t pair[2] = {json_integer_value(index),
                                    skin ? json_integer_value(skin) : -1};
        uint32_t chosen = hash_table_find(&copies, pair, sizeof pair);
        if (chosen == KILN_NONE) {
            bool is_first = hash_table_add(&used, pair, sizeof *pair, (uint32_t)i) == i;
            chosen = (uint32_t)(is_first ? pair[0] : append(file, "meshes", json_incref(mesh)));
            hash_table_add(&copies, pair, sizeof pair, chosen);
        }
        json_object_set_new(node, "mesh", json_integer(chosen));
    }
}

// Returns an accessor of at least `count` identity matrices.
static json_int_t add_identities(assimp_reader *reader, size_t count) {
    enum { MATRIX_SIZE = 64, RUN = 3 };
    // Three matrices, which is the fewest that fill whole groups of base 64.
    static const char run[] = "AACAPwAAAAAAAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAAAAAAAAAAAAAAAgD8AAAAA"
                              "AAAAAAAAAAAAAAAAAACAPwAAgD8AAAAAAAAAAAAAAAAAAAAAAACAPwAAAAAAAAAA"
                              "AAAAAAAAAAAAAIA/AAAAAAAAAAAAAAAAAAAAAAAAgD8AAIA/AAAAAAAAAAAAAAAA"
                              "AAAAAAAAgD8AAAAAAAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAAAAAAIA/";
    static const char header[] = "data:application/octet-stream;base64,";
    LIST(char) uri = {0};
    size_t runs = count / RUN + 1;
    APPEND(reader->scratch, uri, header, sizeof header - 1);
    for (size_t i = 0; i < runs; i++) APPEND(reader->scratch, uri, run, sizeof run - 1);
    const gltf *file = reader->gltf;
    json_int_t size = (json_int_t)runs * RUN * MATRIX_SIZE;
    json_int_t buffer =
        append(file, "buffers",
               json_pack("{sI ss#}", "byteLength", size, "uri", uri.items, (int)uri.count));
    json_int_t view =
        append(file, "bufferViews", json_pack("{sI sI}", "buffer", buffer, "byteLength", size));
    return append(file, "accessors",
                  json_pack("{sI si sI ss}", "bufferView", view, "componentType", 5126, "count",
                            (json_int_t)count, "type", "MAT4"));
}

// assimp crashes without inverse bind matrices, which glTF then takes for identities.
static void complete_skins(assimp_reader *reader, json_t *skins) {
    for (size_t i = 0; i < json_array_size(skins); i++) {
        json_t *skin = json_array_get(skins, i),
               *given = json_object_get(skin, "inverseBindMatrices");
        size_t joints = json_array_size(json_object_get(skin, "joints"));
        const json_t *accessor = gltf_item(reader->gltf->root, "accessors", given);
        if (!given)
            json_object_set_new(skin, "inverseBindMatrices",
                                json_integer(add_identities(reader, joints)));
        else if (gltf_number(accessor, "count", 0) < (double)joints ||
                 !string_equal(gltf_string(accessor, "type"), "MAT4"))
            job_fail(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, "skins"),
                     "skin %zu has %zu joints, and not as many inverse bind matrices", i, joints);
    }
}

static void put_u32(uint8_t *at, size_t value) {
    for (int i = 0; i < 4; i++) at[i] = (uint8_t)(value >> 8 * i);
}

static bytes write_copy(assimp_reader *reader) {
    const gltf *file = reader->gltf;
    size_t length = json_dumpb(file->edited, NULL, 0, JSON_COMPACT), padded = (length + 3) / 4 * 4;
    size_t start = file->text.start ? 0 : GLB_JSON,
           size = start + padded + (file->binary.data ? CHUNK_HEADER + file->binary.size : 0);
    uint8_t *copy = ALLOC(reader->scratch, uint8_t, size + 1);
    memset(copy + start, ' ', padded);
    json_dumpb(file->edited, (char *)copy + start, length, JSON_COMPACT);
    if (file->text.start) return (bytes){copy, size};
    memcpy(copy, reader->source->file.data, GLB_JSON);
    put_u32(copy + GLB_LENGTH, size);
    put_u32(copy + GLB_JSON_LENGTH, padded);
    if (file->binary.data)
        memcpy(copy + start + padded, file->binary.data - CHUNK_HEADER,
               CHUNK_HEADER + file->binary.size);
    return (bytes){copy, size};
}

static void warn_of_other_scenes(assimp_reader *reader) {
    const json_t *scenes = json_object_get(reader->gltf->root, "scenes");
    for (size_t i = 0; i < json_array_size(scenes); i++) {
        const json_t *other = json_array_get(scenes, i);
        const char *name = gltf_string(other, "name");
        if ((double)i != gltf_number(reader->gltf->root, "scene", 0) &&
            json_array_size(json_object_get(other, "nodes")))
            job_warn(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, "scenes"),
                     "scene %s is not the default one, and is left out",
                     *name ? string_format(reader->scratch, "\"%s\"", name)
                           : string_format(reader->scratch, "%zu", i));
    }
}

bytes gltf_prepare(assimp_reader *reader) {
    gltf *file = reader->gltf;
    parse(reader);
    file->buffers =
        ALLOC(reader->scratch, bytes, json_array_size(json_object_get(file->root, "buffers")));
    gltf_check_extensions(reader);
    warn_of_other_scenes(reader);

    file->edited = json_copy(file->root);
    json_object_del(file->edited, "animations");
    json_t *nodes = own_list(file, "nodes"), *materials = own_list(file, "materials");
    label_nodes(reader, nodes);
    separate_skins(reader, nodes);
    complete_skins(reader, own_list(file, "skins"));
    for (size_t i = 0; i < json_array_size(materials); i++) {
        const char *label = assimp_label(reader->scratch, i);
        json_object_set_new(json_array_get(materials, i), "name", json_string(label));
    }
    return write_copy(reader);
}

void gltf_release(gltf *file) {
    json_decref(file->edited);
    json_decref(file->root);
}
