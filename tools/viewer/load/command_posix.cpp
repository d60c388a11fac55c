// The POSIX implementation of command.h.
#include "load/command.h"

#include "base/files.h"

#include <climits>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

// Returns the path of the `kiln` next to this executable, or else "kiln" for a search of the PATH.
static string find_kiln() {
    char own_path[PATH_MAX] = "";
    if (readlink("/proc/self/exe", own_path, sizeof own_path - 1) < 0) return "kiln";
    string sibling = join_path(path_folder(own_path), "kiln");
    return access(sibling.c_str(), X_OK) == 0 ? sibling : "kiln";
}

// Starts a process in `folder`, with stdout and stderr redirected to the two named files.
static pid_t spawn(vector<string> &args, const string &folder, const string &output,
                   const string &diagnostics) {
    vector<char *> argv(args.size() + 1);
    for (size_t i = 0; i < args.size(); i++) argv[i] = args[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                     0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, diagnostics.c_str(),
                                     O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    pid_t child = 0;
    int error_number = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error_number != 0)
        throw viewer_error(
            format("cannot run kiln, which must be beside kiln-view or on the PATH: %s",
                   strerror(error_number)));
    return child;
}

command_result run_kiln(vector<string> args, const string &folder,
                        const cancel_flag &is_cancelled) {
    const useconds_t poll_microseconds = 5000;
    temp_folder scratch;
    string output = scratch.file("output"), diagnostics = scratch.file("diagnostics");
    args.insert(args.begin(), find_kiln());
    pid_t child = spawn(args, folder, output, diagnostics), ended = 0;
    int status = 0;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        if (is_cancelled) kill(child, SIGKILL);
        usleep(poll_microseconds);
    }
    if (is_cancelled) return {};
    command_result result = {ended == child && status == 0, read_file(output),
                             read_file(diagnostics)};
    if (WIFSIGNALED(status)) result.kill_signal = strsignal(WTERMSIG(status));
    return result;
}
