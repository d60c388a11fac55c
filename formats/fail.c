// Formats error messages, and sanitises untrusted text for printing.
#include "formats/fail.h"

#include "formats/utf8.h"

#include <stdarg.h>
#include <stdio.h>

// Replaces control characters and invalid UTF-8 in place, and returns `text`.
char *kiln_make_printable(char *text) {
    char *out = text;
    for (const char *at = text; *at;) {
        uint32_t character = take_utf8(&at);
        if (character == '\n' || character == '\t') character = ' ';
        out = put_utf8(out, is_control_character(character) || character == REPLACEMENT_CHARACTER
                                ? '?'
                                : character);
    }
    *out = '\0';
    return text;
}

// Fills in `error`, which may be NULL. It always returns false, so that a caller can return its
// result.
bool kiln_fail(kiln_error *error, kiln_error_code code, const char *format, ...) {
    if (!error) return false;
    error->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    kiln_make_printable(error->message);
    return false;
}
