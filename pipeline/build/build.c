// Runs the phases of a build in order, and writes the reports.
#include "pipeline/build/build.h"

#include "pipeline/build/absent_sources.h"
#include "pipeline/build/completeness.h"
#include "pipeline/build/console.h"
#include "pipeline/build/cooker.h"
#include "pipeline/build/dispatch.h"
#include "pipeline/build/finalize.h"
#include "pipeline/build/ignored_files.h"
#include "pipeline/build/orphans.h"
#include "pipeline/build/plan.h"
#include "pipeline/build/remote_cache.h"
#include "pipeline/build/reports.h"
#include "pipeline/build/scan.h"
#include "pipeline/build/slurm.h"
#include "pipeline/os/system.h"

const char *task_status_name(task_status status) {
    static const char *const names[] = {"stale",     "cooked", "cached",
                                        "unchanged", "failed", "skipped"};
    return names[status];
}

uint32_t build_count(const build_state *build, task_status status) {
    uint32_t count = 0;
    EACH(const build_task, task, build->tasks) {
        count += task->status == status;
    }
    return count;
}

// By name alone, so that an asset stays with its shard as the tree changes.
uint32_t shard_of(const char *name, uint32_t shard_count) {
    return shard_count > 1 ? (uint32_t)(digest_add_string((digest){0}, name).low % shard_count) : 0;
}

tree_scan build_scan(job *work, const build_settings *settings) {
    const char *excluded[] = {settings->output, settings->cache};
    return scan_tree(work, "", (string_list){excluded, COUNT_OF(excluded), COUNT_OF(excluded)});
}

static void lock_outputs(job *work, build_state *build) {
    // Slurm's shards run while the build that submitted them holds the lock. They only read the
    // record, which is replaced in one step.
    if (build->settings->cache_only) return;
    (build->settings->dry_run ? outputs_open_to_read : outputs_open)(work, &build->out);
    if (!build->settings->dry_run) mark_build_started(work, build);
}

static void read_tree(job *work, build_state *build) {
    const build_settings *settings = build->settings;
    build->scan = build_scan(work, settings);
    build->snapshot =
        (project_snapshot){build->scan.files, settings->profile, settings->overrides, NULL};
    build->tree = project_from_snapshot(work, &build->snapshot);
}

static void find_stale_assets(job *work, build_state *build) {
    build->cooker = cooker_digest(work);
    build->checker = dependency_checker_make(work->memory, &build->tree);
    const build_settings *settings = build->settings;
    build->journal = outputs_read_journal(work, &build->out);
    if (!history_read(work, &build->out, &build->history) && !settings->cache_only)
        journal_unrecorded_blobs(work, build);
    check_for_absent_sources(work, build);
    plan_tasks(work, build);
    if (!settings->dry_run && !settings->cache_only) mark_stale_assets(work, build);
}

static void finish_outputs(job *work, build_state *build) {
    warn_of_ignored_files(work, build);
    finalize_outputs(work, build);
    if (build->settings->dry_run) return;
    record_folders(work, build);
    mark_build_finished(work, build);
}

// Prints the job's diagnostics so far, and keeps them for the reports.
static void flush_diagnostics(job *work, build_state *build) {
    console_diagnostics(work->memory, build, work->diagnostics);
    APPEND(work->memory, build->diagnostics, work->diagnostics.items, work->diagnostics.count);
    work->diagnostics.count = 0;
}

static void run_phase(job *work, build_state *build, const char *name,
                      void (*body)(job *work, build_state *build)) {
    double start = os_clock();
    job_begin_step(work, name);
    body(work, build);
    PUSH(work->memory, build->phases, (phase){name, start - build->start, os_clock() - start});
    flush_diagnostics(work, build);
}

static void run_phases(job *work, void *context) {
    build_state *build = context;
    const build_settings *settings = build->settings;
    run_phase(work, build, "lock", lock_outputs);
    run_phase(work, build, "scan", read_tree);
    run_phase(work, build, "compare", find_stale_assets);
    if (settings->server.url && !settings->dry_run && build_count(build, TASK_STALE))
        run_phase(work, build, "download", remote_cache_download);
    if (settings->slurm_shards && !settings->dry_run)
        run_phase(work, build, "slurm", slurm_fill_cache);
    if (!settings->dry_run) run_phase(work, build, "cook", dispatch_stale_tasks);
    // Traces have called this phase "settle" since release 0.1.
    if (!settings->cache_only) run_phase(work, build, "settle", finish_outputs);
    if (build->remote) run_phase(work, build, "upload", remote_cache_upload);
    console_summary(work->memory, build);
    build->is_finished = true;
}

static void flush_and_write_reports(job *work, void *context) {
    flush_diagnostics(work, context);
    write_reports(work, context);
}

static void flush_report_errors(job *work, void *context) { flush_diagnostics(work, context); }

bool build_run(job *work, const build_settings *settings, build_state *build) {
    *build =
        (build_state){settings, settings->run, os_clock(), .out = outputs_at(settings->output)};
    if (!build->run) build->run = os_random();
    work->threads = settings->jobs;
    work->diagnostic_format = settings->diagnostic_format;
    bool finished = job_run(work, run_phases, build);
    // Also after a failure, or CI would find the reports of an earlier build.
    finished &= job_run(work, flush_and_write_reports, build);
    job_run(work, flush_report_errors, build);
    outputs_close(&build->out);
    return finished && build_count(build, TASK_FAILED) == 0;
}
