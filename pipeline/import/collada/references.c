// Resolves COLLADA's references: URLs, ids and scoped ids.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/uri.h"

#include <stdlib.h>
#include <string.h>

static char *make_group_key(collada_reader *reader, const char *attribute, const char *value) {
    return string_format(reader->scratch, "%c%s", *attribute, value);
}

static void add_to_group(collada_reader *reader, const xml_element *element,
                         const char *attribute) {
    const char *value = xml_attribute(element, attribute);
    if (!*value) return;
    char *key = make_group_key(reader, attribute, value);
    uint32_t group = hash_table_add_name(&reader->element_groups, key, reader->groups.count);
    arena_free(reader->scratch, key);
    if (group == reader->groups.count) APPEND(reader->scratch, reader->groups, NULL, 1);
    PUSH(reader->scratch, reader->groups.items[group], (uint32_t)(element - reader->root));
}

void collada_index_elements(collada_reader *reader) {
    EACH(const xml_element, element, reader->document.elements) {
        add_to_group(reader, element, "id");
        add_to_group(reader, element, "sid");
        if (!xml_has_tag(element, "param")) add_to_group(reader, element, "name");
    }
}

xml_element *collada_find_within(collada_reader *reader, const xml_element *scope,
                                 const char *attribute, const char *value, const char *tag) {
    char *key = make_group_key(reader, attribute, value);
    uint32_t found = hash_table_find_name(&reader->element_groups, key);
    arena_free(reader->scratch, key);
    if (found == KILN_NONE) return NULL;
    const index_list *group = &reader->groups.items[found];
    uint32_t first = 0;
    for (uint32_t end = group->count; first < end;) {
        uint32_t middle = first + (end - first) / 2;
        if (reader->root + group->items[middle] < scope)
            first = middle + 1;
        else
            end = middle;
    }
    for (; first < group->count && reader->root + group->items[first] < scope->end; first++) {
        xml_element *element = reader->root + group->items[first];
        if (!tag || xml_has_tag(element, tag)) return element;
        collada_charge(reader, element, 1);
    }
    return NULL;
}

static const char *decode_url(arena *memory, const char *url) {
    char *decoded = string_copy(memory, url);
    uri_decode_in_place(decoded, true);
    return decoded;
}

// Ids should be unique, but exporters give the same one to a node and its geometry or material, so
// the tag is part of the search.
xml_element *collada_find(collada_reader *reader, const char *url, const char *tag) {
    const char *own_name = path_name(reader->source->path);
    if (string_starts_with(url, own_name) && url[strlen(own_name)] == '#') url += strlen(own_name);
    url += *url == '#';
    xml_element *found = collada_find_within(reader, reader->root, "id", url, tag);
    if (!found && strchr(url, '%'))
        found =
            collada_find_within(reader, reader->root, "id", decode_url(reader->scratch, url), tag);
    return xml_consume(found);
}

xml_element *collada_follow(collada_reader *reader, const xml_element *referrer,
                            const char *attribute, const char *tag) {
    const char *url = xml_attribute(referrer, attribute);
    xml_element *found = collada_find(reader, url, tag);
    if (found) return found;
    source_location where = collada_location(reader, referrer);
    if (*url != '#' && strchr(url, '#'))
        job_fail(reader->work, DIAG_UNSUPPORTED_FEATURE, where,
                 "<%s> refers to \"%s\", which is in another file; export it without external "
                 "references",
                 referrer->tag, url);
    job_fail(reader->work, DIAG_BROKEN_REFERENCE, where,
             "<%s> refers to \"%s\", and no <%s> has that id", referrer->tag, url, tag);
}

bool collada_is_extension(const xml_element *element) {
    return xml_has_tag(element, "extra") ||
           (xml_has_tag(element, "technique") && *xml_attribute(element, "profile"));
}

xml_element *collada_find_extra(xml_element *owner, const char *tag) {
    if (!owner) return NULL;
    XML_EACH_CHILD(extra, owner) {
        if (!collada_is_extension(extra)) continue;
        xml_element *found = xml_descendant(extra, tag);
        if (found) return found;
    }
    return NULL;
}

xml_element *collada_find_input(xml_element *parent, const char *semantic) {
    if (!parent) return NULL;
    XML_EACH_CHILD(input, parent) {
        if (xml_has_tag(input, "input") && string_equal(xml_attribute(input, "semantic"), semantic))
            return xml_consume(input);
    }
    return NULL;
}

const char *collada_name(const xml_element *element) {
    static const char *const attributes[] = {"name", "id", "sid"};
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        if (*xml_attribute(element, attributes[i])) return xml_attribute(element, attributes[i]);
    return element->tag;
}

source_location collada_location(collada_reader *reader, const xml_element *element) {
    return xml_location(&reader->document, element);
}

void collada_charge(collada_reader *reader, const xml_element *element, uint64_t count) {
    if (!read_budget_spend(&reader->budget, count))
        fail_read_budget(reader->work, collada_location(reader, element));
}
