#include "pipeline/base/job.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/string.h"
#include "pipeline/os/system.h"

#include <stdarg.h>
#include <string.h>

void job_begin(job *work, const char *path, uint32_t threads) {
    *work = (job){.path = path, .threads = threads ? threads : os_core_count()};
    work->root.owner = work;
    work->memory = &work->root;
}

void job_end(job *work) {
    arena_clear(&work->root);
    *work = (job){0};
}

static _Thread_local const char *suspect;

const char *job_current_file(void) { return suspect; }

const char *job_set_current_file(const char *path) {
    const char *earlier = suspect;
    suspect = path;
    return earlier;
}

bool job_run(job *work, void (*body)(job *work, void *context), void *context) {
    jmp_buf here;
    jmp_buf *outer = work->escape;
    const char *outer_suspect = suspect;
    work->escape = &here;
    if (setjmp(here) != 0) {
        work->escape = outer;
        suspect = outer_suspect;
        return false;
    }
    body(work, context);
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
    EACH(const diagnostic, said, work->diagnostics) {
        diagnostic_print(said, work->diagnostic_format, stream);
    }
    diagnostic no_memory = {SEVERITY_ERROR, DIAG_OUT_OF_MEMORY, in_file(work->path),
                            "out of memory"};
    if (work->out_of_memory) diagnostic_print(&no_memory, work->diagnostic_format, stream);
}
