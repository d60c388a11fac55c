// Finding the place of what assimp refuses.
#include "pipeline/import/assimp/collada.h"

#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <assimp/cimport.h>
#include <string.h>

static const char BLANKS[] = " \t\n";

static source_location place_of(const assimp_reader *reader, const char *at) {
    return text_location(&reader->collada->document.input, at);
}

static const char *first_word(const xml_element *element) {
    bool is_empty = element->content[-2] == '/';
    return is_empty ? "" : element->content + strspn(element->content, BLANKS);
}

static const char *next_word(const char *at) {
    at += strcspn(at, " \t\n<");
    return at + strspn(at, BLANKS);
}

static bool is_word(const char *at) { return *at && *at != '<'; }

static bool ends_element(const char *at) { return !*at || at[1] == '/'; }

void collada_check_indices(assimp_reader *reader) {
    EACH(const xml_element, list, reader->collada->document.elements) {
        if (!string_equal(list->tag, "p") && !string_equal(list->tag, "v") &&
            !string_equal(list->tag, "vcount"))
            continue;
        const xml_element *all = reader->collada->document.elements.items, *above = list;
        while (above->parent != KILN_NONE && !string_equal(above->tag, "extra"))
            above = all + above->parent;
        const char *at = first_word(list);
        at += strspn(at, "0123456789+- \t\n");
        if (is_word(at) && above->parent == KILN_NONE)
            job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, at),
                     "expected a whole number in <%s>, but found %s", list->tag,
                     describe_text(reader->scratch, at));
    }
}

static double number_in(const xml_element *element, const char *attribute) {
    double value = 0;
    return text_read_number(xml_attribute(element, attribute), &value) ? value : 0;
}

static void check_floats(assimp_reader *reader, const xml_element *array) {
    double count = 0, value;
    const char *at = first_word(array);
    for (; is_word(at); at = next_word(at), count++)
        if (!text_read_number(at, &value))
            job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, at),
                     "expected a number, but found %s", describe_text(reader->scratch, at));
    if (ends_element(at) && count < number_in(array, "count"))
        job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, array->start),
                 "the array \"%s\" has %.0f numbers, but its count is %s",
                 xml_attribute(array, "id"), count, xml_attribute(array, "count"));
}

// The accessor that an input leads to, perhaps through <vertices>; or NULL.
static const xml_element *find_accessor(const collada *file, const xml_element *input) {
    const xml_element *source = collada_find(file, xml_attribute(input, "source"));
    if (source && string_equal(source->tag, "vertices")) {
        input = xml_next(&file->document, source, source, "input");
        source = input ? collada_find(file, xml_attribute(input, "source")) : NULL;
    }
    return source ? xml_next(&file->document, source, source, "accessor") : NULL;
}

static void check_range(assimp_reader *reader, const xml_element *list) {
    const xml_document *document = &reader->collada->document;
    const xml_element *faces = &document->elements.items[list->parent];
    double stride = 1;
    XML_EACH(input, document, faces, "input") stride = fmax(stride, number_in(input, "offset") + 1);
    XML_EACH(input, document, faces, "input") {
        const xml_element *accessor = find_accessor(reader->collada, input);
        if (!accessor) continue;
        double count = number_in(accessor, "count"), offset = number_in(input, "offset"), seen = 0,
               index;
        for (const char *at = first_word(list); is_word(at); at = next_word(at), seen++)
            if (fmod(seen, stride) == offset && text_read_number(at, &index) && index >= count)
                job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, at),
                         "index %.0f is out of range: \"%s\" has %.0f elements", index,
                         xml_attribute(input, "source"), count);
    }
}

// Many references that lead nowhere do no harm, so only one that assimp names is blamed.
static void check_references(assimp_reader *reader, const xml_element *element) {
    for (const char **pair = element->attributes; *pair; pair += 2) {
        const char *url = pair[1];
        if (*url == '#' && !collada_find(reader->collada, url) &&
            strstr(aiGetErrorString(), string_format(reader->scratch, "%s\"", url + 1)))
            job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, element->start),
                     "<%s> refers to \"%s\", and nothing has that id", element->tag, url);
    }
}

// The element whose tag assimp's message has in angle brackets, if there is just one; or else the
// root.
static const xml_element *find_mentioned(assimp_reader *reader) {
    const xml_document *document = &reader->collada->document;
    const xml_element *root = document->elements.items;
    const char *bracket = strchr(aiGetErrorString(), '<');
    if (!bracket) return root;
    const char *tag = string_copy_part(reader->scratch, bracket + 1, strcspn(bracket + 1, ">"));
    const xml_element *first = xml_next(document, root, root, tag);
    return first && !xml_next(document, root, first, tag) ? first : root;
}

void collada_explain(assimp_reader *reader) {
    const xml_document *document = &reader->collada->document;
    if (document->fault)
        job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, document->fault_at),
                 "bad XML: %s", document->fault);
    const xml_element *root = document->elements.items;
    if (!string_equal(root->tag, "COLLADA"))
        job_fail(reader->work, DIAG_UNCLASSIFIED, place_of(reader, root->start),
                 "expected <COLLADA>, but found <%s>", root->tag);
    EACH(const xml_element, element, document->elements) {
        check_references(reader, element);
        if (string_equal(element->tag, "float_array")) check_floats(reader, element);
        if (string_equal(element->tag, "p")) check_range(reader, element);
    }
    const xml_element *blamed = find_mentioned(reader);
    assimp_fail(reader->source,
                blamed == root ? in_file(reader->source->path) : place_of(reader, blamed->start));
}
