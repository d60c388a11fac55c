// Finds the blobs of an earlier build in an output folder whose history is lost.
#ifndef PIPELINE_ORPHANS_H
#define PIPELINE_ORPHANS_H

#include "pipeline/build/build.h"

// Adds those blobs to the journal, so that the build removes each one that no asset claims.
void journal_unrecorded_blobs(job *work, build_state *build);

#endif
