// Identifies the running cooker by its code, since two builds with one version number may differ.
#ifndef PIPELINE_COOKER_H
#define PIPELINE_COOKER_H

#include "pipeline/base/job.h"

// Hashes the bytes of the running program and the build ID of each library that it has loaded.
digest cooker_digest(job *work);

#endif
