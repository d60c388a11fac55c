// Cooks sources to a blob, and describes blobs, by handing them to their asset kind.
#ifndef PIPELINE_COOK_H
#define PIPELINE_COOK_H

#include "pipeline/kinds/asset_kind.h"

// Returns the pieces of the blob's file. With the `strict` option, a warning fails the job.
piece_list cook(job *work, const cook_request *request);

// The same, but it joins the pieces in the job's memory and opens the result.
kiln_asset cook_in_memory(job *work, const cook_request *request);

// Runs the asset kind's own checks on a blob that libkiln has opened, and fails the job on an
// error.
void validate_blob(job *work, const kiln_asset *asset);

// Validates a blob, and returns what `kiln inspect` prints for it. The caller owns the result.
json_t *report_blob(job *work, const kiln_asset *asset);

#endif
