// Has workers cook and install the stale assets, the largest first.
#ifndef PIPELINE_DISPATCH_H
#define PIPELINE_DISPATCH_H

#include "pipeline/build/build.h"

void dispatch_stale_tasks(job *work, build_state *build);

#endif
