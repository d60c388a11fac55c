#include "pipeline/import/assimp/gltf.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

typedef struct access {
    assimp_reader *reader;
    json_int_t number;
} access;

static _Noreturn void fail(const access *a, const char *problem) {
    job_fail(a->reader->work, DIAG_UNCLASSIFIED, gltf_place(a->reader, "accessors"),
             "accessor %lld %s", (long long)a->number, problem);
}

static bytes decode_base64(const access *a, const char *text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t values[256] = {0}; // plus 1
    for (uint8_t i = 0; digits[i]; i++) values[(uint8_t)digits[i]] = i + 1;
    uint8_t *data = ALLOC(a->reader->scratch, uint8_t, strlen(text) / 4 * 3 + 3);
    size_t size = 0;
    for (uint32_t held = 0, bits = 0; *text && *text != '='; text++) {
        if (!values[(uint8_t)*text]) fail(a, "lies in a buffer that is not base 64");
        held = held << 6 | (values[(uint8_t)*text] - 1u);
        bits += 6;
        if (bits >= 8) data[size++] = (uint8_t)(held >> (bits -= 8));
    }
    return (bytes){data, size};
}

static bytes read_uri(const access *a, const char *uri) {
    assimp_reader *reader = a->reader;
    if (string_starts_with(uri, "data:") && strchr(uri, ','))
        return decode_base64(a, strchr(uri, ',') + 1);
    const char *path = assimp_find_file(
        reader->source,
        path_join(reader->scratch, path_folder(reader->scratch, reader->source->path), uri));
    return file_read(reader->work, reader->scratch, path);
}

static size_t size_in(const access *a, const json_t *object, const char *key) {
    double size = gltf_number(object, key, 0);
    if (!(size >= 0 && size <= INT32_MAX)) fail(a, "has a count, offset or length out of range");
    return (size_t)size;
}

static bytes read_view(const access *a, const json_t *view) {
    gltf *file = a->reader->gltf;
    const json_t *index = json_object_get(view, "buffer"),
                 *buffer = gltf_item(file->root, "buffers", index);
    if (!buffer) fail(a, "refers to a view or a buffer that is missing");
    bytes *content = &file->buffers[json_integer_value(index)];
    const char *uri = gltf_string(buffer, "uri");
    if (!content->data) *content = *uri ? read_uri(a, uri) : file->binary;
    size_t offset = size_in(a, view, "byteOffset"), length = size_in(a, view, "byteLength");
    if (!content->data || offset + length > content->size)
        fail(a, "runs past the end of its buffer");
    return (bytes){content->data + offset, length};
}

static double read_component(const uint8_t *at, size_t type, bool normalized) {
    switch (type) {
    case BYTE: return normalized ? fmax((int8_t)*at / 127.0, -1) : (int8_t)*at;
    case UNSIGNED_BYTE: return normalized ? *at / 255.0 : *at;
    case SHORT:
        return normalized ? fmax((int16_t)read_u16(at) / 32767.0, -1) : (int16_t)read_u16(at);
    case UNSIGNED_SHORT: return normalized ? read_u16(at) / 65535.0 : read_u16(at);
    case UNSIGNED_INT: return read_u32(at);
    default: {
        float value;
        memcpy(&value, &(uint32_t){read_u32(at)}, sizeof value);
        return value;
    }
    }
}

// `located` has the view and the offset, and `typed` the type of the components.
static double *read_elements(const access *a, const json_t *located, const json_t *typed,
                             size_t count, size_t width) {
    size_t type = size_in(a, typed, "componentType");
    if (type < BYTE || type > FLOAT || type == UNSIGNED_INT - 1) fail(a, "has an unknown type");
    const json_t *view =
        gltf_item(a->reader->gltf->root, "bufferViews", json_object_get(located, "bufferView"));
    bytes data = read_view(a, view);
    size_t size = type < SHORT ? 1 : type < UNSIGNED_INT ? 2 : 4;
    size_t offset = size_in(a, located, "byteOffset"), stride = size_in(a, view, "byteStride");
    if (stride < size * width) stride = size * width;
    if (count && offset + stride * (count - 1) + size * width > data.size)
        fail(a, "runs past the end of its view");
    bool normalized = json_is_true(json_object_get(typed, "normalized"));
    double *numbers = ALLOC(a->reader->scratch, double, count *width);
    for (size_t i = 0; i < count * width; i++)
        numbers[i] = read_component(data.data + offset + i / width * stride + i % width * size,
                                    type, normalized);
    return numbers;
}

gltf_numbers gltf_read_accessor(assimp_reader *reader, const json_t *index) {
    enum { MAX_UNSTORED = 1 << 24 };
    const access a = {reader, json_integer_value(index)};
    const json_t *accessor = gltf_item(reader->gltf->root, "accessors", index);
    if (!accessor) fail(&a, "is missing");
    const char *type = gltf_string(accessor, "type");
    size_t width = string_equal(type, "VEC4")   ? 4
                   : string_equal(type, "VEC3") ? 3
                                                : string_equal(type, "SCALAR");
    if (!width) fail(&a, "has a type that keys cannot have");
    size_t count = size_in(&a, accessor, "count");
    bool is_stored = json_object_get(accessor, "bufferView");
    if (!is_stored && count > MAX_UNSTORED) fail(&a, "is absurdly long");
    gltf_numbers numbers = {is_stored ? read_elements(&a, accessor, accessor, count, width)
                                      : ALLOC(reader->scratch, double, count *width),
                            count * width};

    const json_t *sparse = json_object_get(accessor, "sparse"),
                 *indices = json_object_get(sparse, "indices");
    if (!sparse) return numbers;
    size_t changes = size_in(&a, sparse, "count");
    const double *places = read_elements(&a, indices, indices, changes, 1),
                 *values =
                     read_elements(&a, json_object_get(sparse, "values"), accessor, changes, width);
    for (size_t i = 0; i < changes; i++) {
        if (!(places[i] >= 0 && places[i] < (double)count))
            fail(&a, "has a sparse index out of range");
        memcpy(numbers.items + (size_t)places[i] * width, values + i * width,
               width * sizeof *values);
    }
    return numbers;
}
