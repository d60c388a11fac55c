// Hashes a file's metadata into a stamp.
#include "pipeline/base/stamp.h"

#include "pipeline/base/digest.h"
#include "pipeline/os/files.h"
#include "pipeline/os/system.h"

uint64_t stamp_of(os_file_info file) {
    const int64_t info[] = {(int64_t)file.inode, (int64_t)file.size, file.modified, file.changed};
    return file.kind == OS_MISSING ? NO_STAMP : digest_of(info, sizeof info).low | 1;
}

uint64_t stamp_if_stable(os_file_info file) {
    // Times advance by the kernel's tick, or on some file systems by as much as two seconds.
    int64_t resolution = file.changed % 1000000000 ? 25000000 : 2000000000;
    return os_time_of_day() - resolution > file.changed ? stamp_of(file) : NO_STAMP;
}
