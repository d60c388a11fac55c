// Turns the arguments of `kiln cook` or `kiln inspect` into a request for the cooker.
#ifndef PIPELINE_REQUEST_H
#define PIPELINE_REQUEST_H

#include "pipeline/cli/arguments.h"
#include "pipeline/kinds/asset_kind.h"

#define NO_SIDECAR_FLAG                                                                            \
    { "no-sidecar", 0, NULL, "ignore the options in SOURCE.yaml" }

// Merges the source's sidecar with the command line, which wins. An option on the command line that
// can have no effect is a usage error. The command must have NO_SIDECAR_FLAG, and `args` must
// outlive the request.
cook_request make_cook_request(job *work, arguments *args);

#endif
