// The end of a build: deleting what no asset makes any more, and recording the rest.
#ifndef PIPELINE_SETTLE_H
#define PIPELINE_SETTLE_H

#include "pipeline/build/build.h"

// Only blobs that an earlier build wrote are deleted. A dry run lists them, and changes nothing.
void settle_outputs(job *work, build *b);

#endif
