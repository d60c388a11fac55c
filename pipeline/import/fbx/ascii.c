// The parser of ASCII FBX. A node is `Name: value, value { children }`. Lists run over lines in
// several styles, so commas and line ends are ignored: a node's values go on until a brace or the
// next name.
#include "pipeline/import/fbx/tokens.h"

#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct parser {
    fbx_file *file;
    const char *at;
} parser;

static const char *skip_separators(const char *at) {
    for (const char *before = NULL; at != before;) {
        before = at;
        at = skip_one_space(at + (*at == ','));
        if (*at == ';') at += strcspn(at, "\n");
    }
    return at;
}

static _Noreturn void fail_expecting(const parser *p, const char *expected,
                                     const fbx_node *inside) {
    job_fail(p->file->work, *p->at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
             text_location(&p->file->input, p->at), "expected %s%s%.*s, but found %s", expected,
             inside->name ? " in " : "", (int)inside->name_length, inside->name ? inside->name : "",
             describe_text(p->file->scratch, p->at));
}

static size_t word_length(const char *at) { return strcspn(at, " \t\n,:;{}\""); }

// The end of the `Name:` that starts here, or NULL.
static const char *end_of_name(const char *at) {
    const char *after = at + word_length(at);
    const char *colon = after + strspn(after, " \t");
    return after > at && *colon == ':' ? colon + 1 : NULL;
}

// *count { a: numbers }
static fbx_value parse_array(parser *p, const fbx_node *node) {
    char *end;
    const char *star = p->at;
    unsigned long long count = strtoull(star + 1, &end, 10);
    p->at = skip_separators(end);
    if (*p->at != '{') fail_expecting(p, "`{`", node);
    const char *start = skip_separators(p->at + 1);
    if (end_of_name(start)) start = end_of_name(start);
    p->at = start + strcspn(start, "}");
    if (!*p->at) fail_expecting(p, "the rest of the array", node);
    size_t size = (size_t)(p->at++ - start);
    if (count > (size + 1) / 2)
        job_fail(p->file->work, DIAG_INVALID_DATA, text_location(&p->file->input, star),
                 "%.*s has a count of %llu, which its %zu bytes cannot hold",
                 (int)node->name_length, node->name, count, size);
    return (fbx_value){.type = FBX_ARRAY,
                       .count = (uint32_t)count,
                       .size = (uint32_t)size,
                       .data = (const uint8_t *)start};
}

static fbx_value parse_value(parser *p, const fbx_node *node) {
    const char *start = p->at;
    if (*start == '*' && ascii_is_digit(start[1])) return parse_array(p, node);
    if (*start == '"') {
        p->at = start + 1 + strcspn(start + 1, "\"");
        if (!*p->at) fail_expecting(p, "a closing quote", node);
        return (fbx_value){.type = FBX_STRING,
                           .size = (uint32_t)(p->at++ - start - 1),
                           .data = (const uint8_t *)start + 1};
    }
    double real;
    const char *end = text_read_number(start, &real);
    if (!end) {
        if (word_length(start) == 0) fail_expecting(p, "a value", node);
        p->at += word_length(start);
        return (fbx_value){.type = FBX_CHAR, .integer = (uint8_t)*start};
    }
    if (word_length(end) > 0 && skip_one_space(end) == end) fail_expecting(p, "a number", node);
    p->at = end;
    // Object ids and user properties use all 64 bits, signed or unsigned.
    if (start + strspn(start, "-0123456789") == end) {
        errno = 0;
        int64_t integer =
            *start == '-' ? strtoll(start, NULL, 10) : (int64_t)strtoull(start, NULL, 10);
        if (errno == 0) return (fbx_value){.type = FBX_INTEGER, .integer = integer};
    }
    return (fbx_value){.type = FBX_REAL, .real = real};
}

static void parse_children(parser *p, fbx_node *parent, uint32_t depth) {
    fbx_file *file = p->file;
    if (depth > FBX_MAX_DEPTH)
        job_fail(file->work, DIAG_LIMIT_EXCEEDED, text_location(&file->input, p->at),
                 "nodes are nested over %d deep", FBX_MAX_DEPTH);
    for (p->at = skip_separators(p->at); *p->at != (depth ? '}' : '\0');
         p->at = skip_separators(p->at)) {
        if (!end_of_name(p->at))
            fail_expecting(p, depth ? "a name or `}`" : "an FBX node, such as `Objects:`", parent);
        fbx_node node = {.name = p->at,
                         .name_length = (uint32_t)word_length(p->at),
                         .offset = (uint32_t)(p->at - file->input.start)};
        for (p->at = skip_separators(end_of_name(p->at));
             *p->at && *p->at != '{' && *p->at != '}' && !end_of_name(p->at);
             p->at = skip_separators(p->at))
            PUSH(file->scratch, node.values, parse_value(p, &node));
        if (*p->at == '{') {
            p->at++;
            parse_children(p, &node, depth + 1);
            p->at++;
        }
        PUSH(file->scratch, parent->children, node);
    }
}

void fbx_parse_ascii(fbx_file *file) {
    const import_source *source = file->source;
    file->input = text_decode(file->work, file->scratch, source->path, source->file,
                              source->options->codepage);
    parse_children(&(parser){file, file->input.start}, &file->root, 0);
    const fbx_node *version = fbx_child(fbx_child(&file->root, "FBXHeaderExtension"), "FBXVersion");
    double stated = 7.4;
    if (string_starts_with(file->input.start, "; FBX "))
        text_read_number(file->input.start + strlen("; FBX "), &stated);
    stated = fbx_real(version, 0, stated * 1000 + 0.5);
    file->version = stated >= 0 && stated < 1e6 ? (uint32_t)stated : 0;
}

void fbx_decode_ascii_array(fbx_file *file, const fbx_value *array, double *numbers) {
    const char *at = skip_separators((const char *)array->data);
    for (uint32_t i = 0; i < array->count; i++) {
        const char *end = text_read_number(at, &numbers[i]);
        if (!end)
            job_fail(file->work, DIAG_INVALID_DATA, text_location(&file->input, at),
                     "expected number %u of the array's %u, but found %s", i + 1, array->count,
                     describe_text(file->scratch, at));
        at = skip_separators(end);
    }
    if (*at != '}')
        job_fail(file->work, DIAG_INVALID_DATA, text_location(&file->input, at),
                 "the array goes on after its %u numbers, with %s", array->count,
                 describe_text(file->scratch, at));
}
