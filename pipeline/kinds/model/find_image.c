#include "pipeline/kinds/model/find_image.h"

#include "pipeline/base/file.h"
#include "pipeline/base/find_name.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/uri.h"
#include "pipeline/import/import.h"
#include "pipeline/texture/read/read.h"

#include <string.h>

// In order of preference, which puts JPEG after the common lossless formats.
static const char *const EXTENSIONS[] = {"png", "tga", "psd",  "bmp", "exr",  "hdr",
                                         "dds", "jpg", "jpeg", "tif", "tiff", "webp"};

bool has_image_extension(const char *name) {
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++)
        if (string_equal_ignore_case(path_extension(name), EXTENSIONS[i])) return true;
    return false;
}

static void decode_image(job *work, void *path) {
    arena *scratch = arena_begin(work->memory);
    read_image(work, scratch, (image_file){path, file_read(work, scratch, path)});
    arena_end(scratch);
}

// Release 0.1 did not read TIFF and WebP, and looked for another file or used a placeholder. So
// that the same models still cook, such a file counts as absent if it cannot be decoded.
static bool is_usable(job *work, const char *path) {
    const char *extension = path_extension(path);
    if (!string_matches(extension, "tif*", true) && !string_equal_ignore_case(extension, "webp"))
        return true;
    uint32_t diagnostic_count = work->diagnostics.count;
    bool is_decoded = job_run(work, decode_image, (void *)path);
    if (work->out_of_memory) job_abort(work);
    diagnostic error = is_decoded ? (diagnostic){0} : LAST(work->diagnostics);
    work->diagnostics.count = diagnostic_count;
    if (!is_decoded)
        job_note(work, error.code, error.where, "this image is not used: %s", error.message);
    return is_decoded;
}

const char *find_image_by_stem(job *work, const char *folder, const char *stem) {
    string_list names = folder_find_stem(work, folder, stem);
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++) {
        EACH(const char *, name, names) {
            if (!string_equal_ignore_case(path_extension(*name), EXTENSIONS[i])) continue;
            const char *path = path_join(work->memory, folder, *name);
            if (is_usable(work, path)) return path;
        }
    }
    return NULL;
}

// Looks for an image's exact name in each folder, and then for the name with any extension.
static const char *find_in_folders(job *work, string_list folders, const char *name) {
    EACH(const char *, folder, folders) {
        const char *path = has_image_extension(name) ? folder_find_path(work, *folder, name) : NULL;
        if (path && file_exists(work, path) && is_usable(work, path)) return path;
    }
    EACH(const char *, folder, folders) {
        const char *path = find_image_by_stem(work, *folder, name);
        if (!path) path = find_image_by_stem(work, *folder, path_stem(work->memory, name));
        if (path) return path;
    }
    return NULL;
}

static void add_folder(image_search *search, string_list *folders, const char *base,
                       const char *relative) {
    const char *folder = folder_find_path(search->work, base, relative);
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
        "textures",      string_format(memory, "%s.fbm", path_stem(memory, search->referrer)),
        "texture",       "tex",
        "maps",          "images",
        "../textures",   "../sourceimages",
        "../texture",    "../tex",
        "../maps",       "../images",
        "materials",     "../materials",
        "../../textures"};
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

    const char *found = find_in_folders(work, folders, name);
    if (found) return found;
    bool is_absolute_image = *path == '/' && has_image_extension(name) && file_exists(work, path);
    return is_absolute_image && is_usable(work, path) ? path : NULL;
}

const char *find_image(image_search *search, const char *written) {
    const char *found = find_as_written(search, written);
    if (found || !strchr(written, '%')) return found;
    char *decoded = string_copy(search->work->memory, written);
    uri_decode_in_place(decoded, false);
    return find_as_written(search, decoded);
}

static bool name_contains_any(const char *name, const char *const *parts, size_t count,
                              arena *memory) {
    for (size_t i = 0; i < count; i++)
        if (string_matches(name, string_format(memory, "*%s*", parts[i]), true)) return true;
    return false;
}

// Whether two sibling folders are named as a kit names its folders of models and of textures.
static bool look_like_kit(arena *memory, const char *model_folder, const char *image_folder) {
    static const char *const models[] = {"obj", "fbx", "gltf", "glb", "dae", "model", "mesh"},
                             *const images[] = {"tex", "image", "img", "atlas", "material", "png"};
    return name_contains_any(model_folder, models, COUNT_OF(models), memory) ||
           name_contains_any(image_folder, images, COUNT_OF(images), memory);
}

static bool holds_models(job *work, const char *folder) {
    string_list names = folder_match(work, folder, "*");
    EACH(const char *, name, names) {
        if (import_knows_extension(*name)) return true;
    }
    return false;
}

const char *find_image_in_siblings(image_search *search, const char *written) {
    // A larger folder is not one kit, and searching it for every missing image would be slow.
    enum { MAX_SIBLINGS = 64 };
    job *work = search->work;
    arena *memory = work->memory;
    const char *model_folder = path_folder(memory, search->referrer),
               *name = path_name(path_from_any_system(memory, written));
    if (!*name || (search->is_in_build && !*model_folder)) return NULL;
    const char *parent = path_join(memory, model_folder, ".."), *found = NULL;
    string_list siblings = folder_match_subfolders(work, parent);
    if (siblings.count > MAX_SIBLINGS) return NULL;
    EACH(const char *, sibling, siblings) {
        const char *folder = path_join(memory, parent, *sibling);
        const char *path = find_in_folders(work, (string_list){&folder, 1, 1}, name);
        if (!path || holds_models(work, folder)) continue;
        if (found) return NULL;
        found = path;
        search->is_guess = !look_like_kit(memory, path_name(model_folder), *sibling);
    }
    return found;
}
