// A pool of worker processes. If a worker crashes or exceeds a limit, only its current task fails.
#ifndef PIPELINE_WORKER_POOL_H
#define PIPELINE_WORKER_POOL_H

#include "pipeline/base/file.h"
#include "pipeline/build/limits.h"
#include "pipeline/os/files.h"

// Runs one task in a worker, and returns the reply. `work` is a new job each time.
typedef bytes worker_function(job *work, void *context, uint32_t task);

typedef struct task_outcome {
    uint32_t task, worker;
    double start, seconds;
    bytes reply;       // in the job's memory
    const char *error; // why there is no reply, or NULL
    diagnostic_code error_code;
    const char *error_output; // the failed worker's standard error if it was captured, or NULL
} task_outcome;

typedef struct worker_pool_options {
    uint32_t worker_count;
    cook_limits limits; // the time is for each task, and the memory for each worker

    // If this is not NULL, a worker is this program run again with these arguments, and is sent
    // `setup`. It must call worker_receive_setup and then worker_serve.
    char *const *spawn_arguments;
    bytes setup;
    // Otherwise a worker is forked, and calls this with its copy of the context.
    worker_function *run_task;
    void *worker_context;

    // Called in the parent as each task ends.
    void (*on_task_done)(job *work, void *context, const task_outcome *outcome);
    void *context;
} worker_pool_options;

// Starts the tasks in the order given. When few are left, they share the idle cores as threads.
void worker_pool_run(job *work, const worker_pool_options *options, index_list tasks);

// These two run in a worker. worker_serve returns when the parent closes the channel.
bytes worker_receive_setup(job *work, os_file channel);
void worker_serve(job *work, os_file channel, worker_function *run_task, void *context);

#endif
