// Parses an X file of any encoding, and resolves references by name.
#include "pipeline/import/x/document.h"

#include "pipeline/base/string.h"

#include <string.h>

source_location x_location(x_document *document, uint32_t offset) {
    if (document->binary.size) return at_byte(document->source->path, offset);
    return text_location_from(&document->input, document->input.start + offset, &document->mark);
}

bool x_has_type(const x_object *object, const char *type) {
    return object->type && string_equal_ignore_case(object->type, type);
}

static char *make_name_key(x_document *document, const char *type, const char *name,
                           bool ignore_case) {
    char *key = string_format(document->scratch, "%s{%s", type, name);
    size_t end = ignore_case ? strlen(key) : strlen(type);
    for (size_t i = 0; i < end; i++) key[i] = ascii_lower(key[i]);
    return key;
}

static void index_names(x_document *document, x_object *parent, uint32_t depth) {
    parent->index = APPEND(document->scratch, document->usage, NULL, 1);
    EACH(x_object, object, parent->children) {
        if (document->source->options->tree)
            source_tree_add(document->source, depth, object->type ? object->type : "reference",
                            object->name, x_location(document, object->offset));
        if (object->type && *object->name) {
            const char *keys[] = {make_name_key(document, object->type, object->name, false),
                                  make_name_key(document, object->type, object->name, true),
                                  make_name_key(document, "", object->name, true)};
            for (size_t i = 0; i < COUNT_OF(keys); i++)
                hash_table_add_name(&document->names, keys[i], document->named.count);
            PUSH(document->scratch, document->named, object);
        }
        index_names(document, object, depth + 1);
    }
}

static uint64_t count_contents(const x_object *object) {
    uint64_t count = 1 + (uint64_t)object->values.count;
    EACH(const x_object, child, object->children) {
        count += count_contents(child);
    }
    return count;
}

const x_object *x_resolve(x_document *document, const x_object *object, const char *type) {
    x_charge_read_budget(document, object);
    if (object->type) return x_has_type(object, type) ? object : NULL;
    for (int ignore_case = 0; ignore_case < 2; ignore_case++) {
        char *key = make_name_key(document, type, object->name, ignore_case);
        uint32_t found = hash_table_find_name(&document->names, key);
        arena_free(document->scratch, key);
        if (found != KILN_NONE) return document->named.items[found];
    }
    return NULL;
}

bool x_is_defined(x_document *document, const x_object *reference) {
    const char *key = make_name_key(document, "", reference->name, true);
    return hash_table_find_name(&document->names, key) != KILN_NONE;
}

static void parse_as_text(x_document *document, bytes file) {
    import_source decoded = *document->source;
    decoded.file = file;
    document->input = scanner_open(&decoded, 6);
    const char *at = skip_space_and_comments(document->input.start);
    if (string_length_within(at, 3) < 3 || !string_part_is(at, 3, "xof"))
        job_fail(document->work, DIAG_UNKNOWN_FORMAT, text_location(&document->input, at),
                 "not a DirectX file: expected `xof`, but found %s",
                 describe_text(document->scratch, at));
    // The header is "xof 0303txt 0032", but editors respace it.
    at += 3 + strspn(at + 3, " \t0123456789");
    at += strspn(at, "txzipTXZIP");
    at += strspn(at, " \t");
    at += strspn(at, "0123456789");
    x_parse_text(document, at);
}

x_document x_parse(const import_source *source) {
    enum { HEADER_SIZE = 16 };
    x_document document = {.source = source,
                           .work = source->work,
                           .scratch = source->scratch,
                           .root = {.type = "file", .name = ""},
                           .names = {.memory = source->scratch}};
    bytes file = source->file;
    const char *header = (const char *)file.data;
    bool has_header = file.size >= HEADER_SIZE && string_part_is(header, 4, "xof ");
    bool compressed = has_header && string_part_is(header + 9, 3, "zip");
    bool binary = has_header &&
                  (string_part_is(header + 8, 4, "bin ") || string_part_is(header + 8, 4, "bzip"));
    if (compressed) file = x_inflate(source);
    document.format = string_format(source->work->memory, "X %s%s", compressed ? "compressed " : "",
                                    binary ? "binary" : "text");
    if (binary) {
        document.binary = file;
        x_parse_binary(&document, HEADER_SIZE, string_part_is(header + 12, 4, "0064") ? 8 : 4);
    } else {
        parse_as_text(&document, file);
    }
    index_names(&document, &document.root, 0);
    document.numbers = read_budget_for(count_contents(&document.root));
    return document;
}
