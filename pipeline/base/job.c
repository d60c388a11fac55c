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

const char *job_suspect(void) { return suspect; }

const char *job_set_suspect(const char *path) {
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

static void record(job *work, bool is_error, place where, const char *message) {
    // The same remark about each of many instances or clips helps nobody.
    enum { LOOK_BACK = 256 };
    uint32_t count = work->diagnostics.count;
    for (uint32_t i = count > LOOK_BACK ? count - LOOK_BACK : 0; !is_error && i < count; i++) {
        const diagnostic *earlier = &work->diagnostics.items[i];
        if (earlier->where.line == where.line && string_equal(earlier->message, message) &&
            string_equal(earlier->where.path, where.path))
            return;
    }
    where.path = string_copy(work->memory, where.path);
    PUSH(work->memory, work->diagnostics, (diagnostic){is_error, where, message, false});
}

void job_warn(job *work, place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = string_format_list(work->memory, format, arguments);
    va_end(arguments);
    record(work, false, where, message);
}

void job_note(job *work, place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = string_format_list(work->memory, format, arguments);
    va_end(arguments);
    where.path = string_copy(work->memory, where.path);
    PUSH(work->memory, work->diagnostics, (diagnostic){false, where, message, true});
}

void job_fail(job *work, place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = string_format_list(work->memory, format, arguments);
    va_end(arguments);
    record(work, true, where, message);
    job_abandon(work);
}

void job_abandon(job *work) { longjmp(*work->escape, 1); }

void diagnostic_print(const diagnostic *said, FILE *stream) {
    string_print_safely(said->where.path, stream);
    if (said->where.line) fprintf(stream, ":%u:%u", said->where.line, said->where.column);
    fprintf(stream, ": %s: ", diagnostic_severity(said));
    if (said->where.has_offset) fprintf(stream, "at byte %zu: ", said->where.offset);
    string_print_safely(said->message, stream);
    fputc('\n', stream);
}

void job_print_diagnostics(const job *work, FILE *stream) {
    EACH(const diagnostic, said, work->diagnostics) {
        diagnostic_print(said, stream);
    }
    if (work->out_of_memory) {
        string_print_safely(work->path, stream);
        fputs(": error: out of memory\n", stream);
    }
}
