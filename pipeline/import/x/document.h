// A DirectX .x file as a tree of objects, the same for text, binary and compressed files.
//
// Commas and semicolons are dropped: exporters get them wrong in every way, and the counts inside
// each template say all that they would. So an object is a flat list of values, and its children.
#ifndef PIPELINE_X_DOCUMENT_H
#define PIPELINE_X_DOCUMENT_H

#include "pipeline/base/hash_table.h"
#include "pipeline/import/scanner.h"
#include "pipeline/scene/limits.h"

enum { X_MAX_DEPTH = 512 };

typedef struct x_value {
    double number;
    uint32_t string; // an index in the document's strings, or KILN_NONE for a number
    uint32_t offset; // in the text, or in the bytes
} x_value;

typedef struct x_object {
    const char *type; // NULL for a reference: { name }
    const char *name; // "" if it has none
    uint32_t index;   // in the document's `usage`
    uint32_t offset, end_offset;
    bool is_truncated; // the file ends inside it
    LIST(x_value) values;
    LIST(struct x_object) children;
} x_object;

// How much of an object the reader has consumed.
typedef struct x_usage {
    uint32_t value_count;
    uint32_t comma_offset; // of a number read as a float that may have had a decimal comma, or 0
    bool is_reported;      // a warning has said that the rest is left out
} x_usage;

typedef struct x_document {
    const import_source *source;
    job *work;
    arena *scratch;
    const char *format;
    bytes binary; // after decompression; empty for a text file
    source_text input;
    text_mark mark;
    x_object root;
    string_list strings;
    hash_table names; // of objects, by lower-case type and name, and by lower-case name alone
    LIST(const x_object *) named;
    LIST(x_usage) usage;
    read_budget numbers;
} x_document;

x_document x_parse(const import_source *source);
void x_parse_text(x_document *document, const char *at);
void x_parse_binary(x_document *document, size_t at, size_t float_size);
bytes x_inflate(const import_source *source);

source_location x_location(x_document *document, uint32_t offset);
bool x_has_type(const x_object *object, const char *type);

// Charges one read of the object, or of one of its numbers, to the file's read budget.
static inline void x_charge_read_budget(x_document *document, const x_object *object) {
    if (!read_budget_spend(&document->numbers, 1))
        fail_read_budget(document->work, x_location(document, object->offset));
}

// Records that a warning has said what is left out of an object.
static inline void x_mark_reported(x_document *document, const x_object *object) {
    document->usage.items[object->index].is_reported = true;
}

// Returns the object if it has that type, or the object of that type which it refers to, or else
// NULL.
const x_object *x_resolve(x_document *document, const x_object *object, const char *type);

// Whether any object has the name that a reference gives.
bool x_is_defined(x_document *document, const x_object *reference);

// Reads an object's values in order. `part` and `owner` are for messages, as in: the vertices of
// "Hull".
typedef struct x_cursor {
    x_document *document;
    const x_object *object;
    const char *part, *owner;
    uint32_t next;
} x_cursor;

source_location x_cursor_location(const x_cursor *cursor); // of the value last read
double x_read_any_number(x_cursor *cursor);
double x_read_number(x_cursor *cursor); // finite
uint32_t x_read_integer(x_cursor *cursor);
const char *x_read_string(x_cursor *cursor);
affine x_read_matrix(x_cursor *cursor);

// Reads a count, and fails unless that many items of `values_per_item` values follow.
uint32_t x_read_count(x_cursor *cursor, uint32_t values_per_item);

// Reads an index, and fails unless it is below `count`. `plural` names the items in the message.
uint32_t x_read_index(x_cursor *cursor, uint32_t count, const char *plural);

#endif
