// Finds elements and attributes in a parsed XML document, and marks what it finds as consumed.
#include "pipeline/import/collada/xml.h"

#include "pipeline/base/string.h"

source_location xml_location(const xml_document *document, const xml_element *element) {
    return (source_location){
        .path = document->input.path, .line = element->line, .column = element->column};
}

source_location xml_text_location(xml_document *document, const xml_element *element,
                                  const char *at) {
    // The text matches the input up to its first comment or entity.
    const char *position = document->input.start + element->text_offset;
    if (position > document->input.end) return xml_location(document, element);
    for (const char *text = element->text; text < at && *text == *position; text++) position++;
    return text_location_from(&document->input, position, &document->mark);
}

const char *xml_attribute(const xml_element *element, const char *name) {
    if (!element) return "";
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (string_equal(*pair, name)) return pair[1];
    return "";
}

const char *xml_text(const xml_element *element) { return element ? element->text : ""; }

bool xml_has_tag(const xml_element *element, const char *tag) {
    return element && string_equal(element->tag, tag);
}

xml_element *xml_consume(xml_element *element) {
    for (xml_element *at = element; at && !at->is_consumed; at = at->parent) at->is_consumed = true;
    return element;
}

void xml_consume_tree(xml_element *element) {
    if (!xml_consume(element)) return;
    for (xml_element *at = element; at < element->end; at++) at->is_consumed = true;
}

xml_element *xml_next_child(xml_element *parent, xml_element *previous, const char *tag) {
    if (!parent) return NULL;
    for (xml_element *at = previous ? previous->end : parent + 1; at < parent->end; at = at->end)
        if (string_equal(at->tag, tag)) return xml_consume(at);
    return NULL;
}

xml_element *xml_child(xml_element *parent, const char *tag) {
    return xml_next_child(parent, NULL, tag);
}

xml_element *xml_descendant(xml_element *ancestor, const char *tag) {
    if (!ancestor) return NULL;
    for (xml_element *at = ancestor + 1; at < ancestor->end; at++)
        if (string_equal(at->tag, tag)) return xml_consume(at);
    return NULL;
}
