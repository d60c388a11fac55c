#include "pipeline/build/build.h"

#include "pipeline/build/console.h"
#include "pipeline/build/cooker.h"
#include "pipeline/build/dispatch.h"
#include "pipeline/build/plan.h"
#include "pipeline/build/reports.h"
#include "pipeline/build/scan.h"
#include "pipeline/build/settle.h"
#include "pipeline/build/slurm.h"
#include "pipeline/os/system.h"

const char *row_status_name(row_status status) {
    static const char *const names[] = {"stale", "cooked", "cached", "unchanged", "failed"};
    return names[status];
}

uint32_t build_count(const build *b, row_status status) {
    uint32_t count = 0;
    EACH(const row, each, b->rows) {
        count += each->status == status;
    }
    return count;
}

// By name alone, so that an asset stays with its shard as the tree changes.
uint32_t shard_of(const char *name, uint32_t shard_count) {
    return shard_count > 1 ? (uint32_t)(digest_add_string((digest){0}, name).low % shard_count) : 0;
}

string_list build_scan(job *work, const build_settings *settings) {
    const char *own[] = {settings->output, settings->cache};
    return scan_tree(work, "", (string_list){own, COUNT_OF(own), COUNT_OF(own)});
}

static void lock_outputs(job *work, build *b) {
    // Slurm's shards run while the build that submitted them holds the lock. They only read the
    // record, which is replaced in one step.
    if (b->settings->cache_only) return;
    (b->settings->dry_run ? outputs_open_to_read : outputs_open)(work, &b->out);
}

static void read_tree(job *work, build *b) {
    const build_settings *settings = b->settings;
    b->tree =
        project_read(work, build_scan(work, settings), settings->profile, settings->overrides);
}

static void compare(job *work, build *b) {
    b->cooker = cooker_digest(work);
    b->eyes = observer_make(work->memory, &b->tree);
    b->history = history_read(work, &b->out);
    plan_rows(work, b);
}

// Prints what the job has to say so far, and keeps it for the reports.
static void pass_on_remarks(job *work, build *b) {
    console_diagnostics(work->memory, b, work->diagnostics);
    APPEND(work->memory, b->remarks, work->diagnostics.items, work->diagnostics.count);
    work->diagnostics.count = 0;
}

static void run_phase(job *work, build *b, const char *name, void (*body)(job *work, build *b)) {
    double start = os_clock();
    body(work, b);
    PUSH(work->memory, b->phases, (phase){name, start - b->start, os_clock() - start});
    pass_on_remarks(work, b);
}

static void run_phases(job *work, void *context) {
    build *b = context;
    const build_settings *settings = b->settings;
    run_phase(work, b, "lock", lock_outputs);
    run_phase(work, b, "scan", read_tree);
    run_phase(work, b, "compare", compare);
    if (settings->slurm_shards && !settings->dry_run) run_phase(work, b, "slurm", slurm_fill_cache);
    if (!settings->dry_run) run_phase(work, b, "cook", dispatch_stale_rows);
    if (!settings->cache_only) run_phase(work, b, "settle", settle_outputs);
    console_summary(work->memory, b);
}

static void conclude(job *work, void *context) {
    pass_on_remarks(work, context);
    write_reports(work, context);
}

static void conclude_at_last(job *work, void *context) { pass_on_remarks(work, context); }

bool build_run(job *work, const build_settings *settings, build *b) {
    *b = (build){settings, settings->run, os_clock(), .out = outputs_at(settings->output)};
    if (!b->run) b->run = os_random();
    work->threads = settings->jobs;
    bool finished = job_run(work, run_phases, b);
    // Also after a failure, or CI would find the reports of an earlier build.
    finished &= job_run(work, conclude, b);
    job_run(work, conclude_at_last, b);
    outputs_close(&b->out);
    return finished && build_count(b, ROW_FAILED) == 0;
}
