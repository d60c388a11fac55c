// Deciding which assets are stale, and why.
#ifndef PIPELINE_PLAN_H
#define PIPELINE_PLAN_H

#include "pipeline/build/build.h"

// Adds a task for each asset of the shard: stale, unchanged, or known to fail.
void plan_tasks(job *work, build_state *build);

#endif
