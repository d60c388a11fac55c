// File system helpers. read_file, replace_file and temp_folder throw viewer_error if they fail.
#ifndef VIEWER_FILES_H
#define VIEWER_FILES_H

#include "base/text.h"

#include <array>

// Returns the contents of a file, or only the first `max_bytes` bytes.
string read_file(const string &path, size_t max_bytes = SIZE_MAX);

// Replaces a file atomically, so that a reader never sees a partial write. The file keeps its
// permissions and a symbolic link to it stays a link. A read-only file is an error.
void replace_file(const string &path, const string &content);

bool file_exists(const string &path);
bool is_readable(const string &path);
bool is_folder(const string &path);
string absolute_path(const string &path);

// Identifies a version of a file by its change time, size and inode. It is all zeros for a file
// that does not exist.
using file_stamp = std::array<int64_t, 3>;
file_stamp get_file_stamp(const string &path);
// Returns the current time in nanoseconds, on the clock that timestamps files.
int64_t file_clock();

// Returns the paths that match a shell wildcard pattern.
vector<string> glob_paths(const string &pattern);

// A private temporary folder. The destructor deletes it and its contents.
class temp_folder {
  public:
    temp_folder();
    temp_folder(const temp_folder &) = delete;
    ~temp_folder();
    string file(const char *name) const { return join_path(path, name); }

  private:
    string path;
};

// Returns the sorted names in a folder, except those that start with a dot.
vector<string> list_folder(const string &path);

#endif
