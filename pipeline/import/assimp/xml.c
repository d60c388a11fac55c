#include "pipeline/import/assimp/xml.h"

#include "pipeline/base/string.h"

#include <kiln/format/types.h>

#include <expat.h>
#include <string.h>

typedef struct parser {
    XML_Parser expat;
    arena *memory;
    const char *start;
    uint32_t open;
    xml_document document;
} parser;

static void open_element(void *context, const char *tag, const char **attributes) {
    parser *p = context;
    size_t count = 0;
    while (attributes[count]) count++;
    xml_element added = {.tag = string_copy(p->memory, tag),
                         .attributes = ALLOC(p->memory, const char *, count + 1),
                         .start = p->start + XML_GetCurrentByteIndex(p->expat),
                         .parent = p->open};
    added.content = added.start + XML_GetCurrentByteCount(p->expat);
    for (size_t i = 0; i < count; i++) added.attributes[i] = string_copy(p->memory, attributes[i]);
    p->open = APPEND(p->memory, p->document.elements, &added, 1);
}

static void close_element(void *context, const char *tag) {
    (void)tag;
    parser *p = context;
    xml_element *closed = &p->document.elements.items[p->open];
    closed->end = p->document.elements.count;
    p->open = closed->parent;
}

static void parse(job *work, void *context) {
    parser *p = context;
    xml_document *document = &p->document;
    if (!p->expat || document->input.end - p->start > INT32_MAX)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(document->input.path),
                 "there is no memory to read the XML");
    XML_SetUserData(p->expat, p);
    XML_SetElementHandler(p->expat, open_element, close_element);
    if (XML_Parse(p->expat, p->start, (int)(document->input.end - p->start), true)) return;
    enum XML_Error code = XML_GetErrorCode(p->expat);
    XML_Index at = XML_GetCurrentByteIndex(p->expat);
    bool is_cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    const char *problem = is_cut ? "reached the end of the file" : XML_ErrorString(code);
    document->fault = p->open == KILN_NONE ? problem
                                           : string_format(p->memory, "%s inside <%s>", problem,
                                                           document->elements.items[p->open].tag);
    document->fault_at = p->start + (at > 0 ? at : 0);
    document->elements.count = 0;
}

xml_document xml_parse(job *work, arena *memory, source_text input) {
    // The text has been decoded, whatever its declaration says.
    parser p = {XML_ParserCreate("UTF-8"),
                memory,
                input.start + strspn(input.start, " \t\n"),
                KILN_NONE,
                {.input = input}};
    bool parsed = job_run(work, parse, &p);
    XML_ParserFree(p.expat);
    if (!parsed) job_abort(work);
    return p.document;
}

const char *xml_attribute(const xml_element *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (string_equal(*pair, name)) return pair[1];
    return "";
}

const xml_element *xml_next(const xml_document *document, const xml_element *owner,
                            const xml_element *after, const char *tag) {
    for (after++; after < document->elements.items + owner->end; after++)
        if (string_equal(after->tag, tag)) return after;
    return NULL;
}
