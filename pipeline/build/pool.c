#include "pipeline/build/pool.h"

#include "pipeline/base/string.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CHECK_MILLISECONDS = 50, MEBIBYTE = 1 << 20 };

typedef struct request {
    uint32_t task, threads;
} request;

typedef struct reply_header {
    uint64_t size, peak_memory;
} reply_header;

typedef struct worker {
    pid_t process; // 0 if there is none
    int socket;
    bool is_busy;
    uint32_t task;
    double start, spent;
    byte_list received;
} worker;

typedef struct pool {
    const pool_options *options;
    index_list tasks;
    uint32_t started, finished;
    worker *workers;
    uint32_t worker_count;
} pool;

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void pause_seconds(double seconds) { poll(NULL, 0, (int)(seconds * 1000)); }

// Resident memory is what runs a machine out. A limit on address space would also count what
// threads, allocators and sanitizers reserve and never touch.
static uint64_t peak_memory_of(pid_t process) {
    char text[4096];
    snprintf(text, sizeof text, "/proc/%ld/status", (long)process);
    int descriptor = open(text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return 0;
    ssize_t size = read(descriptor, text, sizeof text - 1);
    close(descriptor);
    text[size > 0 ? size : 0] = '\0';
    const char *line = strstr(text, "VmHWM:");
    return line ? 1024 * strtoull(line + strlen("VmHWM:"), NULL, 10) : 0;
}

typedef struct service {
    const pool_options *options;
    int socket;
    request asked;
} service;

static void answer(job *work, void *context) {
    const service *s = context;
    bytes reply = s->options->perform(work, s->options->context, s->asked.task);
    reply_header header = {reply.size, peak_memory_of(getpid())};
    byte_list message = {0};
    APPEND(work->memory, message, &header, sizeof header);
    APPEND(work->memory, message, reply.data, reply.size);
    if (file_write_all(s->socket, (bytes){message.items, message.count})) job_abandon(work);
}

static void serve(job *inherited, void *context) {
    service *s = context;
    while (recv(s->socket, &s->asked, sizeof s->asked, MSG_WAITALL) == sizeof s->asked) {
        job work;
        job_begin(&work, inherited->path, s->asked.threads);
        bool answered = job_run(&work, answer, s);
        job_end(&work);
        if (!answered) return;
    }
}

static _Noreturn void become_worker(job *work, const pool *p, int socket, pid_t parent) {
    // A worker that outlived a killed build would go on writing outputs.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent) {
        // A core file would land among the sources.
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        for (uint32_t i = 0; i < p->worker_count; i++)
            if (p->workers[i].process) close(p->workers[i].socket);
        // Nested, so that a failure in what it inherited cannot jump into the parent's code.
        job_run(work, serve, &(service){.options = p->options, .socket = socket});
    }
    _exit(EXIT_FAILURE);
}

static void hire(job *work, const pool *p, worker *hand) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        job_fail(work, in_file(work->path), "cannot start a worker: %s", strerror(errno));
    fflush(NULL);
    pid_t parent = getpid(), child = fork();
    int problem = errno;
    close(ends[child == 0 ? 0 : 1]);
    if (child == 0) become_worker(work, p, ends[1], parent);
    if (child < 0) {
        close(ends[0]);
        job_fail(work, in_file(work->path), "cannot start a worker: %s; try a smaller -j",
                 strerror(problem));
    }
    *hand = (worker){.process = child, .socket = ends[0]};
}

// Returns its status, as waitpid gives it.
static int dismiss(worker *hand) {
    int status = 0;
    kill(hand->process, SIGKILL);
    while (waitpid(hand->process, &status, 0) < 0 && errno == EINTR) continue;
    close(hand->socket);
    hand->process = 0;
    return status;
}

static void give_task(job *work, pool *p, worker *hand) {
    if (p->started == p->tasks.count) return;
    uint32_t left = p->tasks.count - p->finished, cores = p->options->workers;
    request asked = {p->tasks.items[p->started++], (cores + left - 1) / left};
    // A worker that died while idle is no task's fault.
    if (hand->process && send(hand->socket, &asked, sizeof asked, MSG_NOSIGNAL) < 0) dismiss(hand);
    if (!hand->process) {
        hire(work, p, hand);
        send(hand->socket, &asked, sizeof asked, MSG_NOSIGNAL);
    }
    *hand = (worker){hand->process, hand->socket, true, asked.task, .start = clock_seconds()};
}

