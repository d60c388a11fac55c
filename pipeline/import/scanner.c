#include "pipeline/import/scanner.h"

#include "pipeline/base/string.h"

#include <string.h>

static const char *skip_digits(const char *at) {
    while (ascii_is_digit(*at)) at++;
    return at;
}

// Returns the next `mark` inside a number, outside quotes and comments, or NULL. Unless `decimals`
// is 0, exactly that many digits must follow it.
static const char *find_decimal_mark(const char *at, char mark, int decimals) {
    while (*at) {
        if (*at == '"') {
            at += 1 + strcspn(at + 1, "\"\n");
            at += *at != '\0';
        } else if (*at == '#' || (at[0] == '/' && at[1] == '/')) {
            at += strcspn(at, "\n");
        } else if (ascii_is_digit(*at)) {
            at = skip_digits(at);
            long digits = *at == mark ? skip_digits(at + 1) - (at + 1) : 0;
            if (digits > 0 && (decimals == 0 || digits == decimals)) return at;
        } else if (*at == '_' || (ascii_lower(*at) >= 'a' && ascii_lower(*at) <= 'z')) {
            at += strcspn(at, " \t\n\"(){};"); // a name, whatever digits it holds
        } else {
            at++;
        }
    }
    return NULL;
}

source_text scanner_open(const import_source *source, int decimals) {
    source_text input = text_decode(source->work, source->scratch, source->path, source->file,
                                    source->options->codepage);
    if (find_decimal_mark(input.start, '.', 0)) return input;
    const char *comma = find_decimal_mark(input.start, ',', decimals);
    if (!comma) return input;

    job_warn(source->work, DIAG_DECIMAL_COMMA, text_location(&input, comma),
             "the numbers have decimal commas, which are read as points");
    size_t size = (size_t)(input.end - input.start);
    char *fixed = string_copy_part(source->scratch, input.start, size);
    for (; comma; comma = find_decimal_mark(skip_digits(comma + 1), ',', decimals))
        fixed[comma - input.start] = '.';
    return (source_text){input.path, fixed, fixed + size};
}

const char *skip_one_space(const char *at) {
    if (*at == ' ' || (*at >= '\t' && *at <= '\r')) return at + 1;
    if ((uint8_t)*at < 0x80) return at;
    if (string_starts_with(at, "\xC2\xA0")) return at + 2;
    return string_starts_with(at, "\xEF\xBB\xBF") || string_starts_with(at, "\xE3\x80\x80") ? at + 3
                                                                                            : at;
}

const char *skip_space_and_comments(const char *at) {
    for (const char *before = NULL; at != before;) {
        before = at;
        at = skip_one_space(at);
        if (*at == '#' || (at[0] == '/' && at[1] == '/')) at += strcspn(at, "\n");
        if (at[0] == '/' && at[1] == '*') {
            const char *close = strstr(at + 2, "*/");
            at = close ? close + 2 : at + strlen(at);
        }
    }
    return at;
}

const char *read_number_with_comma(const char *at, double *value, bool *has_comma) {
    const char *end = text_read_number(at, value);
    if (!end || *end != ',' || !ascii_is_digit(end[1]) ||
        skip_digits(at + (*at == '-' || *at == '+')) != end)
        return end;
    char copy[80] = {0};
    size_t length = (size_t)(end + 1 - at) + strspn(end + 1, "0123456789eE+-");
    if (length >= sizeof copy) return end;
    memcpy(copy, at, length);
    copy[end - at] = '.';
    *has_comma = true;
    return at + (text_read_number(copy, value) - copy);
}

const char *describe_text(arena *memory, const char *at) {
    if (!*at) return "the end of the file";
    size_t length = strcspn(at, " \t\n(){};,");
    length = length == 0 ? 1 : length > 40 ? 40 : length;
    length = utf8_valid_length((bytes){(const uint8_t *)at, length});
    return string_format(memory, "`%.*s`%s", (int)length, at,
                         at[length] ? "" : " and the end of the file");
}
