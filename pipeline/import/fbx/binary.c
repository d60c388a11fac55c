// The parser of binary FBX.
#include "pipeline/import/fbx/tokens.h"

#include "pipeline/base/inflate.h"
#include "pipeline/base/little_endian.h"

// "Kaydara FBX Binary  ", 0, 0x1A, a byte that is 1 in a big-endian file, and the version.
enum { BYTE_ORDER_OFFSET = 22 };

typedef struct parser {
    fbx_file *file;
    size_t at, end;       // `end` is that of the node being read
    const fbx_node *node; // likewise
} parser;

static const uint8_t *read_bytes(parser *p, uint64_t size) {
    const import_source *source = p->file->source;
    if (size > p->end - p->at) {
        const char *name = p->node->name ? p->node->name : "the top level";
        job_fail(source->work,
                 p->end == source->file.size ? DIAG_TRUNCATED_FILE : DIAG_INVALID_DATA,
                 at_byte(source->path, p->at),
                 p->end == source->file.size ? "reached the end of the file inside %.*s"
                                             : "a value runs past the end of %.*s",
                 p->node->name ? (int)p->node->name_length : 99, name);
    }
    p->at += size;
    return source->file.data + p->at - size;
}

static inline uint64_t read_bits(const uint8_t *data, size_t size, bool big_endian) {
    uint64_t bits = size == 8   ? read_u64(data)
                    : size == 4 ? read_u32(data)
                    : size == 2 ? read_u16(data)
                                : *data;
    return big_endian ? kiln_byte_swap64(bits) >> (64 - 8 * size) : bits;
}

static uint64_t read_unsigned(parser *p, size_t size) {
    return read_bits(read_bytes(p, size), size, p->file->big_endian);
}

// The size of a scalar of a type code, or of an element of an array, in lower case. 0 if unknown.
static size_t type_size(char code) {
    switch (code) {
    case 'b':
    case 'c':
    case 'z': return 1;
    case 'y': return 2;
    case 'i':
    case 'f': return 4;
    case 'l':
    case 'd': return 8;
    default: return 0;
    }
}

static inline double bits_to_number(uint64_t bits, char code) {
    switch (code) {
    case 'f': return read_f32(&bits);
    case 'd': return read_f64(&bits);
    case 'y': return (int16_t)bits;
    case 'i': return (int32_t)bits;
    default: return (double)(int64_t)bits;
    }
}

static fbx_value parse_array(parser *p, char code) {
    source_location where = at_byte(p->file->source->path, p->at);
    fbx_value array = {.type = FBX_ARRAY, .element = code};
    array.count = (uint32_t)read_unsigned(p, 4);
    uint64_t encoding = read_unsigned(p, 4), needed = (uint64_t)array.count * type_size(code);
    array.compressed = encoding == 1;
    array.size = (uint32_t)read_unsigned(p, 4);
    array.data = read_bytes(p, array.size);
    if (encoding > 1)
        job_fail(p->file->work, DIAG_INVALID_DATA, where,
                 "an array has encoding %u, and only 0 and 1 exist", (uint32_t)encoding);
    if (needed > (uint64_t)array.size * (array.compressed ? DEFLATE_MAX_RATIO : 1))
        job_fail(p->file->work, DIAG_INVALID_DATA, where,
                 "an array has a count of %u, which its %u bytes cannot hold", array.count,
                 array.size);
    return array;
}

static fbx_value parse_value(parser *p) {
    char code = (char)*read_bytes(p, 1), lower = (char)(code | 0x20);
    if (code == 'S' || code == 'R') {
        uint32_t size = (uint32_t)read_unsigned(p, 4);
        return (fbx_value){
            .type = code == 'S' ? FBX_STRING : FBX_RAW, .size = size, .data = read_bytes(p, size)};
    }
    if (type_size(lower) == 0)
        job_fail(p->file->work, DIAG_INVALID_DATA, at_byte(p->file->source->path, p->at - 1),
                 "a value has the unknown type 0x%02x", (uint8_t)code);
    if (code == lower) return parse_array(p, code);
    uint64_t bits = read_unsigned(p, type_size(lower));
    if (code == 'F' || code == 'D')
        return (fbx_value){.type = FBX_REAL, .real = bits_to_number(bits, lower)};
    return (fbx_value){.type = code == 'C' ? FBX_CHAR : FBX_INTEGER,
                       .integer =
                           code == 'L' ? (int64_t)bits : (int64_t)bits_to_number(bits, lower)};
}

static void parse_children(parser *p, fbx_node *parent, uint32_t depth) {
    fbx_file *file = p->file;
    const char *path = file->source->path;
    size_t field = file->version >= 7500 ? 8 : 4;
    if (depth > FBX_MAX_DEPTH)
        job_fail(file->work, DIAG_LIMIT_EXCEEDED, at_byte(path, p->at),
                 "nodes are nested over %d deep", FBX_MAX_DEPTH);
    // The top level must end in an empty record, or the file is truncated.
    while (p->at < p->end || depth == 0) {
        fbx_node node = {.offset = (uint32_t)p->at};
        uint64_t end = read_unsigned(p, field), value_count = read_unsigned(p, field);
        uint64_t value_bytes = read_unsigned(p, field);
        node.name_length = *read_bytes(p, 1);
        if (end == 0) return;
        node.name = (const char *)read_bytes(p, node.name_length);

        parser inner = {file, p->at, p->end, &node};
        if (end < p->at || (end > p->end && depth > 0))
            job_fail(file->work, DIAG_INVALID_DATA, at_byte(path, node.offset),
                     "a node's end lies outside its parent");
        read_bytes(&(parser){file, p->at, p->end, &node}, end - p->at);
        inner.end = (size_t)end;
        for (uint64_t i = 0; i < value_count; i++)
            PUSH(file->scratch, node.values, parse_value(&inner));
        inner.at = p->at;
        read_bytes(&inner, value_bytes);
        parse_children(&inner, &node, depth + 1);
        p->at = inner.end;
        PUSH(file->scratch, parent->children, node);
    }
}

void fbx_parse_binary(fbx_file *file) {
    parser p = {file, 0, file->source->file.size, &file->root};
    file->big_endian = read_bytes(&p, BYTE_ORDER_OFFSET + 1)[BYTE_ORDER_OFFSET] != 0;
    file->version = (uint32_t)read_unsigned(&p, 4);
    if (file->version >= 6000) parse_children(&p, &file->root, 0);
}

void fbx_decode_binary_array(fbx_file *file, const fbx_node *node, double *numbers) {
    const fbx_value *array = node->values.items;
    size_t size = type_size(array->element), total = size * array->count;
    const uint8_t *data = array->data;
    if (array->compressed && total > 0) {
        // Inflated into the end of the result, each element is read before it is overwritten.
        uint8_t *tail = (uint8_t *)(numbers + array->count) - total;
        if (!inflate_exactly((bytes){array->data, array->size}, true, tail, total))
            job_fail(file->work, DIAG_INVALID_DATA, fbx_location(file, node),
                     "the compressed array %.*s is damaged", (int)node->name_length, node->name);
        data = tail;
    }
    for (size_t i = 0; i < array->count; i++)
        numbers[i] =
            bits_to_number(read_bits(data + i * size, size, file->big_endian), array->element);
}
