// A line-based tokenizer for replays and settings. It does not depend on the locale.
#ifndef KILN_TOKENIZER_H
#define KILN_TOKENIZER_H

#include "formats/compiler.h"
#include "formats/fail.h"
#include "runtime/core/allocator.h"

// Numbers are fixed point with four decimals, so they survive writing and reading exactly.
enum { FIXED_ONE = 10000, NUMBER_TEXT_SIZE = 24, TOKEN_SIZE = 64 };

// Converts UTF-8 or UTF-16, with or without a BOM, to a new UTF-8 string with LF line ends.
char *kiln_decode_text(const kiln_allocator *allocator, const void *bytes, size_t size,
                       kiln_error *error);

// Start with `at` set and the rest zeroed.
typedef struct tokenizer {
    const char *at, *line_start, *token_start;
    uint32_t line;
    char token[TOKEN_SIZE]; // in lower case, and truncated to fit
} tokenizer;

// Moves to the next line that is not blank or a # comment. Returns false at the end.
bool kiln_next_line(tokenizer *reader);

// Reads the next token. At the end of the line, it returns false and the token is empty.
bool kiln_next_token(tokenizer *reader);

// Sets an error at the line and column of the last token, and returns false.
KILN_PRINTF(3, 4)
bool kiln_fail_at_token(const tokenizer *reader, kiln_error *error, const char *format, ...);

bool kiln_parse_fixed(const char *text, int64_t *fixed);
bool kiln_parse_count(const char *text, uint32_t *count); // digits alone
char *kiln_format_fixed(int64_t fixed, char text[NUMBER_TEXT_SIZE]);

// Tests for 1 to `max_length` lower-case letters, digits and `extra_characters`.
bool kiln_is_valid_name(const char *name, size_t max_length, const char *extra_characters);

#endif
