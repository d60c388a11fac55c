// Turns a crash, which is most often a third-party decoder's on a malformed file, into a
// diagnostic.
#ifndef PIPELINE_CRASH_HANDLER_H
#define PIPELINE_CRASH_HANDLER_H

#include "pipeline/base/job.h"

// From now on a crash prints an error that names the file being read, and exits with status 1.
void report_crashes(const job *work);

#endif
