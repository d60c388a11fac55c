#include "pipeline/build/outputs.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"
#include "pipeline/os/processes.h"

#include <kiln/format/pack.h>

#include <errno.h>
#include <string.h>

outputs outputs_at(const char *folder) { return (outputs){folder, -1, -1, -1, -1}; }

const char *outputs_own_path(arena *memory, const outputs *out, const char *name) {
    return string_format(memory, "%s/" BUILD_FOLDER "/%s", out->folder, name);
}

const char *outputs_blob_path(arena *memory, const outputs *out, const char *asset_name) {
    return string_format(memory, "%s/%s" KILN_BLOB_SUFFIX, out->folder, asset_name);
}

static os_file make_and_enter(os_file within, const char *name, os_open_mode purpose) {
    int problem = os_make_folder(within, name);
    return problem && problem != EEXIST ? -problem : os_open(within, name, purpose);
}

// Opens the folder that holds `name`, through no link.
static os_file open_holder(os_file root, const char *name, bool make) {
    os_file folder = os_open(root, ".", OS_OPEN_FOLDER);
    for (const char *slash; folder >= 0 && (slash = strchr(name, '/')); name = slash + 1) {
        char part[KILN_MAX_NAME_LENGTH + 1];
        snprintf(part, sizeof part, "%.*s", (int)(slash - name), name);
        os_file inner = os_open(folder, part, OS_OPEN_FOLDER_NO_FOLLOW);
        if (inner == -ENOENT && make)
            inner = make_and_enter(folder, part, OS_OPEN_FOLDER_NO_FOLLOW);
        os_close(folder);
        folder = inner;
    }
    return folder;
}

static const char *describe_problem(int problem) {
    return problem == ENOTDIR || problem == ELOOP
               ? "a link or a file stands where its folder should"
               : strerror(problem);
}

static void take_lock(job *work, const outputs *out, bool is_shared) {
    int problem = os_lock(out->lock, is_shared, false);
    if (problem == EAGAIN) {
        fputs("waiting for another build in ", stderr);
        string_print_safely(out->folder, stderr);
        fputc('\n', stderr);
        problem = os_lock(out->lock, is_shared, true);
    }
    if (problem)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(out->folder), "cannot lock the folder: %s",
                 strerror(problem));
}

static os_file open_own_file(job *work, const outputs *out, const char *name,
                             os_open_mode purpose) {
    const char *path = outputs_own_path(work->memory, out, name);
    os_file file = os_open(OS_CWD, path, purpose);
    if (file < 0)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
                 strerror(-file));
    return file;
}

void outputs_open(job *work, outputs *out) {
    file_make_folders(work->memory, string_format(work->memory, "%s/", out->folder));
    out->root = make_and_enter(OS_CWD, out->folder, OS_OPEN_FOLDER);
    out->staging = out->root < 0 ? out->root : open_holder(out->root, BUILD_FOLDER "/", true);
    if (out->staging < 0)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(out->folder),
                 "cannot write in the output folder: %s", describe_problem(-out->staging));
    out->lock = open_own_file(work, out, "lock", OS_OPEN_LOCK);
    take_lock(work, out, false);
    out->journal = open_own_file(work, out, "journal", OS_OPEN_APPEND);
    string_list names = folder_list(work->memory, outputs_own_path(work->memory, out, ""));
    EACH(const char *, name, names) {
        if (string_ends_with_ignore_case(*name, ".tmp")) os_delete(out->staging, *name);
    }
}

void outputs_open_to_read(job *work, outputs *out) {
    out->lock = os_open(OS_CWD, outputs_own_path(work->memory, out, "lock"), OS_OPEN_READ);
    if (out->lock >= 0) take_lock(work, out, true);
}

void outputs_close(outputs *out) {
    const os_file files[] = {out->root, out->journal, out->staging, out->lock};
    for (size_t i = 0; i < COUNT_OF(files); i++) os_close(files[i]);
    *out = outputs_at(out->folder);
}

