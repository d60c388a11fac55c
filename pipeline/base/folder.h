// Listing and searching folders, through the job's file system.
#ifndef PIPELINE_FOLDER_H
#define PIPELINE_FOLDER_H

#include "pipeline/base/job.h"

// The names in a folder, sorted by their bytes. None if it cannot be read.
string_list folder_list(arena *memory, const char *folder);

// The names that match a pattern (see string_matches) in any letter case. The search is recorded as
// a dependency. A job lists each folder only once.
string_list folder_match(job *work, const char *folder, const char *pattern);

// The same for the names of the subfolders that are not hidden. Files do not affect the dependency.
string_list folder_match_subfolders(job *work, const char *folder);

// Listings that outlive a job. Set as `folders` of jobs that run one after another, it saves each
// of them from listing a large folder again.
struct folder_cache *folder_cache_make(arena *memory);

// A cache also keeps what its users compute from a folder, under keys of their choice. A value must
// be allocated in the cache's memory. `folder_cache_find` returns NULL for an unknown key.
arena *folder_cache_memory(const struct folder_cache *cache);
void *folder_cache_find(const struct folder_cache *cache, const char *key);
void folder_cache_add(struct folder_cache *cache, const char *key, void *value);

// The dependency that folder_match would record now. The result points to the two strings.
dependency folder_observe(struct folder_cache *cache, const char *folder, const char *pattern);

#endif
