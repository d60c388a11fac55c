#include "pipeline/build/scan.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

#include <kiln/format/texture.h>

#include <stdlib.h>
#include <string.h>

typedef struct identity {
    uint64_t device, inode;
} identity;

typedef struct scanner {
    job *work;
    const char *root;
    hash_table left_out, linked; // of identities; `linked` has the folders reached through a link
    LIST(identity) above;        // the folders that hold the one being read, up to "/"
    string_list files;
} scanner;

typedef struct entry {
    const char *path;
    bool is_regular;
} entry;

typedef struct listing {
    const char *path;
    os_listing folder;
    LIST(entry) entries;
} listing;

static bool identify(const char *path, identity *found) {
    os_file_info facts = os_stat(*path ? path : ".");
    *found = (identity){facts.device, facts.inode};
    return facts.kind == OS_FOLDER;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void read_entries(job *work, void *context) {
    listing *list = context;
    while (os_next_entry(&list->folder)) {
        if (*list->folder.name == '.') continue;
        entry added = {path_join(work->memory, list->path, list->folder.name),
                       list->folder.is_regular};
        PUSH(work->memory, list->entries, added);
    }
}

static listing list_folder(scanner *s, const char *path) {
    const char *whole = path_join(s->work->memory, s->root, path);
    if (!*whole) whole = ".";
    listing list = {.path = path, .folder = os_begin_listing(whole)};
    bool listed = job_run(s->work, read_entries, &list);
    os_end_listing(&list.folder);
    if (!listed) job_abort(s->work);
    if (list.folder.problem)
        job_fail(s->work, DIAG_CANNOT_READ, in_file(whole), "cannot read the folder: %s",
                 strerror(list.folder.problem));
    if (list.entries.count)
        qsort(list.entries.items, list.entries.count, sizeof(entry), compare_paths);
    return list;
}

static bool may_enter(scanner *s, const char *whole, identity folder, bool through_link) {
    if (hash_table_find(&s->left_out, &folder, sizeof folder) != KILN_NONE) return false;
    EACH(const identity, holder, s->above) {
        if (holder->device != folder.device || holder->inode != folder.inode) continue;
        job_warn(s->work, DIAG_SKIPPED_LINK, in_file(whole),
                 "this link leads to a folder that holds it, so it is not followed");
        return false;
    }
    uint32_t count = (uint32_t)s->linked.count;
    if (!through_link || hash_table_add(&s->linked, &folder, sizeof folder, count) == count)
        return true;
    job_warn(s->work, DIAG_SKIPPED_LINK, in_file(whole),
             "an earlier link leads to this folder too, so it is not read again");
    return false;
}

static void scan_folder(scanner *s, const char *path, bool through_link, uint32_t depth) {
    arena *memory = s->work->memory;
    listing list = list_folder(s, path);
    EACH(const entry, found, list.entries) {
        const char *whole = found->is_regular ? NULL : path_join(memory, s->root, found->path);
        identity folder;
        if (!whole || !identify(whole, &folder)) {
            PUSH(memory, s->files, found->path);
            continue;
        }
        bool linked = through_link || os_lstat(OS_CWD, whole).kind == OS_LINK;
        if (!may_enter(s, whole, folder, linked)) continue;
        if (depth == KILN_MAX_ROOT_DEPTH)
            job_fail(s->work, DIAG_LIMIT_EXCEEDED, in_file(whole),
                     "folders are nested over %d deep", KILN_MAX_ROOT_DEPTH);
        PUSH(memory, s->above, folder);
        scan_folder(s, found->path, linked, depth + 1);
        s->above.count--;
    }
    arena_free(memory, list.entries.items);
}

string_list scan_tree(job *work, const char *root, string_list left_out) {
    arena *memory = work->memory;
    scanner s = {work, root, .left_out = {.memory = memory}, .linked = {.memory = memory}};
    identity folder;
    EACH(const char *, path, left_out) {
        if (identify(*path, &folder)) hash_table_add(&s.left_out, &folder, sizeof folder, 0);
    }
    for (const char *path = root; identify(path, &folder); path = path_join(memory, path, "..")) {
        if (s.above.count && memcmp(&LAST(s.above), &folder, sizeof folder) == 0) break;
        PUSH(memory, s.above, folder);
    }
    scan_folder(&s, "", false, 0);
    if (s.files.count) qsort(s.files.items, s.files.count, sizeof(const char *), compare_paths);
    return s.files;
}
