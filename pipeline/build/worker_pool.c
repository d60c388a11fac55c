// Starts worker processes, sends them tasks, and enforces the time and memory limits.
#include "pipeline/build/worker_pool.h"

#include "pipeline/base/program.h"
#include "pipeline/base/string.h"
#include "pipeline/os/processes.h"
#include "pipeline/os/system.h"

#include <math.h>
#include <string.h>

static const double CHECK_SECONDS = 0.05;

// The protocol. A spawned worker first receives a 64-bit size and the setup. Then the parent sends
// one request at a time, and the worker answers each with a header and the reply.
typedef struct task_request {
    uint32_t task, threads;
} task_request;

typedef struct reply_header {
    uint64_t size, peak_memory;
} reply_header;

// The worker's side

typedef struct task_server {
    os_file channel;
    worker_function *run_task;
    void *context;
    task_request request;
} task_server;

static bool read_exactly(os_file channel, void *data, size_t size) {
    size_t received = size;
    return os_read(channel, data, &received) == 0 && received == size;
}

bytes worker_receive_setup(job *work, os_file channel) {
    uint64_t size;
    if (!read_exactly(channel, &size, sizeof size)) job_abort(work);
    uint8_t *data = ALLOC(work->memory, uint8_t, size);
    if (!read_exactly(channel, data, size)) job_abort(work);
    return (bytes){data, size};
}

static void run_and_reply(job *work, void *context) {
    const task_server *server = context;
    bytes reply = server->run_task(work, server->context, server->request.task);
    reply_header header = {reply.size, os_peak_memory(os_process_id())};
    byte_list message = {0};
    APPEND(work->memory, message, &header, sizeof header);
    APPEND(work->memory, message, reply.data, reply.size);
    if (!os_send(server->channel, message.items, message.count)) job_abort(work);
}

void worker_serve(job *work, os_file channel, worker_function *run_task, void *context) {
    task_server server = {.channel = channel, .run_task = run_task, .context = context};
    for (bool replied = true;
         replied && read_exactly(channel, &server.request, sizeof server.request);) {
        job task;
        job_begin_child(&task, work, work->path);
        task.threads = server.request.threads;
        replied = job_run(&task, run_and_reply, &server);
        job_end(&task);
    }
}

// The parent's side

typedef struct worker {
    os_process process;
    os_file errors; // its captured standard error, or negative
    bool is_busy;
    uint32_t task;
    double start, seconds_used;
    byte_list received;
} worker;

typedef struct worker_pool {
    job *work;
    const worker_pool_options *options;
    index_list tasks;
    uint32_t started_count, finished_count;
    worker *workers;
    uint32_t worker_count;
    os_file own_channel; // set in a forked worker's copy
} worker_pool;

static void serve_in_fork(job *work, void *context) {
    const worker_pool *pool = context;
    worker_serve(work, pool->own_channel, pool->options->run_task, pool->options->worker_context);
}

static void run_forked_worker(void *context, os_file channel) {
    worker_pool *pool = context;
    pool->own_channel = channel;
    for (uint32_t i = 0; i < pool->worker_count; i++)
        if (pool->workers[i].process.id) os_close(pool->workers[i].process.channel);
    // The host's threads and callbacks stay in the parent.
    pool->work->host = (job_host){0};
    // This job_run keeps a failure of the inherited job from jumping into the parent's code.
    job_run(pool->work, serve_in_fork, pool);
}

static void start_worker(worker_pool *pool, worker *self) {
    job *work = pool->work;
    const worker_pool_options *options = pool->options;
    os_close(self->errors);
    self->errors = open_stderr_capture(work);
    job_stop_threads(work->top); // a fork would inherit the pool without its threads
    int error = options->spawn_arguments
                    ? os_spawn_worker(options->spawn_arguments, self->errors, &self->process)
                    : os_fork_worker(run_forked_worker, pool, self->errors, &self->process);
    if (error)
        job_fail(work, DIAG_CANNOT_RUN, in_file(work->path),
                 "cannot start a worker: %s; try a smaller -j", strerror(error));
    // If sending fails, the worker has died, and receive_reply will find that out.
    uint64_t size = options->setup.size;
    if (options->spawn_arguments && os_send(self->process.channel, &size, sizeof size))
        os_send(self->process.channel, options->setup.data, size);
}

static void assign_next_task(worker_pool *pool, worker *self) {
    if (pool->started_count == pool->tasks.count) return;
    uint32_t left = pool->tasks.count - pool->finished_count, cores = pool->options->worker_count;
    task_request request = {pool->tasks.items[pool->started_count++], (cores + left - 1) / left};
    // A worker that died while idle is replaced, and no task fails.
    if (self->process.id && !os_send(self->process.channel, &request, sizeof request))
        os_kill(&self->process);
    if (!self->process.id) {
        start_worker(pool, self);
        os_send(self->process.channel, &request, sizeof request);
    }
    *self = (worker){self->process, self->errors, true, request.task, .start = os_clock()};
}

