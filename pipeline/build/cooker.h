// Telling this cooker from any other, whatever version each of them claims.
#ifndef PIPELINE_COOKER_H
#define PIPELINE_COOKER_H

#include "pipeline/base/job.h"

// Of the running program's bytes, and of the build of every library that it has loaded.
digest cooker_digest(job *work);

#endif
