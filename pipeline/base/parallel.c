#include "pipeline/base/parallel.h"

#include "pipeline/os/system.h"

#include <stdatomic.h>

typedef struct loop {
    atomic_size_t next;
    size_t count, grain;
    void (*body)(void *context, size_t first, size_t end);
    void *context;
} loop;

static void *drain(void *argument) {
    loop *shared = argument;
    for (;;) {
        size_t first = atomic_fetch_add(&shared->next, shared->grain);
        if (first >= shared->count) return NULL;
        size_t left = shared->count - first;
        shared->body(shared->context, first, first + (left < shared->grain ? left : shared->grain));
    }
}

void parallel_for(job *work, size_t count, size_t grain,
                  void (*body)(void *context, size_t first, size_t end), void *context) {
    loop shared = {.count = count, .grain = grain ? grain : 1, .body = body, .context = context};
    size_t ranges = (count + shared.grain - 1) / shared.grain;
    // A thread that cannot start only leaves more for the others.
    os_run_on_threads(work->threads < ranges ? work->threads : ranges, drain, &shared);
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
    // Tasks are uneven, so with few of them each may use every thread: the cores stay busy when
    // only the largest is left.
    uint32_t threads = count <= (size_t)work->threads * 4 ? work->threads : 1;
    for (size_t i = 0; i < count; i++) {
        tasks[i] = (task){.index = i, .body = body, .context = context};
        job_begin(&tasks[i].work, work->path, threads);
    }
    parallel_for(work, count, 1, run_tasks, tasks);

    for (size_t i = 0; i < count; i++) arena_adopt(work->memory, tasks[i].work.memory);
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
