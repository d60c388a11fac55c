// Splits, joins and simplifies paths.
#include "pipeline/base/path.h"

#include "pipeline/base/string.h"

#include <string.h>

const char *path_folder(arena *memory, const char *path) {
    size_t length = (size_t)(path_name(path) - path);
    return string_copy_part(memory, path, length > 1 ? length - 1 : length);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *end_of_stem(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

const char *path_stem(arena *memory, const char *path) {
    const char *name = path_name(path);
    return string_copy_part(memory, name, (size_t)(end_of_stem(name) - name));
}

const char *path_extension(const char *path) {
    const char *end = end_of_stem(path_name(path));
    return *end ? end + 1 : end;
}

const char *path_join(arena *memory, const char *folder, const char *name) {
    if (!*folder || *name == '/') return string_copy(memory, name);
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    return string_format(memory, "%s%s%s", folder, separator, name);
}

const char *path_from_any_system(arena *memory, const char *path) {
    char *clean = string_copy(memory, path), *out = clean;
    for (const char *in = path; *in; in++) {
        bool starts_part = out == clean || out[-1] == '/';
        if (starts_part && *in == '.' && (in[1] == '/' || in[1] == '\\'))
            in += strspn(in + 1, "/\\");
        else if (*in != '/' && *in != '\\')
            *out++ = *in;
        else if (out == clean || !starts_part)
            *out++ = '/';
    }
    *out = '\0';
    return clean;
}

void path_simplify_into(const char *path, char *simplified) {
    char *start = simplified + (*path == '/'), *out = start;
    char *fixed_end = start; // the end of the leading ".." components, which cannot be removed
    bool is_absolute = *path == '/';
    *simplified = '/';
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        bool is_parent = string_part_is(path, length, "..");
        if (is_parent && out > fixed_end) {
            while (out > fixed_end && *--out != '/') continue;
        } else if (length && !string_part_is(path, length, ".") && !(is_parent && is_absolute)) {
            if (out > start) *out++ = '/';
            memcpy(out, path, length);
            out += length;
            if (is_parent) fixed_end = out;
        }
    }
    *out = '\0';
}

const char *path_simplify(arena *memory, const char *path) {
    char *simplified = ALLOC(memory, char, strlen(path) + 1);
    path_simplify_into(path, simplified);
    return simplified;
}

const char *path_within(const char *folder, const char *path) {
    if (!string_starts_with(path, folder)) return NULL;
    const char *rest = path + strlen(folder);
    if (!*rest || string_equal(folder, "/")) return rest;
    return *rest == '/' ? rest + 1 : NULL;
}
