// Getting blobs: from the cache if it has them, and otherwise by cooking, once, into the cache.
#ifndef PIPELINE_PRODUCE_H
#define PIPELINE_PRODUCE_H

#include "pipeline/build/cache.h"

// What a worker keeps from one asset to the next.
typedef struct workshop {
    const project *tree;
    observer eyes;
    cache store;
    digest cooker;
    uint64_t run;
} workshop;

// These live in the job's memory, with their artifacts loaded. A fault in a source gives a failed
// result, and does not fail the job.
result produce_asset(job *work, workshop *shop, const asset *item);

// A texture as one material wants it. `identity` must cover all that the blob depends on.
result produce_texture(job *work, workshop *shop, const char *name, digest identity,
                       const texture_request *request);

#endif
