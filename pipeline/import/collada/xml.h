// An XML file as an array of elements in document order, parsed by expat.
//
// Every lookup marks the element that it finds as consumed, so that whatever a reader never looked
// at can be reported afterwards. Lookups accept NULL, and then find nothing.
#ifndef PIPELINE_XML_H
#define PIPELINE_XML_H

#include "pipeline/base/text.h"
#include "pipeline/import/import.h"

typedef struct xml_element {
    const char *tag;         // without a namespace prefix
    const char **attributes; // names and values in turn, and then NULL
    const char *text;        // its own character data, without whitespace at either end
    struct xml_element *parent;
    struct xml_element *end; // its descendants lie between it and `end`
    uint32_t line, column;   // of its start tag
    uint32_t text_offset;    // of its text, in the document's input
    bool is_consumed;
    void *cache; // for the reader: what it has made of this element
} xml_element;

typedef struct xml_document {
    source_text input;
    text_mark mark;
    LIST(xml_element) elements; // the first is the root
} xml_document;

// Decodes and parses a source. Common mistakes of exporters, such as a bare "&", are repaired with
// a warning.
xml_document xml_parse(const import_source *source);

// Returns a copy of `input` with those mistakes corrected.
source_text xml_repair(arena *memory, source_text input);

source_location xml_location(const xml_document *document, const xml_element *element);

// The location of a character of `element->text`.
source_location xml_text_location(xml_document *document, const xml_element *element,
                                  const char *at);

// These return "" for what is absent.
const char *xml_attribute(const xml_element *element, const char *name);
const char *xml_text(const xml_element *element);

bool xml_has_tag(const xml_element *element, const char *tag);

// Marks an element and its ancestors as consumed, and returns it.
xml_element *xml_consume(xml_element *element);

// Marks its descendants too.
void xml_consume_tree(xml_element *element);

// Returns the next child with that tag after `previous`, or the first if `previous` is NULL.
xml_element *xml_next_child(xml_element *parent, xml_element *previous, const char *tag);
xml_element *xml_child(xml_element *parent, const char *tag);
xml_element *xml_descendant(xml_element *ancestor, const char *tag);

#define XML_EACH(child, parent, tag)                                                               \
    for (xml_element *child = NULL; (child = xml_next_child(parent, child, tag));)

// Visits every child, and consumes none.
#define XML_EACH_CHILD(child, parent)                                                              \
    for (xml_element *child = (parent) + 1; child < (parent)->end; child = child->end)

#endif
