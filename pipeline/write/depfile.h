// Dependency files, as Make and Ninja read them.
#ifndef PIPELINE_DEPFILE_H
#define PIPELINE_DEPFILE_H

#include "pipeline/base/job.h"

// Lists every file that the job read as a prerequisite of `target`. If that is absolute, they
// all are, so that the rule holds from any folder.
void write_depfile(job *work, const char *path, const char *target);

#endif