static bool is_in_place(arena *memory, const char *path, artifact *blob) {
    os_file_info facts = os_lstat(OS_CWD, path);
    if (facts.kind != OS_REGULAR || facts.size != blob->data.size) return false;
    bytes file;
    bool same = file_load(memory, path, &file) == 0 && file.size == blob->data.size &&
                memcmp(file.data, blob->data.data, file.size) == 0;
    arena_free(memory, (void *)file.data);
    blob->stamp = stamp_of(facts);
    return same;
}

// Returns 0, or an errno.
static int stage(const outputs *out, const char *temporary, bytes content) {
    os_delete(out->staging, temporary);
    os_file file = os_open(out->staging, temporary, OS_OPEN_CREATE);
    if (file < 0) return -file;
    int problem = os_write(file, content.data, content.size), closing = os_close(file);
    return problem ? problem : closing;
}

static int move_into_place(const outputs *out, const char *temporary, const char *file_name,
                           artifact *blob) {
    os_file holder = open_holder(out->root, blob->name, true);
    if (holder < 0) return -holder;
    int problem = os_rename(out->staging, temporary, holder, file_name);
    blob->stamp = stamp_of(os_lstat(holder, file_name));
    os_close(holder);
    return problem;
}

void outputs_install(job *work, const outputs *out, artifact *blob) {
    arena *memory = work->memory;
    const char *path = outputs_blob_path(memory, out, blob->name),
               *temporary = string_format(memory, "%ld.tmp", os_process_id());
    // Between a NUL and a line break, so that an entry that was cut short is never taken for one.
    const char *entry = string_format(memory, "%c%s\n", '\0', blob->name);
    int problem = os_write(out->journal, entry, strlen(blob->name) + 2);
    if (!problem && is_in_place(memory, path, blob)) return;
    if (!problem) problem = stage(out, temporary, blob->data);
    if (!problem) problem = move_into_place(out, temporary, path_name(path), blob);
    if (!problem) return;
    os_delete(out->staging, temporary);
    job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
             describe_problem(problem));
}

// Returns 0, or an errno.
static int delete_within(const outputs *out, const char *name,
                         int (*erase)(os_file within, const char *path)) {
    os_file holder = open_holder(out->root, name, false);
    if (holder < 0) return -holder;
    int problem = erase(holder, path_name(name));
    os_close(holder);
    return problem;
}

bool outputs_remove(job *work, const outputs *out, const char *asset_name) {
    char *name = string_format(work->memory, "%s" KILN_BLOB_SUFFIX, asset_name);
    int problem = delete_within(out, name, os_delete);
    bool is_not_there = problem == ENOENT || problem == ENOTDIR || problem == ELOOP ||
                        problem == EISDIR || problem == ENAMETOOLONG;
    if (problem && !is_not_there)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(outputs_blob_path(work->memory, out, asset_name)),
                 "cannot delete this stale output: %s", strerror(problem));
    for (char *slash; (slash = strrchr(name, '/'));) {
        *slash = '\0';
        int refusal = delete_within(out, name, os_delete_folder);
        if (refusal && refusal != ENOENT) break;
    }
    return !problem;
}

string_list outputs_read_journal(job *work, const outputs *out) {
    string_list names = {0};
    bytes file;
    if (file_load(work->memory, outputs_own_path(work->memory, out, "journal"), &file) != 0)
        return names;
    for (size_t at = 0, length; at < file.size; at += length + 1) {
        const char *entry = (const char *)file.data + at;
        length = strlen(entry);
        if (length == 0 || entry[length - 1] != '\n') continue;
        const char *name = string_copy_part(work->memory, entry, length - 1);
        if (kiln_is_asset_name(name)) PUSH(work->memory, names, name);
    }
    return names;
}

void outputs_clear_journal(job *work, const outputs *out) {
    int problem = os_truncate(out->journal);
    if (problem)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(outputs_own_path(work->memory, out, "journal")),
                 "cannot write the file: %s", strerror(problem));
}
