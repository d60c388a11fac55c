// Submits a build's shards to Slurm, waits for them, and resubmits lost ones.
#include "pipeline/build/slurm.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/program.h"
#include "pipeline/base/string.h"
#include "pipeline/build/reports.h"
#include "pipeline/os/files.h"
#include "pipeline/os/loader.h"
#include "pipeline/os/processes.h"
#include "pipeline/os/system.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ATTEMPTS = 3, MAX_QUERY_FAILURES = 20, DEFAULT_MAX_ARRAY_SIZE = 1001 };

// Always the same text. Every name arrives as an argument, so none is ever read as code.
static const char SCRIPT[] =
    "#!/bin/sh\n"
    "folder=$1 shard=$(($2 + ${SLURM_ARRAY_TASK_ID:-0})) shards=$3 kiln=$4\n"
    "shift 4\n"
    "exec \"$kiln\" \"$@\" --shard \"$shard/$shards\" \\\n"
    "    --report \"$folder/$shard.json\" >>\"$folder/$shard.log\" 2>&1\n";

typedef struct slurm_job {
    build_state *build;
    const char *folder, *script, *job_name;
    index_list waiting; // shards
    bool is_queued;
    uint32_t max_array_size; // 0 if job arrays are turned off
    string_list clusters;    // where sbatch says that it put the jobs, if it chose among several
} slurm_job;

#define ADD_ARGS(memory, list, ...)                                                                \
    do {                                                                                           \
        const char *added[] = {__VA_ARGS__};                                                       \
        APPEND(memory, list, added, COUNT_OF(added));                                              \
    } while (0)

static const char *program_path(job *work) {
    char path[OS_PATH_SIZE];
    int error = os_real_path(OS_OWN_PROGRAM, path);
    if (error)
        job_fail(work, DIAG_CANNOT_READ, in_file(OS_OWN_PROGRAM), "cannot follow the link: %s",
                 strerror(error));
    return string_copy(work->memory, path);
}

static void add_shard_command(job *work, const build_state *build, string_list *args) {
    arena *memory = work->memory;
    const build_settings *settings = build->settings;
    ADD_ARGS(memory, *args, program_path(work), "build", ".", "--cache-only", "--output",
             settings->output, "--cache", settings->cache,
             string_format(memory, "--run=%" PRIx64, build->run),
             string_format(memory, "--time-limit=%.17g", settings->limits.seconds),
             string_format(memory, "--memory-limit=%u", settings->limits.mebibytes));
    if (settings->slurm_cores)
        ADD_ARGS(memory, *args, string_format(memory, "--jobs=%u", settings->slurm_cores));
    if (settings->profile) ADD_ARGS(memory, *args, "--profile", settings->profile);
    EACH(const option_setting, setting, settings->overrides) {
        ADD_ARGS(memory, *args,
                 string_format(memory, "--%s=%s", setting->row->name, setting->value));
    }
}

typedef struct config_query {
    const char *cluster; // or NULL
    uint32_t *max_array_size;
} config_query;

// Lowers the limit to the number that follows `key` and an equals sign in Slurm's configuration.
static void apply_limit(const char *config, const char *key, uint32_t *limit) {
    const char *at = config ? strstr(config, key) : NULL;
    if (!at) return;
    at += strlen(key);
    at += strspn(at, " =");
    unsigned long value = strtoul(at, NULL, 10);
    if (ascii_is_digit(*at) && value < *limit) *limit = (uint32_t)value;
}

static void query_config(job *work, void *context) {
    const config_query *query = context;
    string_list args = {0};
    ADD_ARGS(work->memory, args, "scontrol");
    if (query->cluster) ADD_ARGS(work->memory, args, "--clusters", query->cluster);
    ADD_ARGS(work->memory, args, "show", "config");
    const char *config = run_program(work, args);
    apply_limit(config, "MaxArraySize", query->max_array_size);
    apply_limit(config, "max_array_tasks", query->max_array_size);
}

