// From a path to an open asset. All this is slow and needs no GL, so it runs in the background.
#ifndef VIEWER_COOK_H
#define VIEWER_COOK_H

#include "base/background.h"
#include "base/json.h"
#include "load/diagnostics.h"

#include <kiln/library.h>

struct cooked_file {
    string path;
    bool is_source;
    owner<kiln_library, kiln_library_destroy> library;
    const kiln_asset *asset; // null after a failure
    string name_in_pack;
    json_owner report; // of `kiln inspect`, if that could be run
    vector<diagnostic> diagnostics;
    vector<string> files_read;
};

// Cooks a source with these further flags. A blob or a pack is only opened.
cooked_file cook_file(const string &path, const vector<string> &flags,
                      const cancel_flag &is_cancelled);

// The report on a model's source, with the file's own tree; or null.
json_owner inspect_source(const string &path, const cancel_flag &is_cancelled);

#endif
