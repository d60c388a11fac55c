// An FBX file as a tree of named nodes with values, the same for ASCII and binary files.
#ifndef PIPELINE_FBX_TOKENS_H
#define PIPELINE_FBX_TOKENS_H

#include "pipeline/base/text.h"
#include "pipeline/import/import.h"
#include "pipeline/scene/limits.h"

enum { FBX_MAX_DEPTH = 64 };

typedef enum fbx_type {
    FBX_INTEGER,
    FBX_REAL,
    FBX_CHAR, // a bare word in ASCII, a char in binary; `integer` holds its first byte
    FBX_STRING,
    FBX_RAW,
    FBX_ARRAY,
} fbx_type;

// Strings and arrays point into the file. An array is decoded only when it is asked for.
typedef struct fbx_value {
    uint8_t type;    // fbx_type
    char element;    // of a binary array: its type code. Of an ASCII one: 0
    bool compressed; // of a binary array
    uint32_t count;  // of an array's elements
    uint32_t size;   // of `data`
    union {
        int64_t integer;
        double real;
        const uint8_t *data;
    };
} fbx_value;

typedef struct fbx_node {
    const char *name; // not terminated
    uint32_t name_length;
    uint32_t offset; // in the text, or in the bytes
    bool consumed;   // see fbx_consume
    LIST(fbx_value) values;
    LIST(struct fbx_node) children;
} fbx_node;

typedef struct fbx_file {
    const import_source *source;
    job *work;
    arena *scratch;
    uint32_t version; // 7400 for 7.4
    bool binary, big_endian;
    source_text input; // of an ASCII file
    text_mark mark;
    fbx_node root;
    read_budget numbers;
} fbx_file;

fbx_file fbx_parse(const import_source *source);
void fbx_parse_ascii(fbx_file *file);
void fbx_parse_binary(fbx_file *file);

source_location fbx_location(fbx_file *file, const fbx_node *node);

// Marks a node, which may be NULL, as used, and returns it. fbx_report_unread warns about the
// objects, connections, properties and other nodes that were never marked.
const fbx_node *fbx_consume(const fbx_node *node);

// These accept a NULL node, and return NULL, false or the fallback for anything missing.
bool fbx_node_is(const fbx_node *node, const char *name);
const fbx_node *fbx_child(const fbx_node *node, const char *name); // consumes the child
double fbx_real(const fbx_node *node, uint32_t index, double fallback);
int64_t fbx_integer(const fbx_node *node, uint32_t index, int64_t fallback);
bool fbx_string_is(const fbx_node *node, uint32_t index, const char *word);

// Returns a string value as UTF-8 in the scratch arena, or "". An object's name comes out as
// "Class::Name" from either format.
const char *fbx_string(fbx_file *file, const fbx_node *node, uint32_t index);

// Returns the file that a `Content` node embeds, in `memory`.
bytes fbx_read_content(fbx_file *file, arena *memory, const fbx_node *node);

typedef struct fbx_numbers {
    double *items;
    uint32_t count;
} fbx_numbers;

// Decodes a node's array, or its list of values in FBX 6.1. A double holds any index exactly, and
// any key time in the first 54 hours.
fbx_numbers fbx_read_array(fbx_file *file, arena *memory, const fbx_node *node);
void fbx_decode_ascii_array(fbx_file *file, const fbx_value *array, double *numbers);
void fbx_decode_binary_array(fbx_file *file, const fbx_node *node, double *numbers);

#endif
