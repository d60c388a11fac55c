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

// What results are filed under. They are stored without the name of their asset, so that assets
// with equal content can have one hash.
typedef struct cache_key {
    digest hash;
    const char *name;
} cache_key;

// Finds a result whose dependencies are all current, and loads its artifacts.
bool cache_find(job *work, cache *store, cache_key key, dependency_checker *checker,
                build_result *found);
void cache_store(job *work, cache *store, cache_key key, build_result *result);

// The functions below are for copying entries to and from a cache server.

// An entry is the last few results under a key. Decoding returns false if it is damaged.
bytes cache_encode_entry(arena *memory, cache_key key, const build_result *newest,
                         build_result_list older);
bool cache_decode_entry(arena *memory, cache_key key, bytes entry, build_result_list *results);

// Whether all dependencies of a decoded result are current.
bool cache_result_is_current(dependency_checker *checker, build_result *stored);

// These take a blob by its `content`. Loading checks it, and sets `data`.
bool cache_has_blob(arena *memory, const cache *store, const artifact *blob);
bool cache_load_blob(arena *memory, cache *store, artifact *blob);
bool cache_store_blob(arena *memory, cache *store, const artifact *blob);

// Adds a result whose blobs are in the cache already.
void cache_store_result(arena *memory, cache *store, cache_key key, const build_result *result);

// Deletes the temporary files of killed builds.
void cache_delete_stale_temporaries(arena *memory, const cache *store);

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
