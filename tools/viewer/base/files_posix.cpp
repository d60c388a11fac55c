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

static failure file_failure(const char *verb, const string &path, int number) {
    return failure(format("cannot %s %s: %s", verb, file_name_of(path).c_str(), strerror(number)));
}

string read_file(const string &path, size_t most_bytes) {
    // Not blocking, so that a pipe with no writer cannot hold the program up.
    int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) throw file_failure("read", path, errno);
    string content;
    char block[1 << 16];
    ssize_t count = 0;
    while ((count = read(file, block, std::min(sizeof block, most_bytes - content.size()))) > 0)
        content.append(block, size_t(count));
    int number = errno;
    close(file);
    if (count < 0) throw file_failure("read", path, number);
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

void replace_file(const string &path, const string &content) {
    std::error_code missing;
    string target = fs::canonical(path, missing);
    if (missing) target = path;
    struct stat old = {};
    bool exists = stat(target.c_str(), &old) == 0;
    // Version control marks files so until they are checked out, and a rename would not notice.
    if (exists && (!(old.st_mode & 0222) || access(target.c_str(), W_OK) != 0))
        throw failure(file_name_of(path) + " is read-only");

    string draft = join_path(folder_of(target), format(".kiln-view-%d.tmp", getpid()));
    unlink(draft.c_str());
    int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) throw file_failure("write", path, errno);
    bool is_written = (!exists || fchmod(file, old.st_mode & 0777) == 0) &&
                      write_all(file, content) && fsync(file) == 0;
    if (close(file) == 0 && is_written && rename(draft.c_str(), target.c_str()) == 0) return;
    int number = errno;
    unlink(draft.c_str());
    throw file_failure("write", path, number);
}

bool file_exists(const string &path) {
    struct stat state = {};
    return lstat(path.c_str(), &state) == 0;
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

static int64_t nanoseconds_of(timespec time) { return time.tv_sec * 1000000000 + time.tv_nsec; }

file_stamp stamp_of(const string &path) {
    struct stat state = {};
    if (stat(path.c_str(), &state) != 0) return {};
    return {nanoseconds_of(state.st_ctim), state.st_size, int64_t(state.st_ino)};
}

int64_t file_clock() {
    timespec now = {};
    clock_gettime(CLOCK_REALTIME_COARSE, &now); // the clock that stamps files
    return nanoseconds_of(now);
}

vector<string> matching_paths(const string &pattern) {
    glob_t found = {};
    glob(pattern.c_str(), GLOB_NOESCAPE, nullptr, &found);
    vector<string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return paths;
}

scratch_folder::scratch_folder() {
    const char *parent = getenv("TMPDIR");
    path = join_path(absolute_path(parent && *parent ? parent : "/tmp"), "kiln-view-XXXXXX");
    if (!mkdtemp(path.data())) throw file_failure("make the temporary folder", path, errno);
}

scratch_folder::~scratch_folder() {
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
