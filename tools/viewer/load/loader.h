// Hot reload: cooks one file in the background, and again whenever it or a dependency changes.
#ifndef VIEWER_LOADER_H
#define VIEWER_LOADER_H

#include "load/cook.h"
#include "load/watch.h"

class asset_loader {
  public:
    // Switches to another file and starts cooking it.
    void open(const string &input);
    // Restarts the cook of the current file.
    void recook();

    // Checks for changed files without blocking, and returns the result of a cook that has
    // finished, or null. Call it many times a second. `library` is the library of the blob on
    // display, whose textures may be in other files, or null.
    std::unique_ptr<cooked_file> poll(const kiln_library *library);

    bool is_cooking() const { return cook.is_busy(); }

    string path; // The absolute path of the current file.

  private:
    background_task<cooked_file> cook;
    file_watch watch;
    vector<string> files_read; // The dependencies of the last successful cook.
    bool has_failed = false;
    uint64_t next_check = 0; // When to check the files next, in SDL milliseconds.
};

#endif
