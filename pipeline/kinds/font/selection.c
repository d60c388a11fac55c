// Selects the characters to cook: those of --characters, or else a default set.
#include "pipeline/kinds/font/selection.h"

#include "formats/utf8.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

enum { UNICODE_END = 0x110000, DEFAULT_GLYPH_COUNT = 1024, MAX_GLYPHS = 16384 };

static bool starts_range(const char *text) { return ascii_lower(*text) == 'u' && text[1] == '+'; }

static bool parse_code_point(const char **text, unsigned long *code) {
    if (starts_range(*text)) *text += 2;
    size_t digits = strspn(*text, "0123456789abcdefABCDEF");
    *code = strtoul(*text, NULL, 16);
    *text += digits;
    return digits > 0 && *code < UNICODE_END;
}

// Marks the characters of a list such as "U+20-7E,U+20AC". Returns false if it is malformed.
static bool mark_ranges(const char *text, bool *marks) {
    while (*text) {
        unsigned long first, last;
        if (!parse_code_point(&text, &first)) return false;
        last = first;
        if (*text == '-' && (text++, !parse_code_point(&text, &last) || last < first)) return false;
        memset(marks + first, true, last - first + 1);
        text += strspn(text, ", ");
    }
    return true;
}

// Marks the characters of --characters, whose values are ranges or literal text. Warns about a
// literal character that the font lacks.
static void mark_requested(const font_face *face, font_character_list all, string_list requested,
                           bool *marks) {
    bool *present = ALLOC(face->work->memory, bool, UNICODE_END);
    EACH(const font_character, entry, all) {
        present[entry->character] = true;
    }
    EACH(const char *, text, requested) {
        if (starts_range(*text) && !mark_ranges(*text, marks))
            job_fail(face->work, DIAG_INVALID_VALUE, in_file(face->path),
                     "expected characters such as U+20-7E,U+20AC, but found \"%s\"", *text);
        for (const char *at = starts_range(*text) ? "" : *text; *at;) {
            uint32_t character = take_utf8(&at);
            if (!present[character] && !marks[character] && character > ' ')
                job_warn(face->work, DIAG_MISSING_CHARACTERS, in_file(face->path),
                         "the font lacks U+%04X", character);
            marks[character] = true;
        }
    }
}

// The European alphabets and common signs come first, and then the rest from the lowest up.
static void mark_default_set(const font_face *face, font_character_list all, bool *marks) {
    mark_ranges("0-17F,384-3CE,400-45F,2010-203A,20A0-20BF,2122,2190-2195,2212,FFFD", marks);
    uint32_t count = 0, last = 0;
    EACH(const font_character, entry, all) {
        count += marks[entry->character];
    }
    EACH(const font_character, entry, all) {
        if (marks[entry->character] || count >= DEFAULT_GLYPH_COUNT) continue;
        marks[last = entry->character] = true;
        count++;
    }
    if (count < all.count)
        job_warn(face->work, DIAG_CHARACTERS_DROPPED, in_file(face->path),
                 "the font has %u characters, so past U+%04X only the commonest are kept; "
                 "choose with --characters",
                 all.count - 1, last);
}

font_character_list select_characters(const font_face *face, string_list requested) {
    font_character_list all = read_characters(face), kept = {0};
    bool *marks = ALLOC(face->work->memory, bool, UNICODE_END);
    if (requested.count)
        mark_requested(face, all, requested, marks);
    else
        mark_default_set(face, all, marks);
    uint32_t marked = 0;
    EACH(const font_character, entry, all) {
        marked += entry->character && marks[entry->character];
        if (marks[entry->character] || entry->character <= ' ')
            PUSH(face->work->memory, kept, *entry);
    }
    if (marked == 0)
        job_fail(face->work, DIAG_MISSING_CHARACTERS, in_file(face->path),
                 "the font has none of the characters to be cooked");
    if (kept.count > MAX_GLYPHS)
        job_fail(face->work, DIAG_LIMIT_EXCEEDED, in_file(face->path),
                 "%u characters are more than the limit of %d", kept.count, MAX_GLYPHS);
    return kept;
}
