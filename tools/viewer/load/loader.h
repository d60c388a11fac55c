// Keeps one file cooked: at first, and again whenever it or what it uses is saved.
#ifndef VIEWER_LOADER_H
#define VIEWER_LOADER_H

#include "load/cook.h"
#include "load/watch.h"

class loader {
  public:
    void open(const string &given);
    void cook_again();

    // Call it every few hundredths of a second. It returns at once, with any cook that has ended.
    // `held` is the library of a blob that is being shown, whose textures may be in other files.
    std::unique_ptr<cooked_file> poll(const kiln_library *held);

    bool is_cooking() const { return cook.is_busy(); }

    string path; // absolute

  private:
    background<cooked_file> cook;
    file_watch watch;
    vector<string> files_read; // by the last cook that succeeded
    bool has_failed = false;
    uint64_t next_look = 0; // milliseconds
};

#endif
