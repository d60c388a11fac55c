// Text files: decoding to UTF-8, finding lines and columns, and parsing numbers.
#ifndef PIPELINE_TEXT_H
#define PIPELINE_TEXT_H

#include "pipeline/base/file.h"

// UTF-8 with a NUL at `end` and none before it. Every line ends in LF alone.
typedef struct source_text {
    const char *path;
    const char *start, *end;
} source_text;

// Decodes UTF-8, or UTF-16 or UTF-32 in either byte order, with a byte-order mark or without.
// Anything else is read in `codepage`, an iconv name. If that is NULL, it is read as Windows-1252,
// with a warning. `file` must have a NUL after its end, and may become the result.
source_text text_decode(job *work, arena *memory, const char *path, bytes file,
                        const char *codepage);

// The same for a name inside a binary file.
const char *text_decode_name(job *work, arena *memory, source_location where, bytes name,
                             const char *codepage);

// The length of the valid UTF-8 at the start of `data`.
size_t utf8_valid_length(bytes data);

// A copy in which each byte that is not UTF-8 is "?", for a file's name that becomes content.
const char *utf8_repair(arena *memory, const char *name);
void utf8_repair_in_place(char *name);

// The line and column of a character. It counts from the start, so keep it for diagnostics.
source_location text_location(const source_text *source, const char *at);

// The same for many places in rising order. `mark` starts zeroed, and remembers the last one.
typedef struct text_mark {
    const char *at;
    uint32_t line, column;
} text_mark;
source_location text_location_from(const source_text *source, const char *at, text_mark *mark);

// Reads a decimal number, whatever the locale, and returns its end, or NULL if `at` starts none.
// The spellings of infinity and NaN count, Microsoft's "-1.#IND00" and "nan(ind)" among them.
const char *text_read_number(const char *at, double *value);

#endif