// The smallest limit of the clusters that sbatch may choose, and never more than Slurm's default.
static uint32_t find_max_array_size(job *work) {
    uint32_t size = DEFAULT_MAX_ARRAY_SIZE, diagnostic_count = work->diagnostics.count;
    const char *clusters = getenv("SBATCH_CLUSTERS");
    if (!clusters || !*clusters) clusters = getenv("SLURM_CLUSTERS");
    char *rest = clusters && *clusters ? string_copy(work->memory, clusters) : NULL;
    do {
        config_query query = {rest ? string_split(&rest, ',') : NULL, &size};
        job_run(work, query_config, &query);
    } while (rest);
    work->diagnostics.count = diagnostic_count; // if Slurm is absent, sbatch will say so
    return size;
}

// sbatch prints "ID" or "ID;CLUSTER".
static void add_cluster(arena *memory, slurm_job *slurm, const char *id) {
    const char *name = strchr(id, ';');
    if (!name) return;
    name = string_copy_part(memory, name + 1, strcspn(name + 1, "\r\n"));
    EACH(const char *, known, slurm->clusters) {
        if (string_equal(*known, name)) return;
    }
    PUSH(memory, slurm->clusters, name);
}

// Starts the arguments of a command that selects this build's jobs. It goes by name, because asking
// by number is an error once Slurm has forgotten the job.
static string_list select_jobs(arena *memory, const slurm_job *slurm, const char *program) {
    string_list args = {0};
    ADD_ARGS(memory, args, program, "--name", slurm->job_name);
    if (slurm->clusters.count)
        ADD_ARGS(memory, args, "--clusters",
                 string_join(memory, slurm->clusters.items, slurm->clusters.count, ","));
    return args;
}

// Submits the waiting shards from index `first` on, as far as their numbers fit one job array.
// Returns the index after the last.
static uint32_t submit_array(job *work, slurm_job *slurm, uint32_t first) {
    arena *memory = work->memory;
    const build_settings *settings = slurm->build->settings;
    const uint32_t *shards = slurm->waiting.items;
    uint32_t size = slurm->max_array_size ? slurm->max_array_size : 1,
             base = shards[first] / size * size, end = first;
    string_list numbers = {0}, indices = {0}, args = {0};
    for (; end < slurm->waiting.count && shards[end] - base < size; end++) {
        PUSH(memory, numbers, string_format(memory, "%u", shards[end]));
        PUSH(memory, indices, string_format(memory, "%u", shards[end] - base));
    }
    // The script redirects its own output, since Slurm would take a % in the path for a pattern.
    ADD_ARGS(memory, args, "sbatch", "--parsable", "--no-requeue", "--output=/dev/null",
             "--job-name", slurm->job_name);
    if (slurm->max_array_size)
        ADD_ARGS(memory, args, "--array", string_join(memory, indices.items, indices.count, ","));
    if (settings->slurm_cores)
        ADD_ARGS(memory, args, string_format(memory, "--cpus-per-task=%u", settings->slurm_cores));
    ADD_ARGS(memory, args, slurm->script, slurm->folder, string_format(memory, "%u", base),
             string_format(memory, "%u", settings->slurm_shards));
    add_shard_command(work, slurm->build, &args);
    const char *id = run_program(work, args);
    if (!id)
        job_fail(work, DIAG_SLURM_FAILED, in_file(work->path), "sbatch did not accept the job");
    slurm->is_queued = true;
    add_cluster(memory, slurm, id);
    printf("submitted shards %s as Slurm job %.*s\n",
           string_join(memory, numbers.items, numbers.count, ","), (int)strspn(id, "0123456789"),
           id);
    fflush(stdout);
    return end;
}

// With --clusters, squeue may also print a heading for each cluster.
static bool lists_a_job(const char *output) {
    for (const char *at = output; *at; at++)
        if (ascii_is_digit(*at) && (at == output || at[-1] == '\n')) return true;
    return false;
}

