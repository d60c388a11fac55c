// Reads sources through the job's file system, and writes outputs atomically.
#include "pipeline/base/file.h"

#include "pipeline/base/file_system.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"
#include "pipeline/os/processes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void file_note_input(job *work, const char *path) {
    const char *kept = string_copy(work->memory, path);
    PUSH(work->memory, work->dependencies,
         (dependency){.kind = DEPENDS_ON_CONTENT, .found = true, .path = kept});
}

static void add_dependency(job *work, dependency_kind kind, const char *path, bool found) {
    const char *kept = string_copy(work->memory, path);
    PUSH(work->memory, work->dependencies,
         (dependency){.kind = kind, .found = found, .path = kept});
}

bytes file_read_or_empty(job *work, arena *memory, const char *path) {
    const file_system *files = job_files(work);
    file_status info = {0};
    int error = *path ? files->get_status(files->context, path, &info) : ENOENT;
    add_dependency(work, DEPENDS_ON_CONTENT, path, !error);
    if (error)
        job_fail(work, error == ENOENT || error == ENOTDIR ? DIAG_FILE_NOT_FOUND : DIAG_CANNOT_READ,
                 in_file(path), "cannot open the file: %s", strerror(error));
    if (info.kind != FILE_REGULAR)
        job_fail(work, DIAG_CANNOT_READ, in_file(path), "this is %s, not a file",
                 info.kind == FILE_FOLDER ? "a folder" : "a device or a pipe");
    if (info.size > INT32_MAX)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(path),
                 "the file is over 2 GiB, the most that Kiln reads");

    size_t size = (size_t)info.size;
    uint8_t *data = ALLOC(memory, uint8_t, size + 1);
    error = files->read(files->context, path, data, &size);
    if (error)
        job_fail(work, DIAG_CANNOT_READ, in_file(path), "cannot read the file: %s",
                 strerror(error));
    LAST(work->dependencies).content = digest_of(data, size);
    LAST(work->dependencies).stamp = info.stamp;
    if (string_starts_with((const char *)data, "version https://git-lfs"))
        job_fail(work, DIAG_LFS_POINTER, in_file(path),
                 "this is a Git LFS pointer, not the file itself; run `git lfs pull`");
    return (bytes){data, size};
}

bytes file_read(job *work, arena *memory, const char *path) {
    bytes content = file_read_or_empty(work, memory, path);
    if (content.size == 0) job_fail(work, DIAG_TRUNCATED_FILE, in_file(path), "the file is empty");
    return content;
}

bool file_exists(job *work, const char *path) {
    const file_system *files = job_files(work);
    file_status info;
    bool found = files->get_status(files->context, path, &info) == 0 && info.kind == FILE_REGULAR;
    add_dependency(work, DEPENDS_ON_PRESENCE, path, found);
    return found;
}

const char *file_canonical_path(job *work, const char *path) {
    const file_system *files = job_files(work);
    char resolved[OS_PATH_SIZE];
    if (files->resolve && files->resolve(files->context, path, resolved, sizeof resolved) == 0)
        return string_copy(work->memory, resolved);
    return files->resolve ? path : path_simplify(work->memory, path);
}

int file_load(arena *memory, const char *path, bytes *content) {
    *content = (bytes){0};
    os_file_info info = os_stat(path);
    if (info.error) return info.error;
    if (info.kind != OS_REGULAR) return EINVAL;
    size_t size = (size_t)info.size;
    uint8_t *data = arena_resize(memory, NULL, size + 1, 1);
    int error = OS_FILE_SYSTEM.read(NULL, path, data, &size);
    data[size] = '\0';
    *content = (bytes){data, size};
    return error;
}

