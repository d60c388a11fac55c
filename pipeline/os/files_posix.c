// The file system on POSIX.
#include "pipeline/os/files.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

static_assert(OS_PATH_SIZE >= PATH_MAX, "realpath writes this much");

static int error_of(long result) { return result < 0 ? errno : 0; }

static int base_descriptor(os_file within) { return within == OS_CWD ? AT_FDCWD : within; }

static int64_t nanoseconds(struct timespec time) {
    return (int64_t)((uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec);
}

static os_file_info stat_at(os_file within, const char *path, int flags) {
    struct stat status;
    if (fstatat(base_descriptor(within), path, &status, flags) != 0)
        return (os_file_info){.error = errno};
    return (os_file_info){.kind = S_ISREG(status.st_mode)   ? OS_REGULAR
                                  : S_ISDIR(status.st_mode) ? OS_FOLDER
                                  : S_ISLNK(status.st_mode) ? OS_LINK
                                                            : OS_OTHER,
                          .size = (uint64_t)status.st_size,
                          .device = status.st_dev,
                          .inode = status.st_ino,
                          .modified = nanoseconds(status.st_mtim),
                          .changed = nanoseconds(status.st_ctim)};
}

os_file_info os_stat(const char *path) { return stat_at(OS_CWD, path, 0); }

os_file_info os_lstat(os_file within, const char *path) {
    return stat_at(within, path, AT_SYMLINK_NOFOLLOW);
}

os_file os_open(os_file within, const char *path, os_open_mode mode) {
    static const int flags[] = {
        [OS_OPEN_READ] = O_RDONLY,
        [OS_OPEN_WRITE] = O_WRONLY,
        [OS_OPEN_CREATE] = O_WRONLY | O_CREAT | O_EXCL,
        [OS_OPEN_LOCK] = O_RDWR | O_CREAT | O_NOFOLLOW,
        [OS_OPEN_APPEND] = O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW,
        [OS_OPEN_FOLDER] = O_RDONLY | O_DIRECTORY,
        [OS_OPEN_FOLDER_NO_FOLLOW] = O_RDONLY | O_DIRECTORY | O_NOFOLLOW,
    };
    int file = openat(base_descriptor(within), path, flags[mode] | O_CLOEXEC, 0666);
    return file < 0 ? -errno : file;
}

os_file os_open_temporary(void) {
    int file = memfd_create("kiln", MFD_CLOEXEC);
    return file < 0 ? -errno : file;
}

int os_close(os_file file) { return file < 0 ? 0 : error_of(close(file)); }

int os_read(os_file file, void *data, size_t *size) {
    size_t wanted = *size;
    for (*size = 0; *size < wanted;) {
        ssize_t got = read(file, (char *)data + *size, wanted - *size);
        if (got == 0) break;
        if (got > 0) *size += (size_t)got;
        if (got < 0 && errno != EINTR) return errno;
    }
    return 0;
}

int os_write(os_file file, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, (const char *)data + done, size - done);
        if (written >= 0) done += (size_t)written;
        if (written < 0 && errno != EINTR) return errno;
    }
    return 0;
}

int os_seek(os_file file, uint64_t offset) {
    return error_of(lseek(file, (off_t)offset, SEEK_SET));
}

int os_truncate(os_file file) { return error_of(ftruncate(file, 0)); }

int os_flush(os_file file) {
    int error = error_of(fsync(file));
    return error == EINVAL || error == ENOTSUP ? 0 : error; // the file system has nothing to flush
}

int os_flush_file_system(os_file file) { return error_of(syncfs(file)); }

int os_set_attribute(const char *path, const char *name, const void *value, size_t size) {
    return error_of(setxattr(path, name, value, size, 0));
}

int os_get_attribute(const char *path, const char *name, void *value, size_t size) {
    ssize_t got = getxattr(path, name, value, size);
    return got < 0 ? errno : (size_t)got == size ? 0 : ERANGE;
}

int os_lock(os_file file, bool is_shared, bool waits) {
    while (flock(file, (is_shared ? LOCK_SH : LOCK_EX) | (waits ? 0 : LOCK_NB)) != 0)
        if (errno != EINTR) return errno;
    return 0;
}

int os_lock_byte(os_file file, uint64_t offset) {
    struct flock range = {.l_type = F_WRLCK, .l_start = (off_t)offset, .l_len = 1};
    int error = error_of(fcntl(file, F_OFD_SETLK, &range));
    return error == EACCES ? EAGAIN : error;
}

int os_rename(os_file within, const char *path, os_file new_within, const char *new_path) {
    return error_of(renameat(base_descriptor(within), path, base_descriptor(new_within), new_path));
}

int os_hard_link(os_file within, const char *path, os_file new_within, const char *new_path) {
    return error_of(
        linkat(base_descriptor(within), path, base_descriptor(new_within), new_path, 0));
}

int os_delete(os_file within, const char *path) {
    return error_of(unlinkat(base_descriptor(within), path, 0));
}

int os_touch(const char *path) { return error_of(utimensat(AT_FDCWD, path, NULL, 0)); }

int os_make_folder(os_file within, const char *path) {
    return error_of(mkdirat(base_descriptor(within), path, 0777));
}

int os_delete_folder(os_file within, const char *path) {
    return error_of(unlinkat(base_descriptor(within), path, AT_REMOVEDIR));
}

int os_make_temporary_folder(char path[OS_PATH_SIZE]) {
    const char *parent = getenv("TMPDIR");
    snprintf(path, OS_PATH_SIZE, "%s/kiln-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(path) ? 0 : errno;
}

int os_change_folder(const char *path) { return error_of(chdir(path)); }

int os_real_path(const char *path, char resolved[OS_PATH_SIZE]) {
    return realpath(path, resolved) ? 0 : errno;
}

os_listing os_begin_listing(const char *folder) {
    DIR *stream = opendir(*folder ? folder : ".");
    return (os_listing){.stream = stream, .error = stream ? 0 : errno};
}

bool os_next_entry(os_listing *listing) {
    while (listing->stream) {
        errno = 0;
        const struct dirent *entry = readdir(listing->stream);
        listing->error = errno;
        if (!entry) break;
        listing->name = entry->d_name;
        listing->is_regular = entry->d_type == DT_REG;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) return true;
    }
    return false;
}

void os_end_listing(os_listing *listing) {
    if (listing->stream) closedir(listing->stream);
    listing->stream = NULL;
}