static void wait_for_job(job *work, const slurm_job *slurm) {
    const double max_pause = 10;
    string_list args = select_jobs(work->memory, slurm, "squeue");
    ADD_ARGS(work->memory, args, "--noheader", "--all", "--format=%i");
    uint32_t query_failures = 0;
    for (double pause = 0.2; !os_is_interrupted(); pause = fmin(pause * 1.1, max_pause)) {
        os_sleep(pause);
        const char *jobs = run_program(work, args);
        if (jobs && !lists_a_job(jobs) && !os_is_interrupted()) return;
        query_failures = jobs ? 0 : query_failures + 1;
        if (query_failures == MAX_QUERY_FAILURES)
            job_fail(work, DIAG_SLURM_FAILED, in_file(work->path),
                     "squeue has failed %d times in a row", MAX_QUERY_FAILURES);
    }
    job_fail(work, DIAG_CANCELLED, in_file(work->path),
             "interrupted, so the Slurm job is cancelled");
}

static const char *shard_file(arena *memory, const slurm_job *slurm, uint32_t shard,
                              const char *extension) {
    return string_format(memory, "%s/%u.%s", slurm->folder, shard, extension);
}

static void run_shards(job *work, void *context) {
    slurm_job *slurm = context;
    for (int attempt = 1; slurm->waiting.count; attempt++) {
        double start = os_clock() - slurm->build->start;
        for (uint32_t next = 0; next < slurm->waiting.count;)
            next = submit_array(work, slurm, next);
        wait_for_job(work, slurm);
        slurm->is_queued = false;
        // Listing a folder makes a network file system forget that a file was missing.
        folder_list(work->memory, slurm->folder);
        index_list lost = {0};
        EACH(const uint32_t, shard, slurm->waiting) {
            if (merge_report(work, slurm->build, shard_file(work->memory, slurm, *shard, "json"),
                             *shard, start))
                continue;
            source_location log = in_file(shard_file(work->memory, slurm, *shard, "log"));
            if (attempt == MAX_ATTEMPTS)
                job_fail(work, DIAG_SHARD_LOST, log, "shard %u was lost %d times; this is its log",
                         *shard, MAX_ATTEMPTS);
            job_warn(work, DIAG_SHARD_LOST, log,
                     "shard %u was lost on attempt %d, so it was submitted again", *shard, attempt);
            PUSH(work->memory, lost, *shard);
        }
        slurm->waiting = lost;
    }
}

static void cancel(job *work, void *context) {
    run_program(work, select_jobs(work->memory, context, "scancel"));
}

static index_list shards_with_work(arena *memory, const build_state *build) {
    uint32_t count = build->settings->slurm_shards;
    bool *has_work = ALLOC(memory, bool, count);
    EACH(const build_task, task, build->tasks) {
        has_work[shard_of(task->item->name, count)] |= task->status == TASK_STALE;
    }
    index_list shards = {0};
    for (uint32_t i = 0; i < count; i++)
        if (has_work[i]) PUSH(memory, shards, i);
    return shards;
}

void slurm_fill_cache(job *work, build_state *build) {
    arena *memory = work->memory;
    slurm_job slurm = {build, outputs_state_path(memory, &build->out, "slurm"),
                       outputs_state_path(memory, &build->out, "slurm/shard.sh"),
                       string_format(memory, "kiln-%016" PRIx64, build->run),
                       .waiting = shards_with_work(memory, build)};
    if (slurm.waiting.count == 0) return;
    // These would hide the jobs from squeue and scancel, block sbatch, or renumber the shards.
    const char *const unwanted[] = {"SQUEUE_", "SCANCEL_",
                                    "SBATCH_WAIT=", "SBATCH_ARRAY_INX=", "SLURM_ARRAY_"};
    for (size_t i = 0; i < COUNT_OF(unwanted); i++) os_unset_variables(unwanted[i]);
    slurm.max_array_size = find_max_array_size(work);
    file_write(work, slurm.script, &(bytes){(const uint8_t *)SCRIPT, strlen(SCRIPT)}, 1);
    EACH(const uint32_t, shard, slurm.waiting) {
        os_delete(OS_CWD, shard_file(memory, &slurm, *shard, "json"));
        os_delete(OS_CWD, shard_file(memory, &slurm, *shard, "log"));
    }

    os_catch_interrupts();
    bool finished = job_run(work, run_shards, &slurm);
    if (!finished && slurm.is_queued) job_run(work, cancel, &slurm);
    os_restore_interrupts();
    if (!finished) job_abort(work);
}
