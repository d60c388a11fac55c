// Lists a source tree recursively, following links but not their loops.
#include "pipeline/build/scan.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

#include <kiln/format/texture.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct file_id {
    uint64_t device, inode;
} file_id;

typedef struct scanner {
    job *work;
    const char *root;
    hash_table excluded, linked; // of identities; `linked` has the folders reached through a link
    LIST(file_id) ancestors;     // the folders that hold the one being read, up to "/"
    tree_scan found;
} scanner;

typedef struct folder_entry {
    const char *path;
    bool is_regular;
} folder_entry;

typedef struct listing {
    const char *path;
    os_listing folder;
    LIST(folder_entry) entries;
} listing;

static bool get_folder_id(const char *path, file_id *found) {
    os_file_info info = os_stat(*path ? path : ".");
    *found = (file_id){info.device, info.inode};
    return info.kind == OS_FOLDER;
}

// A file that was deleted after its folder was listed is not one.
static bool is_dead_link(const char *path) {
    int error = os_stat(path).error;
    return error && os_lstat(OS_CWD, path).error != ENOENT;
}

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void read_entries(job *work, void *context) {
    listing *list = context;
    while (os_next_entry(&list->folder)) {
        if (*list->folder.name == '.') continue;
        folder_entry added = {path_join(work->memory, list->path, list->folder.name),
                              list->folder.is_regular};
        PUSH(work->memory, list->entries, added);
    }
}

static listing list_folder(scanner *scan, const char *path) {
    const char *full_path = path_join(scan->work->memory, scan->root, path);
    if (!*full_path) full_path = ".";
    listing list = {.path = path, .folder = os_begin_listing(full_path)};
    // A failure is caught here, so that the listing is always closed.
    bool listed = job_run(scan->work, read_entries, &list);
    os_end_listing(&list.folder);
    if (!listed) job_abort(scan->work);
    if (list.folder.error)
        job_fail(scan->work, DIAG_CANNOT_READ, in_file(full_path), "cannot read the folder: %s",
                 strerror(list.folder.error));
    if (list.entries.count)
        qsort(list.entries.items, list.entries.count, sizeof(folder_entry), compare_paths);
    return list;
}

// Returns false for an excluded folder, for a link cycle, and for a second link to one folder.
static bool should_enter(scanner *scan, const char *full_path, file_id folder, bool through_link) {
    if (hash_table_find(&scan->excluded, &folder, sizeof folder) != KILN_NONE) return false;
    EACH(const file_id, ancestor, scan->ancestors) {
        if (ancestor->device != folder.device || ancestor->inode != folder.inode) continue;
        job_warn(scan->work, DIAG_SKIPPED_LINK, in_file(full_path),
                 "this link leads to a folder that holds it, so it is not followed");
        return false;
    }
    uint32_t count = (uint32_t)scan->linked.count;
    if (!through_link || hash_table_add(&scan->linked, &folder, sizeof folder, count) == count)
        return true;
    job_warn(scan->work, DIAG_SKIPPED_LINK, in_file(full_path),
             "an earlier link leads to this folder too, so it is not read again");
    return false;
}

static void scan_folder(scanner *scan, const char *path, bool through_link, uint32_t depth) {
    arena *memory = scan->work->memory;
    listing list = list_folder(scan, path);
    file_id own = scan->ancestors.count ? LAST(scan->ancestors) : (file_id){0};
    if (depth == 0) get_folder_id(scan->root, &own);
    PUSH(memory, scan->found.folders,
         (scanned_folder){path, own.device, own.inode, !list.entries.count});
    EACH(const folder_entry, found, list.entries) {
        const char *full_path =
            found->is_regular ? NULL : path_join(memory, scan->root, found->path);
        file_id folder;
        if (!full_path || !get_folder_id(full_path, &folder)) {
            PUSH(memory, scan->found.files, found->path);
            if (full_path && is_dead_link(full_path))
                PUSH(memory, scan->found.dead_links, found->path);
            continue;
        }
        bool linked = through_link || os_lstat(OS_CWD, full_path).kind == OS_LINK;
        if (!should_enter(scan, full_path, folder, linked)) continue;
        if (depth == KILN_MAX_ROOT_DEPTH)
            job_fail(scan->work, DIAG_LIMIT_EXCEEDED, in_file(full_path),
                     "folders are nested over %d deep", KILN_MAX_ROOT_DEPTH);
        PUSH(memory, scan->ancestors, folder);
        scan_folder(scan, found->path, linked, depth + 1);
        scan->ancestors.count--;
    }
    arena_free(memory, list.entries.items);
}

tree_scan scan_tree(job *work, const char *root, string_list excluded) {
    arena *memory = work->memory;
    scanner scan = {work, root, .excluded = {.memory = memory}, .linked = {.memory = memory}};
    file_id folder;
    EACH(const char *, path, excluded) {
        if (get_folder_id(*path, &folder))
            hash_table_add(&scan.excluded, &folder, sizeof folder, 0);
    }
    for (const char *path = root; get_folder_id(path, &folder);
         path = path_join(memory, path, "..")) {
        if (scan.ancestors.count && memcmp(&LAST(scan.ancestors), &folder, sizeof folder) == 0)
            break;
        PUSH(memory, scan.ancestors, folder);
    }
    scan_folder(&scan, "", false, 0);
    if (scan.found.files.count)
        qsort(scan.found.files.items, scan.found.files.count, sizeof(const char *), compare_paths);
    return scan.found;
}
