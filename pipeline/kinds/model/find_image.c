#include "pipeline/kinds/model/find_image.h"

#include "pipeline/base/file.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

// The lossless ones first.
static const char *const EXTENSIONS[] = {"png", "tga", "psd", "bmp", "exr",
                                         "hdr", "dds", "jpg", "jpeg"};

static bool is_readable_kind(const char *name) {
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++)
        if (string_equal_ignore_case(path_extension(name), EXTENSIONS[i])) return true;
    return false;
}

// The folder's own spelling of a name: the exact one if it has that, and else the first alike.
static const char *spelling_of(job *work, const char *folder, const char *name) {
    if (string_equal(name, "..")) return name;
    const char *best = NULL;
    string_list names = folder_match(work, folder, name);
    EACH(const char *, found, names) {
        if (string_equal_ignore_case(*found, name) && (!best || string_equal(*found, name)))
            best = *found;
    }
    return best;
}

static const char *descend(job *work, const char *folder, const char *relative) {
    for (char *rest = string_copy(work->memory, relative); folder && rest && *rest;) {
        const char *part = spelling_of(work, folder, string_split(&rest, '/'));
        folder = part ? path_join(work->memory, folder, part) : NULL;
    }
    return folder;
}

static const char *with_any_extension(job *work, const char *folder, const char *stem) {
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
        found =
            with_any_extension(work, path_folder(work->memory, path),
                               string_format(work->memory, "%s%s", stem, string_split(&rest, '|')));
    return found;
}

static void add_folder(image_search *search, string_list *folders, const char *base,
                       const char *relative) {
    const char *folder = descend(search->work, base, relative);
    if (!folder) return;
    EACH(const char *, known, *folders) {
        if (string_equal(*known, folder)) return;
    }
    PUSH(search->work->memory, *folders, folder);
}

// The folders that might hold an image whose own folder is written as `written`, best first.
static string_list candidate_folders(image_search *search, const char *written, bool is_absolute) {
    arena *memory = search->work->memory;
    const char *home = path_folder(memory, search->referrer);
    const char *const nearby[] = {
        "textures",    string_format(memory, "%s.fbm", path_stem(memory, search->referrer)),
        "texture",     "tex",
        "maps",        "images",
        "../textures", "../sourceimages"};
    string_list folders = {0};
    for (const char *tail = written;; tail += strcspn(tail, "/"), tail += *tail == '/') {
        // What is left of an absolute path may not climb out of a folder that it never was in.
        if (!is_absolute || !strstr(tail, "..")) add_folder(search, &folders, home, tail);
        EACH(const char *, folder, search->folders) {
            add_folder(search, &folders, *folder, tail);
        }
        if (!*tail) break;
    }
    for (size_t i = 0; i < COUNT_OF(nearby); i++) add_folder(search, &folders, home, nearby[i]);
    // A path from a game's root, as md5 has, starts as many levels up as the model lies deep.
    const char *up = "";
    for (int level = 0; level < 4 && *written && !is_absolute && *written != '.'; level++) {
        up = string_format(memory, "../%s", up);
        add_folder(search, &folders, home, string_format(memory, "%s%s", up, written));
    }
    return folders;
}

static const char *unescape_uri(arena *memory, const char *written) {
    char *plain = string_copy(memory, written), *out = plain;
    for (const char *in = written; *in; in++) {
        bool escape = *in == '%' && strspn(in + 1, "0123456789abcdefABCDEF") >= 2 &&
                      strncmp(in, "%00", 3) != 0;
        *out++ = (char)(escape ? strtol((char[]){in[1], in[2], '\0'}, NULL, 16) : *in);
        in += escape ? 2 : 0;
    }
    *out = '\0';
    return plain;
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
    if (search->looked_in.count == 0) search->looked_in = folders;

    EACH(const char *, folder, folders) {
        const char *spelled = spelling_of(work, *folder, name);
        const char *found = spelled ? path_join(work->memory, *folder, spelled) : NULL;
        if (found && is_readable_kind(name) && file_exists(work, found)) return found;
    }
    EACH(const char *, folder, folders) {
        const char *found = with_any_extension(work, *folder, name);
        if (!found) found = with_any_extension(work, *folder, path_stem(work->memory, name));
        if (found) return found;
    }
    return *path == '/' && is_readable_kind(name) && file_exists(work, path) ? path : NULL;
}

const char *find_image(image_search *search, const char *written) {
    const char *found = find_as_written(search, written);
    return found || !strchr(written, '%')
               ? found
               : find_as_written(search, unescape_uri(search->work->memory, written));
}
