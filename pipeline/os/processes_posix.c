// Child processes and their channels on Linux.
#include "pipeline/os/processes.h"

#include "pipeline/os/loader.h"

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

bool os_process_exists(long id) { return kill((pid_t)id, 0) == 0 || errno != ESRCH; }

void os_unset_variables(const char *prefix) {
    char **kept = environ;
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, prefix, strlen(prefix)) != 0) *kept++ = *entry;
    if (kept) *kept = NULL;
}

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

// Starts a program with `channel` as its descriptor `channel_number`.
static int spawn(const char *program, char *const *arguments, int channel, int channel_number,
                 os_file errors, pid_t *id) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    error = posix_spawn_file_actions_adddup2(&actions, channel, channel_number);
    if (!error && errors >= 0)
        error = posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    if (!error) error = posix_spawnp(id, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// Closes the child's end of the channel in the parent, and fills in `child`. Returns `error`.
static int finish_start(pid_t id, int error, const int ends[2], os_process *child) {
    close(ends[1]);
    if (error) close(ends[0]);
    *child = error ? (os_process){0} : (os_process){id, ends[0]};
    return error;
}

int os_start_program(char *const *arguments, os_file errors, os_process *child) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return errno;
    pid_t id = 0;
    int error = spawn(arguments[0], arguments, ends[1], STDOUT_FILENO, errors, &id);
    return finish_start(id, error, ends, child);
}

int os_spawn_worker(char *const *arguments, os_file errors, os_process *child) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
    pid_t id = 0;
    int error = spawn(OS_OWN_PROGRAM, arguments, ends[1], STDIN_FILENO, errors, &id);
    return finish_start(id, error, ends, child);
}

// Makes this process die with its parent and leave no core file. False if the parent is gone.
static bool bind_to_parent(pid_t parent) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent;
}

os_file os_become_worker(void) {
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (getsockopt(STDIN_FILENO, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return -errno;
    if (!bind_to_parent(peer.pid)) return -ESRCH;
    // The channel moves off standard input. A program that the worker runs would otherwise hold it
    // open, and hide the worker's death from the parent.
    os_file channel = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (channel < 0 || !freopen("/dev/null", "r", stdin)) return -errno;
    return channel;
}

const bool OS_CAN_FORK = true;

int os_fork_worker(void (*serve)(void *context, os_file channel), void *context, os_file errors,
                   os_process *child) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
    fflush(NULL);
    pid_t parent = getpid(), id = fork();
    if (id != 0) return finish_start(id, id < 0 ? errno : 0, ends, child);
    close(ends[0]);
    if (errors >= 0) dup2(errors, STDERR_FILENO);
    if (bind_to_parent(parent)) serve(context, ends[1]);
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
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(channel, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (sent >= 0) done += (size_t)sent;
        if (sent < 0 && errno != EINTR) return false;
    }
    return true;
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
