// Detects changes to a set of files by polling their timestamps.
#ifndef VIEWER_WATCH_H
#define VIEWER_WATCH_H

#include "base/files.h"

class file_watch {
  public:
    // Replaces the watched set. Call it before reading the files, so that a save during the read
    // counts as a change.
    void restart(const vector<string> &paths);

    // Adds files that were read since restart(). One that was modified after restart() counts as
    // changed. The files need not exist.
    void add(const vector<string> &paths);

    // Returns true if a file has changed and no file differs from the previous call. The delay
    // (debouncing) waits for an exporter to finish writing.
    bool has_stable_change();

  private:
    struct entry {
        string path;
        file_stamp when_read, last_polled;
    };

    vector<entry> entries;
    int64_t started = 0;
};

#endif
