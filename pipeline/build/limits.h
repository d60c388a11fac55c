// The time and the memory that cooking one asset may take.
#ifndef PIPELINE_LIMITS_H
#define PIPELINE_LIMITS_H

#include "pipeline/base/job.h"

typedef struct cook_limits {
    double seconds;
    uint32_t mebibytes;
} cook_limits;

typedef struct exceeded_limit {
    diagnostic_code code;
    char message[128];
} exceeded_limit;

// Returns true, and fills in `exceeded`, if a limit is exceeded. `peak_memory` is resident bytes,
// because address space also counts what threads, allocators and sanitizers reserve and never use.
bool find_exceeded_limit(cook_limits limits, double seconds, uint64_t peak_memory,
                         exceeded_limit *exceeded);

// Calls `body` in this process, while a thread watches the limits. If one is exceeded, that thread
// prints the error and ends the process with `exit_status`, since a library's code cannot be
// interrupted in any other way.
void run_within_limits(job *work, cook_limits limits, int exit_status,
                       void (*body)(job *work, void *context), void *context);

#endif
