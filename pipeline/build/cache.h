// A folder of cooked results that any number of checkouts and machines may share.
//
// `results/` maps a key to the last few results that were cooked under it, each with all that it
// depended on, and `blobs/` holds their artifacts by digest. Files appear whole or not at all, are
// checked when read, and may be deleted at any time. A cache that is damaged, full or read-only
// makes a build slower, and never wrong.
#ifndef PIPELINE_CACHE_H
#define PIPELINE_CACHE_H

#include "pipeline/build/dependency_checker.h"
#include "pipeline/build/result.h"
#include "pipeline/os/files.h"

typedef struct cache {
    const char *folder;
    bool saw_damage;
    int write_error; // an errno
} cache;

// Finds a result whose dependencies are all current, and loads its artifacts.
bool cache_find(job *work, cache *store, digest key, dependency_checker *checker,
                build_result *found);
void cache_store(job *work, cache *store, digest key, const build_result *result);

// Waits while another process cooks `key`, and then keeps the others waiting until the descriptor
// is closed. This only saves work: after a long wait, or without file locks, it returns -1.
os_file cache_lock_key(job *work, const cache *store, digest key);

typedef struct cache_usage {
    uint64_t results, blobs, bytes;
} cache_usage;

// Deletes the files that were used longest ago until at most `max_bytes` are left, and all that
// went unused for `max_seconds`. Touches no file that a cache would not have made.
cache_usage cache_trim(job *work, const char *folder, uint64_t max_bytes, double max_seconds,
                       cache_usage *removed);

#endif