static void end_task(job *work, pool *p, worker *hand, const char *loss) {
    pool_outcome outcome = {hand->task, (uint32_t)(hand - p->workers), hand->start,
                            clock_seconds() - hand->start, .loss = loss};
    if (!loss)
        outcome.reply = (bytes){hand->received.items + sizeof(reply_header),
                                hand->received.count - sizeof(reply_header)};
    if (loss && hand->process) dismiss(hand);
    hand->is_busy = false;
    p->finished++;
    give_task(work, p, hand);
    p->options->finish(work, p->options->context, &outcome);
}

static const char *memory_loss(job *work, const pool *p, uint64_t peak) {
    if (peak <= p->options->memory_limit) return NULL;
    return string_format(work->memory,
                         "cooking it took over %.10g MiB of memory; --memory-limit allows more",
                         (double)p->options->memory_limit / MEBIBYTE);
}

static const char *describe_death(job *work, int status) {
    if (!WIFSIGNALED(status))
        return string_format(work->memory, "the cooker crashed on it, with exit status %d",
                             WEXITSTATUS(status));
    if (WTERMSIG(status) == SIGKILL)
        return "the cooker was killed while on it, perhaps because the machine ran out of memory";
    return string_format(work->memory,
                         "the cooker crashed on it (%s); if it or a file that it names is "
                         "malformed, export that again",
                         strsignal(WTERMSIG(status)));
}

static void receive(job *work, pool *p, worker *hand) {
    uint8_t part[1 << 16];
    ssize_t size = recv(hand->socket, part, sizeof part, MSG_DONTWAIT);
    if (size < 0 && (errno == EINTR || errno == EAGAIN)) return;
    if (size <= 0) {
        end_task(work, p, hand, describe_death(work, dismiss(hand)));
        return;
    }
    APPEND(work->memory, hand->received, part, (size_t)size);
    reply_header header;
    if (hand->received.count < sizeof header) return;
    memcpy(&header, hand->received.items, sizeof header);
    if (hand->received.count - sizeof header >= header.size)
        end_task(work, p, hand, memory_loss(work, p, header.peak_memory));
}

static void enforce_limits(job *work, pool *p, worker *hand, double now, double last_check) {
    // A long gap means that the whole build was suspended, which is not the task's doing.
    hand->spent += fmin(now - fmax(last_check, hand->start), 1);
    const char *loss = memory_loss(work, p, peak_memory_of(hand->process));
    if (!loss && hand->spent > p->options->time_limit)
        loss = string_format(work->memory, "cooking it took over %g s; --time-limit allows more",
                             p->options->time_limit);
    if (loss) end_task(work, p, hand, loss);
}

static void supervise(job *work, void *context) {
    pool *p = context;
    struct pollfd *sockets = TAKE(work->memory, struct pollfd, p->worker_count);
    for (uint32_t i = 0; i < p->worker_count; i++) give_task(work, p, &p->workers[i]);
    for (double last_check = clock_seconds(); p->finished < p->tasks.count;) {
        for (uint32_t i = 0; i < p->worker_count; i++)
            sockets[i] =
                (struct pollfd){p->workers[i].is_busy ? p->workers[i].socket : -1, POLLIN, 0};
        poll(sockets, p->worker_count, CHECK_MILLISECONDS);
        for (uint32_t i = 0; i < p->worker_count; i++)
            if (sockets[i].revents) receive(work, p, &p->workers[i]);
        double now = clock_seconds();
        if (now - last_check < CHECK_MILLISECONDS / 1e3) continue;
        for (uint32_t i = 0; i < p->worker_count; i++)
            if (p->workers[i].is_busy) enforce_limits(work, p, &p->workers[i], now, last_check);
        last_check = now;
    }
}

void pool_run(job *work, const pool_options *options, index_list tasks) {
    uint32_t count = tasks.count < options->workers ? tasks.count : options->workers;
    pool p = {options, tasks, .workers = TAKE(work->memory, worker, count), .worker_count = count};
    bool succeeded = job_run(work, supervise, &p);
    for (uint32_t i = 0; i < count; i++)
        if (p.workers[i].process) dismiss(&p.workers[i]);
    if (!succeeded) job_abandon(work);
}
