#include "load/watch.h"

#include <ctime>
#include <sys/stat.h>

static int64_t nanoseconds_of(timespec time) { return time.tv_sec * 1000000000 + time.tv_nsec; }

file_watch::stamp file_watch::stamp_of(const string &path) {
    struct stat state = {};
    if (stat(path.c_str(), &state) != 0) return {};
    return {nanoseconds_of(state.st_ctim), state.st_size, int64_t(state.st_ino)};
}

void file_watch::restart(const vector<string> &paths) {
    timespec now = {};
    clock_gettime(CLOCK_REALTIME_COARSE, &now); // the clock that stamps files
    entries.clear();
    started = INT64_MAX;
    add(paths);
    started = nanoseconds_of(now);
}

void file_watch::add(const vector<string> &paths) {
    for (const string &path : paths) {
        bool is_known = false;
        for (const entry &known : entries) is_known |= known.path == path;
        if (is_known) continue;
        stamp now = stamp_of(path);
        entries.push_back({path, now[0] > started ? stamp{} : now, now});
    }
}

bool file_watch::has_settled_change() {
    bool has_changed = false, is_settled = true;
    for (entry &file : entries) {
        stamp now = stamp_of(file.path);
        has_changed |= now != file.read;
        is_settled &= now == file.seen;
        file.seen = now;
    }
    return has_changed && is_settled;
}
