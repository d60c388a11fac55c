#include "formats/fail.h"

#include <stdarg.h>
#include <stdio.h>

bool kiln_fail(kiln_error *error, kiln_error_code code, const char *format, ...) {
    if (!error) return false;
    error->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}
