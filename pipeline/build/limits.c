// Checks the limits of a cook, and enforces them on a cook that has no worker process.
#include "pipeline/build/limits.h"

#include "pipeline/os/processes.h"
#include "pipeline/os/system.h"
#include "pipeline/os/threads.h"

#include <math.h>
#include <stdlib.h>

bool find_exceeded_limit(cook_limits limits, double seconds, uint64_t peak_memory,
                         exceeded_limit *exceeded) {
    if (peak_memory > (uint64_t)limits.mebibytes << 20) {
        exceeded->code = DIAG_MEMORY_LIMIT;
        snprintf(exceeded->message, sizeof exceeded->message,
                 "cooking it took over %u MiB of memory; --memory-limit allows more",
                 limits.mebibytes);
        return true;
    }
    if (seconds <= limits.seconds) return false;
    exceeded->code = DIAG_TIME_LIMIT;
    snprintf(exceeded->message, sizeof exceeded->message,
             "cooking it took over %g s; --time-limit allows more", limits.seconds);
    return true;
}

typedef struct watchdog {
    cook_limits limits;
    const char *path;
    diagnostic_format format;
    int exit_status;
    double last_check;
    atomic_bool is_done;
} watchdog;

// The last check comes after the cook has ended, so that a short peak of memory counts too.
static void watch_limits(void *context) {
    const double interval = 0.01;
    watchdog *self = context;
    double seconds = 0;
    for (bool is_last = false; !is_last;) {
        os_sleep(interval);
        is_last = self->is_done;
        // A long gap means that the process was suspended, which does not count.
        double now = os_clock();
        seconds += fmin(now - self->last_check, 1);
        self->last_check = now;
        exceeded_limit exceeded;
        if (!find_exceeded_limit(self->limits, seconds, os_peak_memory(os_process_id()), &exceeded))
            continue;
        diagnostic error = {SEVERITY_ERROR, exceeded.code, in_file(self->path), exceeded.message};
        diagnostic_print(&error, self->format, stderr);
        _Exit(self->exit_status);
    }
}

void run_within_limits(job *work, cook_limits limits, int exit_status,
                       void (*body)(job *work, void *context), void *context) {
    watchdog self = {limits, work->path, work->diagnostic_format, exit_status, os_clock(), false};
    os_thread *thread = os_thread_start(watch_limits, &self);
    if (!thread)
        job_fail(work, DIAG_CANNOT_RUN, in_file(work->path),
                 "cannot start the thread that enforces the limits");
    bool succeeded = job_run(work, body, context);
    self.is_done = true;
    os_thread_join(thread);
    if (!succeeded) job_abort(work);
}
