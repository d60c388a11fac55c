// Lines of words as people save them, for replays and settings. Nothing here heeds the locale.
#ifndef KILN_WORDS_H
#define KILN_WORDS_H

#include "formats/compiler.h"
#include "formats/fail.h"
#include "runtime/core/allocator.h"

// Numbers are whole ten-thousandths, so what is written reads back exactly.
enum { UNIT = 10000, NUMBER_TEXT_SIZE = 24, WORD_SIZE = 64 };

// A copy as UTF-8 with LF line ends and a NUL, from UTF-8 or UTF-16 with or without its mark.
char *kiln_decode_text(const kiln_allocator *allocator, const void *bytes, size_t size,
                       kiln_error *error);

// Start with `at` set and the rest zeroed.
typedef struct word_reader {
    const char *at, *line_start, *word_start;
    uint32_t line;
    char word[WORD_SIZE]; // in lower case, and cut short if it is longer
} word_reader;

// Moves to the next line that has more than a # comment.
bool kiln_next_line(word_reader *reader);

// False, with an empty word, at the end of the line.
bool kiln_next_word(word_reader *reader);

// Fails with the line and column of the last word.
KILN_PRINTF(3, 4)
bool kiln_fail_at_word(const word_reader *reader, kiln_error *error, const char *format, ...);

bool kiln_read_units(const char *text, int64_t *units);
bool kiln_read_count(const char *text, uint32_t *count); // digits alone
char *kiln_write_units(int64_t units, char text[NUMBER_TEXT_SIZE]);

// Whether it is 1 to `longest` lower-case letters, digits, and characters of `others`.
bool kiln_is_plain_name(const char *name, size_t longest, const char *others);

#endif
