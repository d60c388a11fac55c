// Reads the diagnostics that `kiln --diagnostics json` prints, one JSON object on each line.
#ifndef VIEWER_DIAGNOSTICS_H
#define VIEWER_DIAGNOSTICS_H

#include "base/text.h"

#include <optional>

struct diagnostic {
    bool is_error;
    string file; // The path as `kiln` gave it, or empty.
    string message;
    string code;           // Such as "missing-texture". It is empty for the viewer's own errors.
    unsigned line, column; // They count from 1, and are 0 if unknown.
    std::optional<size_t> offset; // The byte offset in a binary file.
    string excerpt;               // The source text around the line and column.
    bool is_note;                 // It is only information. With neither flag, it is a warning.
};

// Parses the stderr of a `kiln` that ran in `folder`, and loads the source line of each entry.
vector<diagnostic> read_diagnostics(const string &json_lines, const string &folder);

// Returns the location, severity and code, such as "hero.x:16:9: error [syntax-error]".
string format_heading(const diagnostic &entry);

#endif
