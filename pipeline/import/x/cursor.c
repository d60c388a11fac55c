// Reads an X object's values in order, and validates each.
#include "pipeline/import/x/document.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

source_location x_cursor_location(const x_cursor *cursor) {
    const x_object *object = cursor->object;
    return x_location(cursor->document, cursor->next ? object->values.items[cursor->next - 1].offset
                                                     : object->offset);
}

static const x_value *next_value(x_cursor *cursor) {
    const x_object *object = cursor->object;
    x_charge_read_budget(cursor->document, object);
    if (cursor->next < object->values.count) {
        x_usage *usage = &cursor->document->usage.items[object->index];
        if (usage->value_count <= cursor->next) usage->value_count = cursor->next + 1;
        return &object->values.items[cursor->next++];
    }
    source_location where = x_location(cursor->document, object->end_offset);
    if (object->is_truncated)
        job_fail(cursor->document->work, DIAG_TRUNCATED_FILE, where,
                 "reached the end of the file inside the %s of \"%s\"", cursor->part,
                 cursor->owner);
    job_fail(cursor->document->work, DIAG_INVALID_DATA, where,
             "too few values for the %s of \"%s\"", cursor->part, cursor->owner);
}

static double read_number(x_cursor *cursor) {
    const x_value *value = next_value(cursor);
    if (value->string == KILN_NONE) return value->number;
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "expected a number in the %s of \"%s\", but found `%.40s`", cursor->part,
             cursor->owner, cursor->document->strings.items[value->string]);
}

double x_read_any_number(x_cursor *cursor) {
    double number = read_number(cursor);
    x_document *document = cursor->document;
    if (document->binary.size || number != floor(number)) return number;
    // Remember a float such as the 1 of "1,5", in case the object turns out to have too many
    // values.
    uint32_t offset = cursor->object->values.items[cursor->next - 1].offset;
    const char *at = document->input.start + offset;
    at += strspn(at, "+-0123456789");
    x_usage *usage = &document->usage.items[cursor->object->index];
    if (*at == ',' && ascii_is_digit(at[1]) && !usage->comma_offset) usage->comma_offset = offset;
    return number;
}

static double check_finite(x_cursor *cursor, double number) {
    if (fabs(number) <= FLT_MAX) return number;
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "a number in the %s of \"%s\" is not finite", cursor->part, cursor->owner);
}

double x_read_number(x_cursor *cursor) { return check_finite(cursor, x_read_any_number(cursor)); }

static double read_whole_number(x_cursor *cursor) {
    double number = check_finite(cursor, read_number(cursor));
    if (number == floor(number)) return number;
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "expected a whole number in the %s of \"%s\", but found %g; is a count wrong?",
             cursor->part, cursor->owner, number);
}

uint32_t x_read_integer(x_cursor *cursor) {
    double number = read_whole_number(cursor);
    // Some exporters print a DWORD as signed.
    if (number >= INT32_MIN && number <= UINT32_MAX) return (uint32_t)(int64_t)number;
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "%.0f, in the %s of \"%s\", does not fit in 32 bits", number, cursor->part,
             cursor->owner);
}

const char *x_read_string(x_cursor *cursor) {
    const x_value *value = next_value(cursor);
    if (value->string != KILN_NONE) return cursor->document->strings.items[value->string];
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "expected a string in the %s of \"%s\", but found %g", cursor->part, cursor->owner,
             value->number);
}

affine x_read_matrix(x_cursor *cursor) {
    double numbers[16];
    for (int i = 0; i < 16; i++) numbers[i] = x_read_number(cursor);
    return affine_from_numbers(numbers);
}

uint32_t x_read_count(x_cursor *cursor, uint32_t values_per_item) {
    double count = read_whole_number(cursor);
    const x_document *document = cursor->document;
    size_t size = document->binary.size ? document->binary.size
                                        : (size_t)(document->input.end - document->input.start);
    // A truncated file is reported as such, unless the count is absurd anyway.
    if (count < 0 ||
        count * values_per_item > (double)size * (cursor->object->is_truncated ? 1000 : 1))
        job_fail(document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
                 "a count of %.0f for the %s of \"%s\", which a file of %zu bytes cannot hold",
                 count, cursor->part, cursor->owner, size);
    if (count * values_per_item > cursor->object->values.count - cursor->next) {
        cursor->next = cursor->object->values.count;
        next_value(cursor);
    }
    return (uint32_t)count;
}

uint32_t x_read_index(x_cursor *cursor, uint32_t count, const char *plural) {
    double index = read_whole_number(cursor);
    if (index >= 0 && index < count) return (uint32_t)index;
    job_fail(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
             "index %.0f in the %s of \"%s\" is out of range: the mesh has %u %s", index,
             cursor->part, cursor->owner, count, plural);
}
