// String and path helpers, and the viewer's exception type.
#ifndef VIEWER_TEXT_H
#define VIEWER_TEXT_H

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

using std::string;
using std::vector;

// The exception that the viewer throws. Its message is written for the user.
struct viewer_error : std::runtime_error {
    using runtime_error::runtime_error;
};

// Formats like sprintf, into a string.
[[gnu::format(printf, 1, 2)]] string format(const char *pattern, ...);

vector<string> split_lines(const string &text);

// Formats a float with the fewest digits that parse back to the same value.
string format_exact(float value);

// Formats a size in a suitable unit, such as "1.4 MB".
string format_bytes(uint64_t count);
// Formats a length in a suitable unit, such as "35 cm".
string format_length(float metres);

// Returns the part of a path before its last slash, or "." if it has none.
string path_folder(const string &path);
// Returns the part of a path after its last slash.
string path_file_name(const string &path);

// Appends `path` to `folder`. An absolute `path` is returned unchanged.
string join_path(const string &folder, const string &path);

#endif
