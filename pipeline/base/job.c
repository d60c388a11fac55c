// Starting, failing and cancelling jobs, and recording their diagnostics.
#include "pipeline/base/job.h"

#include "pipeline/base/string.h"
#include "pipeline/base/thread_pool.h"
#include "pipeline/os/system.h"

#include <stdarg.h>
#include <string.h>

void job_begin(job *work, const char *path, uint32_t threads) {
    *work = (job){
        .path = path, .step = "", .threads = threads ? threads : os_core_count(), .top = work};
    work->root.owner = work;
    work->memory = &work->root;
}

void job_begin_child(job *child, const job *parent, const char *path) {
    job_begin(child, path, parent->threads);
    child->step = parent->step;
    child->host = parent->host;
    child->diagnostic_format = parent->diagnostic_format;
    child->top = parent->top;
    child->parent_loop = parent->parent_loop;
}

void job_stop_threads(job *work) {
    thread_pool_destroy(work->own_pool);
    work->own_pool = NULL;
}

void job_end(job *work) {
    job_stop_threads(work);
    arena_clear(&work->root);
    *work = (job){0};
}

void job_begin_step(job *work, const char *name) {
    work->step = name;
    job_report_progress(work, 0, 0);
    job_check_cancelled(work);
}

void job_report_progress(const job *work, uint64_t done, uint64_t total) {
    if (work->host.on_progress)
        work->host.on_progress(work->host.context,
                               &(job_progress){work->path, work->step, done, total});
}

bool job_is_cancelled(const job *work) {
    if (!work->host.should_cancel) return false;
    if (!work->top->was_cancelled && work->host.should_cancel(work->host.context))
        work->top->was_cancelled = true;
    return work->top->was_cancelled;
}

void job_check_cancelled(job *work) {
    if (work->escape && job_is_cancelled(work)) job_abort(work);
}

static _Thread_local const char *current_file;

const char *job_current_file(void) { return current_file; }

const char *job_set_current_file(const char *path) {
    const char *previous = current_file;
    current_file = path;
    return previous;
}

// Code that catches a failure expects the last diagnostic to be its cause, unless memory ran out.
static void record_cancellation(job *work) {
    if (work->diagnostics.count && LAST(work->diagnostics).code == DIAG_CANCELLED) return;
    work->host.should_cancel = NULL; // or this allocation would be cancelled too
    PUSH(work->memory, work->diagnostics,
         (diagnostic){SEVERITY_ERROR, DIAG_CANCELLED, in_file(work->path), "cancelled"});
}

bool job_run(job *work, void (*body)(job *work, void *context), void *context) {
    jmp_buf here;
    jmp_buf *outer = work->escape;
    const char *outer_file = current_file;
    bool (*should_cancel)(void *) = work->host.should_cancel;
    work->escape = &here;
    if (setjmp(here) != 0) {
        if (work->top->was_cancelled && !work->out_of_memory) record_cancellation(work);
        work->host.should_cancel = should_cancel;
        work->escape = outer;
        current_file = outer_file;
        return false;
    }
    body(work, context);
    // A cancelled job never succeeds, even if the body recovered from the failure of a nested call.
    if (!outer && work->top->was_cancelled) job_abort(work);
    work->escape = outer;
    return true;
}

// Whether one of the latest diagnostics says the same. A warning about each of many instances or
// clips would otherwise be repeated for every one.
static bool is_repeat(const job *work, source_location where, const char *message) {
    enum { LOOK_BACK = 256 };
    uint32_t count = work->diagnostics.count;
    for (uint32_t i = count > LOOK_BACK ? count - LOOK_BACK : 0; i < count; i++) {
        const diagnostic *earlier = &work->diagnostics.items[i];
        if (earlier->where.line == where.line && string_equal(earlier->message, message) &&
            string_equal(earlier->where.path, where.path))
            return true;
    }
    return false;
}

KILN_PRINTF(5, 0)
static void record(job *work, diagnostic_severity severity, diagnostic_code code,
                   source_location where, const char *format, va_list arguments) {
    const char *message = string_format_list(work->memory, format, arguments);
    if (severity == SEVERITY_WARNING && is_repeat(work, where, message)) return;
    where.path = string_copy(work->memory, where.path);
    PUSH(work->memory, work->diagnostics, (diagnostic){severity, code, where, message});
}

void job_note(job *work, diagnostic_code code, source_location where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(work, SEVERITY_NOTE, code, where, format, arguments);
    va_end(arguments);
}

void job_warn(job *work, diagnostic_code code, source_location where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(work, SEVERITY_WARNING, code, where, format, arguments);
    va_end(arguments);
}

void job_fail(job *work, diagnostic_code code, source_location where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(work, SEVERITY_ERROR, code, where, format, arguments);
    va_end(arguments);
    job_abort(work);
}

void job_abort(job *work) { longjmp(*work->escape, 1); }

void job_print_diagnostics(const job *work, FILE *stream) {
    EACH(const diagnostic, entry, work->diagnostics) {
        diagnostic_print(entry, work->diagnostic_format, stream);
    }
    diagnostic no_memory = {SEVERITY_ERROR, DIAG_OUT_OF_MEMORY, in_file(work->path),
                            "out of memory"};
    if (work->out_of_memory) diagnostic_print(&no_memory, work->diagnostic_format, stream);
}
