// Converts option values from text and back to text.
#include "pipeline/options/option.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <kiln/format/types.h>

#include <inttypes.h>
#include <math.h>
#include <string.h>

const option *option_find(const option_group *group, const char *name) {
    for (const option *row = group->options; row->name; row++)
        if (string_equal(row->name, name)) return row;
    return NULL;
}

const char *option_names(arena *memory, option_group_list groups) {
    string_list names = {0};
    EACH(const option_group *, group, groups) {
        for (const option *row = (*group)->options; row->name; row++)
            PUSH(memory, names, row->name);
    }
    return string_join(memory, names.items, names.count, "|");
}

static const char *parse_choice_index(const option *row, const char *text, uint32_t *field) {
    uint32_t index = parse_choice(text, row->argument);
    // The axis "y" may also be written "+y".
    if (index == KILN_NONE && *text == '+') index = parse_choice(text + 1, row->argument);
    if (index == KILN_NONE) return row->argument;
    *field = index;
    return NULL;
}

static const char *choice_name(arena *memory, const option *row, uint32_t index) {
    char *rest = string_copy(memory, row->argument);
    for (uint32_t i = 0; i < index; i++) string_split(&rest, '|');
    return string_split(&rest, '|');
}

static const char *parse_number(arena *memory, const option *row, const char *text, void *field) {
    double number = 0;
    const char *end = text_read_number(text, &number);
    bool is_integer = row->type == OPTION_INTEGER;
    if (!end || *end || !(number >= row->min && number <= row->max) ||
        (is_integer && number != floor(number)))
        return string_format(memory, "a %snumber from %.10g to %.10g", is_integer ? "whole " : "",
                             row->min, row->max);
    if (is_integer)
        *(uint32_t *)field = (uint32_t)number;
    else
        *(double *)field = number;
    return NULL;
}

const char *option_parse(arena *memory, const option *row, const char *text, void *values) {
    void *field = (char *)values + row->offset;
    switch (row->type) {
    case OPTION_FLAG: return parse_bool(text, field) ? NULL : "true or false";
    case OPTION_CHOICE: return parse_choice_index(row, text, field);
    case OPTION_INTEGER:
    case OPTION_REAL: return parse_number(memory, row, text, field);
    case OPTION_TEXT:
    case OPTION_PATH: *(const char **)field = text; break;
    default: PUSH(memory, *(string_list *)field, text);
    }
    return row->check ? row->check(memory, text) : *text ? NULL : row->argument;
}

void option_add_map(arena *memory, const option *row, const yaml_value *map, void *values) {
    PUSH(memory, *(yaml_value_list *)((char *)values + row->maps_offset), map);
}

// Quotes and escapes a value that could otherwise be mistaken for two lines.
static const char *escape_value(arena *memory, const char *text) {
    if (!strpbrk(text, "\n\"\\")) return text;
    LIST(char) escaped = {0};
    for (; *text; text++) {
        if (strchr("\n\"\\", *text)) PUSH(memory, escaped, '\\');
        PUSH(memory, escaped, (char)(*text == '\n' ? 'n' : *text));
    }
    return string_format(memory, "\"%.*s\"", (int)escaped.count, escaped.items);
}

// Formats the value of an option that is not a list. Returns NULL if it equals the default.
static const char *format_value(arena *memory, const option *row, const void *field,
                                const void *default_field) {
    switch (row->type) {
    case OPTION_FLAG: return *(const bool *)field ? "true" : NULL;
    case OPTION_CHOICE:
    case OPTION_INTEGER: {
        uint32_t number = *(const uint32_t *)field;
        if (number == (default_field ? *(const uint32_t *)default_field : 0)) return NULL;
        return row->type == OPTION_CHOICE ? choice_name(memory, row, number)
                                          : string_format(memory, "%u", number);
    }
    case OPTION_REAL: {
        double number = *(const double *)field;
        if (number == (default_field ? *(const double *)default_field : 0)) return NULL;
        return string_format(memory, "%.17g", number);
    }
    default: return *(const char *const *)field;
    }
}

// A map is described by the file that holds it and a hash of its content.
static void describe_maps(arena *memory, const option *row, yaml_value_list maps,
                          string_list *lines) {
    EACH(const yaml_value *, map, maps) {
        digest content = (*map)->content_hash;
        PUSH(memory, *lines,
             string_format(memory, "%s=%s#%016" PRIx64 "%016" PRIx64 "\n", row->name,
                           escape_value(memory, (*map)->where.path), content.high, content.low));
    }
}

const char *options_describe(arena *memory, const option_group *group, const void *values) {
    const char *fields = values, *defaults = group->defaults;
    string_list lines = {0};
    for (const option *row = group->options; row->name; row++) {
        const char *single = option_is_list(row)
                                 ? NULL
                                 : format_value(memory, row, fields + row->offset,
                                                defaults ? defaults + row->offset : NULL);
        string_list texts = option_is_list(row) ? *(const string_list *)(fields + row->offset)
                                                : (string_list){&single, single != NULL, 1};
        EACH(const char *, text, texts) {
            PUSH(memory, lines,
                 string_format(memory, "%s=%s\n", row->name, escape_value(memory, *text)));
        }
        if (row->maps_offset)
            describe_maps(memory, row, *(const yaml_value_list *)(fields + row->maps_offset),
                          &lines);
    }
    return string_join(memory, lines.items, lines.count, "");
}
