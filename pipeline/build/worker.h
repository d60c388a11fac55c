// What a worker process of a build does: it fetches or cooks an asset, and installs its blobs.
#ifndef PIPELINE_WORKER_H
#define PIPELINE_WORKER_H

#include "pipeline/build/build.h"
#include "pipeline/build/cached_cook.h"

typedef struct worker_state {
    cook_session session;
    const outputs *out; // NULL if results go only into the cache
} worker_state;

// The worker_function of a build. `context` is a worker_state, and the task is an index into the
// project's assets. The reply has the cache's `saw_damage` and `write_error`, and then the result.
bytes worker_build_asset(job *work, void *context, uint32_t asset_index);

// Serialises all that a spawned worker needs to rebuild the parent's state.
bytes worker_write_setup(job *work, const build_state *build);

// The body of a spawned worker. Returns false if this process is not one.
bool worker_main(job *work);

#endif
