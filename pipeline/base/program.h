// Running another program. Its arguments reach it as they are, and never pass through a shell.
#ifndef PIPELINE_PROGRAM_H
#define PIPELINE_PROGRAM_H

#include "pipeline/base/job.h"

// The first word is looked for on the PATH. Gives what it printed, or NULL if it ended in failure,
// which it will have explained on stderr. Fails the job if it cannot be started.
const char *run_program(job *work, string_list words);

// The same for a program that explains its failure on stdout.
const char *run_program_with_status(job *work, string_list words, bool *succeeded);

#endif
