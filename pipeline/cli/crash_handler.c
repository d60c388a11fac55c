#include "pipeline/cli/crash_handler.h"

#include "pipeline/cli/arguments.h"
#include "pipeline/os/processes.h"

static const job *main_job;

static void print_crash(void) {
    const char *path = job_current_file() ? job_current_file() : main_job->path;
    diagnostic crash = {SEVERITY_ERROR, DIAG_CRASHED, in_file(path),
                        "the reader crashed, most likely because this file or one that it names "
                        "is malformed; export it again"};
    diagnostic_print(&crash, main_job->diagnostic_format, stderr);
}

void report_crashes(const job *work) {
    main_job = work;
    os_exit_on_crash(print_crash, EXIT_ASSET_FAILED);
}
