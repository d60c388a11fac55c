#include "pipeline/build/outputs.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"

#include <kiln/format/pack.h>

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { FOLDER_FLAGS = O_RDONLY | O_DIRECTORY | O_CLOEXEC };

outputs outputs_at(const char *folder) { return (outputs){folder, -1, -1, -1, -1}; }

const char *outputs_own_path(arena *memory, const outputs *out, const char *name) {
    return string_format(memory, "%s/" BUILD_FOLDER "/%s", out->folder, name);
}

const char *outputs_blob_path(arena *memory, const outputs *out, const char *asset_name) {
    return string_format(memory, "%s/%s" KILN_BLOB_SUFFIX, out->folder, asset_name);
}

// Opens the folder that holds `name`, through no link. Gives a descriptor, or minus an errno.
static int open_holder(int root, const char *name, bool make) {
    int folder = openat(root, ".", FOLDER_FLAGS);
    if (folder < 0) return -errno;
    for (const char *slash; folder >= 0 && (slash = strchr(name, '/')); name = slash + 1) {
        char part[KILN_MAX_NAME_LENGTH + 1];
        snprintf(part, sizeof part, "%.*s", (int)(slash - name), name);
        int inner = openat(folder, part, FOLDER_FLAGS | O_NOFOLLOW);
        if (inner < 0 && errno == ENOENT && make &&
            (mkdirat(folder, part, 0777) == 0 || errno == EEXIST))
            inner = openat(folder, part, FOLDER_FLAGS | O_NOFOLLOW);
        if (inner < 0) inner = -errno;
        close(folder);
        folder = inner;
    }
    return folder;
}

static const char *describe_problem(int problem) {
    return problem == ENOTDIR || problem == ELOOP
               ? "a link or a file stands where its folder should"
               : strerror(problem);
}

static void take_lock(job *work, const outputs *out, int kind) {
    if (flock(out->lock, kind | LOCK_NB) == 0) return;
    if (errno == EWOULDBLOCK) {
        fputs("waiting for another build in ", stderr);
        string_print_safely(out->folder, stderr);
        fputc('\n', stderr);
    }
    while (flock(out->lock, kind) != 0)
        if (errno != EINTR)
            job_fail(work, in_file(out->folder), "cannot lock the folder: %s", strerror(errno));
}

static int open_own_file(job *work, const outputs *out, const char *name, int flags) {
    const char *path = outputs_own_path(work->memory, out, name);
    int descriptor = open(path, flags | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0) job_fail(work, in_file(path), "cannot write the file: %s", strerror(errno));
    return descriptor;
}

void outputs_open(job *work, outputs *out) {
    file_make_folders(work->memory, string_format(work->memory, "%s/", out->folder));
    if (mkdir(out->folder, 0777) == 0 || errno == EEXIST)
        out->root = open(out->folder, FOLDER_FLAGS);
    out->staging = out->root < 0 ? -errno : open_holder(out->root, BUILD_FOLDER "/", true);
    if (out->staging < 0)
        job_fail(work, in_file(out->folder), "cannot write in the output folder: %s",
                 describe_problem(-out->staging));
    out->lock = open_own_file(work, out, "lock", O_RDWR);
    take_lock(work, out, LOCK_EX);
    out->journal = open_own_file(work, out, "journal", O_WRONLY | O_APPEND);
    string_list names = folder_list(work->memory, outputs_own_path(work->memory, out, ""));
    EACH(const char *, name, names) {
        if (string_ends_with_folded(*name, ".tmp")) unlinkat(out->staging, *name, 0);
    }
}

void outputs_open_to_read(job *work, outputs *out) {
    out->lock = open(outputs_own_path(work->memory, out, "lock"), O_RDONLY | O_CLOEXEC);
    if (out->lock >= 0) take_lock(work, out, LOCK_SH);
}

void outputs_close(outputs *out) {
    const int descriptors[] = {out->root, out->journal, out->staging, out->lock};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++)
        if (descriptors[i] >= 0) close(descriptors[i]);
    *out = outputs_at(out->folder);
}

static bool is_in_place(arena *memory, const char *path, artifact *blob) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        (size_t)status.st_size != blob->data.size)
        return false;
    bytes file;
    bool same = file_load(memory, path, &file) == 0 && file.size == blob->data.size &&
                memcmp(file.data, blob->data.data, file.size) == 0;
    arena_release(memory, (void *)file.data);
    blob->stamp = stamp_of(&status);
    return same;
}

// Returns 0, or an errno.
static int stage(const outputs *out, const char *temporary, bytes content) {
    unlinkat(out->staging, temporary, 0);
    int file = openat(out->staging, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) return errno;
    int problem = file_write_all(file, content);
    return close(file) != 0 && !problem ? errno : problem;
}

static int move_into_place(const outputs *out, const char *temporary, const char *file_name,
                           artifact *blob) {
    int holder = open_holder(out->root, blob->name, true);
    if (holder < 0) return -holder;
    struct stat status;
    int problem = renameat(out->staging, temporary, holder, file_name) == 0 ? 0 : errno;
    blob->stamp = fstatat(holder, file_name, &status, 0) == 0 ? stamp_of(&status) : NO_STAMP;
    close(holder);
    return problem;
}

void outputs_install(job *work, const outputs *out, artifact *blob) {
    arena *memory = work->memory;
    const char *path = outputs_blob_path(memory, out, blob->name),
               *temporary = string_format(memory, "%ld.tmp", (long)getpid());
    // Between a NUL and a line break, so that an entry that was cut short is never taken for one.
    const char *entry = string_format(memory, "%c%s\n", '\0', blob->name);
    int problem =
        file_write_all(out->journal, (bytes){(const uint8_t *)entry, strlen(blob->name) + 2});
    if (!problem && is_in_place(memory, path, blob)) return;
    if (!problem) problem = stage(out, temporary, blob->data);
    if (!problem) problem = move_into_place(out, temporary, path_name(path), blob);
    if (!problem) return;
    unlinkat(out->staging, temporary, 0);
    job_fail(work, in_file(path), "cannot write the file: %s", describe_problem(problem));
}

// Returns 0, or an errno.
static int unlink_within(const outputs *out, const char *name, int flags) {
    int holder = open_holder(out->root, name, false);
    if (holder < 0) return -holder;
    int problem = unlinkat(holder, path_name(name), flags) == 0 ? 0 : errno;
    close(holder);
    return problem;
}

bool outputs_remove(job *work, const outputs *out, const char *asset_name) {
    char *name = string_format(work->memory, "%s" KILN_BLOB_SUFFIX, asset_name);
    int problem = unlink_within(out, name, 0);
    bool is_not_there = problem == ENOENT || problem == ENOTDIR || problem == ELOOP ||
                        problem == EISDIR || problem == ENAMETOOLONG;
    if (problem && !is_not_there)
        job_fail(work, in_file(outputs_blob_path(work->memory, out, asset_name)),
                 "cannot delete this stale output: %s", strerror(problem));
    for (char *slash; (slash = strrchr(name, '/'));) {
        *slash = '\0';
        int refusal = unlink_within(out, name, AT_REMOVEDIR);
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
    if (ftruncate(out->journal, 0) != 0)
        job_fail(work, in_file(outputs_own_path(work->memory, out, "journal")),
                 "cannot write the file: %s", strerror(errno));
}
