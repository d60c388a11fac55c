#include "player.h"

#include <stdarg.h>

void say(FILE *stream, const char *format, ...) {
    char line[2048];
    va_list rest;
    va_start(rest, format);
    vsnprintf(line, sizeof line, format, rest);
    va_end(rest);
    fprintf(stream, "%s\n", kiln_make_printable(line));
}
