// Terminal output that is safe for names from untrusted files.
#include "player.h"

#include <stdarg.h>

void print_line(FILE *stream, const char *format, ...) {
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stream, "%s\n", kiln_make_printable(line));
}
