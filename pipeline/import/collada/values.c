// Parses COLLADA's numbers, index lists, arrays and accessors.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <float.h>
#include <string.h>

static bool is_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

static const char *skip_space(const char *at) {
    while (is_space(*at)) at++;
    return at;
}

static const char *skip_word(const char *at) {
    while (*at && !is_space(*at)) at++;
    return at;
}

// Parses a whole word as a number, and returns the start of the next word, or NULL.
static const char *parse_number(collada_reader *reader, const char *at, double *value) {
    const char *end = read_number_with_comma(at, value, &reader->has_decimal_comma);
    return end && (!*end || is_space(*end)) ? skip_space(end) : NULL;
}

static _Noreturn void fail_expecting(collada_reader *reader, const xml_element *element,
                                     const char *at, const char *expected) {
    int length = (int)utf8_valid_length(
        (bytes){(const uint8_t *)at, (size_t)fmin((double)(skip_word(at) - at), 40)});
    job_fail(reader->work, DIAG_SYNTAX_ERROR, xml_text_location(&reader->document, element, at),
             "expected %s in <%s>, but found %s", expected, element->tag,
             *at ? string_format(reader->scratch, "`%.*s`", length, at) : "its end");
}

void collada_read_numbers(collada_reader *reader, const xml_element *element, double *numbers,
                          uint32_t count) {
    const char *at = element->text;
    for (uint32_t i = 0; i < count; i++) {
        const char *next = parse_number(reader, at, &numbers[i]);
        if (!next || !(fabs(numbers[i]) <= FLT_MAX))
            fail_expecting(reader, element, at, "a finite number");
        at = next;
    }
    if (*at)
        fail_expecting(reader, element, at,
                       string_format(reader->scratch, "only %u numbers", count));
}

uint32_t collada_parse_numbers(collada_reader *reader, const char *text, double *numbers,
                               uint32_t capacity) {
    uint32_t count = 0;
    for (double value;
         count < capacity && (text = parse_number(reader, text, &value)) && fabs(value) <= FLT_MAX;)
        numbers[count++] = value;
    return count;
}

double collada_number(collada_reader *reader, xml_element *element, double fallback) {
    if (!element) return fallback;
    // Some exporters wrap the value in an element for its type.
    if (!*element->text && element->end == element + 2) element = xml_consume(element + 1);
    if (string_equal_ignore_case(element->text, "true")) return 1;
    if (string_equal_ignore_case(element->text, "false")) return 0;
    if (!collada_parse_numbers(reader, element->text, &fallback, 1) && *element->text)
        collada_ignore(reader, element,
                       string_format(reader->scratch, "<%s>, which is no number,", element->tag));
    return fallback;
}

double collada_number_attribute(collada_reader *reader, const xml_element *element,
                                const char *name, double fallback) {
    const char *text = xml_attribute(element, name);
    if (*text && !collada_parse_numbers(reader, text, &fallback, 1))
        job_fail(reader->work, DIAG_SYNTAX_ERROR, collada_location(reader, element),
                 "the %s of <%s> is \"%s\", and must be a number", name, element->tag, text);
    return fallback;
}

uint32_t collada_count_attribute(collada_reader *reader, const xml_element *element,
                                 const char *name, uint32_t fallback) {
    double value = collada_number_attribute(reader, element, name, fallback);
    if (value < 0 || value > UINT32_MAX || value != floor(value))
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, element),
                 "the %s of <%s> is %g, and must be a whole number from 0 to %u", name,
                 element->tag, value, UINT32_MAX);
    return (uint32_t)value;
}

index_list collada_read_indices(collada_reader *reader, arena *memory, const xml_element *element) {
    index_list indices = {0};
    for (const char *at = xml_text(element); *at;) {
        const char *digits = at + (*at == '-' || *at == '+'), *end = digits;
        uint64_t value = 0;
        for (; ascii_is_digit(*end) && value <= UINT32_MAX; end++)
            value = value * 10 + (uint64_t)(*end - '0');
        if (end == digits || (*end && !is_space(*end)) || value > (*at == '-' ? 1 : UINT32_MAX))
            fail_expecting(reader, element, at, "a whole number");
        PUSH(memory, indices, *at == '-' && value ? KILN_NONE : (uint32_t)value);
        at = skip_space(end);
    }
    if (element) collada_charge(reader, element, indices.count);
    return indices;
}

void collada_fail_index(collada_reader *reader, const xml_element *list, size_t position,
                        uint32_t index, const collada_source *source) {
    const char *at = list->text;
    for (; position > 0; position--) at = skip_space(skip_word(at));
    job_fail(reader->work, DIAG_INVALID_DATA, xml_text_location(&reader->document, list, at),
             "index %lld is out of range: \"%s\" has %u elements",
             index == KILN_NONE ? -1LL : (long long)index, collada_name(source->element),
             source->count);
}

static bool holds_numbers(const xml_element *array) {
    return xml_has_tag(array, "float_array") || xml_has_tag(array, "int_array");
}

