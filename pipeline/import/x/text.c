// The parser of text X files.
#include "pipeline/import/x/document.h"

#include "pipeline/base/string.h"

#include <string.h>

enum { MAX_NAME_LENGTH = 1024 };

typedef struct parser {
    x_document *document;
    const char *at;
} parser;

static uint32_t offset_of(const parser *p) { return (uint32_t)(p->at - p->document->input.start); }

static void skip_separators(parser *p) {
    for (;; p->at++) {
        p->at = skip_space_and_comments(p->at);
        const char *close = *p->at == '<' ? p->at + 1 + strcspn(p->at + 1, "<>\n") : NULL;
        if (close && *close == '>')
            p->at = close; // a GUID
        else if (*p->at != ';' && *p->at != ',')
            return;
    }
}

static void push_string(parser *p, x_object *object, const char *string) {
    x_document *document = p->document;
    PUSH(document->scratch, object->values, (x_value){0, document->strings.count, offset_of(p)});
    PUSH(document->scratch, document->strings, string);
}

// A backslash is far more often a path separator than an escape, so it is kept.
static void parse_string(parser *p, x_object *object) {
    const char *start = p->at + 1, *end = start + strcspn(start, "\"");
    while (*end && end[-1] == '\\' && !strchr(";,} \t\n", end[1]))
        end += 1 + strcspn(end + 1, "\"");
    if (!*end)
        job_fail(p->document->work, DIAG_TRUNCATED_FILE, x_location(p->document, offset_of(p)),
                 "reached the end of the file inside this string");
    push_string(p, object, string_copy_part(p->document->scratch, start, (size_t)(end - start)));
    p->at = end + 1;
}

static bool starts_guid(const char *at) {
    return *at == '<' && strspn(at + 1, "0123456789abcdefABCDEF-") >= 32;
}

// Names have spaces, digits, brackets and anything else in them. One ends at any of `delimiters`,
// at the end of its line, or at a comment or a GUID.
static const char *parse_name(parser *p, const char *delimiters) {
    const char *start = p->at, *end = start, *at = start;
    bool quoted = *start == '"' && start[1 + strcspn(start + 1, "\"\n")] == '"';
    if (quoted) {
        end = strchr(++start, '"');
        at = end + 1;
    }
    while (!quoted && !strchr(delimiters, *at) && *at != '\n' && !string_starts_with(at, "//")) {
        if (at - start >= MAX_NAME_LENGTH)
            job_fail(p->document->work, DIAG_LIMIT_EXCEEDED, x_location(p->document, offset_of(p)),
                     "this name or word is over %d bytes long", MAX_NAME_LENGTH);
        if (starts_guid(at)) break;
        const char *after = skip_one_space(at);
        if (after == at) end = ++after;
        at = after;
    }
    p->at = at;
    return string_copy_part(p->document->scratch, start, (size_t)(end - start));
}

static void parse_body(parser *p, x_object *object, uint32_t depth);

static void parse_reference(parser *p, x_object *parent) {
    x_object reference = {.offset = offset_of(p)};
    p->at++;
    skip_separators(p);
    reference.name = parse_name(p, "{};");
    skip_separators(p);
    if (*p->at != '}')
        job_fail(p->document->work, *p->at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
                 x_location(p->document, offset_of(p)),
                 "expected `}` after the reference to \"%s\", but found %s", reference.name,
                 describe_text(p->document->scratch, p->at));
    p->at++;
    PUSH(p->document->scratch, parent->children, reference);
}

static void skip_template(parser *p, x_object *object) {
    while (*p->at && *p->at != '}') p->at = skip_space_and_comments(p->at + 1);
    object->is_truncated = !*p->at;
    object->end_offset = offset_of(p);
    p->at += !object->is_truncated;
}

// A word starts an object if a brace follows it and its name. If not, it is a string that lacks
// its quotes.
static void parse_word(parser *p, x_object *parent, uint32_t depth) {
    if (starts_guid(p->at))
        job_fail(p->document->work, DIAG_SYNTAX_ERROR, x_location(p->document, offset_of(p)),
                 "this GUID lacks its closing `>`");
    parser start = *p;
    while (!strchr("{};,\"", *p->at) && skip_one_space(p->at) == p->at) p->at++;
    x_object object = {
        .type = string_copy_part(p->document->scratch, start.at, (size_t)(p->at - start.at)),
        .offset = offset_of(&start)};
    p->at = skip_space_and_comments(p->at);
    object.name = parse_name(p, "{};");
    if (*p->at != ';') skip_separators(p);
    if (*p->at != '{') {
        if (depth == 0)
            job_fail(p->document->work, *p->at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
                     x_location(p->document, offset_of(p)),
                     "expected `{` after `%.40s`, but found %s", object.type,
                     describe_text(p->document->scratch, p->at));
        *p = start;
        push_string(&start, parent, parse_name(p, "{};,"));
        return;
    }
    p->at++;
    if (x_has_type(&object, "template"))
        skip_template(p, &object);
    else
        parse_body(p, &object, depth + 1);
    PUSH(p->document->scratch, parent->children, object);
}

static bool parse_number(parser *p, x_object *object) {
    double number;
    const char *end = text_read_number(p->at, &number);
    if (!end) return false;
    end += *end == 'f'; // pasted from C
    if (!strchr(";,}/#", *end) && skip_one_space(end) == end) return false;
    PUSH(p->document->scratch, object->values, (x_value){number, KILN_NONE, offset_of(p)});
    p->at = end;
    return true;
}

static void parse_body(parser *p, x_object *object, uint32_t depth) {
    if (depth > X_MAX_DEPTH)
        job_fail(p->document->work, DIAG_LIMIT_EXCEEDED, x_location(p->document, offset_of(p)),
                 "objects are nested over %d deep", X_MAX_DEPTH);
    for (skip_separators(p); *p->at && *p->at != '}'; skip_separators(p)) {
        if (*p->at == '{')
            parse_reference(p, object);
        else if (*p->at == '"')
            parse_string(p, object);
        else if (!parse_number(p, object))
            parse_word(p, object, depth);
    }
    object->end_offset = offset_of(p);
    object->is_truncated = !*p->at;
    p->at += !object->is_truncated;
}

void x_parse_text(x_document *document, const char *at) {
    parser p = {document, at};
    for (parse_body(&p, &document->root, 0); !document->root.is_truncated;
         parse_body(&p, &document->root, 0))
        job_warn(document->work, DIAG_SYNTAX_ERROR, x_location(document, document->root.end_offset),
                 "this `}` closes nothing, and is ignored");
}
