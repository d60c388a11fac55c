// Runs a job's loops on its thread pool, with progress and cancellation between iterations.
#include "pipeline/base/parallel.h"

#include "pipeline/base/thread_pool.h"

typedef struct range_loop {
    pool_loop loop;
    job *work;
    size_t count, grain;
    void (*body)(void *context, size_t first, size_t end);
    void *context;
    atomic_size_t done_count;
} range_loop;

static bool run_range(void *context, size_t index) {
    range_loop *ranges = context;
    if (job_is_cancelled(ranges->work)) return false;
    size_t first = index * ranges->grain, left = ranges->count - first,
           size = left < ranges->grain ? left : ranges->grain;
    ranges->body(ranges->context, first, first + size);
    if (ranges->work->host.on_progress)
        job_report_progress(ranges->work, atomic_fetch_add(&ranges->done_count, size) + size,
                            ranges->count);
    return true;
}

// Returns the host's pool, or else the top-level job's, which it creates on first use. That needs
// no lock, because a job runs on one thread until it has a pool.
static thread_pool *get_pool(job *work) {
    if (work->host.pool) return work->host.pool;
    if (!work->top->own_pool) work->top->own_pool = thread_pool_create(MAX_POOL_THREADS);
    return work->top->own_pool;
}

static void run_ranges(range_loop *ranges) {
    job *work = ranges->work;
    pool_loop *loop = &ranges->loop;
    loop->count = (ranges->count + ranges->grain - 1) / ranges->grain;
    loop->max_threads = work->threads;
    loop->body = run_range;
    loop->context = ranges;
    loop->parent = work->parent_loop;
    thread_pool_run(loop->count > 1 && work->threads > 1 ? get_pool(work) : NULL, loop);
}

void parallel_for(job *work, size_t count, size_t grain,
                  void (*body)(void *context, size_t first, size_t end), void *context) {
    run_ranges(&(range_loop){.work = work,
                             .count = count,
                             .grain = grain ? grain : 1,
                             .body = body,
                             .context = context});
    job_check_cancelled(work);
}

typedef struct task {
    job work;
    size_t index;
    bool succeeded;
    void (*body)(job *task, void *context, size_t index);
    void *context;
} task;

static void call_body(job *work, void *context) {
    task *self = context;
    self->body(work, self->context, self->index);
}

static void run_tasks(void *context, size_t first, size_t end) {
    task *tasks = context;
    for (size_t i = first; i < end; i++)
        tasks[i].succeeded = job_run(&tasks[i].work, call_body, &tasks[i]);
}

void parallel_jobs(job *work, size_t count, void (*body)(job *task, void *context, size_t index),
                   void *context) {
    task *tasks = ALLOC(work->memory, task, count);
    range_loop ranges = {
        .work = work, .count = count, .grain = 1, .body = run_tasks, .context = tasks};
    for (size_t i = 0; i < count; i++) {
        tasks[i] = (task){.index = i, .body = body, .context = context};
        job_begin_child(&tasks[i].work, work, work->path);
        tasks[i].work.parent_loop = &ranges.loop;
    }
    run_ranges(&ranges);

    // Take over all the memory before anything can abort the job.
    for (size_t i = 0; i < count; i++) arena_adopt(work->memory, tasks[i].work.memory);
    job_check_cancelled(work);
    for (size_t i = 0; i < count; i++) {
        const job *done = &tasks[i].work;
        APPEND(work->memory, work->diagnostics, done->diagnostics.items, done->diagnostics.count);
        APPEND(work->memory, work->dependencies, done->dependencies.items,
               done->dependencies.count);
        work->out_of_memory |= done->out_of_memory;
        if (!tasks[i].succeeded) job_abort(work);
    }
    arena_free(work->memory, tasks);
}
