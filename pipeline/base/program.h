// Running another program. Its arguments reach it as they are, and never pass through a shell.
#ifndef PIPELINE_PROGRAM_H
#define PIPELINE_PROGRAM_H

#include "pipeline/base/job.h"
#include "pipeline/os/files.h"

// Runs the first argument, which is looked up on the PATH. Returns its standard output, or NULL if
// it exits with an error. Fails the job if it cannot be started.
const char *run_program(job *work, string_list arguments);

// The same, but it returns the output after an error too.
const char *run_program_with_status(job *work, string_list arguments, bool *succeeded);

// If diagnostics are printed as JSON, opens a temporary file to capture a child's standard error,
// so that its plain text does not mix with them. Otherwise returns a negative value.
os_file open_stderr_capture(const job *work);

// The first 8 KiB that the child wrote there, or "".
const char *read_stderr_capture(arena *memory, os_file capture);

#endif
