// Cooking on a Slurm cluster, whose nodes see the sources, the cache, the output folder and this
// program at the same paths.
#ifndef PIPELINE_SLURM_H
#define PIPELINE_SLURM_H

#include "pipeline/build/build.h"

// Submits the shards that have stale tasks as a job array, which cooks into the cache, and waits.
// A shard that leaves no report is submitted again. Tasks that failed there are marked as failed;
// the others stay stale, for this machine to fetch.
void slurm_fill_cache(job *work, build_state *build);

#endif
