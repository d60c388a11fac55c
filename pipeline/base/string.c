// String helpers that allocate from an arena and ignore the locale.
#include "pipeline/base/string.h"

#include "formats/utf8.h"

#include <string.h>

char *string_copy(arena *memory, const char *text) {
    return string_copy_part(memory, text, strlen(text));
}

char *string_copy_part(arena *memory, const char *text, size_t length) {
    char *copy = ALLOC(memory, char, length + 1);
    if (length) memcpy(copy, text, length);
    return copy;
}

char *string_format(arena *memory, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = string_format_list(memory, format, arguments);
    va_end(arguments);
    return text;
}

char *string_format_list(arena *memory, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = ALLOC(memory, char, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *string_join(arena *memory, const char *const *parts, size_t count, const char *separator) {
    LIST(char) text = {0};
    for (size_t i = 0; i < count; i++) {
        if (i) APPEND(memory, text, separator, strlen(separator));
        APPEND(memory, text, parts[i], strlen(parts[i]));
    }
    PUSH(memory, text, '\0');
    return text.items;
}

char *string_split(char **rest, char separator) {
    char *field = *rest, *end = field ? strchr(field, separator) : NULL;
    if (end) *end++ = '\0';
    *rest = end;
    return field;
}

size_t string_length_within(const char *text, size_t max_length) {
    const char *end = memchr(text, '\0', max_length);
    return end ? (size_t)(end - text) : max_length;
}

const void *memory_find(const void *data, size_t size, const void *needle, size_t needle_size) {
    for (size_t at = 0; at + needle_size <= size; at++)
        if (memcmp((const char *)data + at, needle, needle_size) == 0)
            return (const char *)data + at;
    return NULL;
}

bool string_equal(const char *a, const char *b) { return strcmp(a, b) == 0; }

bool string_equal_ignore_case(const char *a, const char *b) {
    return string_part_is(a, strlen(a), b);
}

bool string_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool string_ends_with_ignore_case(const char *text, const char *suffix) {
    size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && string_part_is(text + length - tail, tail, suffix);
}

bool string_part_is(const char *text, size_t length, const char *word) {
    for (size_t i = 0; i < length; i++)
        if (!word[i] || ascii_lower(text[i]) != ascii_lower(word[i])) return false;
    return !word[length];
}

bool string_matches(const char *text, const char *pattern, bool any_case) {
    const char *after_star = NULL, *retry = NULL;
    while (*text) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = text;
        } else if (any_case ? ascii_lower(*pattern) == ascii_lower(*text) : *pattern == *text) {
            pattern++;
            text++;
        } else if (after_star) {
            pattern = after_star;
            text = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

void string_print_safely(const char *text, FILE *stream) {
    while (*text) {
        const char *start = text;
        uint32_t character = take_utf8(&text);
        if (!is_control_character(character) && character != REPLACEMENT_CHARACTER)
            fwrite(start, 1, (size_t)(text - start), stream);
        else
            while (start < text) fprintf(stream, "\\x%02x", (uint8_t)*start++);
    }
}
