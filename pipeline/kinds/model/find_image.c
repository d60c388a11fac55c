#include "pipeline/kinds/model/find_image.h"

#include "pipeline/base/file.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

// In order of preference, so the lossless formats come first.
static const char *const EXTENSIONS[] = {"png", "tga", "psd", "bmp", "exr",
                                         "hdr", "dds", "jpg", "jpeg"};

static bool has_image_extension(const char *name) {
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++)
        if (string_equal_ignore_case(path_extension(name), EXTENSIONS[i])) return true;
    return false;
}

// Returns the folder's entry that equals `name` in any letter case, or NULL. An exact match wins.
static const char *find_ignoring_case(job *work, const char *folder, const char *name) {
    if (string_equal(name, "..")) return name;
    const char *best = NULL;
    string_list names = folder_match(work, folder, name);
    EACH(const char *, found, names) {
        if (string_equal_ignore_case(*found, name) && (!best || string_equal(*found, name)))
            best = *found;
    }
    return best;
}

// Follows a relative path from a folder in any letter case. Returns NULL if it does not exist.
static const char *resolve_ignoring_case(job *work, const char *folder, const char *relative) {
    for (char *rest = string_copy(work->memory, relative); folder && rest && *rest;) {
        const char *part = find_ignoring_case(work, folder, string_split(&rest, '/'));
        folder = part ? path_join(work->memory, folder, part) : NULL;
    }
    return folder;
}

static const char *find_with_any_extension(job *work, const char *folder, const char *stem) {
    string_list names = folder_match(work, folder, string_format(work->memory, "%s.*", stem));
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++) {
        EACH(const char *, name, names) {
            if (strlen(*name) == strlen(stem) + 1 + strlen(EXTENSIONS[i]) &&
                string_equal_ignore_case(path_extension(*name), EXTENSIONS[i]))
                return path_join(work->memory, folder, *name);
        }
    }
    return NULL;
}

const char *find_companion(job *work, const char *path, const char *stem, const char *suffixes) {
    const char *found = NULL;
    for (char *rest = string_copy(work->memory, suffixes); rest && !found;)
        found = find_with_any_extension(
            work, path_folder(work->memory, path),
            string_format(work->memory, "%s%s", stem, string_split(&rest, '|')));
    return found;
}

static void add_folder(image_search *search, string_list *folders, const char *base,
                       const char *relative) {
    const char *folder = resolve_ignoring_case(search->work, base, relative);
    if (!folder) return;
    EACH(const char *, known, *folders) {
        if (string_equal(*known, folder)) return;
    }
    PUSH(search->work->memory, *folders, folder);
}

// The folders that might hold an image whose own folder is written as `written`, best first.
static string_list candidate_folders(image_search *search, const char *written, bool is_absolute) {
    arena *memory = search->work->memory;
    const char *model_folder = path_folder(memory, search->referrer);
    const char *const nearby[] = {
        "textures",    string_format(memory, "%s.fbm", path_stem(memory, search->referrer)),
        "texture",     "tex",
        "maps",        "images",
        "../textures", "../sourceimages"};
    string_list folders = {0};
    for (const char *tail = written;; tail += strcspn(tail, "/"), tail += *tail == '/') {
        // The tail of an absolute path must not use ".." to leave the model's folder.
        if (!is_absolute || !strstr(tail, "..")) add_folder(search, &folders, model_folder, tail);
        EACH(const char *, folder, search->folders) {
            add_folder(search, &folders, *folder, tail);
        }
        if (!*tail) break;
    }
    for (size_t i = 0; i < COUNT_OF(nearby); i++)
        add_folder(search, &folders, model_folder, nearby[i]);
    // An md5 path is relative to the game's root, which is some folder above the model.
    const char *up = "";
    for (int level = 0; level < 4 && *written && !is_absolute && *written != '.'; level++) {
        up = string_format(memory, "../%s", up);
        add_folder(search, &folders, model_folder, string_format(memory, "%s%s", up, written));
    }
    return folders;
}

static const char *unescape_uri(arena *memory, const char *written) {
    char *decoded = string_copy(memory, written), *out = decoded;
    for (const char *in = written; *in; in++) {
        bool escape = *in == '%' && strspn(in + 1, "0123456789abcdefABCDEF") >= 2 &&
                      strncmp(in, "%00", 3) != 0;
        *out++ = (char)(escape ? strtol((char[]){in[1], in[2], '\0'}, NULL, 16) : *in);
        in += escape ? 2 : 0;
    }
    *out = '\0';
    return decoded;
}

static const char *find_as_written(image_search *search, const char *written) {
    job *work = search->work;
    if (string_starts_with(written, "file://")) written += strlen("file://");
    const char *path = path_from_any_system(work->memory, written),
               *relative = path + (*path == '/');
    if (relative[0] && relative[1] == ':') relative += 2 + (relative[2] == '/');
    const char *name = path_name(relative);
    if (!*name) return NULL;
    string_list folders =
        candidate_folders(search, path_folder(work->memory, relative), relative != path);
    if (search->searched_folders.count == 0) search->searched_folders = folders;

    EACH(const char *, folder, folders) {
        const char *spelled = find_ignoring_case(work, *folder, name);
        const char *found = spelled ? path_join(work->memory, *folder, spelled) : NULL;
        if (found && has_image_extension(name) && file_exists(work, found)) return found;
    }
    EACH(const char *, folder, folders) {
        const char *found = find_with_any_extension(work, *folder, name);
        if (!found) found = find_with_any_extension(work, *folder, path_stem(work->memory, name));
        if (found) return found;
    }
    return *path == '/' && has_image_extension(name) && file_exists(work, path) ? path : NULL;
}

const char *find_image(image_search *search, const char *written) {
    const char *found = find_as_written(search, written);
    return found || !strchr(written, '%')
               ? found
               : find_as_written(search, unescape_uri(search->work->memory, written));
}
