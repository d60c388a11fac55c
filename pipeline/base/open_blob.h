// Using libkiln from a job.
#ifndef PIPELINE_OPEN_BLOB_H
#define PIPELINE_OPEN_BLOB_H

#include "pipeline/base/job.h"

#include <kiln/kiln.h>

// The diagnostic code for an error that a runtime library reported.
diagnostic_code diagnostic_code_for_error(const kiln_error *error);

// Calls `body` with the asset, and closes it again even if the job fails. Fails the job if the file
// does not open, or with `verify`, if any byte of it has changed.
void with_blob(job *work, const char *path, bool verify,
               void (*body)(job *work, const kiln_asset *asset, void *context), void *context);

// The rest pose, in the job's memory.
kiln_pose make_pose(job *work, const kiln_asset *asset);

#endif
