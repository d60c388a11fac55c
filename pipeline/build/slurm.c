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

enum { MAX_ATTEMPTS = 3, MAX_UNANSWERED = 20 };

// Always the same text. Every name arrives as an argument, so none is ever read as code.
static const char SCRIPT[] = "#!/bin/sh\n"
                             "folder=$1 shards=$2 kiln=$3\n"
                             "shift 3\n"
                             "exec \"$kiln\" \"$@\" --shard \"$SLURM_ARRAY_TASK_ID/$shards\" \\\n"
                             "    --report \"$folder/$SLURM_ARRAY_TASK_ID.json\" "
                             ">>\"$folder/$SLURM_ARRAY_TASK_ID.log\" 2>&1\n";

typedef struct farm {
    build *b;
    const char *folder, *script, *job_name;
    index_list waiting; // shards
    bool is_queued;
} farm;

#define ADD_WORDS(memory, list, ...)                                                               \
    do {                                                                                           \
        const char *added[] = {__VA_ARGS__};                                                       \
        APPEND(memory, list, added, COUNT_OF(added));                                              \
    } while (0)

static const char *program_path(job *work) {
    char path[OS_PATH_SIZE];
    int problem = os_real_path(OS_OWN_PROGRAM, path);
    if (problem)
        job_fail(work, DIAG_CANNOT_READ, in_file(OS_OWN_PROGRAM), "cannot follow the link: %s",
                 strerror(problem));
    return string_copy(work->memory, path);
}

static void add_shard_command(job *work, const build *b, string_list *words) {
    arena *memory = work->memory;
    const build_settings *settings = b->settings;
    ADD_WORDS(memory, *words, program_path(work), "build", ".", "--cache-only", "--output",
              settings->output, "--cache", settings->cache,
              string_format(memory, "--run=%" PRIx64, b->run),
              string_format(memory, "--time-limit=%.17g", settings->time_limit),
              string_format(memory, "--memory-limit=%u", settings->memory_limit));
    if (settings->slurm_cores)
        ADD_WORDS(memory, *words, string_format(memory, "--jobs=%u", settings->slurm_cores));
    if (settings->profile) ADD_WORDS(memory, *words, "--profile", settings->profile);
    EACH(const option_setting, setting, settings->overrides) {
        ADD_WORDS(memory, *words,
                  string_format(memory, "--%s=%s", setting->which->name, setting->value));
    }
}

static void submit(job *work, const farm *f) {
    arena *memory = work->memory;
    const build_settings *settings = f->b->settings;
    string_list numbers = {0}, words = {0};
    EACH(const uint32_t, shard, f->waiting) {
        PUSH(memory, numbers, string_format(memory, "%u", *shard));
    }
    const char *array = string_join(memory, numbers.items, numbers.count, ",");
    // The script redirects its own output, since Slurm would take a % in the path for a pattern.
    ADD_WORDS(memory, words, "sbatch", "--parsable", "--no-requeue", "--output=/dev/null",
              "--job-name", f->job_name, "--array", array);
    if (settings->slurm_cores)
        ADD_WORDS(memory, words,
                  string_format(memory, "--cpus-per-task=%u", settings->slurm_cores));
    ADD_WORDS(memory, words, f->script, f->folder,
              string_format(memory, "%u", settings->slurm_shards));
    add_shard_command(work, f->b, &words);
    const char *id = run_program(work, words);
    if (!id)
        job_fail(work, DIAG_SLURM_FAILED, in_file(work->path), "sbatch did not accept the job");
    printf("submitted shards %s as Slurm job %.*s\n", array, (int)strspn(id, "0123456789"), id);
    fflush(stdout);
}

// By name, because asking by number is an error once Slurm has forgotten the job.
static void wait_for_job(job *work, const farm *f) {
    const double longest_pause = 10;
    string_list words = {0};
    ADD_WORDS(work->memory, words, "squeue", "--noheader", "--all", "--format=%i", "--name",
              f->job_name);
    uint32_t unanswered = 0;
    for (double pause = 0.2; !os_is_interrupted(); pause = fmin(pause * 1.1, longest_pause)) {
        os_sleep(pause);
        const char *jobs = run_program(work, words);
        if (jobs && !*jobs && !os_is_interrupted()) return;
        unanswered = jobs ? 0 : unanswered + 1;
        if (unanswered == MAX_UNANSWERED)
            job_fail(work, DIAG_SLURM_FAILED, in_file(work->path),
                     "squeue has failed %d times in a row", MAX_UNANSWERED);
    }
    job_fail(work, DIAG_CANCELLED, in_file(work->path),
             "interrupted, so the Slurm job is cancelled");
}

static const char *shard_file(arena *memory, const farm *f, uint32_t shard, const char *extension) {
    return string_format(memory, "%s/%u.%s", f->folder, shard, extension);
}

static void run_shards(job *work, void *context) {
    farm *f = context;
    for (int attempt = 1; f->waiting.count; attempt++) {
        double start = os_clock() - f->b->start;
        submit(work, f);
        f->is_queued = true;
        wait_for_job(work, f);
        f->is_queued = false;
        // Listing a folder makes a network file system forget that a file was missing.
        folder_list(work->memory, f->folder);
        index_list lost = {0};
        EACH(const uint32_t, shard, f->waiting) {
            if (merge_report(work, f->b, shard_file(work->memory, f, *shard, "json"), *shard,
                             start))
                continue;
            source_location log = in_file(shard_file(work->memory, f, *shard, "log"));
            if (attempt == MAX_ATTEMPTS)
                job_fail(work, DIAG_SHARD_LOST, log, "shard %u was lost %d times; this is its log",
                         *shard, MAX_ATTEMPTS);
            job_warn(work, DIAG_SHARD_LOST, log,
                     "shard %u was lost on attempt %d, so it was submitted again", *shard, attempt);
            PUSH(work->memory, lost, *shard);
        }
        f->waiting = lost;
    }
}

static void cancel(job *work, void *context) {
    string_list words = {0};
    ADD_WORDS(work->memory, words, "scancel", "--name", ((const farm *)context)->job_name);
    run_program(work, words);
}

static index_list shards_with_work(arena *memory, const build *b) {
    uint32_t count = b->settings->slurm_shards;
    bool *has_work = ALLOC(memory, bool, count);
    EACH(const row, each, b->rows) {
        has_work[shard_of(each->item->name, count)] |= each->status == ROW_STALE;
    }
    index_list shards = {0};
    for (uint32_t i = 0; i < count; i++)
        if (has_work[i]) PUSH(memory, shards, i);
    return shards;
}

void slurm_fill_cache(job *work, build *b) {
    arena *memory = work->memory;
    farm f = {b,
              outputs_own_path(memory, &b->out, "slurm"),
              outputs_own_path(memory, &b->out, "slurm/shard.sh"),
              string_format(memory, "kiln-%016" PRIx64, b->run),
              shards_with_work(memory, b),
              false};
    if (f.waiting.count == 0) return;
    file_write(work, f.script, &(bytes){(const uint8_t *)SCRIPT, strlen(SCRIPT)}, 1);
    EACH(const uint32_t, shard, f.waiting) {
        os_delete(OS_CWD, shard_file(memory, &f, *shard, "json"));
        os_delete(OS_CWD, shard_file(memory, &f, *shard, "log"));
    }

    os_catch_interrupts();
    bool finished = job_run(work, run_shards, &f);
    if (!finished && f.is_queued) job_run(work, cancel, &f);
    os_restore_interrupts();
    if (!finished) job_abort(work);
}
