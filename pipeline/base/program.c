#include "pipeline/base/program.h"

#include "pipeline/os/files.h"
#include "pipeline/os/processes.h"

#include <string.h>

const char *run_program_with_status(job *work, string_list words, bool *succeeded) {
    char **vector = ALLOC(work->memory, char *, words.count + 1);
    memcpy(vector, words.items, words.count * sizeof *vector);
    os_process child;
    int error = os_start_program(vector, &child);
    if (error)
        job_fail(work, DIAG_CANNOT_RUN, in_file(work->path), "cannot run %s: %s", vector[0],
                 strerror(error));

    LIST(char) printed = {0};
    char part[4096];
    for (size_t size = sizeof part; size == sizeof part && !error;) {
        error = os_read(child.channel, part, &size);
        APPEND(work->memory, printed, part, size);
    }
    *succeeded = os_wait(&child).status == 0;
    PUSH(work->memory, printed, '\0');
    return printed.items;
}

const char *run_program(job *work, string_list words) {
    bool succeeded;
    const char *printed = run_program_with_status(work, words, &succeeded);
    return succeeded ? printed : NULL;
}
