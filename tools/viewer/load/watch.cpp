// Detects changes to a set of files by polling their timestamps.
#include "load/watch.h"

void file_watch::restart(const vector<string> &paths) {
    int64_t now = file_clock();
    entries.clear();
    started = INT64_MAX;
    add(paths);
    started = now;
}

// Adds files to the set. One that was modified after restart() counts as changed already.
void file_watch::add(const vector<string> &paths) {
    for (const string &path : paths) {
        bool is_known = false;
        for (const entry &known : entries) is_known |= known.path == path;
        if (is_known) continue;
        file_stamp now = get_file_stamp(path);
        entries.push_back({path, now[0] > started ? file_stamp{} : now, now});
    }
}

// Returns true if a file has changed since it was read, and none has changed since the last poll.
bool file_watch::has_stable_change() {
    bool has_changed = false, is_stable = true;
    for (entry &file : entries) {
        file_stamp now = get_file_stamp(file.path);
        has_changed |= now != file.when_read;
        is_stable &= now == file.last_polled;
        file.last_polled = now;
    }
    return has_changed && is_stable;
}
