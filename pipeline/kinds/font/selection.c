#include "pipeline/kinds/font/selection.h"

#include "formats/utf8.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

enum { UNICODE_END = 0x110000, USUAL_BUDGET = 1024, MAX_GLYPHS = 16384 };

static bool starts_range(const char *text) { return ascii_lower(*text) == 'u' && text[1] == '+'; }

static bool read_code(const char **text, unsigned long *code) {
    if (starts_range(*text)) *text += 2;
    size_t digits = strspn(*text, "0123456789abcdefABCDEF");
    *code = strtoul(*text, NULL, 16);
    *text += digits;
    return digits > 0 && *code < UNICODE_END;
}

static bool mark_ranges(const char *text, bool *marks) {
    while (*text) {
        unsigned long first, last;
        if (!read_code(&text, &first)) return false;
        last = first;
        if (*text == '-' && (text++, !read_code(&text, &last) || last < first)) return false;
        memset(marks + first, true, last - first + 1);
        text += strspn(text, ", ");
    }
    return true;
}

static void mark_wanted(font_table file, font_character_list all, string_list wanted, bool *marks) {
    bool *present = ALLOC(file.work->memory, bool, UNICODE_END);
    EACH(const font_character, entry, all) {
        present[entry->character] = true;
    }
    EACH(const char *, text, wanted) {
        if (starts_range(*text) && !mark_ranges(*text, marks))
            job_fail(file.work, DIAG_UNCLASSIFIED, in_file(file.path),
                     "expected characters such as U+20-7E,U+20AC, but found \"%s\"", *text);
        for (const char *at = starts_range(*text) ? "" : *text; *at;) {
            uint32_t character = take_utf8(&at);
            if (!present[character] && !marks[character] && character > ' ')
                job_warn(file.work, DIAG_UNCLASSIFIED, in_file(file.path), "the font lacks U+%04X",
                         character);
            marks[character] = true;
        }
    }
}

// The European alphabets and common signs come first, and then the rest from the lowest up.
static void mark_within_budget(font_table file, font_character_list all, bool *marks) {
    mark_ranges("0-17F,384-3CE,400-45F,2010-203A,20A0-20BF,2122,2190-2195,2212,FFFD", marks);
    uint32_t count = 0, last = 0;
    EACH(const font_character, entry, all) {
        count += marks[entry->character];
    }
    EACH(const font_character, entry, all) {
        if (marks[entry->character] || count >= USUAL_BUDGET) continue;
        marks[last = entry->character] = true;
        count++;
    }
    if (count < all.count)
        job_warn(file.work, DIAG_UNCLASSIFIED, in_file(file.path),
                 "the font has %u characters, so past U+%04X only the commonest are kept; "
                 "choose with --characters",
                 all.count - 1, last);
}

font_character_list select_characters(font_table file, string_list wanted) {
    font_character_list all = read_characters(file), kept = {0};
    bool *marks = ALLOC(file.work->memory, bool, UNICODE_END);
    if (wanted.count)
        mark_wanted(file, all, wanted, marks);
    else
        mark_within_budget(file, all, marks);
    uint32_t marked = 0;
    EACH(const font_character, entry, all) {
        marked += entry->character && marks[entry->character];
        if (marks[entry->character] || entry->character <= ' ')
            PUSH(file.work->memory, kept, *entry);
    }
    if (marked == 0)
        job_fail(file.work, DIAG_UNCLASSIFIED, in_file(file.path),
                 "the font has none of the characters to be cooked");
    if (kept.count > MAX_GLYPHS)
        job_fail(file.work, DIAG_UNCLASSIFIED, in_file(file.path),
                 "%u characters are more than the limit of %d", kept.count, MAX_GLYPHS);
    return kept;
}
