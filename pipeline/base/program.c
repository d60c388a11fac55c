#include "pipeline/base/program.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Returns 0, or an errno.
static int start(char **words, int output, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int problem = posix_spawn_file_actions_init(&actions);
    if (problem) return problem;
    problem = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!problem) problem = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

const char *run_program_to_end(job *work, string_list words, bool *succeeded) {
    char **vector = TAKE(work->memory, char *, words.count + 1);
    memcpy(vector, words.items, words.count * sizeof *vector);
    int ends[2], status = 0;
    pid_t child = 0;
    int problem = pipe2(ends, O_CLOEXEC) == 0 ? 0 : errno;
    if (!problem) {
        problem = start(vector, ends[1], &child);
        close(ends[1]);
        if (problem) close(ends[0]);
    }
    if (problem)
        job_fail(work, in_file(work->path), "cannot run %s: %s", vector[0], strerror(problem));

    LIST(char) printed = {0};
    char part[4096];
    for (ssize_t size; (size = read(ends[0], part, sizeof part)) != 0;) {
        if (size > 0) APPEND(work->memory, printed, part, (size_t)size);
        if (size < 0 && errno != EINTR) break;
    }
    close(ends[0]);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    PUSH(work->memory, printed, '\0');
    *succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    return printed.items;
}

const char *run_program(job *work, string_list words) {
    bool succeeded;
    const char *printed = run_program_to_end(work, words, &succeeded);
    return succeeded ? printed : NULL;
}
