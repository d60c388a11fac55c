// Decodes text to UTF-8, finds lines and columns, and parses numbers.
#include "pipeline/base/text.h"

#include "pipeline/base/string.h"
#include "pipeline/os/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// How the warning ends when the code page had to be guessed.
#define ENCODING_ADVICE                                                                            \
    "not UTF-8, so read as Windows-1252; if names look wrong, name the code page, as in "          \
    "--codepage CP932"

size_t utf8_valid_length(bytes data) {
    size_t at = 0;
    while (at < data.size) {
        uint32_t lead = data.data[at];
        if (lead < 0x80) {
            at++;
            continue;
        }
        size_t extra = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        if (lead < 0xC2 || lead > 0xF4 || extra >= data.size - at) return at;
        uint32_t code = lead & (0x3Fu >> extra);
        for (size_t i = 1; i <= extra; i++) {
            if ((data.data[at + i] & 0xC0) != 0x80) return at;
            code = code << 6 | (data.data[at + i] & 0x3Fu);
        }
        uint32_t least = extra == 3 ? 0x10000 : extra == 2 ? 0x800 : 0x80;
        if (code < least || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return at;
        at += extra + 1;
    }
    return at;
}

void utf8_repair_in_place(char *name) {
    size_t size = strlen(name);
    for (size_t at = 0;; at++) {
        at += utf8_valid_length((bytes){(const uint8_t *)name + at, size - at});
        if (at == size) return;
        name[at] = '?';
    }
}

const char *utf8_repair(arena *memory, const char *name) {
    char *copy = string_copy(memory, name);
    utf8_repair_in_place(copy);
    return copy;
}

// Converts as much as is valid, and says through `complete` whether that was all.
static bytes convert_to_utf8(job *work, arena *memory, source_location where, bytes data,
                             const char *encoding, bool *complete) {
    size_t size = 4 * data.size + 4;
    char *text = ALLOC(memory, char, size + 1);
    os_conversion status = os_convert_to_utf8(encoding, data.data, data.size, text, &size);
    if (status == OS_UNKNOWN_ENCODING)
        job_fail(work, DIAG_INVALID_VALUE, where, "unknown code page \"%s\"; `iconv -l` lists them",
                 encoding);
    *complete = status == OS_CONVERTED;
    return (bytes){(const uint8_t *)text, size};
}

// Every format starts with ASCII, so zero bytes give a wide encoding away even without its mark.
static const char *detect_wide_encoding(bytes file) {
    if (file.size < 4) return NULL;
    const uint8_t *b = file.data;
    bool little_mark = b[0] == 0xFF && b[1] == 0xFE, big_mark = b[0] == 0xFE && b[1] == 0xFF;
    if ((little_mark || (b[0] && !b[1])) && !b[2] && !b[3]) return "UTF-32LE";
    if (!b[0] && !b[1] && (b[2] == 0xFE || !b[2]) && b[3]) return "UTF-32BE";
    if (little_mark || (b[0] && !b[1] && b[2] && !b[3])) return "UTF-16LE";
    if (big_mark || (!b[0] && b[1] && !b[2] && b[3])) return "UTF-16BE";
    return NULL;
}

static source_text normalize_line_endings(arena *memory, const char *path, bytes decoded) {
    const char *start = (const char *)decoded.data, *end = start + decoded.size;
    while (string_starts_with(start, "\xEF\xBB\xBF")) start += 3;
    // Exporters pad files with NULs, and DOS editors end them with Ctrl-Z.
    while (end > start && (end[-1] == '\0' || end[-1] == '\x1A')) end--;
    if (!*end && !memchr(start, '\r', (size_t)(end - start)))
        return (source_text){path, start, end};

    char *copy = ALLOC(memory, char, (size_t)(end - start) + 1), *out = copy;
    for (const char *in = start; in < end; in++)
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    return (source_text){path, copy, out};
}

source_text text_decode(job *work, arena *memory, const char *path, bytes file,
                        const char *codepage) {
    const char *encoding = detect_wide_encoding(file);
    size_t valid = encoding ? 0 : utf8_valid_length(file);
    if (!encoding && valid < file.size) {
        encoding = codepage ? codepage : "WINDOWS-1252";
        source_text raw = {path, (const char *)file.data, (const char *)file.data + file.size};
        if (!codepage && !memchr(file.data, 0, valid))
            job_warn(work, DIAG_GUESSED_ENCODING, text_location(&raw, raw.start + valid),
                     "the text is " ENCODING_ADVICE);
    }
    bool complete = true;
    if (encoding) file = convert_to_utf8(work, memory, in_file(path), file, encoding, &complete);

    source_text result = normalize_line_endings(memory, path, file);
    const char *nul = memchr(result.start, 0, (size_t)(result.end - result.start));
    if (nul)
        job_fail(work, DIAG_SYNTAX_ERROR, text_location(&result, nul),
                 "found binary data where text belongs");
    if (!complete)
        job_fail(work, DIAG_INVALID_DATA, text_location(&result, result.end),
                 "the text is not valid %s; save it as UTF-8, or name its encoding with --codepage",
                 encoding);
    return result;
}

const char *text_decode_name(job *work, arena *memory, source_location where, bytes name,
                             const char *codepage) {
    if (utf8_valid_length(name) == name.size)
        return string_copy_part(memory, (const char *)name.data, name.size);
    bool complete;
    bytes decoded =
        convert_to_utf8(work, memory, where, name, codepage ? codepage : "WINDOWS-1252", &complete);
    if (!complete) decoded = convert_to_utf8(work, memory, where, name, "ISO-8859-1", &complete);
    if (!codepage) job_warn(work, DIAG_GUESSED_ENCODING, where, "a name is " ENCODING_ADVICE);
    return (const char *)decoded.data;
}

source_location text_location_from(const source_text *source, const char *at, text_mark *mark) {
    if (!mark->at || mark->at > at) *mark = (text_mark){source->start, 1, 1};
    for (; mark->at < at; mark->at++) {
        bool continues_letter = ((uint8_t)*mark->at & 0xC0) == 0x80;
        mark->line += *mark->at == '\n';
        mark->column = *mark->at == '\n' ? 1 : mark->column + !continues_letter;
    }
    return (source_location){.path = source->path, .line = mark->line, .column = mark->column};
}

source_location text_location(const source_text *source, const char *at) {
    return text_location_from(source, at, &(text_mark){0});
}

static const char *skip_alphanumerics(const char *at) {
    while (ascii_is_digit(*at) || (ascii_lower(*at) >= 'a' && ascii_lower(*at) <= 'z')) at++;
    return at;
}

static const char *read_infinity_or_nan(const char *at, double *value) {
    const char *end = skip_alphanumerics(at);
    size_t length = (size_t)(end - at);
    if (string_part_is(at, length, "inf") || string_part_is(at, length, "infinity")) {
        *value = INFINITY;
        return end;
    }
    if (!string_part_is(at, length, "nan")) return NULL;
    *value = NAN;
    return *end == '(' && *skip_alphanumerics(end + 1) == ')' ? skip_alphanumerics(end + 1) + 1
                                                              : end;
}

static const char *read_exponent(const char *at, int *exponent) {
    if (ascii_lower(*at) != 'e') return at;
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!ascii_is_digit(*digit)) return at;
    int power = 0;
    for (; ascii_is_digit(*digit); digit++)
        if (power < 10000) power = power * 10 + (*digit - '0');
    *exponent += at[1] == '-' ? -power : power;
    return digit;
}

