// Fetches results from the cache, or cooks and stores them if it does not have them.
#ifndef PIPELINE_CACHED_COOK_H
#define PIPELINE_CACHED_COOK_H

#include "pipeline/build/cache.h"
#include "pipeline/texture/texture.h"

// What a worker keeps from one asset to the next.
typedef struct cook_session {
    const project *tree;
    dependency_checker checker;
    cache store;
    digest cooker;
    uint64_t run;
} cook_session;

cache_key asset_cache_key(dependency_checker *checker, digest cooker, const project_asset *item);

// The results live in the job's memory, with their artifacts loaded. An error in a source gives a
// failed result, and does not fail the job.
build_result cached_cook_asset(job *work, cook_session *session, const project_asset *item);

// A texture as one material wants it. `identity` and the last part of `name` must cover all that
// the blob depends on.
build_result cached_cook_texture(job *work, cook_session *session, const char *name,
                                 digest identity, const texture_request *request);

#endif
