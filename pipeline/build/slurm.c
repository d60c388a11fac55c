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
#include <string.h>

enum { MAX_ATTEMPTS = 3, MAX_QUERY_FAILURES = 20 };

// Always the same text. Every name arrives as an argument, so none is ever read as code.
static const char SCRIPT[] = "#!/bin/sh\n"
                             "folder=$1 shards=$2 kiln=$3\n"
                             "shift 3\n"
                             "exec \"$kiln\" \"$@\" --shard \"$SLURM_ARRAY_TASK_ID/$shards\" \\\n"
                             "    --report \"$folder/$SLURM_ARRAY_TASK_ID.json\" "
                             ">>\"$folder/$SLURM_ARRAY_TASK_ID.log\" 2>&1\n";

typedef struct slurm_job {
    build_state *build;
    const char *folder, *script, *job_name;
    index_list waiting; // shards
    bool is_queued;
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
             string_format(memory, "--time-limit=%.17g", settings->time_limit),
             string_format(memory, "--memory-limit=%u", settings->memory_limit));
    if (settings->slurm_cores)
        ADD_ARGS(memory, *args, string_format(memory, "--jobs=%u", settings->slurm_cores));
    if (settings->profile) ADD_ARGS(memory, *args, "--profile", settings->profile);
    EACH(const option_setting, setting, settings->overrides) {
        ADD_ARGS(memory, *args,
                 string_format(memory, "--%s=%s", setting->row->name, setting->value));
    }
}

static void submit(job *work, const slurm_job *slurm) {
    arena *memory = work->memory;
    const build_settings *settings = slurm->build->settings;
    string_list numbers = {0}, args = {0};
    EACH(const uint32_t, shard, slurm->waiting) {
        PUSH(memory, numbers, string_format(memory, "%u", *shard));
    }
    const char *array = string_join(memory, numbers.items, numbers.count, ",");
    // The script redirects its own output, since Slurm would take a % in the path for a pattern.
    ADD_ARGS(memory, args, "sbatch", "--parsable", "--no-requeue", "--output=/dev/null",
             "--job-name", slurm->job_name, "--array", array);
    if (settings->slurm_cores)
        ADD_ARGS(memory, args, string_format(memory, "--cpus-per-task=%u", settings->slurm_cores));
    ADD_ARGS(memory, args, slurm->script, slurm->folder,
             string_format(memory, "%u", settings->slurm_shards));
    add_shard_command(work, slurm->build, &args);
    const char *id = run_program(work, args);
    if (!id)
        job_fail(work, DIAG_SLURM_FAILED, in_file(work->path), "sbatch did not accept the job");
    printf("submitted shards %s as Slurm job %.*s\n", array, (int)strspn(id, "0123456789"), id);
    fflush(stdout);
}

// By name, because asking by number is an error once Slurm has forgotten the job.
static void wait_for_job(job *work, const slurm_job *slurm) {
    const double max_pause = 10;
    string_list args = {0};
    ADD_ARGS(work->memory, args, "squeue", "--noheader", "--all", "--format=%i", "--name",
             slurm->job_name);
    uint32_t query_failures = 0;
    for (double pause = 0.2; !os_is_interrupted(); pause = fmin(pause * 1.1, max_pause)) {
        os_sleep(pause);
        const char *jobs = run_program(work, args);
        if (jobs && !*jobs && !os_is_interrupted()) return;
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
        submit(work, slurm);
        slurm->is_queued = true;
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
    string_list args = {0};
    ADD_ARGS(work->memory, args, "scancel", "--name", ((const slurm_job *)context)->job_name);
    run_program(work, args);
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
    slurm_job slurm = {build,
                       outputs_state_path(memory, &build->out, "slurm"),
                       outputs_state_path(memory, &build->out, "slurm/shard.sh"),
                       string_format(memory, "kiln-%016" PRIx64, build->run),
                       shards_with_work(memory, build),
                       false};
    if (slurm.waiting.count == 0) return;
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
