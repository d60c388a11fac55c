// Locks the output folder, and installs and removes blobs in it.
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

const char *outputs_state_path(arena *memory, const outputs *out, const char *name) {
    return string_format(memory, "%s/" BUILD_FOLDER "/%s", out->folder, name);
}

const char *outputs_blob_path(arena *memory, const outputs *out, const char *asset_name) {
    return string_format(memory, "%s/%s" KILN_BLOB_SUFFIX, out->folder, asset_name);
}

static os_file create_and_open_folder(os_file within, const char *name, os_open_mode mode) {
    int error = os_make_folder(within, name);
    return error && error != EEXIST ? -error : os_open(within, name, mode);
}

// Opens the folder that holds `name`, through no link.
static os_file open_parent(os_file root, const char *name, bool create) {
    os_file folder = os_open(root, ".", OS_OPEN_FOLDER);
    for (const char *slash; folder >= 0 && (slash = strchr(name, '/')); name = slash + 1) {
        char part[KILN_MAX_NAME_LENGTH + 1];
        snprintf(part, sizeof part, "%.*s", (int)(slash - name), name);
        os_file inner = os_open(folder, part, OS_OPEN_FOLDER_NO_FOLLOW);
        if (inner == -ENOENT && create)
            inner = create_and_open_folder(folder, part, OS_OPEN_FOLDER_NO_FOLLOW);
        os_close(folder);
        folder = inner;
    }
    return folder;
}

static const char *describe_error(int error) {
    return error == ENOTDIR || error == ELOOP ? "a link or a file stands where its folder should"
                                              : strerror(error);
}

static void acquire_lock(job *work, const outputs *out, bool is_shared) {
    int error = os_lock(out->lock, is_shared, false);
    if (error == EAGAIN) {
        // Printed at once, since the wait may be long.
        diagnostic waiting = {SEVERITY_NOTE, DIAG_WAITING_FOR_LOCK, in_file(out->folder),
                              "waiting for another build in this folder"};
        diagnostic_print(&waiting, work->diagnostic_format, stderr);
        error = os_lock(out->lock, is_shared, true);
    }
    if (error)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(out->folder), "cannot lock the folder: %s",
                 strerror(error));
}

static os_file open_state_file(job *work, const outputs *out, const char *name, os_open_mode mode) {
    const char *path = outputs_state_path(work->memory, out, name);
    os_file file = os_open(OS_CWD, path, mode);
    if (file < 0)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
                 strerror(-file));
    return file;
}

static void open_folders(job *work, outputs *out) {
    file_make_folders(work->memory, string_format(work->memory, "%s/", out->folder));
    out->root = create_and_open_folder(OS_CWD, out->folder, OS_OPEN_FOLDER);
    out->staging = out->root < 0 ? out->root : open_parent(out->root, BUILD_FOLDER "/", true);
    if (out->staging < 0)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(out->folder),
                 "cannot write in the output folder: %s", describe_error(-out->staging));
}

void outputs_open_in_worker(job *work, outputs *out) {
    open_folders(work, out);
    out->journal = open_state_file(work, out, "journal", OS_OPEN_APPEND);
}

void outputs_open(job *work, outputs *out) {
    open_folders(work, out);
    out->lock = open_state_file(work, out, "lock", OS_OPEN_LOCK);
    acquire_lock(work, out, false);
    out->journal = open_state_file(work, out, "journal", OS_OPEN_APPEND);
    string_list names = folder_list(work->memory, outputs_state_path(work->memory, out, ""));
    EACH(const char *, name, names) {
        if (string_ends_with_ignore_case(*name, ".tmp")) os_delete(out->staging, *name);
    }
}

void outputs_open_to_read(job *work, outputs *out) {
    out->lock = os_open(OS_CWD, outputs_state_path(work->memory, out, "lock"), OS_OPEN_READ);
    if (out->lock >= 0) acquire_lock(work, out, true);
}

void outputs_close(outputs *out) {
    const os_file files[] = {out->root, out->journal, out->staging, out->lock};
    for (size_t i = 0; i < COUNT_OF(files); i++) os_close(files[i]);
    *out = outputs_at(out->folder);
}

static bool has_same_content(arena *memory, const char *path, artifact *blob) {
    os_file_info info = os_lstat(OS_CWD, path);
    if (info.kind != OS_REGULAR || info.size != blob->data.size) return false;
    bytes file;
    bool same = file_load(memory, path, &file) == 0 && file.size == blob->data.size &&
                memcmp(file.data, blob->data.data, file.size) == 0;
    arena_free(memory, (void *)file.data);
    blob->stamp = stamp_of(info);
    return same;
}