static const collada_array *read_array(collada_reader *reader, xml_element *element) {
    if (element->cache) return element->cache;
    collada_array *array = element->cache = ALLOC(reader->scratch, collada_array, 1);
    bool is_numeric = holds_numbers(element);
    for (const char *at = element->text, *next; *at; at = next) {
        if (is_numeric) {
            double value;
            next = parse_number(reader, at, &value);
            if (!next) fail_expecting(reader, element, at, "a number");
            PUSH(reader->scratch, array->numbers, value);
        } else {
            next = skip_word(at);
            PUSH(reader->scratch, array->names,
                 string_copy_part(reader->scratch, at, (size_t)(next - at)));
            next = skip_space(next);
        }
    }
    if (is_numeric && array->numbers.count < collada_count_attribute(reader, element, "count", 0))
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, element),
                 "the array \"%s\" has %u numbers, but its count is %s", collada_name(element),
                 array->numbers.count, xml_attribute(element, "count"));
    return array;
}

// Returns how many values a param covers: 1 for "float", 3 for "float3", 16 for "float4x4".
static uint32_t param_width(const xml_element *param) {
    uint32_t width = 1;
    for (const char *at = xml_attribute(param, "type"); *at && width <= 4; at++)
        if (*at >= '2' && *at <= '4') width *= (uint32_t)(*at - '0');
    return width;
}

// A param without a name marks values to skip, unless no param has a name.
static void read_params(collada_reader *reader, xml_element *accessor, collada_source *source) {
    bool any_named = false;
    uint32_t position = 0;
    XML_EACH(param, accessor, "param") {
        any_named |= *xml_attribute(param, "name") != '\0';
        position += param_width(param);
    }
    source->stride = collada_count_attribute(reader, accessor, "stride", position);
    if (source->stride == 0) source->stride = 1;
    position = 0;
    XML_EACH(param, accessor, "param") {
        bool is_used = !any_named || *xml_attribute(param, "name");
        for (uint32_t left = param_width(param); left > 0; left--, position++)
            if (is_used && position < source->stride && source->width < COLLADA_MAX_WIDTH)
                source->components[source->width++] = position;
    }
    source->max_width = source->width;
    while (position < source->stride && source->max_width < COLLADA_MAX_WIDTH)
        source->components[source->max_width++] = position++;
    if (source->width == 0) source->width = source->max_width;
}

static xml_element *find_array(collada_reader *reader, xml_element *source,
                               const xml_element *accessor) {
    const char *url = xml_attribute(accessor, "source");
    // The source's own array comes first, since some exporters repeat ids.
    xml_element *array = collada_find_within(reader, source, "id", url + (*url == '#'), NULL);
    if (!array || array == source) array = collada_find(reader, url, NULL);
    if (array && string_ends_with_ignore_case(array->tag, "_array")) return xml_consume(array);
    XML_EACH_CHILD(child, source) {
        if (string_ends_with_ignore_case(child->tag, "_array")) return xml_consume(child);
    }
    job_fail(reader->work, DIAG_BROKEN_REFERENCE, collada_location(reader, source),
             "source \"%s\" has no array", collada_name(source));
}

static collada_source *parse_source(collada_reader *reader, xml_element *element) {
    collada_source *source = ALLOC(reader->scratch, collada_source, 1);
    xml_element *accessor = xml_child(xml_child(element, "technique_common"), "accessor");
    source->element = element;
    source->array_element = find_array(reader, element, accessor);
    source->array = read_array(reader, source->array_element);
    source->offset = collada_count_attribute(reader, accessor, "offset", 0);
    read_params(reader, accessor, source);

    // Exporters often overstate the count, which matters only if an index relies on it.
    uint64_t size = (uint64_t)source->array->numbers.count + source->array->names.count;
    uint64_t first_end = source->offset + 1ULL;
    if (source->max_width) first_end += source->components[source->max_width - 1];
    uint32_t available = size < first_end ? 0 : (uint32_t)((size - first_end) / source->stride + 1);
    source->count = collada_count_attribute(reader, accessor, "count", available);
    if (source->count > available) source->count = available;
    return source;
}

const collada_source *collada_read_source(collada_reader *reader, const xml_element *input,
                                          uint32_t width) {
    // A source beside the input comes first, since some exporters repeat ids.
    const char *url = xml_attribute(input, "source");
    const xml_element *owner = input->parent->parent ? input->parent->parent : reader->root;
    xml_element *element =
        xml_consume(collada_find_within(reader, owner, "id", url + (*url == '#'), "source"));
    if (!element) element = collada_follow(reader, input, "source", "source");
    if (!element->cache) element->cache = parse_source(reader, element);
    const collada_source *source = element->cache;
    if (source->count && (holds_numbers(source->array_element) != (width > 0) ||
                          source->max_width < width || source->max_width == 0))
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, element),
                 "%s needs %s in each element of \"%s\"", xml_attribute(input, "semantic"),
                 width ? string_format(reader->scratch, "%u numbers", width) : "a name",
                 collada_name(element));
    return source;
}

const collada_source *collada_read_input(collada_reader *reader, xml_element *parent,
                                         const char *semantic, uint32_t width) {
    const xml_element *input = collada_find_input(parent, semantic);
    if (!input)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, parent),
                 "<%s> has no %s input", parent->tag, semantic);
    return collada_read_source(reader, input, width);
}
