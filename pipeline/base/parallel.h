// Parallel loops on a job's thread pool. Results never depend on the number of threads.
//
// Both functions report the job's progress, and abort the job if it is cancelled.
#ifndef PIPELINE_PARALLEL_H
#define PIPELINE_PARALLEL_H

#include "pipeline/base/job.h"

// Splits 0 to `count` into ranges of at most `grain` items, and calls `body` on each. The body must
// not allocate from an arena, warn or fail.
void parallel_for(job *work, size_t count, size_t grain,
                  void (*body)(void *context, size_t first, size_t end), void *context);

// Runs `count` tasks, each as a child job. Their memory, diagnostics and dependencies then move to
// `work` in order of index, and `work` fails if any of them did. Tasks may run parallel loops.
void parallel_jobs(job *work, size_t count, void (*body)(job *task, void *context, size_t index),
                   void *context);

#endif
