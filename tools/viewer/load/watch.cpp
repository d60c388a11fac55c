#include "load/watch.h"

void file_watch::restart(const vector<string> &paths) {
    int64_t now = file_clock();
    entries.clear();
    started = INT64_MAX;
    add(paths);
    started = now;
}

void file_watch::add(const vector<string> &paths) {
    for (const string &path : paths) {
        bool is_known = false;
        for (const entry &known : entries) is_known |= known.path == path;
        if (is_known) continue;
        file_stamp now = stamp_of(path);
        entries.push_back({path, now[0] > started ? file_stamp{} : now, now});
    }
}

bool file_watch::has_settled_change() {
    bool has_changed = false, is_settled = true;
    for (entry &file : entries) {
        file_stamp now = stamp_of(file.path);
        has_changed |= now != file.read;
        is_settled &= now == file.seen;
        file.seen = now;
    }
    return has_changed && is_settled;
}
