#include "pipeline/base/find_name.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>
#include <utf8proc.h>

static bool is_ascii(char letter) { return (uint8_t)letter < 0x80; }

// Returns a pattern that matches every spelling of a name. Each run of other characters than ASCII
// becomes a wildcard, together with the letter before it, which may be the base of an accent.
static const char *make_pattern(arena *memory, const char *name) {
    char *pattern = string_copy(memory, name), *out = pattern;
    for (const char *at = name; *at; at++) {
        if (is_ascii(at[0]) && is_ascii(at[1]))
            *out++ = *at;
        else if (out == pattern || out[-1] != '*')
            *out++ = '*';
    }
    *out = '\0';
    return pattern;
}

typedef struct folded_name {
    utf8proc_int32_t code_points[1024]; // a file name has at most 255, and each expands to a few
    utf8proc_ssize_t count;             // negative if it is not valid UTF-8, or is too long
} folded_name;

static void fold_name(const char *name, folded_name *folded) {
    const utf8proc_ssize_t capacity = COUNT_OF(folded->code_points);
    folded->count =
        utf8proc_decompose((const utf8proc_uint8_t *)name, 0, folded->code_points, capacity,
                           UTF8PROC_NULLTERM | UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD);
    if (folded->count > capacity) folded->count = -1;
}

static bool names_are_equivalent(const char *a, const char *b) {
    if (string_equal_ignore_case(a, b)) return true;
    folded_name first, second;
    fold_name(a, &first);
    fold_name(b, &second);
    return first.count > 0 && first.count == second.count &&
           memcmp(first.code_points, second.code_points,
                  (size_t)first.count * sizeof *first.code_points) == 0;
}

const char *folder_find_name(job *work, const char *folder, const char *name) {
    const char *best = NULL;
    string_list candidates = folder_match(work, folder, make_pattern(work->memory, name));
    EACH(const char *, candidate, candidates) {
        if (string_equal(*candidate, name) || (!best && names_are_equivalent(*candidate, name)))
            best = *candidate;
    }
    return best;
}

string_list folder_find_stem(job *work, const char *folder, const char *stem) {
    arena *memory = work->memory;
    string_list candidates =
        folder_match(work, folder, string_format(memory, "%s.*", make_pattern(memory, stem)));
    string_list matches = {0};
    EACH(const char *, candidate, candidates) {
        if (names_are_equivalent(path_stem(memory, *candidate), stem))
            PUSH(memory, matches, *candidate);
    }
    return matches;
}

const char *folder_find_path(job *work, const char *folder, const char *relative) {
    for (char *rest = string_copy(work->memory, relative); folder && rest && *rest;) {
        const char *part = string_split(&rest, '/');
        if (!string_equal(part, "..")) part = folder_find_name(work, folder, part);
        folder = part ? path_join(work->memory, folder, part) : NULL;
    }
    return folder;
}
