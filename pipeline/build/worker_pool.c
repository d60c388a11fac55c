#include "pipeline/build/worker_pool.h"

#include "pipeline/base/string.h"
#include "pipeline/os/files.h"
#include "pipeline/os/processes.h"
#include "pipeline/os/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MEBIBYTE = 1 << 20 };
static const double CHECK_SECONDS = 0.05;

typedef struct request {
    uint32_t task, threads;
} request;

typedef struct reply_header {
    uint64_t size, peak_memory;
} reply_header;

typedef struct worker {
    os_process process;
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

typedef struct service {
    job *inherited;
    const pool *staff;
    os_file channel;
    request asked;
} service;

static void answer(job *work, void *context) {
    const service *s = context;
    const pool_options *options = s->staff->options;
    bytes reply = options->perform(work, options->context, s->asked.task);
    reply_header header = {reply.size, os_peak_memory(os_process_id())};
    byte_list message = {0};
    APPEND(work->memory, message, &header, sizeof header);
    APPEND(work->memory, message, reply.data, reply.size);
    if (os_write(s->channel, message.items, message.count)) job_abort(work);
}

static void serve(job *inherited, void *context) {
    service *s = context;
    for (size_t size = sizeof s->asked;
         os_read(s->channel, &s->asked, &size) == 0 && size == sizeof s->asked;) {
        job work;
        job_begin(&work, inherited->path, s->asked.threads);
        bool answered = job_run(&work, answer, s);
        job_end(&work);
        if (!answered) return;
    }
}

static void become_worker(void *context, os_file channel) {
    service *s = context;
    s->channel = channel;
    for (uint32_t i = 0; i < s->staff->worker_count; i++)
        if (s->staff->workers[i].process.id) os_close(s->staff->workers[i].process.channel);
    // Nested, so that a failure in what it inherited cannot jump into the parent's code.
    job_run(s->inherited, serve, s);
}

static void hire(job *work, const pool *p, worker *hand) {
    int error =
        os_start_worker(become_worker, &(service){.inherited = work, .staff = p}, &hand->process);
    if (error)
        job_fail(work, DIAG_CANNOT_RUN, in_file(work->path),
                 "cannot start a worker: %s; try a smaller -j", strerror(error));
}

static void give_task(job *work, pool *p, worker *hand) {
    if (p->started == p->tasks.count) return;
    uint32_t left = p->tasks.count - p->finished, cores = p->options->workers;
    request asked = {p->tasks.items[p->started++], (cores + left - 1) / left};
    // A worker that died while idle is no task's fault.
    if (hand->process.id && !os_send(hand->process.channel, &asked, sizeof asked))
        os_kill(&hand->process);
    if (!hand->process.id) {
        hire(work, p, hand);
        os_send(hand->process.channel, &asked, sizeof asked);
    }
    *hand = (worker){hand->process, true, asked.task, .start = os_clock()};
}

static void end_task(job *work, pool *p, worker *hand, const char *loss) {
    pool_outcome outcome = {hand->task, (uint32_t)(hand - p->workers), hand->start,
                            os_clock() - hand->start, .loss = loss};
    if (!loss)
        outcome.reply = (bytes){hand->received.items + sizeof(reply_header),
                                hand->received.count - sizeof(reply_header)};
    if (loss) os_kill(&hand->process);
    hand->is_busy = false;
    p->finished++;
    give_task(work, p, hand);
    p->options->finish(work, p->options->context, &outcome);
}

// Resident memory is what runs a machine out. A limit on address space would also count what
// threads, allocators and sanitizers reserve and never touch.
static const char *memory_loss(job *work, const pool *p, uint64_t peak) {
    if (peak <= p->options->memory_limit) return NULL;
    return string_format(work->memory,
                         "cooking it took over %.10g MiB of memory; --memory-limit allows more",
                         (double)p->options->memory_limit / MEBIBYTE);
}

static const char *describe_death(job *work, os_exit_status ending) {
    if (!ending.signal)
        return string_format(work->memory, "the cooker crashed on it, with exit status %d",
                             ending.status);
    if (ending.was_killed)
        return "the cooker was killed while on it, perhaps because the machine ran out of memory";
    return string_format(work->memory,
                         "the cooker crashed on it (%s); if it or a file that it names is "
                         "malformed, export that again",
                         ending.signal);
}

static void receive(job *work, pool *p, worker *hand) {
    uint8_t part[1 << 16];
    size_t size = sizeof part;
    if (!os_receive(hand->process.channel, part, &size)) {
        end_task(work, p, hand, describe_death(work, os_kill(&hand->process)));
        return;
    }
    APPEND(work->memory, hand->received, part, size);
    reply_header header;
    if (hand->received.count < sizeof header) return;
    memcpy(&header, hand->received.items, sizeof header);
    if (hand->received.count - sizeof header >= header.size)
        end_task(work, p, hand, memory_loss(work, p, header.peak_memory));
}

static void enforce_limits(job *work, pool *p, worker *hand, double now, double last_check) {
    // A long gap means that the whole build was suspended, which is not the task's doing.
    hand->spent += fmin(now - fmax(last_check, hand->start), 1);
    const char *loss = memory_loss(work, p, os_peak_memory(hand->process.id));
    if (!loss && hand->spent > p->options->time_limit)
        loss = string_format(work->memory, "cooking it took over %g s; --time-limit allows more",
                             p->options->time_limit);
    if (loss) end_task(work, p, hand, loss);
}

static void supervise(job *work, void *context) {
    pool *p = context;
    os_poll_entry *watched = ALLOC(work->memory, os_poll_entry, p->worker_count);
    for (uint32_t i = 0; i < p->worker_count; i++) give_task(work, p, &p->workers[i]);
    for (double last_check = os_clock(); p->finished < p->tasks.count;) {
        for (uint32_t i = 0; i < p->worker_count; i++)
            watched[i].channel = p->workers[i].is_busy ? p->workers[i].process.channel : -1;
        os_poll(watched, p->worker_count, CHECK_SECONDS);
        for (uint32_t i = 0; i < p->worker_count; i++)
            if (watched[i].is_ready) receive(work, p, &p->workers[i]);
        double now = os_clock();
        if (now - last_check < CHECK_SECONDS) continue;
        for (uint32_t i = 0; i < p->worker_count; i++)
            if (p->workers[i].is_busy) enforce_limits(work, p, &p->workers[i], now, last_check);
        last_check = now;
    }
}

void pool_run(job *work, const pool_options *options, index_list tasks) {
    uint32_t count = tasks.count < options->workers ? tasks.count : options->workers;
    pool p = {options, tasks, .workers = ALLOC(work->memory, worker, count), .worker_count = count};
    bool succeeded = job_run(work, supervise, &p);
    for (uint32_t i = 0; i < count; i++) os_kill(&p.workers[i].process);
    if (!succeeded) job_abort(work);
}
