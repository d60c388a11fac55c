#include "pipeline/import/collada/xml.h"

#include "pipeline/base/string.h"

#define XML_DTD // declares the limits on entity expansion
#include <expat.h>
#include <string.h>

enum { MAX_XML_DEPTH = 8192, MAX_ENTITIES = 256, MAX_ENTITY_AMPLIFICATION = 2 };

static const char WHITESPACE[] = " \t\n\r";

typedef struct open_element {
    uint32_t index;
    byte_list text;
} open_element;

typedef struct parser {
    job *work;
    arena *memory;
    XML_Parser expat;
    xml_document document;
    const char *start; // of what expat is given
    LIST(open_element) stack;
    index_list ends; // by element; they become pointers once the array has stopped growing
    uint32_t entity_count;
    enum XML_Error error;
    source_location error_location;
} parser;

static uint32_t current_offset(const parser *p) {
    XML_Index index = XML_GetCurrentByteIndex(p->expat);
    return (uint32_t)(p->start - p->document.input.start + (index > 0 ? index : 0));
}

static source_location current_location(const parser *p) {
    return text_location(&p->document.input, p->document.input.start + current_offset(p));
}

static const char *copy_trimmed(arena *memory, const char *text) {
    text += strspn(text, WHITESPACE);
    size_t length = strlen(text);
    while (length && strchr(WHITESPACE, text[length - 1])) length--;
    return string_copy_part(memory, text, length);
}

static void on_start(void *context, const char *tag, const char **attributes) {
    static const char *no_attributes[] = {NULL};
    parser *p = context;
    if (p->stack.count >= MAX_XML_DEPTH)
        job_fail(p->work, DIAG_LIMIT_EXCEEDED, current_location(p),
                 "elements are nested over %d deep", MAX_XML_DEPTH);
    size_t count = 0;
    while (attributes[count]) count++;
    const char *colon = strrchr(tag, ':');
    xml_element element = {.tag = string_copy(p->memory, colon ? colon + 1 : tag),
                           .attributes =
                               count ? ALLOC(p->memory, const char *, count + 1) : no_attributes,
                           .text = "",
                           .text_offset = current_offset(p)};
    const source_text *input = &p->document.input;
    source_location where =
        text_location_from(input, input->start + element.text_offset, &p->document.mark);
    element.line = where.line, element.column = where.column;
    for (size_t i = 0; i < count; i++)
        element.attributes[i] = copy_trimmed(p->memory, attributes[i]);
    PUSH(p->memory, p->stack, (open_element){.index = p->document.elements.count});
    PUSH(p->memory, p->document.elements, element);
    PUSH(p->memory, p->ends, 0);
}

static void on_text(void *context, const char *text, int length) {
    parser *p = context;
    open_element *open = &LAST(p->stack);
    int skipped = 0;
    if (open->text.count == 0) {
        while (skipped < length && strchr(WHITESPACE, text[skipped])) skipped++;
        if (skipped == length) return;
        p->document.elements.items[open->index].text_offset = current_offset(p) + (uint32_t)skipped;
    }
    APPEND(p->memory, open->text, text + skipped, (size_t)(length - skipped));
}

static void on_end(void *context, const char *tag) {
    (void)tag;
    parser *p = context;
    open_element open = p->stack.items[--p->stack.count];
    p->ends.items[open.index] = p->document.elements.count;
    if (open.text.count == 0) return;
    while (strchr(WHITESPACE, LAST(open.text))) open.text.count--;
    PUSH(p->memory, open.text, 0);
    p->document.elements.items[open.index].text = (const char *)open.text.items;
}

static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public_id,
                      const char *notation) {
    (void)is_parameter, (void)length, (void)base, (void)system_id, (void)public_id, (void)notation;
    parser *p = context;
    if (!value)
        job_fail(p->work, DIAG_UNSUPPORTED_FEATURE, current_location(p),
                 "entity \"%s\" is in another file, and Kiln does not load those", name);
    if (++p->entity_count > MAX_ENTITIES)
        job_fail(p->work, DIAG_LIMIT_EXCEEDED, current_location(p),
                 "the file declares over %d entities", MAX_ENTITIES);
}

