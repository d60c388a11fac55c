// Splits OBJ and MTL text into statements and words.
#include "pipeline/import/obj/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static bool is_continuation(const char *at) { return at[0] == '\\' && at[1] == '\n'; }

const char *obj_skip_blanks(const char *at) {
    while (*at != '\n') {
        const char *next = is_continuation(at) ? at + 2 : *at == ' ' ? at + 1 : skip_one_space(at);
        if (next == at) break;
        at = next;
    }
    return at;
}

bool obj_is_line_end(const char *at) { return !*at || *at == '\n' || *at == '#'; }

size_t obj_word_length(const char *at) {
    const char *end = at;
    while ((uint8_t)*end > ' ' && !is_continuation(end) &&
           ((uint8_t)*end < 0x80 || skip_one_space(end) == end))
        end++;
    return (size_t)(end - at);
}

const char *obj_quote_word(arena *memory, const char *at) {
    size_t length = obj_word_length(at);
    length = utf8_valid_length((bytes){(const uint8_t *)at, length < 40 ? length : 40});
    return string_format(memory, "`%.*s`", (int)length, at);
}

bool obj_next_statement(const char **at, obj_statement *statement) {
    while (**at) {
        const char *start = obj_skip_blanks(*at);
        while (*start && (uint8_t)*start < ' ' && *start != '\n')
            start = obj_skip_blanks(start + 1);
        size_t length = *start == '#' ? 0 : obj_word_length(start);
        const char *arguments = obj_skip_blanks(start + length);
        const char *end = arguments + strcspn(arguments, "\n");
        // A name may end in a backslash, so only lists of numbers are continued.
        bool has_numbers = length && length <= 2 && !strchr("og", *start);
        while (has_numbers && *end && end[-1] == '\\') end += 1 + strcspn(end + 1, "\n");
        *at = end + (*end != '\0');
        if (length == 0) continue;
        *statement = (obj_statement){start, length, arguments};
        return true;
    }
    return false;
}

bool obj_keyword_is(const obj_statement *statement, const char *keyword) {
    return string_part_is(statement->keyword, statement->keyword_length, keyword);
}

bool obj_keyword_is_among(const obj_statement *statement, const char *keywords) {
    for (size_t length; *keywords; keywords += length + (keywords[length] == ' ')) {
        length = strcspn(keywords, " ");
        size_t same = 0;
        while (length == statement->keyword_length && same < length &&
               ascii_lower(keywords[same]) == ascii_lower(statement->keyword[same]))
            same++;
        if (same == length) return true;
    }
    return false;
}

const char *obj_read_number(const char *at, double *value) {
    bool has_comma;
    const char *end = read_number_with_comma(at, value, &has_comma);
    return end && (*end == '#' || obj_word_length(end) == 0) ? obj_skip_blanks(end) : NULL;
}

char *obj_rest_of_line(arena *memory, const char *at) {
    at = obj_skip_blanks(at);
    const char *end = at;
    for (const char *next = at; *next && *next != '\n';) {
        const char *after = skip_one_space(next);
        if (after == next) end = ++after;
        next = after;
    }
    return string_copy_part(memory, at, (size_t)(end - at));
}

char *obj_unquote(char *name) {
    size_t length = strlen(name);
    if (length < 2 || name[0] != '"' || strchr(name + 1, '"') != name + length - 1) return name;
    name[length - 1] = '\0';
    return name + 1;
}
