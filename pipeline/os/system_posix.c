// Clocks, memory hints and the terminal on Linux.
#include "pipeline/os/system.h"

#include <pthread.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

uint32_t os_core_count(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
    return (uint32_t)CPU_COUNT(&allowed);
}

void os_once(atomic_bool *is_done, void (*prepare)(void)) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    if (*is_done) return;
    pthread_mutex_lock(&mutex);
    if (!*is_done) prepare();
    *is_done = true;
    pthread_mutex_unlock(&mutex);
}

static int64_t read_clock(clockid_t clock_id) {
    struct timespec now;
    clock_gettime(clock_id, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

double os_clock(void) { return (double)read_clock(CLOCK_MONOTONIC) / 1e9; }

int64_t os_time_of_day(void) { return read_clock(CLOCK_REALTIME); }

void os_sleep(double seconds) {
    time_t whole = (time_t)seconds;
    nanosleep(&(struct timespec){whole, (long)((seconds - (double)whole) * 1e9)}, NULL);
}

uint64_t os_random(void) {
    uint64_t number;
    return getrandom(&number, sizeof number, 0) < 0 ? (uint64_t)os_time_of_day() : number;
}

void os_prefer_huge_pages(void *block, size_t size) {
    const uintptr_t page = 4096, min_size = (uintptr_t)4 << 20;
    size_t page_offset = (uintptr_t)block % page;
    if (size >= min_size) madvise((char *)block - page_offset, size + page_offset, MADV_HUGEPAGE);
}

FILE *os_open_null_stream(void) { return fopen("/dev/null", "we"); }

bool os_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

uint32_t os_terminal_columns(FILE *stream) {
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
