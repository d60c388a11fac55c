// Other people's decoders abort on some malformed files. The user still gets a diagnostic.
#ifndef PIPELINE_SHIELD_H
#define PIPELINE_SHIELD_H

#include "pipeline/base/job.h"

// From now on, a crash prints an error and exits with status 1. The error names the file that was
// being decoded, or else the job's.
void report_crashes(const job *work);

#endif
