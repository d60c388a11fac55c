#include "pipeline/os/processes.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

long os_process_id(void) { return getpid(); }

uint64_t os_peak_memory(long id) {
    char text[4096];
    snprintf(text, sizeof text, "/proc/%ld/status", id);
    os_file file = os_open(OS_CWD, text, OS_OPEN_READ);
    if (file < 0) return 0;
    size_t size = sizeof text - 1;
    os_read(file, text, &size);
    os_close(file);
    text[size] = '\0';
    const char *line = strstr(text, "VmHWM:");
    return line ? 1024 * strtoull(line + strlen("VmHWM:"), NULL, 10) : 0;
}

static int spawn(char *const *words, int output, pid_t *id) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!error) error = posix_spawnp(id, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// The parent's part, once it has tried to start a child that holds ends[1].
static int adopt(pid_t id, int error, const int ends[2], os_process *child) {
    close(ends[1]);
    if (error) close(ends[0]);
    *child = error ? (os_process){0} : (os_process){id, ends[0]};
    return error;
}

int os_start_program(char *const *words, os_process *child) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return errno;
    pid_t id = 0;
    int error = spawn(words, ends[1], &id);
    return adopt(id, error, ends, child);
}

int os_start_worker(void (*serve)(void *context, os_file channel), void *context,
                    os_process *child) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
    fflush(NULL);
    pid_t parent = getpid(), id = fork();
    if (id != 0) return adopt(id, id < 0 ? errno : 0, ends, child);
    close(ends[0]);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        serve(context, ends[1]);
    }
    _exit(EXIT_FAILURE);
}

os_exit_status os_wait(os_process *child) {
    int status = 0;
    close(child->channel);
    while (waitpid((pid_t)child->id, &status, 0) < 0 && errno == EINTR) continue;
    *child = (os_process){0};
    if (!WIFSIGNALED(status)) return (os_exit_status){.status = WEXITSTATUS(status)};
    return (os_exit_status){-1, strsignal(WTERMSIG(status)), WTERMSIG(status) == SIGKILL};
}

os_exit_status os_kill(os_process *child) {
    if (child->id <= 0) return (os_exit_status){0};
    kill((pid_t)child->id, SIGKILL);
    return os_wait(child);
}

bool os_send(os_file channel, const void *data, size_t size) {
    return send(channel, data, size, MSG_NOSIGNAL) >= 0;
}

bool os_receive(os_file channel, void *data, size_t *size) {
    ssize_t got = recv(channel, data, *size, MSG_DONTWAIT);
    *size = got > 0 ? (size_t)got : 0;
    return got > 0 || (got < 0 && (errno == EINTR || errno == EAGAIN));
}

void os_poll(os_poll_entry *channels, uint32_t count, double seconds) {
    static_assert(sizeof(os_poll_entry) == sizeof(struct pollfd) &&
                      offsetof(os_poll_entry, is_ready) == offsetof(struct pollfd, revents),
                  "the kernel is given the caller's array");
    for (uint32_t i = 0; i < count; i++)
        channels[i] = (os_poll_entry){channels[i].channel, POLLIN, 0};
    poll((struct pollfd *)channels, count, (int)(seconds * 1000));
}
