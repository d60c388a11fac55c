#include "pipeline/build/glob.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>

static const char *next_part(const char *path) {
    path += strcspn(path, "/");
    return path + (*path == '/');
}

static bool part_matches(const char *pattern, const char *path) {
    char wanted[NAME_MAX + 1], name[NAME_MAX + 1];
    size_t wanted_length = strcspn(pattern, "/"), length = strcspn(path, "/");
    if (wanted_length > NAME_MAX || length > NAME_MAX) return false;
    memcpy(wanted, pattern, wanted_length);
    memcpy(name, path, length);
    wanted[wanted_length] = name[length] = '\0';
    // A name such as "door[1].fbx" also matches itself.
    return strcmp(wanted, name) == 0 || fnmatch(wanted, name, FNM_CASEFOLD | FNM_NOESCAPE) == 0;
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