static const char *read_magnitude(const char *at, double *value) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (!ascii_is_digit(at[at[0] == '.'])) return read_infinity_or_nan(at, value);
    uint64_t digits = 0;
    int exponent = 0;
    bool after_point = false;
    for (; ascii_is_digit(*at) || (*at == '.' && !after_point); at++) {
        if (*at == '.') {
            after_point = true;
        } else if (digits < UINT64_MAX / 10 - 1) {
            digits = digits * 10 + (uint64_t)(*at - '0');
            exponent -= after_point && exponent > -10000;
        } else {
            exponent += !after_point && exponent < 10000;
        }
    }
    if (*at == '#' && at[-1] == '.' && skip_alphanumerics(at + 1) > at + 1) {
        *value = string_starts_with(at, "#INF") ? INFINITY : NAN;
        return skip_alphanumerics(at + 1);
    }
    at = read_exponent(at, &exponent);
    if (digits <= (uint64_t)1 << 53 && abs(exponent) < (int)COUNT_OF(powers)) {
        // Both factors are exact, so the one rounding is the right one.
        *value =
            exponent < 0 ? (double)digits / powers[-exponent] : (double)digits * powers[exponent];
    } else {
        // Without a decimal point, strtod is the same in every locale.
        char plain[48];
        snprintf(plain, sizeof plain, "%llue%d", (unsigned long long)digits, exponent);
        *value = strtod(plain, NULL);
    }
    return at;
}

const char *text_read_number(const char *at, double *value) {
    const char *end = read_magnitude(at + (*at == '-' || *at == '+'), value);
    if (end && *at == '-') *value = -*value;
    return end;
}
