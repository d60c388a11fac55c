#include "pipeline/build/scan.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/table.h"

#include <kiln/format/texture.h>

#include <dirent.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wctype.h>

typedef struct identity {
    uint64_t device, inode;
} identity;

typedef struct scanner {
    job *work;
    const char *root;
    table left_out, linked; // of identities; `linked` has the folders reached through a link
    LIST(identity) above;   // the folders that hold the one being read, up to "/"
    string_list files;
} scanner;

typedef struct entry {
    const char *path;
    unsigned char type;
} entry;

typedef struct listing {
    const char *path;
    DIR *folder;
    LIST(entry) entries;
    int problem;
} listing;

static bool identify(const char *path, identity *found) {
    struct stat status;
    if (stat(*path ? path : ".", &status) != 0 || !S_ISDIR(status.st_mode)) return false;
    *found = (identity){status.st_dev, status.st_ino};
    return true;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void read_entries(job *work, void *context) {
    listing *list = context;
    for (;;) {
        errno = 0;
        const struct dirent *found = readdir(list->folder);
        list->problem = errno;
        if (!found) return;
        if (*found->d_name == '.') continue;
        entry added = {path_join(work->memory, list->path, found->d_name), found->d_type};
        PUSH(work->memory, list->entries, added);
    }
}

static listing list_folder(scanner *s, const char *path) {
    const char *whole = path_join(s->work->memory, s->root, path);
    if (!*whole) whole = ".";
    listing list = {.path = path, .folder = opendir(whole)};
    list.problem = list.folder ? 0 : errno;
    bool listed = !list.folder || job_run(s->work, read_entries, &list);
    if (list.folder) closedir(list.folder);
    if (!listed) job_abandon(s->work);
    if (list.problem)
        job_fail(s->work, in_file(whole), "cannot read the folder: %s", strerror(list.problem));
    if (list.entries.count)
        qsort(list.entries.items, list.entries.count, sizeof(entry), compare_paths);
    return list;
}

static bool may_enter(scanner *s, const char *whole, identity folder, bool through_link) {
    if (table_find(&s->left_out, &folder, sizeof folder) != KILN_NONE) return false;
    EACH(const identity, holder, s->above) {
        if (holder->device != folder.device || holder->inode != folder.inode) continue;
        job_warn(s->work, in_file(whole),
                 "this link leads to a folder that holds it, so it is not followed");
        return false;
    }
    uint32_t count = (uint32_t)s->linked.count;
    if (!through_link || table_add(&s->linked, &folder, sizeof folder, count) == count) return true;
    job_warn(s->work, in_file(whole),
             "an earlier link leads to this folder too, so it is not read again");
    return false;
}

static void scan_folder(scanner *s, const char *path, bool through_link, uint32_t depth) {
    arena *memory = s->work->memory;
    listing list = list_folder(s, path);
    EACH(const entry, found, list.entries) {
        const char *whole = found->type == DT_REG ? NULL : path_join(memory, s->root, found->path);
        identity folder;
        if (!whole || !identify(whole, &folder)) {
            PUSH(memory, s->files, found->path);
            continue;
        }
        struct stat status;
        bool linked = through_link || (lstat(whole, &status) == 0 && S_ISLNK(status.st_mode));
        if (!may_enter(s, whole, folder, linked)) continue;
        if (depth == KILN_MAX_ROOT_DEPTH)
            job_fail(s->work, in_file(whole), "folders are nested over %d deep",
                     KILN_MAX_ROOT_DEPTH);
        PUSH(memory, s->above, folder);
        scan_folder(s, found->path, linked, depth + 1);
        s->above.count--;
    }
    arena_release(memory, list.entries.items);
}

string_list scan_tree(job *work, const char *root, string_list left_out) {
    arena *memory = work->memory;
    scanner s = {work, root, .left_out = {.memory = memory}, .linked = {.memory = memory}};
    identity folder;
    EACH(const char *, path, left_out) {
        if (identify(*path, &folder)) table_add(&s.left_out, &folder, sizeof folder, 0);
    }
    for (const char *path = root; identify(path, &folder); path = path_join(memory, path, "..")) {
        if (s.above.count && memcmp(&LAST(s.above), &folder, sizeof folder) == 0) break;
        PUSH(memory, s.above, folder);
    }
    scan_folder(&s, "", false, 0);
    if (s.files.count) qsort(s.files.items, s.files.count, sizeof(const char *), compare_paths);
    return s.files;
}

// As characters in lower case. Bytes that are not UTF-8 give something, and no harm comes of it.
static void fold_case(arena *memory, const char *name, locale_t unicode, index_list *folded) {
    folded->count = 0;
    for (const uint8_t *at = (const uint8_t *)name; *at;) {
        uint32_t letter = (uint8_t)ascii_lower((char)*at++);
        if (letter >= 0xC0) {
            letter &= letter >= 0xF0 ? 0x07 : letter >= 0xE0 ? 0x0F : 0x1F;
            for (; (*at & 0xC0) == 0x80; at++) letter = letter << 6 | (*at & 0x3Fu);
            if (unicode) letter = towlower_l(letter, unicode);
        }
        PUSH(memory, *folded, letter);
    }
}

typedef struct twin_search {
    const char *root;
    string_list names;
    locale_t unicode;
} twin_search;

static void find_twins(job *work, void *context) {
    const twin_search *search = context;
    arena *scratch = arena_begin(work->memory);
    table seen = {.memory = scratch};
    index_list folded = {0};
    for (uint32_t i = 0; i < search->names.count; i++) {
        const char *name = search->names.items[i];
        fold_case(scratch, name, search->unicode, &folded);
        digest key = digest_of(folded.items, folded.count * sizeof *folded.items);
        uint32_t first = table_add(&seen, &key, sizeof key, i);
        if (first != i)
            job_warn(work, in_file(path_join(scratch, search->root, name)),
                     "this differs from %s only in letter case, so on Windows or macOS one would "
                     "replace the other; rename one",
                     search->names.items[first]);
    }
    arena_end(scratch);
}

void warn_of_case_twins(job *work, const char *root, string_list names) {
    twin_search search = {root, names, newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0)};
    bool searched = job_run(work, find_twins, &search);
    if (search.unicode) freelocale(search.unicode);
    if (!searched) job_abandon(work);
}
