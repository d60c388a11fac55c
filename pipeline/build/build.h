// Brings an output folder up to date with a source tree. See docs/builds.md.
//
// The root of the tree must be the working folder, so that no key depends on where a checkout is.
#ifndef PIPELINE_BUILD_H
#define PIPELINE_BUILD_H

#include "pipeline/build/dependency_checker.h"
#include "pipeline/build/history.h"
#include "pipeline/build/limits.h"
#include "pipeline/build/project_snapshot.h"
#include "pipeline/build/scan.h"
#include "pipeline/os/system.h"

// A cache server, which stands behind the cache folder.
typedef struct cache_server {
    const char *url;   // or NULL
    const char *token; // or NULL
    double timeout;    // seconds
    bool is_read_only;
} cache_server;

typedef struct build_settings {
    const char *source;                 // the tree as the user named it, for messages
    const char *output, *cache;         // absolute
    const char *report, *junit, *trace; // absolute, or NULL
    const output_guard *report_guard;   // for those three
    cache_server server;
    const char *profile;
    setting_list overrides;
    diagnostic_format diagnostic_format;
    uint32_t jobs;
    cook_limits limits;
    uint32_t shard, shard_count;
    uint32_t slurm_shards; // 0 to cook here
    uint32_t slurm_cores;  // for each shard; 0 leaves it to Slurm
    uint64_t run;          // an ID that the shards of one build share, or 0
    bool dry_run, explain, cache_only, quiet;
    bool force;               // remove the blobs of a folder that looks like an unmounted share
    bool always_poll;         // watch without file notifications
    bool spawn_workers;       // run this program again for each worker, instead of forking
    bool watching;            // an asset that fails keeps its last good blob
    bool skip_known_failures; // a failed asset is not retried until a dependency changes
} build_settings;

typedef enum task_status {
    TASK_STALE, // still to be done
    TASK_COOKED,
    TASK_CACHED,
    TASK_UNCHANGED,
    TASK_FAILED,
    TASK_SKIPPED, // an optional asset that could not be cooked
    TASK_STATUS_COUNT
} task_status;

const char *task_status_name(task_status status);

// What this build does about one asset.
typedef struct build_task {
    const project_asset *item;
    const history_entry *previous; // or NULL
    task_status status;
    const char *reason; // why it was stale, or NULL
    build_result result;
    uint32_t shard, worker; // where the work was done; `shard` is KILN_NONE for this machine
    double start, seconds;  // from the start of the build
} build_task;

typedef struct phase {
    const char *name;
    double start, seconds;
} phase;

typedef struct build_state {
    const build_settings *settings;
    uint64_t run;
    double start; // by os_clock
    digest cooker;
    outputs out;
    tree_scan scan;
    project_snapshot snapshot;
    project tree;
    dependency_checker checker;
    history_list history;
    string_list journal; // the blobs that were there at the start, and may not be in the history
    struct remote_cache *remote; // NULL unless the cache server has been asked
    LIST(build_task) tasks;      // for the assets of this shard, by name
    string_list removed;         // assets whose blobs were deleted
    LIST(phase) phases;
    diagnostic_list diagnostics; // that belong to no single asset
    bool is_finished;            // every phase ran, although assets may have failed
} build_state;

// Builds, prints and writes the reports. Returns whether all went well, and never fails the job.
// `build` is left with what was done, in the job's memory.
bool build_run(job *work, const build_settings *settings, build_state *build);

// The files of the tree, without the output and cache folders.
tree_scan build_scan(job *work, const build_settings *settings);

// The number of tasks with this status.
uint32_t build_count(const build_state *build, task_status status);
uint32_t shard_of(const char *name, uint32_t shard_count);

#endif
