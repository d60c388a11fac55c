#include "pipeline/import/assimp/collada.h"

#include "pipeline/base/string.h"

#include <string.h>

const xml_element *collada_find(const collada *file, const char *url) {
    uint32_t index = hash_table_find_name(&file->ids, url + (*url == '#'));
    return index == KILN_NONE ? NULL : &file->document.elements.items[index];
}

static const char *name_of(const xml_element *node) {
    static const char *const attributes[] = {"name", "id", "sid"};
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        if (*xml_attribute(node, attributes[i])) return xml_attribute(node, attributes[i]);
    return "node";
}

// What to add to an element for assimp's sake, and where; or NULL.
static const char *addition(assimp_reader *reader, uint32_t index, const char **at) {
    static const char NODE[] = "<node";
    const xml_document *document = &reader->collada->document;
    const xml_element *element = &document->elements.items[index];
    // Of two attributes with one name assimp takes the first, so a label is simply put in front.
    if (string_equal(element->tag, "node") && string_starts_with(element->start, NODE)) {
        reader->node_names.items[index] = string_copy(reader->work->memory, name_of(element));
        *at = element->start + sizeof NODE - 1;
        return string_format(reader->scratch, " name=\"%s\"", assimp_label(reader->scratch, index));
    }
    // It takes a missing bind shape for zeros, and not for the identity.
    *at = element->content;
    bool lacks_shape = string_equal(element->tag, "skin") &&
                       !xml_next(document, element, element, "bind_shape_matrix");
    return lacks_shape ? "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>"
                       : NULL;
}

static bytes write_copy(assimp_reader *reader) {
    const xml_document *document = &reader->collada->document;
    const char *copied = document->input.start, *at = NULL;
    byte_list copy = {0};
    APPEND(reader->scratch, reader->node_names, NULL, document->elements.count);
    for (uint32_t i = 0; i < document->elements.count; i++) {
        const char *added = addition(reader, i, &at);
        if (!added || at < copied) continue;
        APPEND(reader->scratch, copy, copied, (size_t)(at - copied));
        APPEND(reader->scratch, copy, added, strlen(added));
        copied = at;
    }
    APPEND(reader->scratch, copy, copied, (size_t)(document->input.end - copied));
    return (bytes){copy.items, copy.count};
}

static void warn_of_library_keys(assimp_reader *reader) {
    const xml_document *document = &reader->collada->document;
    const xml_element *all = document->elements.items;
    EACH(const xml_element, channel, document->elements) {
        if (!string_equal(channel->tag, "channel")) continue;
        const char *target = xml_attribute(channel, "target");
        const xml_element *node = collada_find(
                              reader->collada,
                              string_copy_part(reader->scratch, target, strcspn(target, "/"))),
                          *above = node;
        while (above && above != all && string_equal(above->tag, "node"))
            above = all + above->parent;
        if (above && string_equal(above->tag, "library_nodes"))
            job_warn(reader->work, DIAG_UNCLASSIFIED, text_location(&document->input, node->start),
                     "the animation of \"%s\" is left out, since the node is in a library",
                     name_of(node));
    }
}

void collada_load(assimp_reader *reader) {
    const import_source *source = reader->source;
    collada *file = reader->collada;
    xml_document *document = &file->document;
    *document = xml_parse(reader->work, reader->scratch,
                          text_decode(reader->work, reader->scratch, source->path, source->file,
                                      source->options->codepage));
    for (uint32_t i = 0; i < document->elements.count; i++) {
        const char *id = xml_attribute(&document->elements.items[i], "id");
        if (*id) hash_table_add_name(&file->ids, id, i);
    }
    collada_check_indices(reader);
    collada_check_extent(reader);
    reader->imported = assimp_load(source, write_copy(reader));
    if (!reader->imported) collada_explain(reader);
    warn_of_library_keys(reader);
    // assimp puts up with more than XML allows, such as a bare "&".
    if (document->fault)
        job_warn(
            reader->work, DIAG_UNCLASSIFIED, text_location(&document->input, document->fault_at),
            "bad XML: %s; nodes that share a name may be mistaken for each other", document->fault);
}

static const xml_element *labelled(const xml_document *document, const char *label) {
    uint32_t number = assimp_label_number(label);
    return number < document->elements.count ? &document->elements.items[number] : NULL;
}

static const xml_element *find_node(const xml_document *document, const xml_element *root,
                                    const char *attribute, const char *value) {
    for (const xml_element *node = root; node && *value;
         node = xml_next(document, root, node, "node"))
        if (string_equal(xml_attribute(node, attribute), value)) return node;
    return NULL;
}

const char *collada_joint(assimp_reader *reader, const char *owner, const char *joint) {
    const xml_document *document = &reader->collada->document;
    const xml_element *all = document->elements.items, *skinned = labelled(document, owner),
                      *guess = labelled(document, joint), *found = NULL;
    if (!skinned) return joint;
    XML_EACH(skeleton, document, skinned, "skeleton") {
        const char *url = skeleton->content + strspn(skeleton->content, " \t\n");
        const xml_element *root = collada_find(
            reader->collada, string_copy_part(reader->scratch, url, strcspn(url, " \t\n<")));
        if (!root || all + all[skeleton->parent].parent != skinned) continue;
        if (guess && guess >= root && guess < all + root->end) return joint;
        if (!found)
            found = guess ? find_node(document, root, "sid", xml_attribute(guess, "sid"))
                          : find_node(document, root, "name", joint);
    }
    // Some exporters list joints by name.
    if (!found && !guess) found = find_node(document, all, "name", joint);
    return found ? assimp_label(reader->scratch, (size_t)(found - all)) : joint;
}