static void run_expat(job *work, void *context) {
    parser *p = context;
    const source_text *input = &p->document.input;
    if (input->end - input->start > INT32_MAX)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(input->path), "the text is over 2 GiB");
    if (!p->expat)
        job_fail(work, DIAG_OUT_OF_MEMORY, in_file(input->path), "no memory to parse the XML");
    XML_SetUserData(p->expat, p);
    XML_SetElementHandler(p->expat, on_start, on_end);
    XML_SetCharacterDataHandler(p->expat, on_text);
    XML_SetEntityDeclHandler(p->expat, on_entity);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(p->expat, MAX_ENTITY_AMPLIFICATION);
    if (XML_Parse(p->expat, p->start, (int)(input->end - p->start), true)) return;
    p->error = XML_GetErrorCode(p->expat);
    p->error_location = current_location(p);
}

static parser parse_text(const import_source *source, source_text input) {
    // The text has been decoded, whatever its declaration says.
    parser p = {.work = source->work,
                .memory = source->scratch,
                .expat = XML_ParserCreate("UTF-8"),
                .document = {.input = input},
                .start = input.start + strspn(input.start, WHITESPACE)};
    bool finished = job_run(source->work, run_expat, &p);
    XML_ParserFree(p.expat);
    if (!finished) job_abort(source->work);
    return p;
}

static _Noreturn void fail_parse(const parser *p) {
    if (p->error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        job_fail(p->work, DIAG_LIMIT_EXCEEDED, p->error_location,
                 "entities expand the file to over 8 MiB, and over %d times its size",
                 MAX_ENTITY_AMPLIFICATION);
    bool is_truncated = p->error == XML_ERROR_NO_ELEMENTS || p->error == XML_ERROR_UNCLOSED_TOKEN;
    const char *inside = "";
    if (p->stack.count)
        inside = string_format(p->memory, " inside <%s>",
                               p->document.elements.items[LAST(p->stack).index].tag);
    job_fail(p->work, is_truncated ? DIAG_TRUNCATED_FILE : DIAG_SYNTAX_ERROR, p->error_location,
             "bad XML: %s%s",
             is_truncated ? "reached the end of the file" : XML_ErrorString(p->error), inside);
}

// Returns the legacy encoding that the XML declaration names, or NULL.
static const char *find_declared_codepage(const import_source *source) {
    static const char *const families[] = {"iso-8859-*", "windows-125*", "shift_jis", "euc-*",
                                           "gbk",        "gb2312",       "big5",      "koi8-*"};
    const char *start = (const char *)source->file.data;
    if (!string_starts_with(start, "<?xml")) return NULL;
    const char *at = memory_find(start, strcspn(start, ">"), "encoding", strlen("encoding"));
    if (!at) return NULL;
    at += strlen("encoding");
    at += strspn(at, " \t\r\n=\"'");
    const char *name = string_copy_part(source->scratch, at, strcspn(at, "\"'>"));
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (string_matches(name, families[i], true)) return name;
    return NULL;
}

xml_document xml_parse(const import_source *source) {
    const char *codepage =
        source->options->codepage ? source->options->codepage : find_declared_codepage(source);
    source_text input =
        text_decode(source->work, source->scratch, source->path, source->file, codepage);
    parser p = parse_text(source, input);
    if (p.error) {
        const parser first = p;
        bool is_repairable = p.error == XML_ERROR_INVALID_TOKEN ||
                             p.error == XML_ERROR_UNDEFINED_ENTITY ||
                             p.error == XML_ERROR_BAD_CHAR_REF;
        if (is_repairable) p = parse_text(source, xml_repair(source->scratch, input));
        // Text after the root element is harmless, unless it is more elements.
        bool is_complete = p.document.elements.count > 0 && p.stack.count == 0 &&
                           p.error != XML_ERROR_JUNK_AFTER_DOC_ELEMENT;
        if (p.error && !is_complete) fail_parse(&p);
        job_warn(source->work, DIAG_SYNTAX_ERROR, first.error_location,
                 "bad XML: %s; the file was read anyway", XML_ErrorString(first.error));
    }
    xml_element *elements = p.document.elements.items;
    for (uint32_t i = 0; i < p.ends.count; i++) elements[i].end = elements + p.ends.items[i];
    EACH(xml_element, parent, p.document.elements) {
        XML_EACH_CHILD(child, parent) child->parent = parent;
    }
    return p.document;
}
