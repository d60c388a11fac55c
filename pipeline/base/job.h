// The context of one piece of pipeline work: its memory, its diagnostics, and its way out.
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

typedef struct job {
    arena *memory;    // lasts as long as the job
    const char *path; // what is being worked on, for faults that belong to no place
    uint32_t threads; // how many it may use, at least 1
    diagnostic_list diagnostics;
    diagnostic_format diagnostic_format; // in which they are printed
    dependency_list dependencies;
    struct folder_cache *folders;
    bool out_of_memory;
    arena root;
    jmp_buf *escape;
} job;

// A job points into itself, so it must stay where it is. `threads` 0 means one for each core.
void job_begin(job *work, const char *path, uint32_t threads);
void job_end(job *work);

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

// Leaves a job whose error is already recorded.
_Noreturn void job_abort(job *work);

// The file that this thread is decoding, or NULL: a crash is put down to it. Setting it returns the
// one before, to be put back afterwards. A failure does that by itself.
const char *job_current_file(void);
const char *job_set_current_file(const char *path);

// Prints a line for each diagnostic, in the job's format.
void job_print_diagnostics(const job *work, FILE *stream);

#endif
