// Strings and paths.
#ifndef VIEWER_TEXT_H
#define VIEWER_TEXT_H

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

using std::string;
using std::vector;

// What went wrong, in words for the artist.
struct failure : std::runtime_error {
    using runtime_error::runtime_error;
};

[[gnu::format(printf, 1, 2)]] string format(const char *pattern, ...);

vector<string> split_lines(const string &text);

// The fewest digits that read back as the same float.
string exact_number(float value);

// With a unit that suits the amount, as in "1.4 MB" and "35 cm".
string describe_bytes(uint64_t count);
string describe_length(float metres);

string folder_of(const string &path);
string file_name_of(const string &path);

// `path` as it is if it is absolute.
string join_path(const string &folder, const string &path);

#endif