// Completes `outcome`, gives the worker its next task, and reports the one that ended.
static void end_task(worker_pool *pool, worker *self, task_outcome outcome) {
    outcome.task = self->task;
    outcome.worker = (uint32_t)(self - pool->workers);
    outcome.start = self->start;
    outcome.seconds = os_clock() - self->start;
    self->is_busy = false;
    pool->finished_count++;
    assign_next_task(pool, self);
    pool->options->on_task_done(pool->work, pool->options->context, &outcome);
}

static void fail_task(worker_pool *pool, worker *self, diagnostic_code code, const char *error) {
    os_kill(&self->process);
    const char *output = read_stderr_capture(pool->work->memory, self->errors);
    end_task(pool, self,
             (task_outcome){
                 .error = error, .error_code = code, .error_output = *output ? output : NULL});
}

// Fails the task and returns false if it has exceeded a limit.
static bool enforce_limits(worker_pool *pool, worker *self, uint64_t peak_memory) {
    exceeded_limit exceeded;
    if (!find_exceeded_limit(pool->options->limits, self->seconds_used, peak_memory, &exceeded))
        return true;
    fail_task(pool, self, exceeded.code, string_copy(pool->work->memory, exceeded.message));
    return false;
}

static const char *describe_exit(arena *memory, os_exit_status ending) {
    if (!ending.signal)
        return string_format(memory, "the cooker crashed on it, with exit status %d",
                             ending.status);
    if (ending.was_killed)
        return "the cooker was killed while on it, perhaps because the machine ran out of memory";
    return string_format(memory,
                         "the cooker crashed on it (%s); if it or a file that it names is "
                         "malformed, export that again",
                         ending.signal);
}

// Reads what the worker has sent, and ends its task if the reply is complete or the worker is dead.
static void receive_reply(worker_pool *pool, worker *self) {
    uint8_t part[1 << 16];
    size_t size = sizeof part;
    if (!os_receive(self->process.channel, part, &size)) {
        os_exit_status ending = os_kill(&self->process);
        fail_task(pool, self, ending.was_killed ? DIAG_WORKER_KILLED : DIAG_CRASHED,
                  describe_exit(pool->work->memory, ending));
        return;
    }
    APPEND(pool->work->memory, self->received, part, size);
    reply_header header;
    if (self->received.count < sizeof header) return;
    memcpy(&header, self->received.items, sizeof header);
    bytes reply = {self->received.items + sizeof header, self->received.count - sizeof header};
    if (reply.size >= header.size && enforce_limits(pool, self, header.peak_memory))
        end_task(pool, self, (task_outcome){.reply = reply});
}

static void check_worker(worker_pool *pool, worker *self, double now, double last_check) {
    // A long gap means that the whole build was suspended, which does not count against the task.
    self->seconds_used += fmin(now - fmax(last_check, self->start), 1);
    enforce_limits(pool, self, os_peak_memory(self->process.id));
}

static void run_all_tasks(job *work, void *context) {
    worker_pool *pool = context;
    worker *workers = pool->workers;
    os_poll_entry *polled = ALLOC(work->memory, os_poll_entry, pool->worker_count);
    for (uint32_t i = 0; i < pool->worker_count; i++) assign_next_task(pool, &workers[i]);
    for (double last_check = os_clock(); pool->finished_count < pool->tasks.count;) {
        job_check_cancelled(work);
        for (uint32_t i = 0; i < pool->worker_count; i++)
            polled[i].channel = workers[i].is_busy ? workers[i].process.channel : -1;
        os_poll(polled, pool->worker_count, CHECK_SECONDS);
        for (uint32_t i = 0; i < pool->worker_count; i++)
            if (polled[i].is_ready) receive_reply(pool, &workers[i]);
        double now = os_clock();
        if (now - last_check < CHECK_SECONDS) continue;
        for (uint32_t i = 0; i < pool->worker_count; i++)
            if (workers[i].is_busy) check_worker(pool, &workers[i], now, last_check);
        last_check = now;
    }
}

void worker_pool_run(job *work, const worker_pool_options *options, index_list tasks) {
    uint32_t count = tasks.count < options->worker_count ? tasks.count : options->worker_count;
    worker_pool pool = {work, options, tasks, .workers = ALLOC(work->memory, worker, count),
                        .worker_count = count};
    for (uint32_t i = 0; i < count; i++) pool.workers[i].errors = -1;
    bool succeeded = job_run(work, run_all_tasks, &pool);
    for (uint32_t i = 0; i < count; i++) {
        os_kill(&pool.workers[i].process);
        os_close(pool.workers[i].errors);
    }
    if (!succeeded) job_abort(work);
}
