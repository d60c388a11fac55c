// What the cooker said.
#ifndef VIEWER_DIAGNOSTICS_H
#define VIEWER_DIAGNOSTICS_H

#include "base/text.h"

struct diagnostic {
    bool is_error;
    string file; // as the cooker named it
    string message;
    unsigned line, column; // from 1, or 0 for none
    string excerpt;        // the text of that line
};

// Files are named from `folder`.
vector<diagnostic> read_diagnostics(const string &said, const string &folder);

// As in "hero.x:16:9: error".
string heading_of(const diagnostic &said);

#endif
