// Parses an FBX file of either encoding, and gives access to the values of its nodes.
#include "pipeline/import/fbx/tokens.h"

#include "pipeline/base/string.h"

#include <string.h>

source_location fbx_location(fbx_file *file, const fbx_node *node) {
    if (!node) return in_file(file->source->path);
    if (file->binary) return at_byte(file->source->path, node->offset);
    return text_location_from(&file->input, file->input.start + node->offset, &file->mark);
}

bool fbx_node_is(const fbx_node *node, const char *name) {
    return node && node->name_length == strlen(name) &&
           memcmp(node->name, name, node->name_length) == 0;
}

const fbx_node *fbx_consume(const fbx_node *node) {
    // The mark is bookkeeping: the tree is const only so that readers leave its content alone.
    if (node) ((fbx_node *)node)->consumed = true;
    return node;
}

const fbx_node *fbx_child(const fbx_node *node, const char *name) {
    for (uint32_t i = 0; node && i < node->children.count; i++)
        if (fbx_node_is(&node->children.items[i], name))
            return fbx_consume(&node->children.items[i]);
    return NULL;
}

static const fbx_value *value_at(const fbx_node *node, uint32_t index) {
    return node && index < node->values.count ? &node->values.items[index] : NULL;
}

double fbx_real(const fbx_node *node, uint32_t index, double fallback) {
    const fbx_value *value = value_at(node, index);
    if (!value || value->type > FBX_CHAR) return fallback;
    return value->type == FBX_REAL ? value->real : (double)value->integer;
}

int64_t fbx_integer(const fbx_node *node, uint32_t index, int64_t fallback) {
    const fbx_value *value = value_at(node, index);
    if (!value || value->type > FBX_CHAR) return fallback;
    if (value->type != FBX_REAL) return value->integer;
    return fabs(value->real) < 9e18 ? (int64_t)value->real : fallback;
}

bool fbx_string_is(const fbx_node *node, uint32_t index, const char *word) {
    const fbx_value *value = value_at(node, index);
    return value && value->type == FBX_STRING &&
           string_part_is((const char *)value->data, value->size, word);
}

static const char *unescape(arena *memory, const fbx_value *value) {
    static const struct {
        const char *escaped;
        char character;
    } escapes[] = {{"&quot;", '"'}, {"&cr;", '\r'}, {"&lf;", '\n'}};
    char *result = string_copy_part(memory, (const char *)value->data, value->size), *out = result;
    for (const char *in = result; *in; out++) {
        size_t i = 0;
        while (i < COUNT_OF(escapes) && !string_starts_with(in, escapes[i].escaped)) i++;
        *out = (char)(i < COUNT_OF(escapes) ? escapes[i].character : *in);
        in += i < COUNT_OF(escapes) ? strlen(escapes[i].escaped) : 1;
    }
    *out = '\0';
    return result;
}

static const char *decode_string(fbx_file *file, const fbx_node *node, const uint8_t *data,
                                 size_t size) {
    return text_decode_name(file->work, file->scratch, fbx_location(file, node),
                            (bytes){data, string_length_within((const char *)data, size)},
                            file->source->options->codepage);
}

const char *fbx_string(fbx_file *file, const fbx_node *node, uint32_t index) {
    const fbx_value *value = value_at(node, index);
    if (!value || value->type != FBX_STRING) return "";
    if (!file->binary) return unescape(file->scratch, value);
    const char *name = decode_string(file, node, value->data, value->size);
    const uint8_t *separator = memory_find(value->data, value->size, "\0\1", 2);
    if (!separator) return name;
    size_t rest = value->size - (size_t)(separator + 2 - value->data);
    return string_format(file->scratch, "%s::%s", decode_string(file, node, separator + 2, rest),
                         name);
}

static void append_base64(arena *memory, byte_list *content, const fbx_value *value) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t sextets[256] = {0};
    for (uint8_t i = 0; i < 64; i++) sextets[(uint8_t)alphabet[i]] = i + 1;
    uint32_t bits = 0, count = 0;
    for (uint32_t i = 0; i < value->size; i++) {
        if (!sextets[value->data[i]]) continue;
        bits = bits << 6 | (sextets[value->data[i]] - 1u);
        count += 6;
        if (count < 8) continue;
        count -= 8;
        PUSH(memory, *content, (uint8_t)(bits >> count));
    }
}

