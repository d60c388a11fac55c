// Diagnostics about a glTF file's JSON. jansson keeps no positions, so a value's path is found by
// searching the tree, and its position by following that path through the text.
#include "pipeline/import/gltf/document.h"

#include "pipeline/base/string.h"

#include <string.h>

// Each search reads the whole document, so later warnings get neither a position nor a full path.
enum { MAX_LOCATED_WARNINGS = 200 };

typedef struct path_step {
    const char *key; // NULL for an element of an array
    size_t index;
} path_step;

typedef LIST(path_step) json_path;

// Appends the steps from `value` down to `target`, and returns whether it is there.
static bool find_path(arena *memory, json_t *value, const json_t *target, json_path *path) {
    if (value == target) return true;
    for (size_t i = 0; i < json_array_size(value); i++) {
        PUSH(memory, *path, (path_step){.index = i});
        if (find_path(memory, json_array_get(value, i), target, path)) return true;
        path->count--;
    }
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        PUSH(memory, *path, (path_step){.key = json_object_iter_key(at)});
        if (find_path(memory, json_object_iter_value(at), target, path)) return true;
        path->count--;
    }
    return false;
}

static const char *skip_space(const char *at, const char *end) {
    while (at < end && (uint8_t)*at <= ' ') at++;
    return at;
}

// Returns the first `separator` outside nested values, or else the container's closing bracket.
static const char *find_separator(const char *at, const char *end, char separator) {
    for (size_t depth = 0; at < end; at = *at == '"' ? gltf_skip_string(at, end) : at + 1) {
        bool closes = *at == '}' || *at == ']';
        if (depth == 0 && (closes || *at == separator)) break;
        depth += *at == '{' || *at == '[';
        depth -= closes;
    }
    return at;
}

// Returns the start of a member or an element of the container at `at`, or NULL.
static const char *find_child(const char *at, const char *end, path_step step) {
    size_t length = step.key ? strlen(step.key) : 0;
    for (size_t i = 0; at < end && (i == 0 || *at == ','); i++) {
        at = skip_space(at + 1, end);
        if (step.key ? (size_t)(end - at) > length + 1 && memcmp(at + 1, step.key, length) == 0 &&
                           at[length + 1] == '"'
                     : i == step.index)
            return at;
        at = find_separator(at, end, ',');
    }
    return NULL;
}

// Returns the position of the last step of the path that the text has.
static const char *follow_path(const source_text *text, json_path path) {
    const char *value = skip_space(text->start, text->end), *found = value;
    EACH(const path_step, step, path) {
        const char *child = find_child(value, text->end, *step);
        if (!child) break;
        found = value = child;
        if (!step->key) continue;
        value = find_separator(child, text->end, ':');
        if (value < text->end) value = skip_space(value + 1, text->end);
    }
    return found;
}

source_location gltf_text_location(const gltf_document *document, const char *at) {
    const import_source *source = document->source;
    return document->is_binary
               ? at_byte(source->path, (size_t)(at - (const char *)source->file.data))
               : text_location(&document->text, at);
}

// Returns the JSON path of a member as text, and stores its location.
static const char *locate(gltf_document *document, const json_t *owner, const char *key,
                          source_location *where) {
    arena *scratch = document->scratch;
    json_path path = {0};
    find_path(scratch, document->root, owner, &path);
    if (key) PUSH(scratch, path, (path_step){.key = key});
    *where = gltf_text_location(document, follow_path(&document->text, path));
    const char *text = "";
    EACH(const path_step, step, path) {
        text = step->key ? string_format(scratch, "%s%s%s", text, *text ? "." : "", step->key)
                         : string_format(scratch, "%s[%zu]", text, step->index);
    }
    return text;
}

void gltf_fail(gltf_document *document, diagnostic_code code, const json_t *owner, const char *key,
               const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *problem = string_format_list(document->scratch, format, arguments);
    va_end(arguments);
    source_location where;
    const char *path = locate(document, owner, key, &where);
    job_fail(document->work, code, where, "%s %s", path, problem);
}

void gltf_warn(gltf_document *document, diagnostic_code code, const json_t *owner, const char *key,
               const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *problem = string_format_list(document->scratch, format, arguments);
    va_end(arguments);
    source_location where = in_file(document->source->path);
    const char *path = key ? key : "an object";
    if (document->located_warnings++ < MAX_LOCATED_WARNINGS)
        path = locate(document, owner, key, &where);
    job_warn(document->work, code, where, "%s %s", path, problem);
}
