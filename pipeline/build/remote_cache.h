// A cache server, which stands behind the cache folder. See docs/caches.md.
//
// Only the build's main process talks to it, before and after cooking, so a slow server counts
// against no asset's time limit. Whatever the server does, it causes a warning at worst.
#ifndef PIPELINE_REMOTE_CACHE_H
#define PIPELINE_REMOTE_CACHE_H

#include "pipeline/build/build.h"

// Copies what the server has for the stale assets into the cache folder. Sets `build->remote`.
void remote_cache_download(job *work, build_state *build);

// Uploads the results that the server turned out to lack.
void remote_cache_upload(job *work, build_state *build);

#endif
