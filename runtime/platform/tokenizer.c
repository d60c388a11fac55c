// Text decoding, tokenizing and number parsing for replays and settings.
#include "runtime/platform/tokenizer.h"

#include "formats/utf8.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static uint32_t read_code_unit(const uint8_t *at, size_t width, bool is_big_endian) {
    return width == 1 ? *at : (uint32_t)at[!is_big_endian] << 8 | at[is_big_endian];
}

char *kiln_decode_text(const kiln_allocator *allocator, const void *bytes, size_t size,
                       kiln_error *error) {
    const uint8_t *in = bytes;
    bool is_big_endian = size >= 2 && (in[0] == 0xfe || in[0] == 0);
    size_t width = is_big_endian || (size >= 2 && (in[0] == 0xff || in[1] == 0)) ? 2 : 1;
    char *text = kiln_allocate(allocator, 3 * size + 1, error), *out = text;
    size_t at = size >= 3 && memcmp(in, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    for (; text && at + width <= size; at += width) {
        uint32_t unit = read_code_unit(in + at, width, is_big_endian);
        uint32_t next =
            at + 2 * width <= size ? read_code_unit(in + at + width, width, is_big_endian) : 0;
        if (unit == 0xfeff || (unit == '\r' && next == '\n') || (unit == 0x1a && !next)) continue;
        if (unit == '\r') unit = '\n';
        if (unit >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10)
            unit = 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff)), at += width;
        if (width == 1 && unit)
            *out++ = (char)unit;
        else
            out = put_utf8(out, unit ? unit : REPLACEMENT_CHARACTER);
    }
    return text;
}

// Returns the size in bytes of the space, tab or no-break space at `at`, or 0.
static size_t whitespace_size(const char *at) {
    return *at == ' ' || *at == '\t' ? 1 : strncmp(at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static bool at_line_end(tokenizer *reader) {
    while (whitespace_size(reader->at)) reader->at += whitespace_size(reader->at);
    reader->token_start = reader->at;
    return !*reader->at || *reader->at == '\n' || *reader->at == '#';
}

bool kiln_next_line(tokenizer *reader) {
    do {
        if (reader->line) {
            reader->at += strcspn(reader->at, "\n");
            if (!*reader->at) return false;
            reader->at++;
        }
        reader->line++;
        reader->line_start = reader->at;
    } while (at_line_end(reader));
    return true;
}

bool kiln_next_token(tokenizer *reader) {
    size_t length = 0;
    at_line_end(reader);
    for (; !strchr("\n#", *reader->at) && !whitespace_size(reader->at); reader->at++) {
        uint8_t letter = (uint8_t)*reader->at;
        if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
        if (length + 1 < TOKEN_SIZE) reader->token[length++] = (char)(letter < ' ' ? '?' : letter);
    }
    reader->token[length] = '\0';
    return length > 0;
}

bool kiln_fail_at_token(const tokenizer *reader, kiln_error *error, const char *format, ...) {
    uint32_t column = 1;
    for (const char *at = reader->line_start; at < reader->token_start; at++)
        column += (*at & 0xc0) != 0x80;
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return kiln_fail(error, KILN_ERROR_DAMAGED, "%u:%u: %s", reader->line, column, cause);
}

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool kiln_parse_count(const char *text, uint32_t *count) {
    size_t length = strlen(text);
    if (length == 0 || length > 9 || strspn(text, "0123456789") != length) return false;
    for (*count = 0; *text; text++) *count = *count * 10 + (uint32_t)(*text - '0');
    return true;
}

bool kiln_parse_fixed(const char *text, int64_t *fixed) {
    double sign = *text == '-' ? -1 : 1, digits = 0, exponent = 0;
    text += *text == '-' || *text == '+';
    if (!is_digit(text[*text == '.'])) return false;
    for (; is_digit(*text); text++) digits = digits * 10 + (*text - '0');
    if (*text == '.')
        for (text++; is_digit(*text); text++, exponent--) digits = digits * 10 + (*text - '0');
    if (*text) {
        uint32_t power;
        if ((*text != 'e' && *text != 'E') ||
            !kiln_parse_count(text + 1 + (text[1] == '-' || text[1] == '+'), &power))
            return false;
        exponent += text[1] == '-' ? -(double)power : power;
    }
    double value = round(sign * digits * pow(10, exponent + 4));
    if (!(fabs(value) <= 1e15)) return false;
    *fixed = (int64_t)value;
    return true;
}

char *kiln_format_fixed(int64_t fixed, char text[NUMBER_TEXT_SIZE]) {
    int length = snprintf(text, NUMBER_TEXT_SIZE, "%s%" PRId64 ".%04d", fixed < 0 ? "-" : "",
                          imaxabs(fixed) / FIXED_ONE, (int)(imaxabs(fixed) % FIXED_ONE));
    while (text[length - 1] == '0') length--;
    text[length - (text[length - 1] == '.')] = '\0';
    return text;
}

bool kiln_is_valid_name(const char *name, size_t max_length, const char *extra_characters) {
    for (const char *at = name; *at; at++)
        if (!is_digit(*at) && !(*at >= 'a' && *at <= 'z') && !strchr(extra_characters, *at))
            return false;
    return *name && strlen(name) <= max_length;
}
