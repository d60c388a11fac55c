// Prints diagnostics as text or as JSON.
#include "pipeline/base/diagnostic.h"

#include "formats/utf8.h"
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

static void print_text(const diagnostic *entry, FILE *stream) {
    string_print_safely(entry->where.path, stream);
    if (entry->where.line) fprintf(stream, ":%u:%u", entry->where.line, entry->where.column);
    fprintf(stream, ": %s: ", severity_name(entry->severity));
    if (entry->where.has_offset) fprintf(stream, "at byte %zu: ", entry->where.offset);
    string_print_safely(entry->message, stream);
    fputc('\n', stream);
}

// Writes a JSON string. A byte that is not part of valid UTF-8 becomes U+FFFD.
static void print_json_string(const char *text, FILE *stream) {
    fputc('"', stream);
    while (*text) {
        uint32_t character = take_utf8(&text);
        char encoded[4];
        if (is_control_character(character) || character == '"' || character == '\\')
            fprintf(stream, "\\u%04x", character);
        else
            fwrite(encoded, 1, (size_t)(put_utf8(encoded, character) - encoded), stream);
    }
    fputc('"', stream);
}

static void print_json(const diagnostic *entry, FILE *stream) {
    fprintf(stream,
            "{\"severity\": \"%s\", \"code\": \"%s\", \"file\": ", severity_name(entry->severity),
            diagnostic_code_name(entry->code));
    print_json_string(entry->where.path, stream);
    if (entry->where.line)
        fprintf(stream, ", \"line\": %u, \"column\": %u", entry->where.line, entry->where.column);
    else
        fputs(", \"line\": null, \"column\": null", stream);
    if (entry->where.has_offset) fprintf(stream, ", \"offset\": %zu", entry->where.offset);
    fputs(", \"message\": ", stream);
    print_json_string(entry->message, stream);
    fputs("}\n", stream);
}

void diagnostic_print(const diagnostic *entry, diagnostic_format format, FILE *stream) {
    (format == DIAGNOSTICS_JSON ? print_json : print_text)(entry, stream);
}
