// Worker processes. Whatever one of them does, only its current task is lost.
#ifndef PIPELINE_WORKER_POOL_H
#define PIPELINE_WORKER_POOL_H

#include "pipeline/base/file.h"

typedef struct pool_outcome {
    uint32_t task, worker;
    double start, seconds;
    bytes reply;      // in the job's memory
    const char *loss; // why there is no reply, or NULL
} pool_outcome;

typedef struct pool_options {
    uint32_t workers;
    double time_limit;     // seconds for each task
    uint64_t memory_limit; // resident bytes for each worker
    void *context;
    // In a worker, which has a copy of all that the caller had. `work` is a new job each time.
    bytes (*perform)(job *work, void *context, uint32_t task);
    // In the caller, as each task ends.
    void (*finish)(job *work, void *context, const pool_outcome *outcome);
} pool_options;

// Starts the tasks in the order given. When few are left, they share the idle cores as threads.
void pool_run(job *work, const pool_options *options, index_list tasks);

#endif
