// Runs another program and collects its output.
#include "pipeline/base/program.h"

#include "pipeline/base/string.h"
#include "pipeline/os/processes.h"

#include <string.h>

os_file open_stderr_capture(const job *work) {
    return work->diagnostic_format == DIAGNOSTICS_JSON ? os_open_temporary() : -1;
}

const char *read_stderr_capture(arena *memory, os_file capture) {
    char text[8192];
    size_t size = sizeof text;
    if (capture < 0 || os_seek(capture, 0) || os_read(capture, text, &size)) return "";
    while (size && text[size - 1] == '\n') size--;
    return string_copy_part(memory, text, size);
}

typedef struct program_run {
    os_process child;
    os_file errors;
    LIST(char) output;
    bool succeeded;
} program_run;

static void collect_output(job *work, void *context) {
    program_run *run = context;
    char part[4096];
    int error = 0;
    for (size_t size = sizeof part; size == sizeof part && !error;) {
        error = os_read(run->child.channel, part, &size);
        APPEND(work->memory, run->output, part, size);
    }
    run->succeeded = os_wait(&run->child).status == 0;
    PUSH(work->memory, run->output, '\0');
    const char *errors = read_stderr_capture(work->memory, run->errors);
    if (*errors) job_note(work, DIAG_PROGRAM_OUTPUT, in_file(work->path), "%s", errors);
}

const char *run_program_with_status(job *work, string_list arguments, bool *succeeded) {
    char **vector = ALLOC(work->memory, char *, arguments.count + 1);
    memcpy(vector, arguments.items, arguments.count * sizeof *vector);
    program_run run = {.errors = open_stderr_capture(work)};
    int error = os_start_program(vector, run.errors, &run.child);
    bool collected = !error && job_run(work, collect_output, &run);
    os_kill(&run.child);
    os_close(run.errors);
    if (error)
        job_fail(work, DIAG_CANNOT_RUN, in_file(work->path), "cannot run %s: %s", vector[0],
                 strerror(error));
    if (!collected) job_abort(work);
    *succeeded = run.succeeded;
    return run.output.items;
}

const char *run_program(job *work, string_list arguments) {
    bool succeeded;
    const char *output = run_program_with_status(work, arguments, &succeeded);
    return succeeded ? output : NULL;
}
