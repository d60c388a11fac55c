#include "load/command.h"

#include "base/files.h"

#include <climits>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static string find_kiln() {
    char own[PATH_MAX] = "";
    if (readlink("/proc/self/exe", own, sizeof own - 1) < 0) return "kiln";
    string beside = join_path(folder_of(own), "kiln");
    return access(beside.c_str(), X_OK) == 0 ? beside : "kiln";
}

static pid_t spawn(vector<string> &words, const string &folder, const string &output,
                   const string &diagnostics) {
    vector<char *> pointers(words.size() + 1);
    for (size_t i = 0; i < words.size(); i++) pointers[i] = words[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                     0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, diagnostics.c_str(),
                                     O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    pid_t child = 0;
    int number = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (number != 0)
        throw failure(format("cannot run kiln, which must be beside kiln-view or on the PATH: %s",
                             strerror(number)));
    return child;
}

command_result run_kiln(vector<string> words, const string &folder,
                        const cancel_flag &is_cancelled) {
    const useconds_t pause = 5000;
    scratch_folder scratch;
    string output = scratch.file("output"), diagnostics = scratch.file("diagnostics");
    words.insert(words.begin(), find_kiln());
    pid_t child = spawn(words, folder, output, diagnostics), ended = 0;
    int status = 0;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        if (is_cancelled) kill(child, SIGKILL);
        usleep(pause);
    }
    if (is_cancelled) return {};
    command_result result = {ended == child && status == 0, read_file(output),
                             read_file(diagnostics)};
    if (WIFSIGNALED(status))
        result.diagnostics +=
            format("kiln: error: it was stopped: %s\n", strsignal(WTERMSIG(status)));
    return result;
}
