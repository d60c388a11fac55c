// The context of one piece of pipeline work: its memory, diagnostics, files and threads.
//
// Nothing in the pipeline returns an error. `job_fail` records one and jumps back to `job_run`,
// and since all memory belongs to the job's arenas, nothing leaks on the way.
#ifndef PIPELINE_JOB_H
#define PIPELINE_JOB_H

#include "pipeline/base/arena.h"
#include "pipeline/base/diagnostic.h"
#include "pipeline/base/digest.h"
#include "pipeline/base/list.h"

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

typedef enum dependency_kind {
    DEPENDS_ON_CONTENT,  // of a file, or on its absence
    DEPENDS_ON_PRESENCE, // whether the path is a file
    DEPENDS_ON_SEARCH,   // which names in a folder match a pattern
    DEPENDS_ON_SETTINGS, // the options that a build has for another asset
    DEPENDENCY_KIND_COUNT
} dependency_kind;

// Something that the result depends on, as the job saw it.
typedef struct dependency {
    dependency_kind kind;
    bool found;
    const char *path;
    const char *pattern; // NULL unless it is a search
    digest content;      // of the bytes, the matching names or the options
    uint64_t stamp;      // of the path, from before it was read
} dependency;

typedef LIST(dependency) dependency_list;

// How far one step of a job has come. Steps can run in parallel, and a step can have several loops,
// each of which counts from 0 again.
typedef struct job_progress {
    const char *path;     // the file being worked on
    const char *step;     // such as "import" or "texture"; "" before the first step
    uint64_t done, total; // items of the current loop; both are 0 when the step begins
} job_progress;

// What the program that runs a job can provide. Every field may be zero. The callbacks are called
// from any of the job's threads, possibly at the same time, and must not call into the job.
typedef struct job_host {
    const struct file_system *files; // where sources come from; by default, the operating system
    struct thread_pool *pool;        // by default, the job creates its own when it needs one
    void (*on_progress)(void *context, const job_progress *progress);
    // Polled at every allocation and between the iterations of parallel loops, so it must be cheap.
    // Once it has returned true, the job fails with DIAG_CANCELLED.
    bool (*should_cancel)(void *context);
    void *context;
} job_host;

typedef struct job {
    arena *memory;    // lasts as long as the job
    const char *path; // the file being worked on, for errors that have no other location
    const char *step; // for progress reports
    uint32_t threads; // how many it may use, at least 1
    job_host host;    // set it after job_begin and before job_run
    diagnostic_list diagnostics;
    diagnostic_format diagnostic_format; // in which they are printed
    dependency_list dependencies;
    struct folder_cache *folders;
    const struct output_guard *output_guard; // see base/file.h; NULL lets any file be replaced
    // Running out of memory sets a flag, because recording a diagnostic would need an allocation.
    bool out_of_memory;
    atomic_bool was_cancelled; // set in the top-level job only

    struct job *top; // the top-level job, which may be this one
    struct thread_pool *own_pool;
    const struct pool_loop *parent_loop; // the parallel loop that runs this job, or NULL
    arena root;
    jmp_buf *escape;
} job;

// A job points into itself, so it must not be moved. `threads` 0 means one for each core.
void job_begin(job *work, const char *path, uint32_t threads);
void job_end(job *work);

// Begins a job that has its own memory and diagnostics, and shares its parent's host, threads and
// cancellation. End it with job_end, or move its memory to the parent with arena_adopt.
void job_begin_child(job *child, const job *parent, const char *path);

// Stops the threads of the job's own pool. A later parallel loop starts them again.
void job_stop_threads(job *work);

// Names the step that the job is starting, and reports it. `name` must outlive the job.
void job_begin_step(job *work, const char *name);
void job_report_progress(const job *work, uint64_t done, uint64_t total);

// Whether the host has cancelled the job. Any thread may ask.
bool job_is_cancelled(const job *work);

// Aborts the job if it is cancelled. Only a long loop that allocates nothing needs to call this.
void job_check_cancelled(job *work);

// Calls `body`, and returns false if it failed. Calls may nest.
bool job_run(job *work, void (*body)(job *work, void *context), void *context);

// These record a diagnostic. `job_fail` then jumps back to the innermost `job_run`.
KILN_PRINTF(4, 5)
void job_note(job *work, diagnostic_code code, source_location where, const char *format, ...);
KILN_PRINTF(4, 5)
void job_warn(job *work, diagnostic_code code, source_location where, const char *format, ...);
KILN_PRINTF(4, 5)
_Noreturn void job_fail(job *work, diagnostic_code code, source_location where, const char *format,
                        ...);

// Fails a job whose error is already recorded.
_Noreturn void job_abort(job *work);

// The file that this thread is decoding, or NULL, for a crash report to name. Setting it returns
// the previous value, which the caller restores afterwards. A failure restores it automatically.
const char *job_current_file(void);
const char *job_set_current_file(const char *path);

// Prints a line for each diagnostic, in the job's format.
void job_print_diagnostics(const job *work, FILE *stream);

#endif
