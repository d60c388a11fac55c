// Opens the GLB container, and parses the JSON of a glTF file.
#include "pipeline/import/gltf/document.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"

enum { GLB_VERSION = 4, GLB_LENGTH = 8, GLB_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8 };

// How a tagged string starts, in JSON text and as jansson stores it.
static const char ESCAPED_TAG[] = "\"\\u0000int:", TAG[] = "\0int:";

// Returns the content of the chunk whose header is at `offset`.
static bytes read_chunk(const gltf_document *document, size_t offset) {
    const import_source *source = document->source;
    bytes file = source->file;
    if (offset + CHUNK_HEADER_SIZE > file.size ||
        read_u32(file.data + offset) > file.size - offset - CHUNK_HEADER_SIZE)
        job_fail(document->work, DIAG_TRUNCATED_FILE, at_byte(source->path, offset),
                 "a chunk runs past the end of the file");
    return (bytes){file.data + offset + CHUNK_HEADER_SIZE, read_u32(file.data + offset)};
}

static void open_glb(gltf_document *document) {
    const import_source *source = document->source;
    bytes file = source->file;
    if (file.size < GLB_HEADER_SIZE || read_u32(file.data + GLB_LENGTH) > file.size)
        job_fail(document->work, DIAG_TRUNCATED_FILE, at_byte(source->path, file.size),
                 "reached the end of the file before the length that its header gives");
    if (read_u32(file.data + GLB_VERSION) != 2)
        job_fail(document->work, DIAG_UNSUPPORTED_FEATURE, at_byte(source->path, GLB_VERSION),
                 "this is GLB version %u, and Kiln reads version 2; export it as glTF 2.0",
                 read_u32(file.data + GLB_VERSION));
    bytes chunk = read_chunk(document, GLB_HEADER_SIZE);
    if (memcmp(chunk.data - 4, "JSON", 4) != 0)
        job_fail(document->work, DIAG_INVALID_DATA, at_byte(source->path, GLB_HEADER_SIZE),
                 "the first chunk is not JSON");
    const char *start = (const char *)chunk.data, *end = start + chunk.size;
    if (string_starts_with(start, "\xEF\xBB\xBF") && chunk.size >= 3) start += 3;
    while (end > start && end[-1] == '\0') end--;
    document->text = (source_text){source->path, start, end};

    // The specification tells readers to skip chunks of other types.
    while (!document->binary_chunk.data) {
        size_t next = ((size_t)(chunk.data - file.data) + chunk.size + 3) / 4 * 4;
        if (next + CHUNK_HEADER_SIZE > file.size) break;
        chunk = read_chunk(document, next);
        if (memcmp(chunk.data - 4, "BIN", 4) == 0) document->binary_chunk = chunk;
    }
}

const char *gltf_skip_string(const char *quote, const char *end) {
    const char *at = quote + 1;
    while (at < end && *at != '"') at += *at == '\\' && at + 1 < end ? 2 : 1;
    return at < end ? at + 1 : end;
}

static bool is_number_character(char c) { return ascii_is_digit(c) || (c && strchr("+-.eE", c)); }

// Returns whether a number is an integer that has at least as many digits as INT64_MAX.
static bool is_long_integer(const char *start, const char *end) {
    start += *start == '-';
    for (const char *at = start; at < end; at++)
        if (!ascii_is_digit(*at)) return false;
    return end - start >= 19;
}

// Returns a copy of the JSON in which each integer that may overflow is a tagged string.
static bytes tag_big_integers(const gltf_document *document) {
    byte_list copy = {0};
    const char *end = document->text.end;
    RESERVE(document->scratch, copy, (size_t)(end - document->text.start));
    for (const char *at = document->text.start, *next; at < end; at = next) {
        next = *at == '"' ? gltf_skip_string(at, end) : at + 1;
        bool is_number = is_number_character(*at);
        while (is_number && next < end && is_number_character(*next)) next++;
        bool is_big = is_number && is_long_integer(at, next);
        if (is_big) APPEND(document->scratch, copy, ESCAPED_TAG, sizeof ESCAPED_TAG - 1);
        APPEND(document->scratch, copy, at, (size_t)(next - at));
        if (is_big) PUSH(document->scratch, copy, '"');
    }
    return (bytes){copy.items, copy.count};
}

const char *gltf_big_integer(const json_t *value) {
    const char *text = json_string_value(value);
    size_t length = sizeof TAG - 1;
    return text && json_string_length(value) > length && memcmp(text, TAG, length) == 0
               ? text + length
               : NULL;
}

static json_t *load_json(bytes json, json_error_t *error) {
    return json_loadb((const char *)json.data, json.size, JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL,
                      error);
}

static _Noreturn void fail_json(const gltf_document *document, const json_error_t *error) {
    const source_text *text = &document->text;
    size_t size = (size_t)(text->end - text->start), position = (size_t)error->position;
    source_location where = {
        .path = text->path, .line = (uint32_t)error->line, .column = (uint32_t)error->column};
    if (document->is_binary)
        where = gltf_text_location(document, text->start + (position < size ? position : size));
    if (json_error_code(error) == json_error_stack_overflow)
        job_fail(document->work, DIAG_LIMIT_EXCEEDED, where,
                 "the JSON is nested over %d levels deep", JSON_PARSER_MAX_DEPTH);
    bool is_cut = json_error_code(error) == json_error_premature_end_of_input;
    job_fail(document->work, is_cut ? DIAG_TRUNCATED_FILE : DIAG_SYNTAX_ERROR, where,
             "bad JSON: %s", utf8_repair(document->scratch, error->text));
}

void gltf_parse(gltf_document *document) {
    const import_source *source = document->source;
    document->is_binary = string_starts_with((const char *)source->file.data, "glTF");
    if (document->is_binary)
        open_glb(document);
    else
        document->text = text_decode(document->work, document->scratch, source->path, source->file,
                                     source->options->codepage);
    const source_text *text = &document->text;
    bytes json = {(const uint8_t *)text->start, (size_t)(text->end - text->start)};
    json_error_t error;
    document->root = load_json(json, &error);
    if (!document->root && json_error_code(&error) == json_error_numeric_overflow) {
        json = tag_big_integers(document);
        document->root = load_json(json, &error);
    }
    if (!document->root) fail_json(document, &error);
    if (!json_is_object(document->root))
        job_fail(document->work, DIAG_INVALID_DATA, gltf_text_location(document, text->start),
                 "the JSON is not an object, so this is not a glTF file");

    size_t rest = json.size - (size_t)error.position;
    while (rest > 0 && strchr(" \t\r\n", json.data[json.size - rest])) rest--;
    if (rest > 0 && rest <= (size_t)(text->end - text->start))
        job_warn(document->work, DIAG_IGNORED_FEATURE,
                 gltf_text_location(document, text->end - rest),
                 "the text after the end of the JSON is left out");
}
