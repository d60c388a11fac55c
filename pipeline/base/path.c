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

const char *path_simplify(arena *memory, const char *path) {
    string_list parts = {0};
    for (char *rest = string_copy(memory, path); rest;) {
        const char *part = string_split(&rest, '/');
        bool climbs = string_equal(part, "..");
        if (climbs && parts.count && !string_equal(LAST(parts), ".."))
            parts.count--;
        else if (*part && !string_equal(part, ".") && !(climbs && *path == '/'))
            PUSH(memory, parts, part);
    }
    return path_join(memory, *path == '/' ? "/" : "",
                     string_join(memory, parts.items, parts.count, "/"));
}

const char *path_within(const char *folder, const char *path) {
    if (!string_starts_with(path, folder)) return NULL;
    const char *rest = path + strlen(folder);
    if (!*rest || string_equal(folder, "/")) return rest;
    return *rest == '/' ? rest + 1 : NULL;
}
