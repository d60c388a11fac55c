// Reading and replacing files. What cannot be done is thrown as a failure.
#ifndef VIEWER_FILES_H
#define VIEWER_FILES_H

#include "base/text.h"

#include <array>

string read_file(const string &path, size_t most_bytes = SIZE_MAX);

// A reader sees the old file or the new one, and never a part. The file keeps its permissions, a
// link to it stays a link, and one that is read-only is refused.
void replace_file(const string &path, const string &content);

bool file_exists(const string &path);
bool is_readable(const string &path);
bool is_folder(const string &path);
string absolute_path(const string &path);

// The time of the last change by `file_clock`, the size and the inode. Zeros if there is no file.
using file_stamp = std::array<int64_t, 3>;
file_stamp stamp_of(const string &path);
int64_t file_clock(); // in nanoseconds

// The paths that a pattern with wildcards matches.
vector<string> matching_paths(const string &pattern);

// A private folder, which goes with all the files in it.
class scratch_folder {
  public:
    scratch_folder();
    scratch_folder(const scratch_folder &) = delete;
    ~scratch_folder();
    string file(const char *name) const { return join_path(path, name); }

  private:
    string path;
};

// The names in a folder, in order, but for those that start with a dot.
vector<string> list_folder(const string &path);

#endif
