// Turns a path into an open asset, cooking it first if it is a source. These functions are slow and
// do not use the GPU, so the viewer calls them on a background thread.
#ifndef VIEWER_COOK_H
#define VIEWER_COOK_H

#include "base/background_task.h"
#include "base/json.h"
#include "load/diagnostics.h"

#include <kiln/library.h>

// The result of opening a source, a blob or a pack.
struct cooked_file {
    string path;
    bool is_source; // False for a blob or a pack.
    unique_handle<kiln_library, kiln_library_destroy> library;
    const kiln_asset *asset; // Null if cooking or opening failed.
    string name_in_pack;
    json_handle report; // The output of `kiln inspect --json`, or null.
    vector<diagnostic> diagnostics;
    vector<string> files_read; // The files that the cook depended on.
};

// Cooks a source, passing `flags` to `kiln cook`, and opens the result. A blob or a pack is only
// opened. Errors are returned as diagnostics.
cooked_file cook_file(const string &path, const vector<string> &flags,
                      const cancel_flag &is_cancelled);

// Returns `kiln inspect --json` for a source model, which includes the file's structure. Returns
// null if that fails.
json_handle inspect_source(const string &path, const cancel_flag &is_cancelled);

#endif
