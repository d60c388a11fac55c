// The parser of binary X files.
#include "pipeline/import/x/document.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"

#include <string.h>

typedef enum token {
    TOKEN_END = 0,
    TOKEN_NAME = 1,
    TOKEN_STRING = 2,
    TOKEN_INTEGER = 3,
    TOKEN_GUID = 5,
    TOKEN_INTEGER_LIST = 6,
    TOKEN_FLOAT_LIST = 7,
    TOKEN_OPEN = 10,
    TOKEN_CLOSE = 11,
    TOKEN_LAST_PUNCTUATION = 20,
    TOKEN_TEMPLATE = 31,
    TOKEN_FIRST_TYPE = 40,
    TOKEN_LAST_TYPE = 52,
} token;

typedef struct parser {
    x_document *document;
    size_t at, float_size;
} parser;

static size_t bytes_left(const parser *p) { return p->document->binary.size - p->at; }

static const uint8_t *read_bytes(parser *p, size_t size) {
    if (size > bytes_left(p))
        job_fail(p->document->work, DIAG_TRUNCATED_FILE, x_location(p->document, (uint32_t)p->at),
                 "reached the end of the file, with %zu of %zu bytes of a value", bytes_left(p),
                 size);
    p->at += size;
    return p->document->binary.data + p->at - size;
}

static uint32_t peek_token(const parser *p) {
    return bytes_left(p) < 2 ? TOKEN_END : read_u16(p->document->binary.data + p->at);
}

static const char *read_string(parser *p) {
    source_location where = x_location(p->document, (uint32_t)p->at);
    size_t size = read_u32(read_bytes(p, 4));
    const uint8_t *data = read_bytes(p, size);
    return text_decode_name(p->document->work, p->document->scratch, where,
                            (bytes){data, string_length_within((const char *)data, size)},
                            p->document->source->options->codepage);
}

static const char *read_optional_name(parser *p) {
    const char *name = "";
    if (peek_token(p) == TOKEN_NAME) {
        read_bytes(p, 2);
        name = read_string(p);
    }
    if (peek_token(p) == TOKEN_GUID) read_bytes(p, 2 + 16);
    return name;
}

static void read_numbers(parser *p, x_object *object, size_t count, bool floats) {
    size_t size = floats ? p->float_size : 4;
    // Keep what a truncated file has, so that a later message can name the incomplete part.
    bool truncated = count > bytes_left(p) / size;
    if (truncated) count = bytes_left(p) / size;
    RESERVE(p->document->scratch, object->values, count);
    for (size_t i = 0; i < count; i++) {
        x_value value = {.string = KILN_NONE, .offset = (uint32_t)p->at};
        const uint8_t *data = read_bytes(p, size);
        value.number = !floats     ? (double)read_u32(data)
                       : size == 4 ? read_f32(data)
                                   : read_f64(data);
        object->values.items[object->values.count++] = value;
    }
    if (truncated) p->at = p->document->binary.size;
}

static void expect(parser *p, token expected, const x_object *object) {
    if (peek_token(p) != expected)
        job_fail(p->document->work, bytes_left(p) < 2 ? DIAG_TRUNCATED_FILE : DIAG_INVALID_DATA,
                 x_location(p->document, (uint32_t)p->at),
                 "expected a brace after \"%s\", but found %s",
                 *object->name || !object->type ? object->name : object->type,
                 bytes_left(p) < 2 ? "the end of the file" : "something else");
    read_bytes(p, 2);
}

static void parse_body(parser *p, x_object *object, uint32_t depth);

static void parse_child(parser *p, x_object *parent, uint32_t first, uint32_t depth) {
    x_object child = {.offset = (uint32_t)p->at - 2};
    if (first != TOKEN_OPEN) child.type = first == TOKEN_NAME ? read_string(p) : "template";
    child.name = read_optional_name(p);
    expect(p, child.type ? TOKEN_OPEN : TOKEN_CLOSE, &child);
    if (child.type) parse_body(p, &child, depth + 1);
    PUSH(p->document->scratch, parent->children, child);
}

static void parse_body(parser *p, x_object *object, uint32_t depth) {
    x_document *document = p->document;
    if (depth > X_MAX_DEPTH)
        job_fail(document->work, DIAG_LIMIT_EXCEEDED, x_location(document, (uint32_t)p->at),
                 "objects are nested over %d deep", X_MAX_DEPTH);
    for (;;) {
        object->end_offset = (uint32_t)p->at;
        uint32_t next = peek_token(p);
        object->is_truncated = bytes_left(p) < 2 || (next == TOKEN_END && depth == 0);
        if (object->is_truncated) return;
        read_bytes(p, 2);
        if (next == TOKEN_CLOSE && depth > 0) return;
        if (next == TOKEN_STRING || (next == TOKEN_NAME && x_has_type(object, "template"))) {
            PUSH(document->scratch, object->values,
                 (x_value){0, document->strings.count, object->end_offset});
            PUSH(document->scratch, document->strings, read_string(p));
        } else if (next == TOKEN_NAME || next == TOKEN_TEMPLATE || next == TOKEN_OPEN) {
            parse_child(p, object, next, depth);
        } else if (next == TOKEN_INTEGER) {
            read_numbers(p, object, 1, false);
        } else if (next == TOKEN_INTEGER_LIST || next == TOKEN_FLOAT_LIST) {
            read_numbers(p, object, read_u32(read_bytes(p, 4)), next == TOKEN_FLOAT_LIST);
        } else if (next == TOKEN_GUID) {
            read_bytes(p, 16);
        } else if (!(next == TOKEN_END || (next > TOKEN_CLOSE && next <= TOKEN_LAST_PUNCTUATION) ||
                     (next >= TOKEN_FIRST_TYPE && next <= TOKEN_LAST_TYPE))) {
            job_fail(document->work, DIAG_INVALID_DATA, x_location(document, object->end_offset),
                     "token %u does not belong here", next);
        }
    }
}

void x_parse_binary(x_document *document, size_t at, size_t float_size) {
    parse_body(&(parser){document, at, float_size}, &document->root, 0);
}
