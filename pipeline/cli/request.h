// What `kiln cook` and `kiln inspect` are asked to make of a source.
#ifndef PIPELINE_REQUEST_H
#define PIPELINE_REQUEST_H

#include "pipeline/cli/arguments.h"

#define NO_SIDECAR_FLAG                                                                            \
    { "no-sidecar", 0, NULL, "ignore the options in SOURCE.yaml" }

// Puts what the source's sidecar says beneath the command line, in `operands` and `options`. A flag
// that could have no effect is then wrong usage. The command must have NO_SIDECAR_FLAG.
void complete_request(job *work, arguments *given);

#endif
