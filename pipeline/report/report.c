#include "pipeline/report/report.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *report_text(const char *string) {
    json_t *valid = json_string(string);
    if (valid) return valid;
    size_t size = strlen(string) + 1;
    char *copy = malloc(size);
    if (!copy) return NULL;
    memcpy(copy, string, size);
    utf8_repair_in_place(copy);
    valid = json_string(copy);
    free(copy);
    return valid;
}

json_t *report_number(double value) {
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t *report_numbers(const void *floats, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array,
                              report_number(read_f32((const char *)floats + i * sizeof(float))));
    return array;
}

json_t *report_index(uint32_t index) {
    return index == KILN_NONE ? json_null() : json_integer(index);
}

json_t *report_flags(uint32_t flags, const char *const *names, size_t name_count) {
    json_t *array = json_array();
    for (size_t bit = 0; bit < name_count; bit++)
        if (flags >> bit & 1) json_array_append_new(array, json_string(names[bit]));
    return array;
}

void report_print_json(const json_t *report, FILE *stream) {
    json_dumpf(report, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    fputc('\n', stream);
}

static size_t size_of(const json_t *value) {
    return json_array_size(value) + json_object_size(value);
}

static bool is_blank(const json_t *value) {
    return json_is_null(value) ||
           ((json_is_array(value) || json_is_object(value)) && size_of(value) == 0) ||
           (json_is_string(value) && json_string_length(value) == 0);
}

// Whether a value is an array or a map of objects. Each of those objects is printed on its own
// line.
static bool is_table(const json_t *value) {
    return json_is_object(json_array_get(value, 0)) ||
           json_is_object(json_object_iter_value(json_object_iter((json_t *)value)));
}

static void print_inline(const json_t *value, FILE *stream) {
    const char *key, *separator = "";
    json_t *member;
    if (json_is_string(value)) string_print_safely(json_string_value(value), stream);
    if (json_is_integer(value)) fprintf(stream, "%lld", json_integer_value(value));
    if (json_is_real(value)) fprintf(stream, "%.5g", json_real_value(value));
    if (json_is_boolean(value)) fputs(json_is_true(value) ? "yes" : "no", stream);
    for (size_t i = 0; i < json_array_size(value); i++) {
        fputs(i ? " " : "(", stream);
        print_inline(json_array_get(value, i), stream);
        fputs(i + 1 < json_array_size(value) ? "" : ")", stream);
    }
    json_object_foreach((json_t *)value, key, member) {
        if (is_blank(member) || is_table(member)) continue;
        bool is_title = !*separator && (string_equal(key, "name") || string_equal(key, "type"));
        fprintf(stream, is_title ? "%s" : "%s%s ", separator, key);
        print_inline(member, stream);
        separator = is_title ? ": " : ", ";
    }
}

static void print_rows(const json_t *rows, int indent, FILE *stream);

static void print_row(const char *label, const json_t *row, int indent, FILE *stream) {
    const char *key;
    json_t *member;
    fprintf(stream, "%*s%s", indent, "", label);
    print_inline(row, stream);
    fputc('\n', stream);
    json_object_foreach((json_t *)row, key, member) {
        if (is_table(member)) print_rows(member, indent + 4, stream);
    }
}

static void print_rows(const json_t *rows, int indent, FILE *stream) {
    const char *key;
    json_t *row;
    char label[64];
    for (size_t i = 0; i < json_array_size(rows); i++) {
        snprintf(label, sizeof label, "%zu  ", i);
        print_row(label, json_array_get(rows, i), indent, stream);
    }
    json_object_foreach((json_t *)rows, key, row) {
        snprintf(label, sizeof label, "%s  ", key);
        print_row(label, row, indent, stream);
    }
}

void report_print_plain(const json_t *report, FILE *stream) {
    const char *key;
    json_t *member;
    json_object_foreach((json_t *)report, key, member) {
        if (is_blank(member)) continue;
        if (is_table(member)) {
            fprintf(stream, "%s (%zu)\n", key, size_of(member));
            print_rows(member, 2, stream);
        } else {
            fprintf(stream, "%s: ", key);
            print_inline(member, stream);
            fputc('\n', stream);
        }
    }
}
