// Keeps every command from writing over a source.
#ifndef PIPELINE_OUTPUT_GUARD_H
#define PIPELINE_OUTPUT_GUARD_H

#include "pipeline/cli/arguments.h"

#define FORCE_FLAG                                                                                 \
    { "force", 0, NULL, "let an output replace a source" }

// From now on, the job fails if an output would replace a file that the job has read, or a source
// that Kiln did not write. The command must have FORCE_FLAG, which allows both.
void guard_outputs(job *work, const arguments *args);

#endif