void file_make_folders(arena *memory, const char *path) {
    char *partial = string_copy(memory, path);
    for (char *slash = strchr(partial, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (*partial) os_make_folder(OS_CWD, partial);
        *slash = '/';
    }
    arena_free(memory, partial);
}

struct file_sink {
    job *work; // the job that a write error fails, or NULL
    const char *path;
    const char *temporary; // NULL when writing to `path` itself
    os_file file;
    int error;
    uint64_t position;
};

#define TEMPORARY_PREFIX ".kiln-"

static file_sink open_temporary(arena *memory, const char *path, const char *folder) {
    file_sink sink = {.path = path};
    bool made_folders = false;
    for (unsigned attempt = 0;; attempt++) {
        const char *name =
            string_format(memory, TEMPORARY_PREFIX "%ld-%u.tmp", os_process_id(), attempt);
        sink.temporary = path_join(memory, folder, name);
        sink.file = os_open(OS_CWD, sink.temporary, OS_OPEN_CREATE);
        sink.error = sink.file < 0 ? -sink.file : 0;
        if (!sink.error) os_lock(sink.file, false, false);
        if (sink.error == EEXIST) continue;
        if (sink.error != ENOENT || made_folders) return sink;
        file_make_folders(memory, sink.temporary);
        made_folders = true;
    }
}

// The process ID in the name shows a writer on this machine, and the lock shows one on another.
static void delete_if_stale(const char *folder, const char *name) {
    char path[OS_PATH_SIZE];
    long writer = strtol(name + strlen(TEMPORARY_PREFIX), NULL, 10);
    if (writer <= 0 || os_process_exists(writer) ||
        snprintf(path, sizeof path, "%s/%s", *folder ? folder : ".", name) >= OS_PATH_SIZE ||
        os_lstat(OS_CWD, path).kind != OS_REGULAR)
        return;
    os_file file = os_open(OS_CWD, path, OS_OPEN_READ);
    if (file >= 0 && os_lock(file, true, false) == 0) os_delete(OS_CWD, path);
    os_close(file);
}

void file_delete_stale_temporaries(const char *folder) {
    // Without a limit, cooking N files into one folder would list N * N names.
    enum { MAX_NAMES = 2048 };
    os_listing listing = os_begin_listing(folder);
    for (uint32_t i = 0; i < MAX_NAMES && os_next_entry(&listing); i++)
        if (string_matches(listing.name, TEMPORARY_PREFIX "*-*.tmp", false))
            delete_if_stale(folder, listing.name);
    os_end_listing(&listing);
}

static file_sink open_sink(job *work, const char *path) {
    os_file_info info = os_stat(path);
    if (info.error || info.kind == OS_REGULAR) {
        const char *folder = path_folder(work->memory, path);
        file_delete_stale_temporaries(folder);
        return open_temporary(work->memory, path, folder);
    }
    // Renaming onto /dev/null or a pipe would destroy it.
    file_sink sink = {.path = path, .file = os_open(OS_CWD, path, OS_OPEN_WRITE)};
    sink.error = sink.file < 0 ? -sink.file : 0;
    return sink;
}

// Renames the temporary file into place, or deletes it after an error. Returns 0 or an errno.
static int close_sink(file_sink *sink) {
    if (sink->file < 0) return sink->error;
    int close_error = os_close(sink->file);
    if (!sink->error) sink->error = close_error;
    if (!sink->temporary) return sink->error;
    if (!sink->error) sink->error = os_rename(OS_CWD, sink->temporary, OS_CWD, sink->path);
    if (sink->error) os_delete(OS_CWD, sink->temporary);
    return sink->error;
}

static void require_written(job *work, const char *path, int error) {
    if (error)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(path), "cannot write the file: %s",
                 strerror(error));
}

void file_sink_write(file_sink *sink, uint64_t offset, bytes piece) {
    if (!sink->error && offset != sink->position) sink->error = os_seek(sink->file, offset);
    if (!sink->error) sink->error = os_write(sink->file, piece.data, piece.size);
    sink->position = offset + piece.size;
    if (sink->work) require_written(sink->work, sink->path, sink->error);
}

int file_replace(arena *memory, const char *path, const char *staging, bytes content) {
    if (os_stat(path_folder(memory, path)).kind == OS_MISSING) file_make_folders(memory, path);
    file_sink sink = open_temporary(memory, path, staging);
    file_sink_write(&sink, 0, content);
    return close_sink(&sink);
}

void file_check_output(job *work, const char *path) {
    if (work->output_guard) work->output_guard->check(work, path, NULL, 0);
}

// Flushes before the rename. Otherwise a power cut could leave an empty file with a new timestamp,
// which Make would take to be up to date.
static void finish_output(job *work, file_sink *sink) {
    if (!sink->error && sink->temporary) sink->error = os_flush(sink->file);
    require_written(work, sink->path, close_sink(sink));
    if (work->output_guard && sink->temporary) work->output_guard->on_written(work, sink->path);
}

void file_write(job *work, const char *path, const bytes *pieces, size_t piece_count) {
    if (work->output_guard) work->output_guard->check(work, path, pieces, piece_count);
    file_sink sink = open_sink(work, path);
    for (size_t i = 0; i < piece_count; i++) file_sink_write(&sink, sink.position, pieces[i]);
    finish_output(work, &sink);
}

typedef struct fill_call {
    file_sink sink;
    void (*fill)(job *work, file_sink *sink, void *context);
    void *context;
} fill_call;

static void call_fill(job *work, void *context) {
    fill_call *self = context;
    self->fill(work, &self->sink, self->context);
}

void file_write_streamed(job *work, const char *path,
                         void (*fill)(job *work, file_sink *sink, void *context), void *context) {
    file_check_output(work, path);
    fill_call self = {open_sink(work, path), fill, context};
    require_written(work, path, self.sink.error);
    self.sink.work = work;
    if (!job_run(work, call_fill, &self)) {
        self.sink.error = ECANCELED;
        close_sink(&self.sink);
        job_abort(work);
    }
    finish_output(work, &self.sink);
}

bool file_is_same(const char *a, const char *b) {
    os_file_info first = os_stat(a), second = os_stat(b);
    return first.kind && second.kind && first.device == second.device &&
           first.inode == second.inode;
}