// Returns 0, or an errno.
static int write_temporary(const outputs *out, const char *temporary, bytes content) {
    os_delete(out->staging, temporary);
    os_file file = os_open(out->staging, temporary, OS_OPEN_CREATE);
    if (file < 0) return -file;
    int error = os_write(file, content.data, content.size), close_error = os_close(file);
    return error ? error : close_error;
}

static int rename_to_output(const outputs *out, const char *temporary, const char *file_name,
                            artifact *blob) {
    os_file parent = open_parent(out->root, blob->name, true);
    if (parent < 0) return -parent;
    int error = os_rename(out->staging, temporary, parent, file_name);
    blob->stamp = stamp_of(os_lstat(parent, file_name));
    os_close(parent);
    return error;
}

int outputs_add_to_journal(arena *memory, const outputs *out, const char *name) {
    // Between a NUL and a line break, so that an entry that was cut short is never taken for one.
    return os_write(out->journal, string_format(memory, "%c%s\n", '\0', name), strlen(name) + 2);
}

void outputs_install(job *work, const outputs *out, artifact *blob) {
    arena *memory = work->memory;
    const char *path = outputs_blob_path(memory, out, blob->name),
               *temporary = string_format(memory, "%ld.tmp", os_process_id());
    int error = outputs_add_to_journal(memory, out, blob->name);
    if (!error && has_same_content(memory, path, blob)) return;
    if (!error) error = write_temporary(out, temporary, blob->data);
    if (!error) error = rename_to_output(out, temporary, path_name(path), blob);
    if (!error) return;
    os_delete(out->staging, temporary);
    job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
             describe_error(error));
}

void outputs_link(job *work, const outputs *out, const char *original, const char *name) {
    const char *from = outputs_blob_path(work->memory, out, original),
               *to = outputs_blob_path(work->memory, out, name), *temporary = "link.tmp";
    if (file_is_same(from, to) || os_hard_link(OS_CWD, from, out->staging, temporary) != 0) return;
    if (rename_to_output(out, temporary, path_name(to), &(artifact){.name = name}) != 0)
        os_delete(out->staging, temporary);
}

// A rename or a deletion that is lost needs no flush, since the next build sees it and repeats it.
void outputs_flush(job *work, const outputs *out, string_list names) {
    // Each flush waits for the disk, so many files are faster all at once.
    enum { MAX_SINGLE_FLUSHES = 128 };
    int error = names.count > MAX_SINGLE_FLUSHES ? os_flush_file_system(out->root) : 0;
    for (uint32_t i = 0; names.count <= MAX_SINGLE_FLUSHES && i < names.count && !error; i++) {
        const char *path = outputs_blob_path(work->memory, out, names.items[i]);
        os_file file = os_stat(path).kind == OS_REGULAR ? os_open(OS_CWD, path, OS_OPEN_READ) : -1;
        if (file >= 0) error = os_flush(file);
        os_close(file);
    }
    if (error)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(out->folder),
                 "cannot write the blobs to disk: %s", strerror(error));
}

void outputs_write_state(job *work, const outputs *out, const char *name, bytes content) {
    file_write(work, outputs_state_path(work->memory, out, name), &content, 1);
    os_flush(out->staging);
}

// Returns 0, or an errno.
static int delete_within(const outputs *out, const char *name,
                         int (*erase)(os_file within, const char *path)) {
    os_file parent = open_parent(out->root, name, false);
    if (parent < 0) return -parent;
    int error = erase(parent, path_name(name));
    os_close(parent);
    return error;
}

bool outputs_remove(job *work, const outputs *out, const char *asset_name) {
    char *name = string_format(work->memory, "%s" KILN_BLOB_SUFFIX, asset_name);
    int error = delete_within(out, name, os_delete);
    bool is_not_there = error == ENOENT || error == ENOTDIR || error == ELOOP || error == EISDIR ||
                        error == ENAMETOOLONG;
    if (error && !is_not_there)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(outputs_blob_path(work->memory, out, asset_name)),
                 "cannot delete this stale output: %s", strerror(error));
    for (char *slash; (slash = strrchr(name, '/'));) {
        *slash = '\0';
        int folder_error = delete_within(out, name, os_delete_folder);
        if (folder_error && folder_error != ENOENT) break;
    }
    return !error;
}

string_list outputs_read_journal(job *work, const outputs *out) {
    string_list names = {0};
    bytes file;
    if (file_load(work->memory, outputs_state_path(work->memory, out, "journal"), &file) != 0)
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
    int error = os_truncate(out->journal);
    if (error)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(outputs_state_path(work->memory, out, "journal")),
                 "cannot write the file: %s", strerror(error));
}
