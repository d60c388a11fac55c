// Spreading work over a job's threads. Results never depend on how many there are.
#ifndef PIPELINE_PARALLEL_H
#define PIPELINE_PARALLEL_H

#include "pipeline/base/job.h"

// Calls `body` on ranges of at most `grain` that cover 0 to `count`. The body must not allocate
// from an arena, warn or fail.
void parallel_for(job *work, size_t count, size_t grain,
                  void (*body)(void *context, size_t first, size_t end), void *context);

// Runs `count` tasks, each as a job of its own. Their memory, diagnostics and dependencies then
// pass to `work`, in order of index, and `work` fails if any of them did.
void parallel_jobs(job *work, size_t count, void (*body)(job *task, void *context, size_t index),
                   void *context);

#endif
