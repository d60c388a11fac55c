// Bringing an output folder up to date with a source tree. See docs/builds.md.
//
// The root of the tree must be the working folder, so that no key depends on where a checkout is.
#ifndef PIPELINE_BUILD_H
#define PIPELINE_BUILD_H

#include "pipeline/build/history.h"
#include "pipeline/build/observer.h"
#include "pipeline/os/system.h"

typedef struct build_settings {
    const char *source;                 // the tree as the user named it, for messages
    const char *output, *cache;         // absolute
    const char *report, *junit, *trace; // absolute, or NULL
    const char *profile;
    option_setting_list overrides;
    uint32_t jobs;
    double time_limit;     // seconds
    uint32_t memory_limit; // MiB
    uint32_t shard, shard_count;
    uint32_t slurm_shards; // 0 to cook here
    uint32_t slurm_cores;  // for each shard; 0 leaves it to Slurm
    uint64_t run;          // processes with the same one count each other's work as cooked; or 0
    bool dry_run, explain, cache_only, quiet;
    bool watching;     // an asset that fails keeps its last good blob
    bool trust_faults; // one that failed is not tried again until something that it read changes
} build_settings;

typedef enum row_status {
    ROW_STALE, // still to be done
    ROW_COOKED,
    ROW_CACHED,
    ROW_UNCHANGED,
    ROW_FAILED,
    ROW_STATUS_COUNT
} row_status;

const char *row_status_name(row_status status);

// What this build does about one asset.
typedef struct row {
    const asset *item;
    const record *earlier; // or NULL
    row_status status;
    const char *reason; // why it was stale, or NULL
    result made;
    uint32_t shard, worker; // where the work was done; `shard` is KILN_NONE for this machine
    double start, seconds;  // from the start of the build
} row;

typedef struct phase {
    const char *name;
    double start, seconds;
} phase;

typedef struct build {
    const build_settings *settings;
    uint64_t run;
    double start; // by os_clock
    digest cooker;
    outputs out;
    project tree;
    observer eyes;
    record_list history;
    LIST(row) rows;      // for the assets of this shard, by name
    string_list removed; // assets whose blobs were deleted
    LIST(phase) phases;
    diagnostic_list remarks; // about no one asset
} build;

// Builds, prints and writes the reports. Returns whether all went well, and never fails the job.
// `b` is left with what was done, in the job's memory.
bool build_run(job *work, const build_settings *settings, build *b);

// The files of the tree, without the output and cache folders.
string_list build_scan(job *work, const build_settings *settings);

uint32_t build_count(const build *b, row_status status);
uint32_t shard_of(const char *name, uint32_t shard_count);

#endif