bytes fbx_read_content(fbx_file *file, arena *memory, const fbx_node *node) {
    byte_list content = {0};
    for (uint32_t i = 0; node && i < node->values.count; i++) {
        const fbx_value *value = &node->values.items[i];
        if (value->type != FBX_STRING && value->type != FBX_RAW) continue;
        if (file->binary)
            APPEND(memory, content, value->data, value->size);
        else
            append_base64(memory, &content, value);
    }
    PUSH(memory, content, 0);
    return (bytes){content.items, content.count - 1};
}

fbx_numbers fbx_read_array(fbx_file *file, arena *memory, const fbx_node *node) {
    const fbx_value *first = value_at(node, 0);
    if (!first) return (fbx_numbers){ALLOC(memory, double, 0), 0};
    uint32_t count = first->type == FBX_ARRAY ? first->count : node->values.count;
    if (!read_budget_spend(&file->numbers, count))
        fail_read_budget(file->work, fbx_location(file, node));
    double *numbers = arena_resize(memory, NULL, count, sizeof(double));
    if (first->type == FBX_ARRAY && file->binary)
        fbx_decode_binary_array(file, node, numbers);
    else if (first->type == FBX_ARRAY)
        fbx_decode_ascii_array(file, first, numbers);
    else
        for (uint32_t i = 0; i < count; i++) numbers[i] = fbx_real(node, i, NAN);
    return (fbx_numbers){numbers, count};
}

static const char *describe_value(fbx_file *file, const fbx_node *node, uint32_t index) {
    const fbx_value *value = &node->values.items[index];
    arena *memory = file->scratch;
    switch (value->type) {
    case FBX_INTEGER: return string_format(memory, "%lld", (long long)value->integer);
    case FBX_REAL: return string_format(memory, "%.9g", value->real);
    case FBX_CHAR:
        return string_format(memory, value->integer > ' ' && value->integer < 127 ? "%c" : "%d",
                             (int)value->integer);
    case FBX_ARRAY: return string_format(memory, "[%u numbers]", value->count);
    default:
        if (value->type == FBX_RAW || value->size > 400)
            return string_format(memory, "[%u bytes]", value->size);
        return string_format(memory, "\"%s\"", fbx_string(file, node, index));
    }
}

static void add_to_source_tree(fbx_file *file, const fbx_node *parent, uint32_t depth) {
    enum { MAX_SHOWN_VALUES = 8 };
    EACH(const fbx_node, node, parent->children) {
        const char *parts[MAX_SHOWN_VALUES + 1];
        uint32_t count = 0;
        for (; count < node->values.count && count < MAX_SHOWN_VALUES; count++)
            parts[count] = describe_value(file, node, count);
        if (count < node->values.count)
            parts[count++] =
                string_format(file->scratch, "and %u more", node->values.count - MAX_SHOWN_VALUES);
        const char *name = string_copy_part(file->scratch, node->name, node->name_length);
        source_tree_add(file->source, depth, utf8_repair(file->scratch, name),
                        string_join(file->scratch, parts, count, ", "), fbx_location(file, node));
        add_to_source_tree(file, node, depth + 1);
    }
}

// Adds up the counts in the array headers, so that the limit is checked before anything is
// inflated.
static void count_numbers(fbx_file *file, const fbx_node *node, uint64_t *total) {
    enum { MAX_NUMBERS = 500000000 };
    EACH(const fbx_value, value, node->values) {
        *total += value->type == FBX_ARRAY ? value->count : 1;
    }
    if (*total > MAX_NUMBERS)
        job_fail(file->work, DIAG_LIMIT_EXCEEDED, fbx_location(file, node),
                 "with this array, the file holds over %d numbers; split it", MAX_NUMBERS);
    EACH(const fbx_node, child, node->children) {
        count_numbers(file, child, total);
    }
}

fbx_file fbx_parse(const import_source *source) {
    fbx_file file = {.source = source, .work = source->work, .scratch = source->scratch};
    file.binary = string_starts_with((const char *)source->file.data, "Kaydara FBX");
    if (file.binary)
        fbx_parse_binary(&file);
    else
        fbx_parse_ascii(&file);
    // Binary files up to 5.0 all give their version as 3000.
    uint32_t old = file.version < 5000 ? 5000 : file.version;
    if (file.version < 6000)
        job_fail(file.work, DIAG_UNSUPPORTED_FEATURE, in_file(source->path),
                 "this is FBX %u.%u or earlier, and Kiln reads 6.1 and 7.x; export it again as FBX "
                 "2011 or later",
                 old / 1000, old / 100 % 10);
    uint64_t numbers = 0;
    count_numbers(&file, &file.root, &numbers);
    file.numbers = read_budget_for(numbers);
    if (source->options->tree) add_to_source_tree(&file, &file.root, 0);
    return file;
}
