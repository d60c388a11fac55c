// NUL-terminated UTF-8 strings. Letter case is ASCII's alone, whatever the locale.
#ifndef PIPELINE_STRING_H
#define PIPELINE_STRING_H

#include "pipeline/base/list.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

char *string_copy(arena *memory, const char *text);
char *string_copy_part(arena *memory, const char *text, size_t length);
KILN_PRINTF(2, 3) char *string_format(arena *memory, const char *format, ...);
KILN_PRINTF(2, 0) char *string_format_list(arena *memory, const char *format, va_list arguments);
char *string_join(arena *memory, const char *const *parts, size_t count, const char *separator);

static inline char ascii_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

static inline bool ascii_is_digit(char letter) { return letter >= '0' && letter <= '9'; }

// Returns the text of `*rest` before the first `separator`, which it overwrites with a NUL, and
// advances `*rest` past it. After the last field `*rest` is NULL. This is BSD's strsep.
char *string_split(char **rest, char separator);

// The length of `text`, reading no more than `max_length` bytes. This is POSIX's strnlen.
size_t string_length_within(const char *text, size_t max_length);

// The first occurrence of `needle` in `data`, or NULL. This is GNU's memmem, for short needles.
const void *memory_find(const void *data, size_t size, const void *needle, size_t needle_size);

bool string_equal(const char *a, const char *b);
bool string_equal_ignore_case(const char *a, const char *b);
bool string_starts_with(const char *text, const char *prefix);
bool string_ends_with_ignore_case(const char *text, const char *suffix);

// Whether the `length` bytes at `text` are `word`, in any letter case.
bool string_part_is(const char *text, size_t length, const char *word);

// In a pattern `*` stands for any run of characters, and nothing else is special.
bool string_matches(const char *text, const char *pattern, bool any_case);

// Writes control characters as \xNN, so that a name cannot drive the terminal or forge a line.
void string_print_safely(const char *text, FILE *stream);

#endif
