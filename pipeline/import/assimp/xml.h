// An XML file as a flat list of elements, each of which knows its place in the text.
#ifndef PIPELINE_XML_H
#define PIPELINE_XML_H

#include "pipeline/base/text.h"

typedef struct xml_element {
    const char *tag;
    const char **attributes;     // names and values in turn, and then NULL
    const char *start, *content; // in the text: its "<", and what follows its start tag
    uint32_t parent, end;        // its descendants lie between it and `end`
} xml_element;

typedef struct xml_document {
    source_text input;
    LIST(xml_element) elements; // none, if there is a fault
    const char *fault, *fault_at;
} xml_document;

xml_document xml_parse(job *work, arena *memory, source_text input);

// "" if it has none.
const char *xml_attribute(const xml_element *element, const char *name);

// The first element with that tag below `owner` and past `after`, which may be the owner; or NULL.
const xml_element *xml_next(const xml_document *document, const xml_element *owner,
                            const xml_element *after, const char *tag);

#define XML_EACH(item, document, owner, tag)                                                       \
    for (const xml_element *item = (owner); (item = xml_next(document, owner, item, tag));)

#endif
