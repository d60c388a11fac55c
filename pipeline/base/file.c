#include "pipeline/base/file.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void depend_on(job *work, const char *path, bool found) {
    const char *kept = string_copy(work->memory, path);
    PUSH(work->memory, work->dependencies, (dependency){kept, NULL, found});
}

// Returns 0, or an errno.
static int read_all(const char *path, uint8_t *data, size_t *size) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno;
    size_t done = 0;
    int problem = 0;
    while (done < *size && !problem) {
        ssize_t got = read(descriptor, data + done, *size - done);
        if (got == 0) break;
        if (got > 0) done += (size_t)got;
        if (got < 0 && errno != EINTR) problem = errno;
    }
    close(descriptor);
    *size = done;
    return problem;
}

bytes file_read_or_empty(job *work, arena *memory, const char *path) {
    struct stat status;
    int problem = stat(path, &status) == 0 ? 0 : errno;
    depend_on(work, path, !problem);
    if (problem) job_fail(work, in_file(path), "cannot open the file: %s", strerror(problem));
    if (!S_ISREG(status.st_mode))
        job_fail(work, in_file(path), "this is %s, not a file",
                 S_ISDIR(status.st_mode) ? "a folder" : "a device or a pipe");
    if (status.st_size > INT32_MAX)
        job_fail(work, in_file(path), "the file is over 2 GiB, the most that Kiln reads");

    size_t size = (size_t)status.st_size;
    uint8_t *data = TAKE(memory, uint8_t, size + 1);
    problem = read_all(path, data, &size);
    if (problem) job_fail(work, in_file(path), "cannot read the file: %s", strerror(problem));
    if (string_starts_with((const char *)data, "version https://git-lfs"))
        job_fail(work, in_file(path),
                 "this is a Git LFS pointer, not the file itself; run `git lfs pull`");
    return (bytes){data, size};
}

bytes file_read(job *work, arena *memory, const char *path) {
    bytes content = file_read_or_empty(work, memory, path);
    if (content.size == 0) job_fail(work, in_file(path), "the file is empty");
    return content;
}

bool file_exists(job *work, const char *path) {
    struct stat status;
    bool found = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    depend_on(work, path, found);
    return found;
}

// A folder that cannot be made shows up as a file that cannot be written.
static void make_folders(arena *memory, const char *path) {
    char *partial = string_copy(memory, path);
    for (char *slash = strchr(partial, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (*partial) mkdir(partial, 0777);
        *slash = '/';
    }
}

// Closes the descriptor. Returns 0, or an errno.
static int write_all(int descriptor, const bytes *pieces, size_t piece_count) {
    int problem = 0;
    for (size_t i = 0; i < piece_count; i++)
        for (size_t done = 0; done < pieces[i].size && !problem;) {
            ssize_t put = write(descriptor, pieces[i].data + done, pieces[i].size - done);
            if (put >= 0) done += (size_t)put;
            if (put < 0 && errno != EINTR) problem = errno;
        }
    if (close(descriptor) != 0 && !problem) problem = errno;
    return problem;
}

static int replace_file(arena *memory, const char *path, const bytes *pieces, size_t piece_count) {
    make_folders(memory, path);
    for (unsigned attempt = 0;; attempt++) {
        const char *name = string_format(memory, ".kiln-%ld-%u.tmp", (long)getpid(), attempt);
        const char *temporary = path_join(memory, path_folder(memory, path), name);
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno == EEXIST) continue;
        if (descriptor < 0) return errno;
        int problem = write_all(descriptor, pieces, piece_count);
        if (!problem && rename(temporary, path) != 0) problem = errno;
        if (problem) unlink(temporary);
        return problem;
    }
}

void file_write(job *work, const char *path, const bytes *pieces, size_t piece_count) {
    struct stat status;
    int problem;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        // Renaming onto /dev/null or a pipe would destroy it.
        int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        problem = descriptor < 0 ? errno : write_all(descriptor, pieces, piece_count);
    } else {
        problem = replace_file(work->memory, path, pieces, piece_count);
    }
    if (problem) job_fail(work, in_file(path), "cannot write the file: %s", strerror(problem));
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}
