#include "pipeline/base/stamp.h"

#include "pipeline/base/digest.h"

#include <time.h>

static int64_t nanoseconds(struct timespec time) {
    return (int64_t)((uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec);
}

uint64_t stamp_of(const struct stat *status) {
    const int64_t facts[] = {(int64_t)status->st_ino, status->st_size, nanoseconds(status->st_mtim),
                             nanoseconds(status->st_ctim)};
    return digest_of(facts, sizeof facts).low | 1;
}

uint64_t stamp_if_settled(const struct stat *status) {
    // Times advance by the kernel's tick, or on some file systems by as much as two seconds.
    int64_t resolution = status->st_ctim.tv_nsec ? 25000000 : 2000000000;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return nanoseconds(now) > nanoseconds(status->st_ctim) + resolution ? stamp_of(status)
                                                                        : NO_STAMP;
}
