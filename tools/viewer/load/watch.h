// Noticing that files have been saved.
#ifndef VIEWER_WATCH_H
#define VIEWER_WATCH_H

#include "base/files.h"

class file_watch {
  public:
    // Call it before the files are read, so that a save in the meantime counts as a change.
    void restart(const vector<string> &paths);

    // For files that turn out to have been read since then. They need not exist.
    void add(const vector<string> &paths);

    // True once they have changed and then stayed alike for two calls, as an exporter that is
    // still writing would not.
    bool has_settled_change();

  private:
    struct entry {
        string path;
        file_stamp read, seen;
    };

    vector<entry> entries;
    int64_t started = 0;
};

#endif
