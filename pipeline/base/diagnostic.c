#include "pipeline/base/diagnostic.h"

#include "pipeline/base/string.h"

static const char *const CODE_NAMES[] = {
#define CODE(enumerator, name, meaning) name,
#include "pipeline/base/diagnostic_codes.h"
#undef CODE
};

const char *severity_name(diagnostic_severity severity) {
    return severity == SEVERITY_ERROR ? "error" : severity == SEVERITY_WARNING ? "warning" : "note";
}

const char *diagnostic_code_name(diagnostic_code code) { return CODE_NAMES[code]; }

diagnostic_code diagnostic_code_find(const char *name) {
    diagnostic_code code = 0;
    while (code < DIAG_CODE_COUNT && !string_equal(CODE_NAMES[code], name)) code++;
    return code;
}

void diagnostic_print(const diagnostic *entry, FILE *stream) {
    string_print_safely(entry->where.path, stream);
    if (entry->where.line) fprintf(stream, ":%u:%u", entry->where.line, entry->where.column);
    fprintf(stream, ": %s: ", severity_name(entry->severity));
    if (entry->where.has_offset) fprintf(stream, "at byte %zu: ", entry->where.offset);
    string_print_safely(entry->message, stream);
    fputc('\n', stream);
}
