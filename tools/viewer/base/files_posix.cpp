// The POSIX implementation of files.h.
#include "base/files.h"

#include <algorithm>
#include <cstring>
#include <ctime>
#include <fcntl.h>
#include <filesystem>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

namespace fs = std::filesystem;

static viewer_error file_error(const char *verb, const string &path, int error_number) {
    return viewer_error(
        format("cannot %s %s: %s", verb, path_file_name(path).c_str(), strerror(error_number)));
}

string read_file(const string &path, size_t max_bytes) {
    // O_NONBLOCK keeps a named pipe with no writer from hanging the program.
    int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) throw file_error("read", path, errno);
    string content;
    char block[1 << 16];
    ssize_t count = 0;
    while ((count = read(file, block, std::min(sizeof block, max_bytes - content.size()))) > 0)
        content.append(block, size_t(count));
    int error_number = errno;
    close(file);
    if (count < 0) throw file_error("read", path, error_number);
    return content;
}

static bool write_all(int file, const string &content) {
    for (size_t done = 0; done < content.size();) {
        ssize_t count = write(file, content.data() + done, content.size() - done);
        if (count < 0) return false;
        done += size_t(count);
    }
    return true;
}

// Writes a temporary file in the same folder, syncs it, and renames it over the target.
void replace_file(const string &path, const string &content) {
    std::error_code missing;
    string target = fs::canonical(path, missing);
    if (missing) target = path;
    struct stat old = {};
    bool exists = stat(target.c_str(), &old) == 0;
    // Version control makes files read-only until they are checked out. A rename would ignore that.
    if (exists && (!(old.st_mode & 0222) || access(target.c_str(), W_OK) != 0))
        throw viewer_error(path_file_name(path) + " is read-only");

    string temp_path = join_path(path_folder(target), format(".kiln-view-%d.tmp", getpid()));
    unlink(temp_path.c_str());
    int file = open(temp_path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) throw file_error("write", path, errno);
    bool is_written = (!exists || fchmod(file, old.st_mode & 0777) == 0) &&
                      write_all(file, content) && fsync(file) == 0;
    if (close(file) == 0 && is_written && rename(temp_path.c_str(), target.c_str()) == 0) return;
    int error_number = errno;
    unlink(temp_path.c_str());
    throw file_error("write", path, error_number);
}

bool file_exists(const string &path) {
    struct stat status = {};
    return lstat(path.c_str(), &status) == 0;
}

bool is_readable(const string &path) { return access(path.c_str(), R_OK) == 0; }

bool is_folder(const string &path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

string absolute_path(const string &path) {
    std::error_code ignored;
    return join_path(fs::current_path(ignored), path);
}

static int64_t to_nanoseconds(timespec time) { return time.tv_sec * 1000000000 + time.tv_nsec; }

file_stamp get_file_stamp(const string &path) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0) return {};
    return {to_nanoseconds(status.st_ctim), status.st_size, int64_t(status.st_ino)};
}

int64_t file_clock() {
    timespec now = {};
    clock_gettime(CLOCK_REALTIME_COARSE, &now); // the clock that stamps files
    return to_nanoseconds(now);
}

vector<string> glob_paths(const string &pattern) {
    glob_t found = {};
    glob(pattern.c_str(), GLOB_NOESCAPE, nullptr, &found);
    vector<string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return paths;
}

temp_folder::temp_folder() {
    const char *parent = getenv("TMPDIR");
    path = join_path(absolute_path(parent && *parent ? parent : "/tmp"), "kiln-view-XXXXXX");
    if (!mkdtemp(path.data())) throw file_error("make the temporary folder", path, errno);
}

temp_folder::~temp_folder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
}

vector<string> list_folder(const string &path) {
    vector<string> names;
    std::error_code error;
    for (fs::directory_iterator at(path, error), end; !error && at != end; at.increment(error))
        if (string name = at->path().filename(); !name.starts_with('.')) names.push_back(name);
    std::sort(names.begin(), names.end());
    return names;
}
