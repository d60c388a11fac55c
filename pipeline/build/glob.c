// Matches paths against patterns in the style of .gitignore.
#include "pipeline/build/glob.h"

#include "pipeline/base/string.h"

#include <ctype.h>
#include <string.h>

static const char *next_part(const char *path) {
    path += strcspn(path, "/");
    return path + (*path == '/');
}

static bool ends_part(char letter) { return letter == '/' || letter == '\0'; }

// Whether `letter` is in the POSIX character class whose name starts at `name`, as in "digit:]".
static bool is_in_named_class(const char *name, char letter) {
    static const struct {
        const char *name;
        int (*contains)(int letter);
    } CLASSES[] = {{"alnum:]", isalnum}, {"alpha:]", isalpha}, {"blank:]", isblank},
                   {"cntrl:]", iscntrl}, {"digit:]", isdigit}, {"graph:]", isgraph},
                   {"lower:]", islower}, {"print:]", isprint}, {"punct:]", ispunct},
                   {"space:]", isspace}, {"upper:]", isupper}, {"xdigit:]", isxdigit}};
    for (size_t i = 0; i < COUNT_OF(CLASSES); i++)
        if (string_starts_with(name, CLASSES[i].name))
            return (uint8_t)letter < 0x80 && CLASSES[i].contains(letter);
    return false;
}

// Matches one byte against the `?`, the `[...]` or the literal at the start of `pattern`. Returns
// the rest of the pattern, or NULL if it does not match. A `[` that is never closed is a literal.
static const char *match_letter(const char *pattern, char letter) {
    uint8_t lower = (uint8_t)ascii_lower(letter);
    if (*pattern == '[') {
        bool is_negated = pattern[1] == '!' || pattern[1] == '^', is_member = false;
        const char *first = pattern + 1 + is_negated, *at = first;
        for (; !ends_part(*at) && (*at != ']' || at == first); at++) {
            size_t name_length = string_starts_with(at, "[:") ? strcspn(at + 2, ":/") : 0;
            if (name_length && string_starts_with(at + 2 + name_length, ":]")) {
                is_member |= is_in_named_class(at + 2, letter);
                at += name_length + 3;
                continue;
            }
            uint8_t min = (uint8_t)ascii_lower(*at);
            if (at[1] == '-' && at[2] != ']' && !ends_part(at[2])) at += 2;
            is_member |= min <= lower && lower <= (uint8_t)ascii_lower(*at);
        }
        if (*at == ']') return is_member != is_negated ? at + 1 : NULL;
    }
    return *pattern == '?' || (uint8_t)ascii_lower(*pattern) == lower ? pattern + 1 : NULL;
}

// Matches the first component of `path` against the first component of `pattern`, as fnmatch does.
static bool part_matches(const char *pattern, const char *path) {
    // A name such as "door[1].fbx" also matches itself.
    size_t length = strcspn(path, "/");
    if (strncmp(pattern, path, length) == 0 && ends_part(pattern[length])) return true;
    const char *after_star = NULL, *retry = path;
    while (!ends_part(*path)) {
        const char *rest = ends_part(*pattern) ? NULL : match_letter(pattern, *path);
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = path;
        } else if (rest) {
            pattern = rest;
            path++;
        } else if (after_star) {
            pattern = after_star;
            path = ++retry;
        } else {
            return false;
        }
    }
    return ends_part(pattern[strspn(pattern, "*")]);
}

static bool is_any_depth(const char *pattern) {
    return strncmp(pattern, "**", 2) == 0 && (pattern[2] == '/' || !pattern[2]);
}

// Only the last `**` is ever retried, so no pattern takes more than quadratic time.
static bool match(const char *pattern, const char *path, bool any_start, bool any_end) {
    const char *after_stars = any_start ? pattern : NULL, *retry = path;
    while (*path) {
        if (!*pattern && any_end) return true;
        if (is_any_depth(pattern)) {
            after_stars = pattern = next_part(pattern);
            retry = path;
        } else if (*pattern && part_matches(pattern, path)) {
            pattern = next_part(pattern);
            path = next_part(path);
        } else if (after_stars) {
            pattern = after_stars;
            path = retry = next_part(retry);
        } else {
            return false;
        }
    }
    return !*pattern;
}

bool glob_matches_whole(const char *pattern, const char *path) {
    return match(pattern, path, false, false);
}

bool glob_matches(const char *pattern, const char *path) {
    const char *slash = strchr(pattern, '/');
    bool any_start = !slash || !slash[1];
    if (strncmp(pattern, "./", 2) == 0) pattern++;
    return match(pattern + (*pattern == '/'), path, any_start, true);
}
