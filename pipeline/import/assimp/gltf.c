// assimp drops glTF's interpolation modes, and reports bad JSON without a line. Both come from a
// look at the JSON itself.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <jansson.h>

typedef struct survey {
    assimp_reader *reader;
    json_t *root;
} survey;

static const char *shape_key(assimp_reader *reader, size_t animation, const char *node,
                             kiln_track_kind kind) {
    return string_format(reader->scratch, "%zu %d %s", animation, kind, node);
}

uint32_t assimp_key_shape(assimp_reader *reader, uint32_t animation, const char *node,
                          kiln_track_kind kind) {
    return table_find_name(&reader->key_shapes, shape_key(reader, animation, node, kind));
}

static const char *string_in(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : "";
}

static size_t index_in(const json_t *object, const char *key) {
    return (size_t)json_integer_value(json_object_get(object, key));
}

static void note_channel(const survey *self, size_t index, const json_t *animation,
                         const json_t *channel) {
    static const char *const paths[] = {"translation", "rotation", "scale", "weights"};
    assimp_reader *reader = self->reader;
    const json_t *sampler =
        json_array_get(json_object_get(animation, "samplers"), index_in(channel, "sampler"));
    const json_t *target = json_object_get(channel, "target");
    const char *shape = string_in(sampler, "interpolation");
    if (!string_equal(shape, "STEP") && !string_equal(shape, "CUBICSPLINE")) return;

    size_t node = index_in(target, "node");
    const char *name =
        string_in(json_array_get(json_object_get(self->root, "nodes"), node), "name");
    if (!*name) name = string_format(reader->scratch, "nodes[%zu]", node);
    for (kiln_track_kind kind = 0; kind < COUNT_OF(paths); kind++)
        if (string_equal(string_in(target, "path"), paths[kind]))
            table_add_name(&reader->key_shapes, shape_key(reader, index, name, kind),
                           string_equal(shape, "STEP") ? KEYS_STEP : KEYS_CUBIC);
}

static void note_channels(job *work, void *context) {
    (void)work;
    const survey *self = context;
    const json_t *animations = json_object_get(self->root, "animations");
    for (size_t i = 0; i < json_array_size(animations); i++) {
        const json_t *animation = json_array_get(animations, i);
        const json_t *channels = json_object_get(animation, "channels");
        for (size_t j = 0; j < json_array_size(channels); j++)
            note_channel(self, i, animation, json_array_get(channels, j));
    }
}

void assimp_survey_gltf(assimp_reader *reader) {
    enum { GLB_LENGTH = 8, GLB_JSON_LENGTH = 12, GLB_JSON = 20 };
    const import_source *source = reader->source;
    bytes json = source->file;
    bool binary = string_starts_with((const char *)json.data, "glTF");
    if (binary) {
        if (json.size < GLB_JSON || read_u32(json.data + GLB_LENGTH) > json.size ||
            read_u32(json.data + GLB_JSON_LENGTH) > json.size - GLB_JSON)
            job_fail(reader->work, at_byte(source->path, json.size),
                     "reached the end of the file before the length that its header gives");
        json = (bytes){json.data + GLB_JSON, read_u32(json.data + GLB_JSON_LENGTH)};
    } else {
        source_text decoded = text_decode(reader->work, reader->scratch, source->path, json,
                                          source->options->codepage);
        json = (bytes){(const uint8_t *)decoded.start, (size_t)(decoded.end - decoded.start)};
    }

    json_error_t error;
    survey self = {reader, json_loadb((const char *)json.data, json.size,
                                      JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error)};
    if (!self.root) {
        place line = {
            .path = source->path, .line = (uint32_t)error.line, .column = (uint32_t)error.column};
        job_fail(reader->work,
                 binary ? at_byte(source->path, GLB_JSON + (size_t)error.position) : line,
                 "bad JSON: %s", utf8_repair(reader->scratch, error.text));
    }
    bool noted = job_run(reader->work, note_channels, &self);
    json_decref(self.root);
    if (!noted) job_abandon(reader->work);
}
