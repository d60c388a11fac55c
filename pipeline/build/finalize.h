// The end of a build: deleting what no asset makes any more, and recording the rest.
#ifndef PIPELINE_FINALIZE_H
#define PIPELINE_FINALIZE_H

#include "pipeline/build/build.h"

// Only blobs that an earlier build wrote are deleted. A dry run lists them, and changes nothing.
void finalize_outputs(job *work, build_state *build);

#endif
