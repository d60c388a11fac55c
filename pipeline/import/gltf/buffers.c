// Loads glTF buffers and buffer views on first use, from the GLB chunk, data URIs or other files.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/uri.h"

#include <stdlib.h>

// Returns no data if the text is not base64. The URL-safe alphabet and line breaks are accepted.
static bytes decode_base64(arena *memory, const char *text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t values[256] = {['-'] = 63, ['_'] = 64}; // a digit's value plus 1
    for (uint8_t i = 0; digits[i]; i++) values[(uint8_t)digits[i]] = i + 1;
    uint8_t *data = ALLOC(memory, uint8_t, strlen(text) / 4 * 3 + 3);
    size_t size = 0;
    for (uint32_t bits = 0, bit_count = 0; *text && *text != '='; text++) {
        uint32_t value = values[(uint8_t)*text];
        if (!value && strchr(" \r\n", *text)) continue;
        if (!value) return (bytes){0};
        bits = bits << 6 | (value - 1);
        bit_count += 6;
        if (bit_count >= 8) data[size++] = (uint8_t)(bits >> (bit_count -= 8));
    }
    return (bytes){data, size};
}

bytes gltf_decode_data_uri(gltf_reader *reader, arena *memory, const json_t *object) {
    const char *uri = gltf_get_string(reader->document, object, "uri", "");
    if (string_length_within(uri, 5) < 5 || !string_part_is(uri, 5, "data:")) return (bytes){0};
    const char *comma = strchr(uri, ',');
    if (!comma)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, "uri",
                  "is a data URI without a comma");
    bool is_base64 = comma - uri >= 7 && string_part_is(comma - 7, 7, ";base64");
    const char *text = comma + 1;
    if (!is_base64 || strchr(text, '%')) {
        char *copy = string_copy(is_base64 ? reader->scratch : memory, text);
        size_t size = uri_decode_in_place(copy, true);
        if (!is_base64) return (bytes){(const uint8_t *)copy, size};
        text = copy;
    }
    bytes data = decode_base64(memory, text);
    if (!data.data)
        gltf_fail(reader->document, DIAG_INVALID_DATA, object, "uri", "is not valid base64");
    return data;
}

// Reads the file that a buffer names. Some exporters do not escape names, so the URI is first tried
// as it is written.
static bytes read_buffer_file(gltf_reader *reader, const json_t *buffer, const char *uri) {
    arena *memory = reader->work->memory;
    const char *folder = path_folder(memory, reader->document->source->path);
    if (string_starts_with(uri, "file://")) uri += strlen("file://");
    const char *path = path_join(memory, folder, path_from_any_system(memory, uri));
    if (strchr(uri, '%') && !file_exists(reader->work, path)) {
        char *name = string_copy(memory, uri);
        uri_decode_in_place(name, true);
        path = path_join(memory, folder, path_from_any_system(memory, name));
    }
    if (!file_exists(reader->work, path))
        gltf_fail(reader->document, DIAG_FILE_NOT_FOUND, buffer, "uri",
                  "names the file %s, which is missing", path);
    return file_read(reader->work, reader->scratch, path);
}

// Raises the read budget by what newly loaded data can hold.
static void add_to_budget(gltf_reader *reader, size_t size) {
    reader->budget.left += read_budget_for(size).left - read_budget_for(0).left;
}

static bytes load_buffer(gltf_reader *reader, const json_t *view) {
    gltf_document *document = reader->document;
    const json_t *buffer = gltf_require(document, view, "buffer", reader->buffers);
    bytes *data = &reader->buffer_data[gltf_require_uint(document, view, "buffer")];
    if (data->data) return *data;
    // The views are checked against the real size instead.
    gltf_skip(document, buffer, "byteLength");
    gltf_skip(document, buffer, "extras");
    const char *uri = gltf_get_string(document, buffer, "uri", "");
    *data = *uri ? gltf_decode_data_uri(reader, reader->scratch, buffer) : document->binary_chunk;
    if (!data->data && *uri) *data = read_buffer_file(reader, buffer, uri);
    if (!data->data)
        gltf_fail(document, DIAG_INVALID_DATA, buffer, NULL,
                  "has no uri, and the file has no binary chunk");
    add_to_budget(reader, data->size);
    return *data;
}

// Returns the part of a buffer that a view, or its compression extension, selects.
static bytes load_range(gltf_reader *reader, const json_t *view) {
    bytes buffer = load_buffer(reader, view);
    uint64_t offset = gltf_get_uint(reader->document, view, "byteOffset", 0),
             size = gltf_require_uint(reader->document, view, "byteLength");
    if (offset + size > buffer.size)
        gltf_fail(reader->document, DIAG_TRUNCATED_FILE, view, NULL,
                  "runs past the end of its buffer: it needs %llu bytes, and there are %zu",
                  (unsigned long long)offset + size, buffer.size);
    return (bytes){buffer.data + offset, (size_t)size};
}

bytes gltf_load_view(gltf_reader *reader, const json_t *object, uint32_t *stride) {
    gltf_document *document = reader->document;
    const json_t *view = gltf_require(document, object, "bufferView", reader->buffer_views);
    bytes *data = &reader->view_data[gltf_require_uint(document, object, "bufferView")];
    if (stride) *stride = gltf_get_uint(document, view, "byteStride", 0);
    if (data->data) return *data;

    static const char *const keys[] = {"buffer",     "byteOffset", "byteLength",
                                       "byteStride", "target",     "extras"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) gltf_skip(document, view, keys[i]);
    const json_t *meshopt = gltf_get_extension(document, view, "EXT_meshopt_compression");
    if (!meshopt) meshopt = gltf_get_extension(document, view, "KHR_meshopt_compression");
    if (!meshopt) return *data = load_range(reader, view);
    *data = gltf_decode_meshopt(reader, meshopt, load_range(reader, meshopt));
    add_to_budget(reader, data->size);
    return *data;
}
