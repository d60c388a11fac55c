// Errors, warnings and notes. Each has a stable code, a severity, a location and a message.
#ifndef PIPELINE_DIAGNOSTIC_H
#define PIPELINE_DIAGNOSTIC_H

#include "pipeline/base/list.h"

#include <stdbool.h>
#include <stdio.h>

// A position in a source. Text has a line and a column, from 1. A binary file has a byte offset.
typedef struct source_location {
    const char *path;
    uint32_t line, column;
    bool has_offset;
    size_t offset;
} source_location;

static inline source_location in_file(const char *path) { return (source_location){.path = path}; }

static inline source_location at_byte(const char *path, size_t offset) {
    return (source_location){.path = path, .has_offset = true, .offset = offset};
}

typedef enum diagnostic_code {
#define CODE(enumerator, name, meaning) DIAG_##enumerator,
#include "pipeline/base/diagnostic_codes.h"
#undef CODE
    DIAG_CODE_COUNT
} diagnostic_code;

typedef enum diagnostic_severity {
    SEVERITY_NOTE,    // information that needs no action
    SEVERITY_WARNING, // the result may not be what the user meant; `--strict` makes it an error
    SEVERITY_ERROR,
} diagnostic_severity;

typedef struct diagnostic {
    diagnostic_severity severity;
    diagnostic_code code;
    source_location where;
    const char *message;
} diagnostic;

typedef LIST(diagnostic) diagnostic_list;

const char *severity_name(diagnostic_severity severity); // "note", "warning" or "error"
const char *diagnostic_code_name(diagnostic_code code);  // such as "missing-texture"

// The code with that name, or DIAG_CODE_COUNT if there is none.
diagnostic_code diagnostic_code_find(const char *name);

typedef enum diagnostic_format {
    DIAGNOSTICS_TEXT, // `file:line:column: severity: message`, with control characters escaped
    DIAGNOSTICS_JSON, // one object, as docs/diagnostics.md describes it
} diagnostic_format;

// Writes one line. It allocates nothing, so it can report a lack of memory.
void diagnostic_print(const diagnostic *entry, diagnostic_format format, FILE *stream);

#endif
