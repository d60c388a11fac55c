// The operating system layer of libkiln, for POSIX.
#include "runtime/core/os.h"

#include "formats/container.h"
#include "formats/fail.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_with_errno(kiln_error *error, const char *action) {
    char reason[128];
    if (strerror_r(errno, reason, sizeof reason) != 0) reason[0] = '\0';
    return kiln_fail(error, KILN_ERROR_IO, "cannot %s the file: %s", action, reason);
}

static bool map_descriptor(int descriptor, kiln_mapping *mapping, kiln_error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return fail_with_errno(error, "examine");
    if (!S_ISREG(status.st_mode)) return kiln_fail(error, KILN_ERROR_IO, "not a regular file");
    *mapping = (kiln_mapping){.size = (size_t)status.st_size};
    if (mapping->size == 0) return true;
    mapping->bytes = mmap(NULL, mapping->size, PROT_READ, MAP_SHARED, descriptor, 0);
    return mapping->bytes != MAP_FAILED || fail_with_errno(error, "map");
}

bool kiln_map_file(const char *path, kiln_mapping *mapping, kiln_error *error) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) return fail_with_errno(error, "open");
    bool mapped = map_descriptor(descriptor, mapping, error);
    close(descriptor);
    return mapped;
}

void kiln_unmap_file(kiln_mapping mapping) {
    if (mapping.bytes) munmap(mapping.bytes, mapping.size);
}

kiln_file_info kiln_get_file_info(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return (kiln_file_info){.kind = KILN_FILE_MISSING};
    const int64_t state[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec};
    return (kiln_file_info){S_ISREG(status.st_mode)   ? KILN_FILE_REGULAR
                            : S_ISDIR(status.st_mode) ? KILN_FILE_FOLDER
                                                      : KILN_FILE_OTHER,
                            (uint64_t)status.st_size, kiln_checksum(state, sizeof state) | 1};
}
